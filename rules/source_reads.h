// What one source reads, whatever the other sources do. The hook's include index is made of these.
#pragma once

#include "rewrite/pp/translation.h"

enum {
    TRAIT_ORDER_SENSITIVE = 1, // only its simulation finds all its hazards
    TRAIT_OPAQUE = 2,          // it is not known which files it reads
    TRAIT_PROVIDES_MODULE = 4,
    TRAIT_IMPORTS_MODULE = 8,
};

typedef struct {
    FileList files;           // the project files that it reads
    SymbolList outside_names; // the header names in those files that lead to no project file
    FileList made_textual;    // the headers that it makes textual everywhere
    unsigned traits;
    const Toolchain *toolchain; // may be NULL
} SourceReads;

// Is called from any thread, but by one at a time. The lists last only for the call.
typedef void SourceReadsTaker(void *context, size_t command, const SourceReads *reads);
