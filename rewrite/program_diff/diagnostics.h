// A compiler's messages, in the format that Clang and GCC share: "PATH:LINE:COLUMN: KIND: TEXT".
#pragma once

#include "rewrite/base/text.h"

// The line of the first error, or else words that say that there is none.
Text diagnostics_first_error(Text messages);

// The line of the first error or warning, or else words that say that there is none.
Text diagnostics_first_complaint(Text messages);

// The line of the first warning in `after` that `before` lacks; empty when there is none.
Text diagnostics_new_warning(Arena *arena, Text before, Text after);

// The last component of the path that such a line starts with.
const char *diagnostic_file_name(Arena *arena, Text line);
