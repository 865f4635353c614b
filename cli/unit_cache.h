// Where `cc` and --verify keep their units, as the environment asks.
#pragma once

#include "rewrite/compile/compile.h"

// Reads HUMIGRATE_CACHE_SIZE.
int unit_cache_limit(uint64_t *bytes, Error *error);

// When `folder` is NULL or cannot be written, a temporary one takes its place.
int unit_cache_open(CompileSettings *settings, Arena *arena, const char *folder, Error *error);
void unit_cache_close(CompileSettings *settings, Arena *arena);
