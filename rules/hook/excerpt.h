// Analysing some of a snapshot's sources. What one analysis has read serves the next, for as long
// as the snapshot is the same.
#pragma once

#include "rewrite/git/snapshot.h"
#include "rules/run/run.h"

#include <time.h>

// Start one with its first two fields, and do not move it.
typedef struct {
    Run *run;
    struct timespec started;  // before anything was read
    const Snapshot *snapshot; // that the engine reads
    Overlay overlay;
    StringList names;     // of all its files
    StringList loaded;    // the sources whose commands have been read
    CommandList commands; // those
} Excerpt;

// Gives the run the commands of these sorted sources, or with NULL of all.
int excerpt_prepare(Excerpt *excerpt, const Snapshot *snapshot, const StringList *sources,
                    Error *error);
