// What the survey of one source has found, as a value. The analyses of a search for repairs, or of
// `humigrate plan`, share an engine, and take it again for each source whose files are the same.
#pragma once

#include "rules/state/task.h"

// On one include.
typedef struct {
    Site site;
    const Hazard *hazard; // NULL when it may be converted
    size_t tokens;        // that were read for it
    uint64_t alone;       // the closure of its header's unit, if it may be converted
} Verdict;

typedef struct Contribution Contribution;

struct Contribution {
    Translation outline; // of the source: its inclusions, and no steps or sites
    VEC(Verdict) verdicts;
    SourceTraits traits;
    FileList inputs;    // the project files that it, or a unit for it, has read
    const char *mended; // the policy's, if that is one of those
    const Contribution *older;
};

// One that holds for the job in this analysis, or NULL.
const Contribution *contribution_recall(const Task *task, const Job *job);

// Keeps a copy, and completes it from the translation.
void contribution_remember(const Task *task, const Job *job, const Contribution *contribution,
                           const Translation *textual);

// Adds the project files that a header reads alone, where those may be others than it read here.
void add_unit_inputs(FileList *inputs, const Task *task, const Translation *textual,
                     const Inclusion *inclusion);
