// Reads the messages of the compiler's last run, to tell whether they may come from the way in
// which a source was compiled. Only then is it worth compiling again.
#pragma once

#include "rewrite/compile/compilation.h"

// These two are for a source that has been read, and has failed to compile.
bool is_pch_to_blame(const Compilation *compilation, const StoredUnit *pch);
bool are_includes_to_blame(const Compilation *compilation);

// Whether there is a warning in a precompiled file, from a compiler that forgets the pragmas which
// silence warnings there.
bool pch_may_have_warned(const Compilation *compilation);

// Whether a message stands in the source of a precompiled header, or in a file that it includes.
bool is_inside_pch(Text messages);
