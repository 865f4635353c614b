// Builds one thing for the store: a header unit, a named module or a precompiled header.
#pragma once

#include "rewrite/compile/remap.h"

// What the source of a precompiled header includes once GCC has precompiled it.
#define PCH_WAS_NOT_USED "the precompiled header was not used"

typedef struct {
    const char *key;
    StringList arguments; // all but the output, and for a precompiled header the input
    FileList files;       // those that the key has

    const char *name;       // of a unit or module, as a ModuleFile has it
    ModuleFileList imports; // of a unit or module
    const char *text;       // of a precompiled header
    Remapping remapping;    // of a precompiled header's files
} Recipe;

// A build that a signal has ended counts as refused, since the caller may have another way.
CompileStatus recipe_find_or_build(const StoredUnit **unit, Compilation *compilation,
                                   const Recipe *recipe);

// What the compiler said when it built the unit.
Text recipe_messages(Arena *arena, const StoredUnit *unit);
