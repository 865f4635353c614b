// A header's path is spelled as the include has led to it, but in full inside a header unit.
// Programs hold such paths for std::source_location, and in names like "(lambda at a.h:1:2)".
#pragma once

#include "rewrite/base/text.h"

// A quoted string of a compiler's output, less the folders before each of `file_names`, which are
// sorted.
Text without_folders(Arena *arena, Text quoted, const StringList *file_names);
