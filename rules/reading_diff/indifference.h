// Recognizes a macro that a header reads, but that makes no difference to it.
#pragma once

#include "rewrite/pp/passage.h"

// Whether two readings of one passage, with these two states of a macro, come to the same tokens,
// and would in any other configuration too. `other` may be NULL.
bool is_indifferent(Arena *scratch, const Passage *passage, const Passage *twin, const Macro *value,
                    const Macro *other);
