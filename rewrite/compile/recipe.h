// Builds one thing for the store: a header unit or a precompiled header.
#pragma once

#include "rewrite/compile/remap.h"

// The header from which a precompiled header is built, in its folder. No project has one of this
// name.
#define PCH_HEADER_NAME "humigrate-pch.h"

// What that header includes once it has been precompiled for GCC.
#define PCH_WAS_NOT_USED "the precompiled header was not used"

typedef struct {
    const char *key;
    StringList arguments; // all but the output, and for a precompiled header the input
    FileList files;       // those that the key has

    const char *name;      // of a unit, as a Provision has it
    ProvisionList imports; // its own
    const char *text;      // of a precompiled header
    Remapping remapping;   // of its files
} Recipe;

// Returns -1 on failure, 1 when the compiler refuses it, and otherwise 0.
int recipe_find_or_build(const StoredUnit **unit, Compilation *compilation, const Recipe *recipe);

// What the compiler said when it built it.
Text recipe_messages(Arena *arena, const StoredUnit *unit);
