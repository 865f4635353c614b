// Which headers the sources of a sample read. Only their directives are preprocessed.
#pragma once

#include "launcher/job.h"
#include "launcher/pch/sets.h"

typedef struct {
    CommandList commands;
    size_t total; // of the sources that they stand for
} PeerSample;

// Starts a key that is equal for the jobs that have one sample. (sample.c)
Buffer sample_key(const Job *job);

// Every command has the job's own compiler, and without a database its options too. (sample.c)
PeerSample sample_take(const Job *job);

// One reading of a user's header.
typedef struct {
    const File *file;
    const char *name; // its name in the search path, with <> or quotes; or NULL
    uint32_t header;  // its index in `headers`
    uint32_t step;    // its steps, and those of the readings inside it
    uint32_t end_step;
    bool can_be_moved; // it has a guard, and stands outside any namespace or pragma
    bool configures;   // it sets macros for the standard library, and may be read before that
} SampledInclusion;

typedef struct {
    const char *path;
    const char *target;             // see target_digest
    VEC(SampledInclusion) readings; // in order
} SampledSource;

typedef struct {
    VEC(SampledSource) sources;
    size_t total; // of the sources that those stand for

    // A file counts as another header where the command, or the source's configuration of the
    // standard library, makes it mean something else.
    HeaderUsageList headers;
    HeaderUsageList standard_files;
    HeaderUsageList standard_headers; // those that any source may be shown
    StringList accepted;              // the names of those that `precompile` matches, in order
} Usage;

// Reads the job's sample with this worker, whose engine must list every include.
Usage usage_read(Job *job, Worker *worker);

// A file's size, rounded so coarsely that few edits change the plan.
uint64_t size_class(size_t bytes);
