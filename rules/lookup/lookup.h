// Whether one more declaration would change what a name means. That is the question wherever code
// is to see more or less than it does now: a unit lacks its includer's declarations, `import std`
// shows the whole library, and a precompiled header comes before the source.
#pragma once

#include "rules/lookup/name_table.h"

// A use, at a step of the translation that does not have the declaration.
typedef struct {
    const NameTable *names;
    const Use *use;
    uint32_t step;
} NameLookup;

// More overloads beside those that the code has of the library's functions are trusted: they are
// for types that it cannot have in hand.
typedef enum { AUTHOR_PROJECT, AUTHOR_LIBRARY } Author;

typedef enum {
    CHANGE_NONE,
    CHANGE_SUPPLIES,    // a name or a definition that the use lacks
    CHANGE_COMPETES,    // with what the name means: it overloads or hides that, or is ambiguous
    CHANGE_BY_ARGUMENT, // a call could choose it through argument-dependent lookup
} LookupChange;

// `further` is outside any class.
LookupChange lookup_change(NameLookup lookup, const Declaration *further, Author author);

// The innermost declaration outside a class that the use can mean, or NULL.
const NameEntry *lookup_meaning(NameLookup lookup);

// Whether a use that sees `own` cannot choose the function `further` of the same namespace: it has
// template arguments and that is no template, or its arguments have exactly the types that `own`
// takes.
bool is_ruled_out_by(const Use *use, const Declaration *own, const Declaration *further);
