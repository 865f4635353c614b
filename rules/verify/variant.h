// A source's files with some of their includes converted, and the others left as they are.
#pragma once

#include "rewrite/base/map.h"
#include "rules/outcome.h"

// The fixes of an outcome.
typedef struct {
    const Outcome *outcome;
    Map fixes; // a file's name to a list of its findings
} Rewrite;

typedef struct {
    const Finding *include; // that it converts
    const Finding *fix;     // that has the edits: the same, unless it moves with other includes
} Conversion;

// The part of a rewrite that one source reads.
typedef struct {
    const Rewrite *whole;
    StringList names;            // of the changed files, sorted
    VEC(Conversion) conversions; // in the order in which it reads their files
} SourceRewrite;

Rewrite rewrite_of_outcome(Arena *arena, const Outcome *outcome);

// `names` are those of the files that the source reads, in order.
SourceRewrite rewrite_of_source(Arena *arena, const Rewrite *whole, const StringList *names);

// The changes with each conversion for which `is_made` is true, and with all other fixes. Lines
// have the same numbers in every variant, so that __LINE__ and warnings can be compared.
ChangeList rewrite_variant(Arena *arena, const SourceRewrite *rewrite, const bool *is_made);
