// ccache must not see the command that the launcher runs: that names files of the moment, and hides
// the headers behind a unit. So ccache goes first, with the user's own command, and calls the
// launcher as it would call distcc: to preprocess, and on a miss to compile.
#pragma once

#include "rewrite/compile/compilation.h"

// If the command runs a ccache that can call the launcher, gives the result the settings for that.
bool defer_to_ccache(Compilation *compilation);
