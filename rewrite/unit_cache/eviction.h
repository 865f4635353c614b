// Keeps the cache of units within its size.
#pragma once

#include "rewrite/base/text.h"

// Units that are in use or being built stay. Small records go if they are older than one that went.
void evict_units(Arena *arena, const char *cache, uint64_t limit);

// Removes all that humigrate keeps in the cache, but for what a running job holds.
void evict_everything(Arena *arena, const char *cache);

typedef struct {
    size_t count;
    uint64_t bytes;
} CacheUsage;

typedef struct {
    CacheUsage precompiled;
    CacheUsage units; // with named modules and the results of --verify
} CacheContents;

CacheContents cache_contents(Arena *arena, const char *cache);
