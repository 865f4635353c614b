// A map from pointers to small values, for one thread. It is quicker than a Map.
#pragma once

#include "rewrite/base/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const void *key; // NULL in a free cell
    union {
        void *pointer;
        uint32_t number;
    };
} PointerCell;

typedef struct {
    PointerCell *cells;
    unsigned bits; // the base-2 logarithm of the number of cells
    size_t count;
} PointerMap;

// A zeroed map is empty. This makes one that need not grow for so many keys.
PointerMap pointer_map_new(Arena *arena, size_t expected_keys);

// The key's cell, which is added with a zeroed value if it is not there. Adding moves the cells.
PointerCell *pointer_map_add(PointerMap *map, Arena *arena, const void *key);

// The key's cell, or else a free one, whose value is zeroed.
static inline const PointerCell *pointer_map_find(const PointerMap *map, const void *key)
{
    static const PointerCell FREE = {0};
    if (!map->cells) {
        return &FREE;
    }

    size_t index = (size_t)(((uintptr_t)key * UINT64_C(0x9E3779B97F4A7C15)) >> (64 - map->bits));
    while (map->cells[index].key && map->cells[index].key != key) {
        index = (index + 1) & (((size_t)1 << map->bits) - 1);
    }
    return &map->cells[index];
}

static inline bool pointer_map_has(const PointerMap *map, const void *key)
{
    return pointer_map_find(map, key)->key != NULL;
}
