// global-module-fragment: an import may not stand in the fragment, so what is to be one moves
// behind the module declaration.
#pragma once

#include "rewrite/edit/edit.h"
#include "rules/include/judge.h"
#include "rules/include/macro_flow.h"

// Whether the include or import at `site`, with its conditions, can be written after the
// declaration. (fragment.c)
Hazard *check_can_leave(Arena *arena, const Translation *translation, const Site *site);

// Whether what stays in the fragment of `planned` uses a declaration from what has left it.
Blame check_fragment_needs(Judge *written, const Translation *planned);

// An include or import that leaves the fragment, and the line that it becomes.
typedef struct {
    Edit edit;             // as if it stayed in its place
    const char *additions; // lines to follow it, each after a line ending
} Departure;

typedef VEC(Departure) DepartureList;

// The edits that take the departures, in their order, out of the fragment, and the text that they
// are behind the declaration: lines, with line endings between them. (departure.c)
const char *plan_departures(EditList *removals, Arena *arena, const File *file,
                            const DepartureList *departures);
