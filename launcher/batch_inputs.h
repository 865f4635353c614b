// The sources of a batch are read on one engine, which looks at most paths only once. But a build
// goes on generating files meanwhile, and that must not spoil the records of other sources. So each
// gets three lists of inputs: the project's files that it reaches, the paths that were absent under
// its search path, and all else that any of them has found.
#pragma once

#include "launcher/job.h"

enum { PROJECT_INPUT_LISTS = 2, INPUT_LISTS = 3 };

// Start one with its `lead`.
typedef struct {
    const Job *lead;
    size_t absences;   // how many of the worker's are accounted for
    Map by_search;     // the absences under each search path
    Text others;       // the last list, once it is made
    bool is_unsettled; // a file in that is too new
} BatchInputs;

// What one source has looked at.
typedef struct {
    const SearchPath *search;
    StringList files;
} SourceInputs;

// Call it whenever a source has been looked into, the lead's too, and before the worker's job ends.
SourceInputs batch_inputs_note(BatchInputs *inputs, const Job *source);

// Adds the three lists, each as inputs_add does, when all sources have been noted.
bool batch_inputs_add(Buffer *record, BatchInputs *inputs, const SourceInputs *own);
