#include "rules/stages/trial.h"

#include "rules/stages/contribution.h"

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

static Question question_for(const Task *task, TrialSubject subject)
{
    static const char *const TOPICS[] = {"source", "unit"};
    const AnalysisInput *input = &task->analysis->input;
    bool is_plain = policy_only_converts(input->policy) && !input->policy->rewrites_headers;
    return (Question){is_plain ? input->histories : NULL,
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

void trial_object(Trial *trial, const Task *task, Objection objection)
{
    vec_push(&task->worker->job, &trial->objections, objection);
    raise_objection(task, &objection);
}

const Translation *trial_translate(Trial *trial, const Task *task, World world)
{
    TrialSubject subject = trial->subject;
    const Translation *translation = task_translate(task, subject.file, subject.setup, world);
    if (question_for(task, subject).histories) {
        inputs_add_translation(&trial->inputs, &task->worker->job, translation);
    }
    return translation;
}

void trial_remember(const Trial *trial, const Task *task)
{
    Question question = question_for(task, trial->subject);
    if (!question.histories) {
        return;
    }

    Arena *arena = &task->worker->arena;
    Trial *kept = arena_new(arena, Trial);
    vec_copy(arena, &kept->watched, &trial->watched);
    vec_copy(arena, &kept->units, &trial->units);
    vec_copy(arena, &kept->objections, &trial->objections);
    vec_each (objection, &kept->objections) {
        objection->hazard = hazard_copy(arena, objection->hazard);
    }
    history_add(task->worker, &question, &trial->inputs, kept);
}

const Trial *trial_repeat(const Task *task, TrialSubject subject)
{
    Question question = question_for(task, subject);
    const Trial *known = history_recall(task->worker, &question);
    for (size_t index = 0; known && index < known->objections.count; index++) {
        raise_objection(task, &known->objections.items[index]);
    }
    return known;
}
