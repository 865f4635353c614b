// Keys for the cache, made of all that a compiler's output depends on.
#pragma once

#include "rewrite/compile/compilation.h"

// The digest of a file as the preprocessor has read it.
const char *compilation_digest(Compilation *compilation, const File *file);

// Adds all the files that a translation has read, and the answers to its __has_include.
void key_add_files(Buffer *key, Compilation *compilation, const Translation *read);

// Starts a key with the compiler's identity, and the words.
Buffer key_of_command(const Compilation *compilation, const StringList *words);

// The key of a file that is compiled alone by these words. `more` is whatever else it depends on.
const char *key_of_build(Compilation *compilation, const Translation *read, const StringList *words,
                         const char *more);
