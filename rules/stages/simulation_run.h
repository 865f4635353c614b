// One simulation of a source or of a header unit. A later analysis can take its results again, if
// that has the same files and plans the same for them.
#pragma once

#include "rules/state/history.h"
#include "rules/state/task.h"

typedef struct {
    Site site;
    const Hazard *hazard;
    bool is_everywhere; // it keeps every include of the header, whatever its rule
} SimulatedHazard;

// Its lists last for the worker's job.
typedef struct {
    const Task *task;
    HistoryKey key;
    FileList inputs;
    AddedImportList *added_imports;
    VEC(SimulatedHazard) hazards;
    FileList watched; // the files whose part in the plan it depends on
    FileList units;   // the headers whose units need a run of their own
} SimulationRun;

SimulationRun simulation_start(const Task *task, const void *topic, const Found *file,
                               const Setup *setup);

// Takes over the results of an earlier run, and notes its hazards again. Returns false if no
// earlier run holds.
bool simulation_repeat(SimulationRun *run);

// Notes a hazard in the run, and in the state of the analysis.
void simulation_note(SimulationRun *run, SimulatedHazard found);

// Adds the project files of a translation, and of the units that it imports, to the run's inputs.
void simulation_depend_on(SimulationRun *run, const Translation *translation);

// Reads the run's file, and depends on the result.
const Translation *simulation_translate(SimulationRun *run, ReadingMode mode);

void simulation_remember(const SimulationRun *run);
