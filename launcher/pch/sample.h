// The sources that stand for a build when its precompiled headers are planned.
#pragma once

#include "launcher/job.h"

typedef struct {
    CommandList commands;
    size_t total; // of the sources that they stand for
} PeerSample;

// Starts a key that is equal for the jobs that have one sample.
Buffer sample_key(const Job *job);

// Every command has the job's own compiler, and without a database its options too.
PeerSample sample_take(const Job *job);
