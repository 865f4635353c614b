// What to call a function or a variable in a message.
#pragma once

#include "rewrite/program_diff/program.h"

// Whether it is one that the compiler has made and numbered, such as a string's array.
bool global_is_literal(const Global *global);

// The variable that a function of the compiler's making initialises, or NULL.
const Global *global_initialised_by(const Global *function);

// Its name as in the source, or words for it. The name stays mangled where c++filt is missing.
const char *global_describe(Arena *arena, const Global *global);
