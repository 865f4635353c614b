// Has a compiler read other text in a file's place. It goes on knowing the file by the user's own
// path, so its messages, its debug information and its search for neighbours stay as they are.
#pragma once

#include "rewrite/compile/compilation.h"

// substitute_preload.c, as a shared object. The build writes these.
extern const unsigned char SUBSTITUTE_PRELOAD_BYTES[];
extern const size_t SUBSTITUTE_PRELOAD_SIZE;

// Writes the text for the file at `path` into `folder`, where a run with these `substitutes` finds
// it. It has the file's times, for __TIMESTAMP__.
int substitute_write(const char *folder, const char *path, Text text, Error *error);

// Why this compiler takes no substitutes, or NULL. It is tried once.
const char *why_no_substitutes(Compilation *compilation);
