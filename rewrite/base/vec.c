#include "rewrite/base/vec.h"

#include <string.h>

enum { FIRST_CAPACITY = 4 };

void *vec_grow(Arena *arena, const void *items, size_t count, uint32_t *capacity, size_t needed,
               size_t item_size)
{
    size_t doubled = *capacity > 0 ? (size_t)*capacity * 2 : FIRST_CAPACITY;
    if (MAX(doubled, needed) > UINT32_MAX) {
        memory_run_out();
    }
    *capacity = (uint32_t)MAX(doubled, needed);

    void *grown = arena_alloc_raw(arena, *capacity * item_size);
    return count > 0 ? memcpy(grown, items, count * item_size) : grown;
}

void vec_append_items(void *items, uint32_t *count, const void *more, size_t added,
                      size_t item_size)
{
    if (added > 0) {
        memcpy((char *)items + (*count * item_size), more, added * item_size);
        *count += (uint32_t)added;
    }
}

void vec_clear_from(void *items, uint32_t *count, uint32_t capacity, size_t item_size)
{
    memset((char *)items + (*count * item_size), 0, (capacity - *count) * item_size);
    *count = capacity;
}

void vec_sort_items(void *items, size_t count, size_t item_size,
                    int (*compare)(const void *, const void *))
{
    if (count > 1) {
        qsort(items, count, item_size, compare);
    }
}
