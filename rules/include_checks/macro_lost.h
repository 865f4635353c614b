// The macros that come out of imports: whether the code after them reads what it read before.
#pragma once

#include "rules/hazard.h"
#include "rules/reading_diff/readings.h"

// Which sites can be blamed for a difference.
typedef enum {
    SUSPECT_CONVERSION,    // an include that is taken as an import
    SUSPECT_FAULTY_IMPORT, // a written import, unless the code is made for the rules of imports
    SUSPECT_EVERY_IMPORT,
} Suspects;

// Compares a source in which some includes are imports with its reference, in which they are not.
Blame check_macro_flow(Reference *reference, const Translation *imported, Suspects suspects);

// The conflicts, and the imports that a macro hides, in a translation as it is written.
// (macro_conflict.c)
PlacedHazardList check_written_macros(Arena *arena, const Translation *written);
