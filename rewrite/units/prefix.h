// A prefix is a precompiled header that the compiler reads before the source. It holds library
// headers, and perhaps one other header after them. Includes of its files are then skipped.
#pragma once

#include "rewrite/units/contents.h"
#include "rewrite/units/recipe.h"

typedef struct {
    Recipe recipe;
    Contents contents; // of one with another header: what that reaches
} Prefix;

typedef struct {
    StringList headers;
    bool instantiates_strings;
} LibraryChoice;

// These describe a prefix without building it, and return false where there can be none. A header
// comes after the text of `base`, which may be NULL.
bool prefix_of_library(Prefix *prefix, Compilation *compilation, const LibraryChoice *choice);
bool prefix_of_header(Prefix *prefix, Compilation *compilation, const Site *import,
                      const Prefix *base);

// Finds or builds it. Returns -1 on failure, and 1 when the compiler has anything to say about it:
// the source must then say that itself.
int prefix_provide(const StoredUnit **unit, Compilation *compilation, const Prefix *prefix);

// The arguments that make the compiler use it. They must come before those of the prelude.
void add_prefix_arguments(StringList *arguments, const Compilation *compilation,
                          const StoredUnit *unit);
