// Analysing some sources of a snapshot, or of the work tree. What one analysis has read serves the
// next, for as long as the snapshot is the same.
#pragma once

#include "rewrite/git/snapshot.h"
#include "rules/run/run.h"

#include <time.h>

// Start one with its first two fields, and do not move it.
typedef struct {
    Run *run;
    struct timespec started;  // before anything was read
    const Snapshot *snapshot; // that the engine reads; NULL for the work tree
    Overlay overlay;
    StringList names;     // of all its files
    StringList loaded;    // the sources whose commands have been read
    CommandList commands; // those
} Excerpt;

// NULL for the work tree.
static inline const Overlay *excerpt_overlay(const Excerpt *excerpt)
{
    return excerpt->snapshot ? &excerpt->overlay : NULL;
}

// Turns to a snapshot. Until then an excerpt is of the work tree, and must be given its `names`.
void excerpt_turn_to(Excerpt *excerpt, const Snapshot *snapshot);

// Gives the run the commands of these sorted sources, or with NULL of all.
int excerpt_prepare(Excerpt *excerpt, const StringList *sources, Error *error);
