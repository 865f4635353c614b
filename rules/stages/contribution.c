#include "rules/stages/contribution.h"

#include "rewrite/pp/versions.h"

typedef _Atomic(const Contribution *) History; // the newest first

static History *history_of(const Task *task, const Job *job)
{
    SharedMap *histories = task->analysis->input.contributions;
    Arena *arena = &task->worker->arena;
    const void *key[] = {job->source->file, job->source->folder, job->setup};
    History *history = shared_map_get(histories, KEY_OF(key));
    return history ? history
                   : shared_map_add(histories, arena, KEY_OF(key), arena_new(arena, History));
}

// The file that the policy takes as mended, if it is one of these.
static const char *mended_among(const Policy *policy, const FileList *files)
{
    File **file =
        vec_find(each, files, policy->mended && string_equal((*each)->name, policy->mended));
    return file ? (*file)->name : NULL;
}

const Contribution *contribution_recall(const Task *task, const Job *job)
{
    const AnalysisInput *input = &task->analysis->input;
    const Contribution *known = input->contributions ? *history_of(task, job) : NULL;
    while (known && (vec_any(file, &known->inputs, !file_is_shown(*file)) ||
                     known->mended != mended_among(input->policy, &known->inputs))) {
        known = known->older;
    }
    return known;
}

void add_unit_inputs(FileList *inputs, const Task *task, const Translation *textual,
                     const Inclusion *inclusion)
{
    Worker *worker = task->worker;
    const Found *header = &(Found){inclusion->file, inclusion->file->folder};
    const Translation *alone =
        &unit_for(worker, header, textual->setup, WORLD_TEXTUAL)->translation;
    if (alone->inclusions.items[0].closure != inclusion->closure) {
        vec_each (each, &alone->inclusions) {
            vec_push(&worker->job, inputs, each->file);
        }
    }
}

static FileList inputs_of(const Task *task, const Contribution *contribution,
                          const Translation *textual)
{
    Arena *job = &task->worker->job;
    FileList inputs;
    vec_copy(job, &inputs, &textual->files);
    vec_each (verdict, &contribution->verdicts) {
        if (verdict->site.target != NO_INCLUSION) {
            add_unit_inputs(&inputs, task, textual,
                            &textual->inclusions.items[verdict->site.target]);
        }
    }
    Map listed = {0};
    vec_keep(file, &inputs, (*file)->in_tree && map_add(&listed, job, POINTER_KEY(*file)));
    return inputs;
}

void contribution_remember(const Task *task, const Job *job, const Contribution *contribution,
                           const Translation *textual)
{
    Arena *arena = &task->worker->arena;
    FileList inputs = inputs_of(task, contribution, textual);
    Contribution *kept = arena_new(arena, Contribution);
    *kept = (Contribution){.outline = {textual->main_file, textual->setup},
                           .traits = job->traits,
                           .mended = mended_among(task->analysis->input.policy, &inputs)};
    vec_copy(arena, &kept->outline.inclusions, &textual->inclusions);
    vec_copy(arena, &kept->inputs, &inputs);
    vec_copy(arena, &kept->verdicts, &contribution->verdicts);
    vec_each (verdict, &kept->verdicts) {
        verdict->hazard = verdict->hazard ? hazard_copy(arena, verdict->hazard) : NULL;
    }

    History *history = history_of(task, job);
    kept->older = *history;
    while (!atomic_compare_exchange_weak(history, &kept->older, kept)) {
    }
}
