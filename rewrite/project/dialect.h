// Where GCC and Clang read the same command differently.
#pragma once

#include "rewrite/project/search_order.h"

// Folders of one rank in a chain keep the order of the command.
typedef struct {
    Chain chain;
    unsigned rank;
} Placement;

typedef struct {
    Placement placements[FOLDER_SOURCE_COUNT];
    bool knows_sysroot_variable; // a folder may start with $SYSROOT, as with =
    bool has_own_prefix;         // which -iwithprefix takes when no -iprefix comes before it

    // For `-include a.h`, GCC looks for a.h.gch all along the search path. Clang's driver looks for
    // a.h.pch and a.h.gch in the current folder alone.
    bool searches_for_precompiled;
    bool uses_precompiled_with_units;
    OptionRoute textual_route; // by which -include reads the header itself
} Dialect;

// GCC's when no compiler could be asked.
const Dialect *dialect_of(const Toolchain *toolchain);
