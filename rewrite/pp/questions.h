// What conditions ask the compiler, such as __has_builtin(NAME). A run of the compiler costs more
// than a whole source, so questions are guessed before they come, and many are asked at once.
#pragma once

#include "rewrite/pp/files.h"

// NULL for an operand that may not go to the compiler.
const char *question_of(Arena *arena, const Token *name, const Token *operand, size_t count);

// Tells the toolchains of the questions that are written out in the conditions of a loaded file.
void questions_foresee(Worker *worker, const File *file);

// What else the file may ask with the operator `name` or its kin, perhaps through a macro of its
// own. With NULL for `name`, what it asks in so many words.
StringList questions_guess(Arena *arena, const File *file, const Token *name);
