// Which warnings a command turns on, in GCC or in Clang.
#pragma once

#include "rewrite/base/text.h"

// Whether, under a command's `warning_flags`, either compiler may show a warning of the group
// `name`, such as "unused-parameter". A group that is not known to be off counts as on.
bool warning_is_on(const StringList *warning_flags, const char *name);

// As warning_is_on, for a group that the caller knows to be off by default.
bool warning_is_asked_for(const StringList *warning_flags, const char *name);

// Whether the flags allow any warning at all.
bool warnings_are_shown(const StringList *warning_flags);

// Whether the flags make some warning an error.
bool warnings_are_errors(const StringList *warning_flags);
