// What a passage can see in each of two translations that have the same text in another order.
#pragma once

#include "launcher/pch/comparison.h"
#include "rules/lookup/lookup.h"

typedef VEC(NameEntry) NameEntryList;

typedef struct {
    const Comparison *comparison;
    const NameTable *seeing; // the translation whose declarations are gone through
    const NameTable *blind;
    const uint32_t *blind_steps; // for each step of `seeing`
    PointerMap meanings;         // a name to its NameEntryList
    const Passage *passage;
    uint32_t step; // in `seeing`
    Map changes;   // of lookups, plus one
} Sight;

// The declarations of a name outside classes, and the classes of that name. Names such as `type`
// have thousands of others.
const NameEntryList *meanings_of(Sight *sight, const Symbol *name);

// Where the blind translation has a declaration, or NO_STEP.
static inline uint32_t blind_step(const Sight *sight, const NameEntry *entry)
{
    return sight->blind_steps[names_step(sight->seeing, entry->passage)];
}

static inline bool is_seen_by_both(const Sight *sight, const NameEntry *entry)
{
    return blind_step(sight, entry) <= sight->blind_steps[sight->step];
}

static inline bool has_changed_sides(const Sight *sight, const NameEntry *entry)
{
    return names_step(sight->seeing, entry->passage) <= sight->step &&
           !is_seen_by_both(sight, entry);
}

// How the passage stands to the user's types that a function or a specialization takes.
typedef struct {
    bool lacks_one;   // it comes before the definition
    bool omits_one;   // it does not name it
    bool leads_there; // argument-dependent lookup finds the function through one
} Acquaintance;

Acquaintance acquaintance_with(Sight *sight, const Declaration *declaration);

// Whether it is a function that both translations have by then, with all that this declaration says
// of it.
bool is_redeclaration(Sight *sight, const Declaration *function);
