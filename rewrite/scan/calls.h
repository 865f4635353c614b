// What is known of a call without parsing its arguments.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// How many arguments a call may have, or a function take. With no field set, it is any number.
typedef struct {
    uint8_t least;
    uint8_t limit; // the first number that is too many, or 0
} Arity;

typedef struct {
    Arity arity;

    // If its arguments are all variables whose declarations are at hand: the `shape` of a function
    // that has their types for parameters. Otherwise 0.
    uint16_t shape;
} Call;

static inline uint32_t call_key(Call call)
{
    return call.arity.least | (uint32_t)call.arity.limit << 8 | (uint32_t)call.shape << 16;
}

static inline bool arities_overlap(Arity left, Arity right)
{
    return (left.limit == 0 || right.least < left.limit) &&
           (right.limit == 0 || left.least < right.limit);
}
