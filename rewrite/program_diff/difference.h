// Whether two builds of one source are the same program.
#pragma once

#include "rewrite/program_diff/program.h"

// The first difference, as in "main refers to g() instead of f()"; NULL when there is none.
const char *program_difference(Arena *arena, const Program *before, const Program *after);
