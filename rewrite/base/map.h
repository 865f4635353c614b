// Hash maps. Keys are copied, and nothing is ever removed.
#pragma once

#include "rewrite/base/text.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct MapTable MapTable;

// From byte strings to pointers. Only one thread may write at a time. A zeroed Map is empty.
typedef struct {
    _Atomic(MapTable *) table;
    size_t count;
} Map;

// Returns NULL when the key is absent.
void *map_get(const Map *map, Text key);

// Adds the key or replaces its value, which must not be NULL.
void map_put(Map *map, Arena *arena, Text key, void *value);

// Adds a key to a map that serves as a set. Returns whether the key is new.
bool map_add(Map *map, Arena *arena, Text key);

// The key's value, which is a new and zeroed object of this size if there was none.
NEVER_NULL void *map_value(Map *map, Arena *arena, Text key, size_t size);

// The bytes of an object as a key. The object must have no padding.
#define KEY_OF(object) ((Text){(const char *)&(object), sizeof(object)})

// The value of a pointer as a key.
#define POINTER_KEY(pointer)                                                                       \
    ((Text){(const char *)&(uintptr_t){(uintptr_t)(pointer)}, sizeof(uintptr_t)})

enum { SHARED_MAP_SHARDS = 64 };

// A map for any number of threads. Reading takes no lock, and adding locks one shard. A zeroed
// one is empty, because the C libraries of Linux define PTHREAD_MUTEX_INITIALIZER as zeros.
typedef struct {
    struct {
        Map map;
        pthread_mutex_t lock;
    } shards[SHARED_MAP_SHARDS];
} SharedMap;

void *shared_map_get(const SharedMap *map, Text key);

// Adds the key unless it is there, and returns the value that the map then has: of threads that
// race, all get the first one's. `arena` is the calling thread's, and must outlive the map.
void *shared_map_add(SharedMap *map, Arena *arena, Text key, void *value);

typedef struct {
    const void *key; // NULL in a free cell
    union {
        void *pointer;
        uint32_t number;
    };
} PointerCell;

// A map from pointers to small values, for one thread. It is quicker than a Map.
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
