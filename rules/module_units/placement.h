// import-placement: imports that [module.import] and [cpp.import] forbid where they stand.
// global-module-fragment: what is to be an import moves from there to behind the declaration.
#pragma once

#include "rules/context/rule_context.h"

// `site` is an import of a translation that was read as written. One in a global module fragment
// is not judged here: it can be moved.
PlacedHazard check_placement(Arena *arena, const Translation *written, const Site *site);

// Whether the site is an include or an import that is written in a global module fragment itself.
bool site_is_in_fragment(const Translation *translation, const Site *site);

// "m" or "m:part", for a module declaration or for an import in the module that it declares.
const char *module_name(Arena *arena, const Action *action, const Action *declaration);

// Returns a hazard unless the include or import at `site`, with its conditions, can be written
// after the module declaration.
Hazard *check_can_leave(Arena *arena, const Translation *translation, const Site *site);

// Blames a header that has left the fragment of `planned`, if what stays there needs its names.
Blame check_fragment_needs(RuleContext *written, const Translation *planned);
