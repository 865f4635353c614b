#include "rules/stages/simulation_run.h"

SimulationRun simulation_start(const Task *task, const void *topic, const Found *file,
                               const Setup *setup)
{
    // Any other kind of analysis adds more to the state than the hazards that a run remembers.
    const AnalysisInput *input = &task->analysis->input;
    bool is_plain = policy_only_converts(input->policy) && !input->policy->rewrites_headers;
    SharedMap *histories = is_plain ? input->histories : NULL;
    const Plan *plan = task->analysis->simulation.plan;
    return (SimulationRun){task, {histories, topic, file, setup, input->policy, plan}};
}

bool simulation_repeat(SimulationRun *run)
{
    const SimulationRun *earlier = history_recall(run->task->worker, &run->key);
    if (earlier) {
        run->watched = earlier->watched;
        run->units = earlier->units;
        vec_each (found, &earlier->hazards) {
            simulation_note(run, *found);
        }
    }
    return earlier != NULL;
}

void simulation_note(SimulationRun *run, SimulatedHazard found)
{
    vec_push(&run->task->worker->job, &run->hazards, found);
    if (found.is_everywhere) {
        state_spread(run->task, &found.site, found.hazard);
    } else {
        state_keep(run->task, &found.site, found.hazard);
    }
}

static void add_included_files(SimulationRun *run, const Translation *translation)
{
    vec_each (inclusion, &translation->inclusions) {
        vec_push(&run->task->worker->job, &run->inputs, inclusion->file);
    }
}

void simulation_depend_on(SimulationRun *run, const Translation *translation)
{
    // A unit has no list of files, and a file that is only tested for has no inclusion.
    vec_append(&run->task->worker->job, &run->inputs, &translation->files);
    add_included_files(run, translation);
    vec_each (unit, &translation->imported) {
        add_included_files(run, &(*unit)->translation);
    }
}

const Translation *simulation_translate(SimulationRun *run, ReadingMode mode)
{
    const Translation *result = task_translate(run->task, run->key.source, run->key.setup, mode);
    if (run->key.histories) {
        simulation_depend_on(run, result);
    }
    return result;
}

void simulation_remember(const SimulationRun *run)
{
    if (!run->key.histories) {
        return;
    }

    Arena *arena = &run->task->worker->arena;
    SimulationRun *kept = arena_new(arena, SimulationRun);
    vec_copy(arena, &kept->watched, &run->watched);
    vec_copy(arena, &kept->units, &run->units);
    vec_copy(arena, &kept->hazards, &run->hazards);
    vec_each (found, &kept->hazards) {
        found->hazard = hazard_copy(arena, found->hazard);
    }
    history_add(run->task->worker, &run->key, &run->inputs, kept);
}
