// What the repairs do to the translations that read them.
#pragma once

#include "repair/repair.h"

// A repair must change no source's tokens. So an added include must read nothing new in any source,
// and a guard is possible only if no later reading of its header does anything.
//
// This preprocesses each command's source in a run that has the repairs, and sets `is_harmful` in
// the includes that break the rule. It returns the set of the names of the headers that must
// get no guard.
Map find_effects(Arena *arena, const Run *run, const CommandList *commands, const Repairs *repairs);

// Takes back the added includes that free nothing, because other includes bring their headers in
// time. `analysis` is of the repaired tree, and `freed` has the sorted names of the headers that
// have gained imports. Returns whether there were any.
bool drop_redundant_includes(Analysis *analysis, const Repairs *repairs, const StringList *freed);
