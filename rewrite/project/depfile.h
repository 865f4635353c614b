// Make rules, as compilers write them with -M.
#pragma once

#include "rewrite/base/text.h"

// Appends a file name as make must be given it.
void depfile_add_path(Buffer *text, const char *path);

// Appends the colon and the rest of a rule, whose targets are there already.
void depfile_add_prerequisites(Buffer *text, const StringList *paths);
