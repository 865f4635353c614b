#include "rules/stages/simulation_run.h"

#include "rules/stages/survey_result.h"

static uint64_t plan_among(const void *context, const FileList *inputs)
{
    const Analysis *analysis = context;
    const Policy *policy = analysis->input.policy;
    uint64_t digest = hash_combine(mended_among(policy, inputs), policy->is_per_source);
    vec_each (file, inputs) {
        const FilePlan *of_file = plan_for(analysis->simulation.plan, *file);
        digest = hash_combine(digest + 1, of_file->is_imported);
        vec_each (fix, &of_file->fixes) {
            digest = hash_combine(digest, (*fix)->offset + 2);
        }
    }
    return digest;
}

static HistoryKey key_for(const Task *task, SimulationSubject subject)
{
    static const char *const TOPICS[] = {"source", "unit"};
    const AnalysisInput *input = &task->analysis->input;
    bool is_plain = policy_only_converts(input->policy) && !input->policy->rewrites_headers;
    return (HistoryKey){is_plain ? input->histories : NULL,
                        &TOPICS[subject.is_unit],
                        subject.file,
                        subject.setup,
                        plan_among,
                        task->analysis};
}

static void raise_objection(const Task *task, const Objection *objection)
{
    if (objection->is_everywhere) {
        state_spread(task, &objection->site, objection->hazard);
    } else {
        state_keep(task, &objection->site, objection->hazard);
    }
}

void simulation_object(SimulationRun *run, const Task *task, Objection objection)
{
    vec_push(&task->worker->job, &run->objections, objection);
    raise_objection(task, &objection);
}

const Translation *simulation_translate(SimulationRun *run, const Task *task, ReadingMode mode)
{
    SimulationSubject subject = run->subject;
    const Translation *translation = task_translate(task, subject.file, subject.setup, mode);
    if (key_for(task, subject).histories) {
        inputs_add_translation(&run->inputs, &task->worker->job, translation);
    }
    return translation;
}

void simulation_remember(const SimulationRun *run, const Task *task)
{
    HistoryKey key = key_for(task, run->subject);
    if (!key.histories) {
        return;
    }

    Arena *arena = &task->worker->arena;
    SimulationRun *kept = arena_new(arena, SimulationRun);
    vec_copy(arena, &kept->watched, &run->watched);
    vec_copy(arena, &kept->units, &run->units);
    vec_copy(arena, &kept->objections, &run->objections);
    vec_each (objection, &kept->objections) {
        objection->hazard = hazard_copy(arena, objection->hazard);
    }
    history_add(task->worker, &key, &run->inputs, kept);
}

const SimulationRun *simulation_repeat(const Task *task, SimulationSubject subject)
{
    HistoryKey key = key_for(task, subject);
    const SimulationRun *known = history_recall(task->worker, &key);
    for (size_t index = 0; known && index < known->objections.count; index++) {
        raise_objection(task, &known->objections.items[index]);
    }
    return known;
}
