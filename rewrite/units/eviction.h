// Keeps the cache of units within its size.
#pragma once

#include "rewrite/base/text.h"

// The layout, shared with store.c.
#define UNITS_SECTION "units"
#define UNIT_NAME "unit.pcm"
#define RECORD_NAME "record"

// Units that are in use or being built stay. Small records go when they are older than a unit
// that went.
void evict_units(Arena *arena, const char *cache, uint64_t limit);
