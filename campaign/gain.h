// What a change to the project would free, found by analysing the project with it.
#pragma once

#include "repair/repair.h"

typedef struct {
    size_t includes;
    size_t tokens; // that sources would no longer parse
} Gain;

typedef struct {
    const Repairs *repairs; // may be NULL
    const char *mended;     // see Policy
    bool is_per_source;
    bool only_adds_candidates; // it cures nothing that the simulation finds
} Supposition;

// How much more the run would convert under the supposition than `base`, which is what it has.
// `effort` grows by that of the analysis.
int suppose(Gain *gain, size_t *effort, Run *run, Gain base, Supposition supposition, Error *error);
