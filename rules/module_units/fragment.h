// global-module-fragment: an import may not stand in the fragment, so what is to be one moves
// behind the module declaration.
#pragma once

#include "rules/include_checks/checks.h"
#include "rules/include_checks/macro_lost.h"

// Returns a hazard unless the include or import at `site`, with its conditions, can be written
// after the module declaration.
Hazard *check_can_leave(Arena *arena, const Translation *translation, const Site *site);

// Blames a header that has left the fragment of `planned`, if what stays there needs its names.
Blame check_fragment_needs(RuleContext *written, const Translation *planned);
