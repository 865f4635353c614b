#include "rewrite/base/pointer_map.h"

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
