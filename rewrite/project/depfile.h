// Make rules, as compilers write them with -M.
#pragma once

#include "rewrite/base/text.h"

void depfile_add_rule(Buffer *text, const char *target, const StringList *paths);
