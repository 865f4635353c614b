// What a change to the project would free, found by analysing the project with it.
#pragma once

#include "repair/repair.h"

typedef struct {
    size_t includes;
    size_t tokens; // that sources would no longer parse
} Gain;

static inline void gain_add(Gain *gain, const Finding *finding)
{
    gain->includes++;
    gain->tokens += finding->tokens;
}

typedef struct {
    Run *run;
    const Repairs *repairs; // those that the run takes as made, or NULL
    Gain base;              // what the run converts as it is
    size_t effort;          // of all the analyses so far; see analysis_effort
} GainMeter;

typedef struct {
    const Repairs *repairs; // to take as made, unless the run has its own; may be NULL
    const char *mended;     // see Policy
    bool is_per_source;
    bool only_adds_candidates; // the change cures nothing that the simulation finds
} SupposedChange;

// Finds how much more the run would convert with the change.
int gain_measure(Gain *gain, GainMeter *meter, SupposedChange change, Error *error);
