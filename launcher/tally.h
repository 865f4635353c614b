// How imports were served, for `humigrate cc --stats`.
#pragma once

#include "rewrite/base/text.h"

typedef enum {
    WAY_LIBRARY_PCH,
    WAY_HEADER_PCH,
    WAY_TEXT,
    WAY_UNIT,
    WAY_FALLBACK,
    WAY_STD,
    WAY_COUNT,
} ImportWay;

#define USES_MODULES "it uses named modules"

typedef struct {
    const char *source;
    size_t imports[WAY_COUNT];
    const char *obstacle; // what kept the source from a cheaper way, or NULL
    const char *advice;   // a pattern for `precompile` that would pay, or NULL
    bool has_pch;
} SourceTally;

typedef VEC(SourceTally) SourceTallyList;

bool tally_has_header_imports(const SourceTally *tally);

void tally_add_fields(Buffer *record, const SourceTally *tally);
SourceTally tally_take_fields(Text *record);

// Keeps the tally in place of the source's earlier one.
void tally_store(Arena *arena, const char *cache, const SourceTally *tally);

// The latest tally of each source, sorted by source.
SourceTallyList tallies_load(Arena *arena, const char *cache);
