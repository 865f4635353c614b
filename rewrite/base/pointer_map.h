// A map from pointers to small values, for one thread, whose size is known beforehand. It is for
// look-ups that are too many for a Map.
#pragma once

#include "rewrite/base/arena.h"

#include <stdint.h>

typedef struct {
    const void *key; // NULL in a free cell
    union {
        const void *pointer;
        uint32_t number;
    };
} PointerCell;

typedef struct {
    PointerCell *cells;
    unsigned bits;
} PointerMap;

static inline PointerMap pointer_map_new(Arena *arena, size_t most_keys)
{
    unsigned bits = 1;
    while (((size_t)1 << bits) < 2 * most_keys) {
        bits++;
    }
    return (PointerMap){arena_array(arena, PointerCell, (size_t)1 << bits), bits};
}

// The key's cell, or the free one in which to put it.
static inline PointerCell *pointer_map_cell(const PointerMap *map, const void *key)
{
    size_t index = (size_t)(((uintptr_t)key * UINT64_C(0x9E3779B97F4A7C15)) >> (64 - map->bits));
    while (map->cells[index].key && map->cells[index].key != key) {
        index = (index + 1) & (((size_t)1 << map->bits) - 1);
    }
    return &map->cells[index];
}
