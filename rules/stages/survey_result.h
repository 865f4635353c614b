// What the survey of one source has found, as a value that a later analysis can take again.
#pragma once

#include "rules/state/history.h"
#include "rules/state/task.h"

// On one include.
typedef struct {
    Site site;
    const Hazard *hazard; // NULL when it may be converted
    size_t tokens;        // that were read for it
    uint64_t alone;       // the closure of its header's unit, if it may be converted
} Verdict;

typedef struct {
    Translation outline; // of the source: its inclusions, and no steps or sites
    VEC(Verdict) verdicts;
    SourceTraits traits;
} SurveyResult;

// The Circumstances of a Policy: whether it takes one of the files as mended.
Circumstances mended_among;

// One that holds for the job in this analysis, or NULL.
const SurveyResult *survey_result_recall(const Task *task, const SourceJob *job);

// Keeps a copy, and completes it from the translation.
void survey_result_remember(const Task *task, const SourceJob *job, const SurveyResult *result,
                            const Translation *textual);

// Adds the project files that a header reads alone, where those may be others than it read here.
void add_unit_inputs(FileList *inputs, const Task *task, const Translation *textual,
                     const Inclusion *inclusion);
