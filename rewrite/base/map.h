// Hash maps from byte strings to pointers. Keys are copied; nothing is ever removed.
#pragma once

#include "rewrite/base/text.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct MapTable MapTable;

// Only one thread may write at a time. A zeroed Map is empty.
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

// A map for any number of threads. Reading takes no lock, and adding locks one shard.
typedef struct {
    struct {
        Map map;
        pthread_mutex_t lock;
    } shards[SHARED_MAP_SHARDS];
} SharedMap;

void shared_map_init(SharedMap *map);
void *shared_map_get(const SharedMap *map, Text key);

// Adds the key unless it is there, and returns the value that the map then has: of threads that
// race, all get the first one's. `arena` is the calling thread's, and must outlive the map.
void *shared_map_add(SharedMap *map, Arena *arena, Text key, void *value);
