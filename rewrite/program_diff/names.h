// What to call a function or a variable in a message.
#pragma once

#include "rewrite/program_diff/program.h"

// Whether the compiler has made and numbered the global, as it does a string's array.
bool global_is_literal(const Global *global);

// The variable that a function of the compiler's making initialises, or NULL.
const Global *global_initialised_by(const Global *function);

// The global's name as in the source, or words for it. It stays mangled where c++filt is missing.
const char *global_describe(Arena *arena, const Global *global);
