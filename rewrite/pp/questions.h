// What conditions ask the compiler, such as __has_builtin(NAME). A run of the compiler costs more
// than a whole source, so questions are guessed before they come, and many are asked at once.
#pragma once

#include "rewrite/pp/files.h"

// Spells `name(operand)`. Returns NULL for an operand that is not safe to give to the compiler.
const char *question_of(Arena *arena, const Token *name, const Token *operand, size_t count);

// Tells the toolchains of the questions that are written out in the conditions of a loaded file.
void questions_foresee(Worker *worker, const File *file);

// Appends what else the file may ask with the operator `name` or a similar one, perhaps through a
// macro of its own. If `name` is NULL, appends only the questions that the file writes out.
void questions_guess(StringList *questions, Arena *arena, const File *file, const Token *name);
