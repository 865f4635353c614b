// The folders that a command searches, in the order of its compiler.
#pragma once

#include "rewrite/toolchain/toolchain.h"

// The parts of the search path, in the order in which they are searched.
typedef enum {
    CHAIN_QUOTE, // for "..." only
    CHAIN_ANGLED,
    CHAIN_SYSTEM,
    CHAIN_BUILT_IN,
    CHAIN_AFTER,
} Chain;

typedef struct {
    Chain chain;
    unsigned rank;        // within the chain
    const char *path;     // absolute
    const char *spelling; // as the compiler would write it
} SearchFolder;

static inline bool search_folder_precedes(const SearchFolder *left, const SearchFolder *right)
{
    return left->chain != right->chain ? left->chain < right->chain : left->rank < right->rank;
}

// Whether the chain holds the system folders that a command adds to the compiler's own.
static inline bool chain_is_added_system(Chain chain)
{
    return chain == CHAIN_SYSTEM || chain == CHAIN_AFTER;
}

typedef struct {
    VEC(SearchFolder) folders; // a folder may be listed twice
    const char *doubt;         // why a folder may be missing, or NULL
} SearchOrder;

SearchOrder search_order_of(Arena *arena, const Flags *flags, const Toolchain *toolchain);

// What a compiler reads before the source, with each precompiled header as the text that it holds.
// (prelude.c)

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
