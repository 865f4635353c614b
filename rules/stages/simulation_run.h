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
} SimulationSubject;

// It grows in the worker's job.
typedef struct {
    SimulationSubject subject;
    VEC(Objection) objections;
    FileList watched; // the files whose part in the plan it depends on
    FileList units;   // that need a run of their own
    FileList inputs;
    AddedImportList *additions;
} SimulationRun;

// Notes an objection in the run, and in the state.
void simulation_object(SimulationRun *run, const Task *task, Objection objection);

// Reads the run's subject in a world, which adds to its inputs.
const Translation *simulation_translate(SimulationRun *run, const Task *task, ReadingMode mode);

// Keeps a copy, unless the analysis is of a kind that adds more to the state than objections.
void simulation_remember(const SimulationRun *run, const Task *task);

// Makes the objections of an earlier run again, if one holds. Returns that, or NULL.
const SimulationRun *simulation_repeat(const Task *task, SimulationSubject subject);
