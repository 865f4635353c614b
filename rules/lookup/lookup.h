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

// Who wrote a declaration. Further overloads of the standard library's functions are trusted,
// because they are for types that the code has no objects of.
typedef enum { AUTHOR_PROJECT, AUTHOR_LIBRARY } Author;

typedef enum {
    CHANGE_NONE,
    CHANGE_SUPPLIES,    // it supplies a name or a definition that the use lacks
    CHANGE_COMPETES,    // it overloads or hides what the name means, or makes it ambiguous
    CHANGE_BY_ARGUMENT, // a call could choose it through argument-dependent lookup
} LookupChange;

// What the declaration `further`, which must be outside any class, would do to the lookup.
LookupChange lookup_change(NameLookup lookup, const Declaration *further, Author author);

// The innermost declaration outside a class that the use can mean, or NULL.
const NameEntry *lookup_meaning(NameLookup lookup);

// Whether a use that sees the function `own` cannot choose `further`, of the same namespace. That
// is so if the use has template arguments and `further` is no template, or if the arguments have
// exactly the types that `own` takes.
bool is_ruled_out_by(const Use *use, const Declaration *own, const Declaration *further);
