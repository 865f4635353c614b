// Open addressing over pointers to immutable keys. A table that fills up is replaced and left in
// its arena, so a reader that still holds it sees an older, consistent map.
#include "rewrite/base/map.h"

enum {
    FIRST_TABLE_SIZE = 16,
    SHARD_SHIFT = 58,
};

typedef struct {
    uint64_t hash;
    void *value;
    uint32_t length;
    char key[];
} MapEntry;

struct MapTable {
    size_t mask;
    _Atomic(MapEntry *) entries[];
};

static MapEntry *find(const Map *map, Text key, uint64_t hash)
{
    MapTable *table = atomic_load_explicit(&map->table, memory_order_acquire);
    if (!table) {
        return NULL;
    }

    for (size_t index = hash & table->mask;; index = (index + 1) & table->mask) {
        MapEntry *entry = atomic_load_explicit(&table->entries[index], memory_order_acquire);
        if (!entry || (entry->hash == hash && text_equal((Text){entry->key, entry->length}, key))) {
            return entry;
        }
    }
}

static void place(MapTable *table, MapEntry *entry)
{
    size_t index = entry->hash & table->mask;
    while (atomic_load_explicit(&table->entries[index], memory_order_relaxed)) {
        index = (index + 1) & table->mask;
    }
    atomic_store_explicit(&table->entries[index], entry, memory_order_release);
}

// Returns the map's table, with room for one more entry.
static MapTable *roomy_table(Map *map, Arena *arena)
{
    MapTable *old = atomic_load_explicit(&map->table, memory_order_relaxed);
    if (old && map->count * 2 <= old->mask) {
        return old;
    }

    size_t size = old ? (old->mask + 1) * 2 : FIRST_TABLE_SIZE;
    MapTable *table = arena_alloc(arena, sizeof(MapTable) + (size * sizeof(table->entries[0])));
    table->mask = size - 1;
    for (size_t index = 0; old && index <= old->mask; index++) {
        MapEntry *entry = atomic_load_explicit(&old->entries[index], memory_order_relaxed);
        if (entry) {
            place(table, entry);
        }
    }
    atomic_store_explicit(&map->table, table, memory_order_release);
    return table;
}

static void insert(Map *map, Arena *arena, Text key, uint64_t hash, void *value)
{
    MapEntry *entry = arena_alloc_raw(arena, sizeof(MapEntry) + key.length);
    entry->hash = hash;
    entry->value = value;
    entry->length = (uint32_t)key.length;
    if (key.length > 0) {
        memcpy(entry->key, key.data, key.length);
    }
    place(roomy_table(map, arena), entry);
    map->count++;
}

void *map_get(const Map *map, Text key)
{
    const MapEntry *entry = find(map, key, text_hash(key));
    return entry ? entry->value : NULL;
}

void map_put(Map *map, Arena *arena, Text key, void *value)
{
    uint64_t hash = text_hash(key);
    MapEntry *entry = find(map, key, hash);
    if (entry) {
        entry->value = value;
    } else {
        insert(map, arena, key, hash, value);
    }
}

bool map_add(Map *map, Arena *arena, Text key)
{
    uint64_t hash = text_hash(key);
    bool is_new = !find(map, key, hash);
    if (is_new) {
        insert(map, arena, key, hash, map);
    }
    return is_new;
}

void *map_value(Map *map, Arena *arena, Text key, size_t size)
{
    void *value = map_get(map, key);
    if (!value) {
        value = arena_alloc(arena, size);
        map_put(map, arena, key, value);
    }
    return value;
}

void *shared_map_get(const SharedMap *map, Text key)
{
    uint64_t hash = text_hash(key);
    const MapEntry *entry = find(&map->shards[hash >> SHARD_SHIFT].map, key, hash);
    return entry ? entry->value : NULL;
}

void *shared_map_add(SharedMap *map, Arena *arena, Text key, void *value)
{
    uint64_t hash = text_hash(key);
    size_t shard = hash >> SHARD_SHIFT;

    pthread_mutex_lock(&map->shards[shard].lock);
    const MapEntry *entry = find(&map->shards[shard].map, key, hash);
    if (!entry) {
        insert(&map->shards[shard].map, arena, key, hash, value);
    }
    pthread_mutex_unlock(&map->shards[shard].lock);
    return entry ? entry->value : value;
}

PointerMap pointer_map_new(Arena *arena, size_t expected_keys)
{
    unsigned bits = 1;
    while (((size_t)1 << bits) <= 2 * expected_keys) {
        bits++;
    }
    return (PointerMap){arena_array(arena, PointerCell, (size_t)1 << bits), bits};
}

static void grow(PointerMap *map, Arena *arena)
{
    PointerMap grown = pointer_map_new(arena, 2 * map->count);
    for (size_t index = 0; map->cells && index < (size_t)1 << map->bits; index++) {
        if (map->cells[index].key) {
            *(PointerCell *)pointer_map_find(&grown, map->cells[index].key) = map->cells[index];
        }
    }
    grown.count = map->count;
    *map = grown;
}

PointerCell *pointer_map_add(PointerMap *map, Arena *arena, const void *key)
{
    if (!map->cells || 2 * map->count >= (size_t)1 << map->bits) {
        grow(map, arena);
    }

    PointerCell *cell = (PointerCell *)pointer_map_find(map, key);
    map->count += cell->key == NULL;
    cell->key = key;
    return cell;
}
