// A set of names that keeps the order in which they were added, so it can serve as a work list.
#pragma once

#include "rewrite/lex/symbol.h"

// Start one as `(NameSet){arena}`.
typedef struct {
    Arena *arena;
    PointerMap members;
    VEC(const Symbol *) list;
} NameSet;

static inline bool name_set_has(const NameSet *set, const Symbol *name)
{
    return name && pointer_map_has(&set->members, name);
}

// Returns whether the name is new. NULL is never added.
static inline bool name_set_add(NameSet *set, const Symbol *name)
{
    if (!name || name_set_has(set, name)) {
        return false;
    }
    pointer_map_add(&set->members, set->arena, name);
    vec_push(set->arena, &set->list, name);
    return true;
}
