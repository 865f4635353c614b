// Whether a source means the same behind a precompiled header.
//
// The source is preprocessed twice: as it is, and with the header's text before it. The user's
// files must give the same tokens both times, under the same pragmas. What is left to differ is
// their order, which matters for start-up code and for lookup.
#pragma once

#include "launcher/pch/pch.h"

// One of the two translations.
typedef struct {
    const Translation *translation;
    uint32_t *other_steps; // for each step: where the other has that text, or NO_STEP
} Ordering;

typedef struct {
    Job *job;
    Arena *arena;
    const Pch *pch;
    Ordering plain;
    Ordering precompiled;
} PchComparison;

// Each returns what could change, in words that follow "could change"; or NULL.

// This one also fills in `other_steps`, which the others need. (same_tokens.c)
const char *compare_tokens(PchComparison *comparison);

const char *compare_startup(const PchComparison *comparison); // same_startup.c
const char *compare_lookups(const PchComparison *comparison); // same_lookups.c

// `set` may be NULL. (same_paths_and_warnings.c)
const char *compare_paths_and_warnings(const PchComparison *comparison, const PlannedSet *set);

static inline bool is_users(const PchComparison *comparison, const Passage *passage)
{
    return role_of(comparison->pch->roles, passage->file) == ROLE_USER;
}
