// The standard library's modules, as the manifest beside the library lists them.
#pragma once

#include "rewrite/base/text.h"

// Resolved paths of their sources; NULL for one that the toolchain lacks.
typedef struct {
    const char *std;
    const char *compat;
} StdModules;

// Zeroed if there is no such file, or it is no manifest. `compiler` is the one that has named it.
StdModules std_modules_read(Arena *arena, const char *manifest, const char *compiler);

// Whether it is "std" or "std.compat".
bool is_std_module(Text name);
