// Where `cc` and --verify keep their units, as the environment asks.
#pragma once

#include "rewrite/units/compile.h"

typedef struct {
    CompileSettings settings;
    bool is_temporary;
} UnitCache;

// When `folder` is NULL or cannot be written, a temporary one takes its place.
int unit_cache_open(UnitCache *cache, Arena *arena, const char *folder, Error *error);
void unit_cache_close(UnitCache *cache, Arena *arena);
