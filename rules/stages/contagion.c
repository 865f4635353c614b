// A project header that reads an includer's macro anywhere is textual everywhere, even when that
// includer is another header, whose includes are not judged.
//
// Judging every header in every source would cost sources times headers. But sources read a header
// in few different ways, each with its own closure, and mostly in the way that it reads alone.
#include "rules/stages/stages.h"

void contagion_note_variants(const Task *task, const Translation *textual)
{
    Analysis *analysis = task->analysis;
    Arena *arena = &task->worker->arena;
    for (size_t index = 1; index < textual->inclusions.count; index++) {
        const Inclusion *inclusion = &textual->inclusions.items[index];
        HeaderVariant *known = shared_map_get(&analysis->closures, KEY_OF(inclusion->closure));
        if (!known) {
            HeaderVariant *added = arena_new(arena, HeaderVariant);
            *added = (HeaderVariant){inclusion->file, inclusion->closure};
            known = shared_map_add(&analysis->closures, arena, KEY_OF(inclusion->closure), added);
            if (known == added) {
                FileRecord *record = state_file(task, inclusion->file);
                pthread_mutex_lock(&analysis->lock);
                vec_push(arena, &record->variants, added);
                pthread_mutex_unlock(&analysis->lock);
            }
        }
        state_note_reader(task, &known->first_reader);
    }
}

// Notes how a header reads alone. A large run has dropped most units by the time that it examines
// the variants.
void contagion_note_unit(const Task *task, uint64_t closure, const Setup *setup)
{
    const uint64_t key[] = {closure, (uintptr_t)setup};
    state_is_new(task, KEY_OF(key));
}

// Spreads the hazard of each header that a job reads otherwise than it reads alone.
static void examine(Task *task)
{
    const HeaderVariantList *variants = &((const HeaderVariantList *)task->context)[task->index];
    const SourceJob *job = task_take_job(task, task->index);
    RuleContext context = {0};
    vec_each (each, variants) {
        const HeaderVariant *variant = *each;
        const uint64_t unit_key[] = {variant->closure, (uintptr_t)job->setup};
        if (shared_map_get(&task->analysis->seen, KEY_OF(unit_key))) {
            continue;
        }

        const Found *header = search_source(task->worker, variant->file->path);
        const Unit *unit = unit_for(task->worker, header, job->setup, MODE_TEXTUAL);
        if (unit->translation.inclusions.items[0].closure == variant->closure) {
            continue;
        }
        if (!context.textual) {
            context = task_rule_context(task, job_translate(task, job, MODE_TEXTUAL));
        }

        Hazard *hazard = check_inclusion_inherits(
            &context, unit, reference_inclusion(&context.reference, variant->file));
        if (hazard) {
            hazard->is_contagion = true;
            state_rank(task, &state_file(task, variant->file)->contagion, hazard);
        }
    }
}

void contagion_spread(Analysis *analysis)
{
    Arena *arena = &analysis->arena;
    HeaderVariantList *by_job = arena_array(arena, HeaderVariantList, analysis->job_count);
    vec_each (record, &analysis->records) {
        vec_each (variant, &(*record)->variants) {
            if ((*record)->is_wanted && !(*record)->contagion.hazard) {
                vec_push(arena, &by_job[(*variant)->first_reader - 1], *variant);
            }
        }
    }
    analysis_for_each(analysis, "checking headers", analysis->job_count, examine, by_job);
}
