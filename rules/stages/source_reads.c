// What a source reads, and what it has against the headers that it reads. Nothing here depends on
// another source, so the result can be kept while the others change.
#include "rules/stages/stages.h"

// What follows from one way of reading a header.
typedef struct {
    FileList inputs; // the files of its unit, if the header reads differently alone
    bool inherits;   // it reads a macro of its includer
} ExaminedVariant;

static const ExaminedVariant *examine(const Task *task, RuleContext *context, int32_t index)
{
    Worker *worker = task->worker;
    const Inclusion *inclusion = &context->textual->inclusions.items[index];
    const Setup *setup = context->textual->setup;
    const uint64_t key[] = {inclusion->closure, (uintptr_t)setup};
    const ExaminedVariant *known = shared_map_get(&task->analysis->closures, KEY_OF(key));
    if (known) {
        return known;
    }

    FileList inputs = {0};
    const Unit *unit = add_unit_inputs(&inputs, worker, setup, inclusion);
    ExaminedVariant *examined = arena_new(&worker->arena, ExaminedVariant);
    vec_copy(&worker->arena, &examined->inputs, &inputs);
    examined->inherits = inputs.count > 0 && !context->policy->is_per_source &&
                         check_inclusion_inherits(context, unit, index);
    return shared_map_add(&task->analysis->closures, &worker->arena, KEY_OF(key), examined);
}

static void add_headers(SourceReads *reads, const Task *task, const Translation *textual)
{
    Arena *arena = &task->worker->job;
    RuleContext context = task_rule_context(task, textual);
    for (int32_t index = 1; index < (int32_t)textual->inclusions.count; index++) {
        File *header = textual->inclusions.items[index].file;
        if (reference_inclusion(&context.reference, header) != index) {
            continue;
        }
        const ExaminedVariant *examined = examine(task, &context, index);
        vec_append(arena, &reads->files, &examined->inputs);
        if (examined->inherits) {
            vec_push(arena, &reads->made_textual, header);
        }
    }
}

static void add_outside_names(SourceReads *reads, Arena *arena, const Translation *textual)
{
    vec_each (site, &textual->sites) {
        const File *header = site_header(site);
        if (site->found && !(header && header->in_tree)) {
            vec_push(arena, &reads->outside_names, site->action->header.name);
        }
    }
    vec_each (step, &textual->steps) {
        const Extras *extras = (*step)->in_tree ? (*step)->extras : NULL;
        for (size_t index = 0; extras && index < extras->queries.count; index++) {
            const Query *query = &extras->queries.items[index];
            if (!query->question) {
                vec_push(arena, &reads->outside_names, query->request.name);
            }
        }
    }
}

void survey_source_reads(Task *task, const SourceReadsReceiver *receiver)
{
    SourceReads reads = {0};
    task->made_textual = &reads.made_textual;
    survey_source(task);
    task->made_textual = NULL;

    const SourceJob *job = &task->analysis->jobs[task->index];
    if (job->setup) {
        Arena *arena = &task->worker->job;
        const Translation *textual = job_translate(task, job, MODE_TEXTUAL);
        vec_append(arena, &reads.files, &textual->files);
        add_outside_names(&reads, arena, textual);
        if (toolchain_has_modules(job->setup->toolchain) && !job->setup->doubt) {
            add_headers(&reads, task, textual);
        }
        vec_keep(file, &reads.files, (*file)->in_tree);

        reads.toolchain = job->setup->toolchain;
        reads.traits = (job->traits.needs_simulation ? TRAIT_ORDER_SENSITIVE : 0U) |
                       (job->setup->doubt ? TRAIT_OPAQUE : 0U) |
                       (textual->declaration ? TRAIT_PROVIDES_MODULE : 0U) |
                       (job->imports_modules ? TRAIT_IMPORTS_MODULE : 0U);
    } else if (search_source(task->worker, job->command->file)->file) {
        reads.traits = TRAIT_OPAQUE;
    }

    pthread_mutex_lock(&task->analysis->lock);
    receiver->take(receiver->context, task->index, &reads);
    pthread_mutex_unlock(&task->analysis->lock);
}
