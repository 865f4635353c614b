// The standard library's modules, as the manifest beside the library lists them.
#pragma once

#include "rewrite/base/text.h"

// The resolved paths of the modules' sources; NULL for one that the toolchain lacks.
typedef struct {
    const char *std;
    const char *compat;
} StdModules;

// Reads the manifest that `compiler` has named. The result is zeroed if that cannot be read.
StdModules std_modules_read(Arena *arena, const char *manifest, const char *compiler);

// Whether the name is "std" or "std.compat".
bool is_std_module(Text name);
