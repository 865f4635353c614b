// What can be told of overload resolution without knowing types.
#pragma once

#include "rules/judge/unit_text.h"

// Whether a call at `step` of the source could choose the function. It cannot if the number of its
// arguments is wrong, or if the unit has a plain function that takes exactly their types.
bool call_may_choose(const UnitText *text, const Use *call, uint32_t step,
                     const Declaration *function);

// Whether nothing in the source can have an object of the class: it is never defined, and named
// only by its declarations and by `user`.
bool class_is_unobtainable(Arena *scratch, const Names *source, const Symbol *name,
                           const Declaration *user);
