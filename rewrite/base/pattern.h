// PCRE2 patterns. They are matched against names and scripts, never against C++.
#pragma once

#include "rewrite/base/error.h"

typedef struct CompiledPattern CompiledPattern;
typedef VEC(CompiledPattern *) PatternList;

// Free the list with patterns_free.
int patterns_add(PatternList *patterns, Arena *arena, const char *source, Error *error);

// The source of the first pattern found in `name`, or NULL. Any thread may call it. A pattern that
// passes the match limit does not match from then on; patterns_check reports it, with `name`.
const char *patterns_match(const PatternList *patterns, const char *name);

// Fails when a pattern has passed the match limit, so its answers cannot be trusted.
int patterns_check(const PatternList *patterns, Error *error);

// A pattern that matches just this name. It is ASCII, and has no quotes.
const char *pattern_for(Arena *arena, const char *name);

void patterns_free(PatternList *patterns);
