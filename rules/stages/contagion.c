// A project header that reads an includer's macro anywhere is textual everywhere, even when that
// includer is another header, whose includes are not judged.
//
// Judging every header in every source would cost sources times headers. But sources read a header
// in few different ways, each with its own closure, and mostly in the way that it reads alone.
#include "rules/stages/stages.h"

void contagion_note_readings(const Task *task, const Translation *textual)
{
    Worker *worker = task->worker;
    size_t job = task->index;
    for (size_t index = 1; index < textual->inclusions.count; index++) {
        const Inclusion *inclusion = &textual->inclusions.items[index];
        HeaderReading *known =
            shared_map_get(&task->analysis->readings, KEY_OF(inclusion->closure));
        if (!known) {
            HeaderReading *added = arena_new(&worker->arena, HeaderReading);
            *added = (HeaderReading){inclusion->file, inclusion->closure, job};
            known = shared_map_add(&task->analysis->readings, &worker->arena,
                                   KEY_OF(inclusion->closure), added);
            if (known == added) {
                vec_push(&worker->arena, &task_thread(task)->readings, added);
            }
        }
        for (size_t first = known->job;
             job < first && !atomic_compare_exchange_weak(&known->job, &first, job);) {
        }
    }
}

// Notes how a header reads alone. A large run has dropped most units by the time that it examines
// the readings.
void contagion_note_unit(const Task *task, uint64_t closure, const Setup *setup)
{
    const uint64_t key[] = {closure, (uintptr_t)setup};
    state_is_new(task, KEY_OF(key));
}

typedef VEC(const HeaderReading *) HeaderReadingList;

// Spreads the hazard of each header that a job reads otherwise than it reads alone.
static void examine(Task *task)
{
    const HeaderReadingList *readings = &((const HeaderReadingList *)task->context)[task->index];
    const SourceJob *job = task_take_job(task, task->index);
    RuleContext context = {0};
    vec_each (each, readings) {
        const HeaderReading *reading = *each;
        const uint64_t lone[] = {reading->closure, (uintptr_t)job->setup};
        if (shared_map_get(&task->analysis->seen, KEY_OF(lone))) {
            continue;
        }

        const Found *header = search_source(task->worker, reading->file->path);
        const Unit *unit = unit_for(task->worker, header, job->setup, MODE_TEXTUAL);
        if (unit->translation.inclusions.items[0].closure == reading->closure) {
            continue;
        }
        if (!context.textual) {
            context = task_rule_context(
                task, task_translate(task, job->source, job->setup, MODE_TEXTUAL));
        }

        Hazard *hazard = check_inclusion_inherits(
            &context, unit, reference_inclusion(&context.reference, reading->file));
        if (hazard) {
            hazard->is_contagion = true;
            state_rank(task, &state_file(task, reading->file)->contagion, hazard);
        }
    }
}

void contagion_spread(Analysis *analysis)
{
    HeaderReadingList *by_job =
        arena_array(&analysis->arena, HeaderReadingList, analysis->job_count);
    for (unsigned thread = 0; thread < analysis->input.engine->settings.threads; thread++) {
        vec_each (reading, &analysis->threads[thread].readings) {
            const FileRecord *record = state_find_file(analysis, (*reading)->file);
            if (record && record->is_wanted && !record->contagion.hazard) {
                vec_push(&analysis->arena, &by_job[(*reading)->job], *reading);
            }
        }
    }
    analysis_for_each(analysis, "checking headers", analysis->job_count, examine, by_job);
}
