// Growable arrays in an arena. A zeroed vector is empty. Pushing may move the items.
// The macros evaluate `vec` more than once. Counts have 32 bits, because a large run holds millions
// of vectors.
#pragma once

#include "rewrite/base/arena.h"

#include <stdint.h>

#define VEC(Type)                                                                                  \
    struct {                                                                                       \
        Type *items;                                                                               \
        uint32_t count;                                                                            \
        uint32_t capacity;                                                                         \
    }

typedef VEC(const char *) StringList;

// Returns room for at least `needed` items, holding the first `count` of `items`.
NEVER_NULL void *vec_grow(Arena *arena, const void *items, size_t count, uint32_t *capacity,
                          size_t needed, size_t item_size);

#define vec_reserve(arena, vec, needed)                                                            \
    ((needed) > (vec)->capacity                                                                    \
         ? (void)((vec)->items = vec_grow((arena), (vec)->items, (vec)->count, &(vec)->capacity,   \
                                          (needed), sizeof(*(vec)->items)))                        \
         : (void)0)

// The item is evaluated before the count grows, and must not itself push to `vec`.
#define vec_push(arena, vec, ...)                                                                  \
    (vec_reserve((arena), (vec), (vec)->count + 1), (vec)->items[(vec)->count] = (__VA_ARGS__),    \
     (void)(vec)->count++)

// Pushes all the items of `more`, which has `items` and `count` of the same type.
#define vec_append(arena, vec, more)                                                               \
    (vec_reserve((arena), (vec), (vec)->count + (more)->count),                                    \
     vec_append_items((vec)->items, &(vec)->count, (more)->items, (more)->count,                   \
                      sizeof(*(vec)->items)))

void vec_append_items(void *items, uint32_t *count, const void *more, size_t added,
                      size_t item_size);

// Makes the vector at least `needed` items long, with zeros. For tables that are indexed by an id.
#define vec_extend(arena, vec, needed)                                                             \
    ((needed) > (vec)->count                                                                       \
         ? (vec_reserve((arena), (vec), (needed)),                                                 \
            vec_clear_from((vec)->items, &(vec)->count, (vec)->capacity, sizeof(*(vec)->items)))   \
         : (void)0)

void vec_clear_from(void *items, uint32_t *count, uint32_t capacity, size_t item_size);

// Makes `copy` an exact-size copy of `vec`.
#define vec_copy(arena, copy, vec)                                                                 \
    ((copy)->items = arena_copy((arena), (vec)->items, (vec)->count * sizeof(*(vec)->items)),      \
     (void)((copy)->count = (copy)->capacity = (vec)->count))

// An exact-size copy of `vec`, as a value.
#define vec_clone(arena, vec)                                                                      \
    ((__typeof__(*(vec))){arena_copy((arena), (vec)->items, (vec)->count * sizeof(*(vec)->items)), \
                          (vec)->count, (vec)->count})

#define vec_last(vec) ((vec)->items[(vec)->count - 1])

// Runs `item`, a pointer, over the items. The loop must not push to `vec`.
#define vec_each(item, vec)                                                                        \
    for (__typeof__((vec)->items[0]) *item = (vec)->items;                                         \
         (item) && (item) < (vec)->items + (vec)->count; (item)++)

// As vec_each, over the vector that a call returns. The call is made once.
#define vec_each_of(item, call)                                                                    \
    for (__typeof__((call).items[0]) *end_##item, *item = __extension__({                          \
             __typeof__(call) all_##item = (call);                                                 \
             end_##item = all_##item.items ? all_##item.items + all_##item.count : NULL;           \
             all_##item.items;                                                                     \
         });                                                                                       \
         (item) != end_##item; (item)++)

// A pointer to the first item for which the condition, which names `item`, holds; or NULL.
// NOLINTBEGIN(bugprone-inc-dec-in-conditions, bugprone-assignment-in-if-condition): its own loop
#define vec_find(item, vec, ...)                                                                   \
    __extension__({                                                                                \
        __typeof__((vec)->items[0]) *found_##item = NULL;                                          \
        vec_each (item, vec) {                                                                     \
            if (__VA_ARGS__) {                                                                     \
                found_##item = item;                                                               \
                break;                                                                             \
            }                                                                                      \
        }                                                                                          \
        found_##item;                                                                              \
    })
#define vec_any(item, vec, ...) (vec_find(item, vec, __VA_ARGS__) != NULL)
#define vec_contains(vec, value) vec_any(contained, vec, *contained == (value))

// The sum of an expression, which names `item`, over the items.
#define vec_sum(item, vec, ...)                                                                    \
    __extension__({                                                                                \
        uint64_t sum_##item = 0;                                                                   \
        vec_each (item, vec) {                                                                     \
            sum_##item += (__VA_ARGS__);                                                           \
        }                                                                                          \
        sum_##item;                                                                                \
    })

// Pushes the value of an expression for each item of `more`.
#define vec_append_each(arena, vec, item, more, ...)                                               \
    vec_each (item, more)                                                                          \
    vec_push(arena, vec, __VA_ARGS__)

// Pushes the items of `more` for which the condition holds.
#define vec_append_if(arena, vec, item, more, ...)                                                 \
    vec_each (item, more)                                                                          \
    ((__VA_ARGS__) ? vec_push(arena, vec, *(item)) : (void)0)

// How many items the condition holds for, given that they all come first. It is a binary search.
#define vec_partition_point(item, vec, ...)                                                        \
    __extension__({                                                                                \
        size_t low = 0;                                                                            \
        for (size_t high = (vec)->count; low < high;) {                                            \
            size_t middle = (low + high) / 2;                                                      \
            __typeof__((vec)->items[0]) *item = &(vec)->items[middle];                             \
            if (__VA_ARGS__) {                                                                     \
                low = middle + 1;                                                                  \
            } else {                                                                               \
                high = middle;                                                                     \
            }                                                                                      \
        }                                                                                          \
        low;                                                                                       \
    })

// Drops the items for which the condition does not hold.
#define vec_keep(item, vec, ...)                                                                   \
    do {                                                                                           \
        uint32_t kept_count = 0;                                                                   \
        vec_each (item, vec) {                                                                     \
            (vec)->items[kept_count] = *(item);                                                    \
            kept_count += (__VA_ARGS__) != 0;                                                      \
        }                                                                                          \
        (vec)->count = kept_count;                                                                 \
    } while (0)
// NOLINTEND(bugprone-inc-dec-in-conditions, bugprone-assignment-in-if-condition)

// -1, 0 or 1, for a function that compares.
#define ORDER_OF(left, right) (((left) > (right)) - ((left) < (right)))

#define vec_sort(vec, compare)                                                                     \
    vec_sort_items((vec)->items, (vec)->count, sizeof(*(vec)->items), (compare))

void vec_sort_items(void *items, size_t count, size_t item_size,
                    int (*compare)(const void *, const void *));

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

// An array as a vector to read.
#define ITEMS_OF(array) (&(VEC(__typeof__(*(array)))){(array), COUNT_OF(array)})
