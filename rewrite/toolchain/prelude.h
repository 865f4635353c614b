// What a compiler reads before the source, with each precompiled header as the text that it holds.
#pragma once

#include "rewrite/toolchain/search_order.h"

typedef struct {
    MacroOptionList macros;
    StringList forced_macros;
    StringList forced_includes;
    size_t inherited_macros; // how many of the first macros come from a precompiled header alone
    bool is_precompiled;     // the compiler is likely to take the prelude from a precompiled header
    const char *doubt;       // why something may be missing, or NULL
} Prelude;

Prelude prelude_of(Arena *arena, const Flags *flags, const Toolchain *toolchain,
                   const SearchOrder *order);
