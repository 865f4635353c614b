// The folders that a command searches, in the order of its compiler.
#pragma once

#include "rewrite/toolchain/toolchain.h"

typedef enum {
    CHAIN_QUOTE, // for "..." only
    CHAIN_ANGLED,
    CHAIN_SYSTEM,
    CHAIN_BUILT_IN,
    CHAIN_AFTER,
} Chain;

typedef struct {
    Chain chain;
    const char *path;     // absolute
    const char *spelling; // as the compiler would write it
} SearchFolder;

typedef struct {
    VEC(SearchFolder) folders; // by chain; one may come twice
    const char *doubt;         // why one may be missing, or NULL
} SearchOrder;

SearchOrder search_order_of(Arena *arena, const Flags *flags, const Toolchain *toolchain);
