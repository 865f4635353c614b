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
} Way;

#define USES_MODULES "it uses named modules"

// Of one source.
typedef struct {
    const char *source;
    size_t imports[WAY_COUNT];
    const char *obstacle; // what kept it from a cheaper way, or NULL
    const char *advice;   // a pattern for `precompile` that would pay, or NULL
    bool has_pch;
} Tally;

typedef VEC(Tally) TallyList;

bool tally_has_header_imports(const Tally *tally);

void tally_add_fields(Buffer *record, const Tally *tally);
Tally tally_take_fields(Text *record);

// Keeps it in place of the source's earlier one.
void tally_store(Arena *arena, const char *cache, const Tally *tally);

// The latest of each source, sorted by that.
TallyList tallies_load(Arena *arena, const char *cache);
