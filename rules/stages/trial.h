// What one simulation has found, as a value that a later analysis can take again if it has the same
// files and plans the same for them.
#pragma once

#include "rules/state/task.h"

typedef struct {
    Site site;
    const Hazard *hazard;
    bool is_everywhere; // it keeps every include of the header, whatever its rule
} Objection;

// What is simulated: a source, or a unit that one imports.
typedef struct {
    const Found *file;
    const Setup *setup;
    bool is_unit;
} TrialSubject;

// It grows in the worker's job.
typedef struct {
    TrialSubject subject;
    VEC(Objection) objections;
    FileList watched; // the files whose part in the plan it depends on
    FileList units;   // that need a trial of their own
    FileList inputs;
    AdditionList *additions;
} Trial;

// Notes an objection in the trial, and in the state.
void trial_object(Trial *trial, const Task *task, Objection objection);

// Reads the trial's subject in a world, which adds to its inputs.
const Translation *trial_translate(Trial *trial, const Task *task, World world);

// Keeps a copy, unless the analysis is of a kind that adds more to the state than objections.
void trial_remember(const Trial *trial, const Task *task);

// Makes the objections of an earlier trial again, if one holds. Returns that, or NULL.
const Trial *trial_repeat(const Task *task, TrialSubject subject);
