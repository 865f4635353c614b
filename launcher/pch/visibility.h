// What a passage can see in each of two translations that have the same text in another order.
#pragma once

#include "launcher/pch/comparison.h"
#include "rules/lookup/lookup.h"

typedef VEC(NameEntry) NameEntryList;

typedef struct {
    const PchComparison *comparison;
    const NameTable *seeing; // the translation whose declarations are gone through
    const NameTable *blind;
    const uint32_t *blind_steps; // for each step of `seeing`
    PointerMap meanings;         // a name to its NameEntryList
    const Passage *passage;
    uint32_t step; // in `seeing`
    Map changes;   // of lookups, plus one
} Visibility;

// The declarations of a name outside classes, and the classes of that name. Names such as `type`
// have thousands of others.
const NameEntryList *meanings_of(Visibility *view, const Symbol *name);

// Where the blind translation has a declaration, or NO_STEP.
static inline uint32_t blind_step(const Visibility *view, const NameEntry *entry)
{
    return view->blind_steps[names_step(view->seeing, entry->passage)];
}

static inline bool is_seen_by_both(const Visibility *view, const NameEntry *entry)
{
    return blind_step(view, entry) <= view->blind_steps[view->step];
}

static inline bool has_changed_sides(const Visibility *view, const NameEntry *entry)
{
    return names_step(view->seeing, entry->passage) <= view->step && !is_seen_by_both(view, entry);
}

// How the passage stands to the user's types that a function or a specialization takes.
typedef struct {
    bool lacks_one;   // it comes before the definition
    bool omits_one;   // it does not name it
    bool leads_there; // argument-dependent lookup finds the function through one
} ParameterTypes;

ParameterTypes parameter_types_of(Visibility *view, const Declaration *declaration);

// Whether it is a function that both translations have by then, with all that this declaration says
// of it.
bool is_redeclaration(Visibility *view, const Declaration *function);
