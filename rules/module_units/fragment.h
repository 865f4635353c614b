// global-module-fragment: an import may not stand in the fragment, so what is to be one moves
// behind the module declaration.
#pragma once

#include "rules/include_checks/checks.h"
#include "rules/include_checks/macro_lost.h"

// Whether the include or import at `site`, with its conditions, can be written after the
// declaration. (fragment.c)
Hazard *check_can_leave(Arena *arena, const Translation *translation, const Site *site);

// Whether what stays in the fragment of `planned` uses a declaration from what has left it.
Blame check_fragment_needs(RuleContext *written, const Translation *planned);
