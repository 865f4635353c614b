// What a build precompiles. The plan follows from the files and the database alone, so every job
// gets the same one, whatever the cache holds. It is an estimate: each source is checked against
// the precompiled header that it is to take.
#pragma once

#include "launcher/job.h"

// A set of headers. Its roots are the outermost of them, which a precompiled header includes.
typedef struct {
    StringList paths;         // of the roots
    StringList names;         // of the roots in the search path, with <> or quotes; or ""
    size_t configuring;       // so many roots configure the standard library, and come before it
    StringList targets;       // of its readers, sorted; see target_digest
    const char *first_reader; // the first of its readers by path
} PlannedSet;

struct PchPlan {
    StringList standard_headers; // those that many sources use, in order
    bool instantiates_strings;
    StringList accepted;  // the headers that the key `precompile` names, with <> or quotes
    VEC(PlannedSet) sets; // the largest first
    StringList targets;   // of the whole sample, sorted
    const char *advice;   // a pattern for `precompile` that would pay, or NULL
    const char *digest;
    bool has_any; // there is some header to precompile
};

// Takes the plan from the cache, or has it made. (plan_cache.c)
const PchPlan *pch_plan_for(Job *job);

// Reads the job's sample with this worker, whose engine must list every include.
PchPlan plan_make(Job *job, Worker *worker);
