// Which program may be asked about a command line that came from a repository.
#pragma once

#include "rewrite/command/flags.h"

typedef struct {
    const char *program; // absolute; NULL when the machine has no compiler
    const char *notice;  // why it is not the one that the flags name, or NULL
} CompilerChoice;

// Chooses a GCC or Clang, by its name, that lies outside `root`. With no `root` the flags are the
// user's own, and whatever they name is taken.
CompilerChoice compiler_choose(Arena *arena, const Flags *flags, const char *root);
