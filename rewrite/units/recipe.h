// Builds one thing for the store: a header unit or a prefix.
#pragma once

#include "rewrite/units/view.h"

// The header from which a prefix is built, in its folder. No project has one of this name.
#define PREFIX_NAME "humigrate-prefix.h"

typedef struct {
    const char *key;
    StringList arguments; // all but the output, and for a prefix the input
    FileList files;       // those that the key has

    const char *name;      // of a unit, as a Provision has it
    ProvisionList imports; // its own
    const char *text;      // of a prefix
    View view;             // of its files
} Recipe;

// Returns -1 on failure, 1 when the compiler refuses it, and otherwise 0.
int recipe_find_or_build(const StoredUnit **unit, Compilation *compilation, const Recipe *recipe);

// What the compiler said when it built it.
Text recipe_messages(Arena *arena, const StoredUnit *unit);
