// What a source reads, and what it has against the headers that it reads. Unlike the stages, this
// takes no other source's word for anything, so that it can be kept while the others change.
#include "rules/stages/stages.h"
#include "rules/stages/survey_result.h"

// What follows from one way of reading a header.
typedef struct {
    FileList inputs; // of its unit, where that reads otherwise
    bool inherits;
} Examined;

static const Examined *examine(const Task *task, RuleContext *context, const Inclusion *inclusion)
{
    Worker *worker = task->worker;
    const Setup *setup = context->textual->setup;
    const uint64_t key[] = {inclusion->closure, (uintptr_t)setup};
    const Examined *known = shared_map_get(&task->analysis->readings, KEY_OF(key));
    if (known) {
        return known;
    }

    FileList inputs = {0};
    add_unit_inputs(&inputs, task, context->textual, inclusion);
    Examined *examined = arena_new(&worker->arena, Examined);
    vec_copy(&worker->arena, &examined->inputs, &inputs);
    if (inputs.count > 0 && !context->policy->is_per_source) {
        const Found *header = search_source(worker, inclusion->file->path);
        examined->inherits = check_inclusion_inherits(
                                 context, unit_for(worker, header, setup, MODE_TEXTUAL),
                                 (int32_t)(inclusion - context->textual->inclusions.items)) != NULL;
    }
    return shared_map_add(&task->analysis->readings, &worker->arena, KEY_OF(key), examined);
}

static void add_headers(SourceReads *footprint, const Task *task, const Translation *textual)
{
    Arena *arena = &task->worker->job;
    RuleContext context = task_rule_context(task, textual);
    for (size_t index = 1; index < textual->inclusions.count; index++) {
        const Inclusion *inclusion = &textual->inclusions.items[index];
        if (reference_inclusion(&context.reference, inclusion->file) != (int32_t)index) {
            continue;
        }
        const Examined *examined = examine(task, &context, inclusion);
        vec_append(arena, &footprint->files, &examined->inputs);
        if (examined->inherits) {
            vec_push(arena, &footprint->spoiled, inclusion->file);
        }
    }
}

static void add_strangers(SourceReads *footprint, Arena *arena, const Translation *textual)
{
    vec_each (site, &textual->sites) {
        const File *header = site_header(site);
        if (site->found && !(header && header->in_tree)) {
            vec_push(arena, &footprint->strangers, site->action->header.name);
        }
    }
    vec_each (step, &textual->steps) {
        const Extras *extras = (*step)->in_tree ? (*step)->extras : NULL;
        for (size_t index = 0; extras && index < extras->queries.count; index++) {
            const Query *query = &extras->queries.items[index];
            if (!query->question) {
                vec_push(arena, &footprint->strangers, query->request.name);
            }
        }
    }
}

static void complete(SourceReads *footprint, const Task *task, const SourceJob *job)
{
    Arena *arena = &task->worker->job;
    const Translation *textual = task_translate(task, job->source, job->setup, MODE_TEXTUAL);
    vec_append(arena, &footprint->files, &textual->files);
    add_strangers(footprint, arena, textual);
    if (toolchain_has_modules(job->setup->toolchain) && !job->setup->doubt) {
        add_headers(footprint, task, textual);
    }
    vec_keep(file, &footprint->files, (*file)->in_tree);

    footprint->toolchain = job->setup->toolchain;
    footprint->traits = (job->traits.needs_simulation ? TRAIT_ORDER_SENSITIVE : 0U) |
                        (job->setup->doubt ? TRAIT_OPAQUE : 0U) |
                        (textual->declaration ? TRAIT_PROVIDES_MODULE : 0U) |
                        (job->imports_modules ? TRAIT_IMPORTS_MODULE : 0U);
}

void survey_footprint(Task *task)
{
    SourceReads footprint = {0};
    task->spoiled = &footprint.spoiled;
    prepare_and_survey(task);
    task->spoiled = NULL;
    if (task->index >= task->analysis->job_count) {
        return;
    }

    const SourceJob *job = &task->analysis->jobs[task->index];
    if (job->setup) {
        complete(&footprint, task, job);
    } else if (search_source(task->worker, job->command->file)->file) {
        footprint.traits = TRAIT_OPAQUE;
    }

    const SourceReadsReceiver *receiver = task->context;
    pthread_mutex_lock(&task->analysis->lock);
    receiver->take(receiver->context, task->index, &footprint);
    pthread_mutex_unlock(&task->analysis->lock);
}
