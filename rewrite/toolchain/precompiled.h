// What a precompiled header was made from.
#pragma once

#include "rewrite/command/flags.h"

// Its user gets the macros and forced includes of the command that made it, too.
typedef struct {
    const char *header; // absolute
    MacroOptionList macros;
    StringList forced_macros;
    StringList forced_includes;
} Precompiled;

// Asks the file at `path` if it is Clang's, and then the compilation database in `directory`, where
// its user is compiled. Returns false when neither tells of a header that exists.
bool precompiled_trace(Precompiled *origin, Arena *arena, const char *path, const char *directory);
