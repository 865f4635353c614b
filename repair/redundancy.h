// The added includes that free nothing, because other includes bring their headers in time.
#pragma once

#include "repair/repair.h"

// `analysis` is of the repaired tree, and `freed` has the sorted names of the headers that have
// gained imports. All that are returned can be left out together.
RepairList find_redundant(Arena *arena, Analysis *analysis, const Repairs *repairs,
                          const StringList *freed);
