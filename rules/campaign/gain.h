// What a change to the project would free, found by analysing the project with it.
#pragma once

#include "rules/repair/repair.h"

typedef struct {
    size_t includes;
    size_t tokens; // that sources would no longer parse
} Gain;

typedef struct {
    const Repairs *repairs; // may be NULL
    const char *mended;     // see Policy
    bool is_per_source;
} Supposition;

// What the run would convert under the supposition.
int suppose(Gain *converted, Run *run, Supposition supposition, Error *error);

// How much more that is than `base`.
Gain gain_over(Gain converted, Gain base);
