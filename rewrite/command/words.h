// Command lines as text: the `command` of a database, and response files.
#pragma once

#include "rewrite/base/error.h"

// Splits as a POSIX shell does, but expands nothing. Returns false at a quote that never closes.
bool words_split(StringList *words, Arena *arena, Text line);

// Replaces each @FILE with the words in FILE, which is relative to `directory`.
int words_expand_responses(StringList *words, Arena *arena, const char *directory, Error *error);
