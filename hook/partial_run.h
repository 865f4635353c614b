// A run of only some sources of a snapshot, or of the work tree. What one analysis has read serves
// the next, for as long as the snapshot is the same.
#pragma once

#include "rewrite/git/snapshot.h"
#include "rules/run/run.h"

#include <time.h>

// Start one with its first two fields, and do not move it.
typedef struct {
    Run *run;
    struct timespec started;  // a time before anything was read
    const Snapshot *snapshot; // what the engine reads; NULL for the work tree
    Overlay overlay;
    StringList
        all_files;     // the names of the snapshot's files; for the work tree, the user sets them
    StringList loaded; // the sources whose commands have been read
    CommandList commands; // the commands of those sources
} PartialRun;

// From now on the run reads this snapshot.
void partial_run_switch(PartialRun *partial, const Snapshot *snapshot);

// Gives the run the commands of these sorted sources, or with NULL those of all sources.
int partial_run_select(PartialRun *partial, const StringList *sources, Error *error);

// Starts the run, which has its settings and has read its selection. Its findings in the file
// `name`, and about includes of it, are those of a whole run. `settings_key` changes when the
// settings do.
int run_start_focused(Run *run, const char *name, Text settings_key, Error *error);

// The strings of both lists, sorted and each once.
StringList sorted_union(Arena *arena, StringList left, StringList right);
