// What a build precompiles. The plan follows from the files and the database alone, so every job
// gets the same one, whatever the cache holds. It is an estimate: each source is checked against
// the precompiled header that it is to take.
#pragma once

#include "launcher/job.h"

// Its roots are the outermost of its headers, which a precompiled header includes.
typedef struct {
    StringList paths;   // of the roots
    StringList names;   // by which the search path leads to them, with <> or quotes; or ""
    size_t configuring; // so many, at the start, configure the standard library and come before it
    StringList targets; // of its readers, sorted; see target_digest
    const char *first_reader; // by path
} PlannedSet;

struct PchPlan {
    StringList standard_headers; // their union, in order
    bool instantiates_strings;
    StringList accepted;  // by the key `precompile`, with <> or quotes
    VEC(PlannedSet) sets; // the largest first
    StringList targets;   // of the whole sample, sorted
    const char *advice;   // a pattern for `precompile` that would pay, or NULL
    const char *digest;
    bool has_any; // header to precompile
};

const PchPlan *pch_plan_for(Job *job);

// planning.c

// Reads the job's sample with this reader, which must list every include.
PchPlan plan_make(Job *job, const Reader *reader);
