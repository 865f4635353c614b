// A project header that reads an includer's macro anywhere is textual everywhere, even when that
// includer is another header, whose includes are not judged.
//
// Judging every header in every source would cost sources times headers. But sources read a header
// in few different ways, each with its own closure, and mostly in the way that it reads alone.
#include "rules/stages/stages.h"

void contagion_note_sightings(Analysis *analysis, Worker *worker, size_t job,
                              const Translation *pasted)
{
    for (size_t index = 1; index < pasted->entries.count; index++) {
        const Entry *entry = &pasted->entries.items[index];
        Sighting *known = shared_map_get(&analysis->sightings, KEY_OF(entry->closure));
        if (!known) {
            Sighting *added = arena_new(&worker->arena, Sighting);
            *added = (Sighting){entry->file, entry->closure, job};
            known =
                shared_map_add(&analysis->sightings, &worker->arena, KEY_OF(entry->closure), added);
            if (known == added) {
                vec_push(&worker->arena, &analysis_desk(analysis, worker)->sightings, added);
            }
        }
        for (size_t first = known->job;
             job < first && !atomic_compare_exchange_weak(&known->job, &first, job);) {
        }
    }
}

static const Unit *unit_of(Worker *worker, File *header, const Setup *setup)
{
    return unit_for(worker, search_source(worker, header->path), setup, WORLD_PASTED);
}

// A way in which some header reads alone.
typedef struct {
    uint64_t closure;
    uint64_t setup;
} LoneReading;

// A large run has dropped most units by the time that it examines the sightings.
void contagion_note_unit(Analysis *analysis, Worker *worker, const Unit *unit)
{
    LoneReading reading = {unit->translation.entries.items[0].closure,
                           (uintptr_t)unit->translation.setup};
    ledger_is_new(analysis, worker, KEY_OF(reading));
}

typedef VEC(const Sighting *) SightingList;

static void examine(Analysis *analysis, Worker *worker, size_t index, void *context)
{
    const SightingList *sightings = &((const SightingList *)context)[index];
    const Job *job = &analysis->jobs[index];
    Judge judge = {0};
    vec_each (each, sightings) {
        const Sighting *sighting = *each;
        LoneReading reading = {sighting->closure, (uintptr_t)job->setup};
        if (ledger_has_seen(analysis, KEY_OF(reading))) {
            continue;
        }

        const Unit *unit = unit_of(worker, sighting->file, job->setup);
        if (unit->translation.entries.items[0].closure == sighting->closure) {
            continue;
        }
        if (!judge.pasted) {
            judge = analysis_judge(analysis, worker,
                                   translate(worker, job->source, job->setup, WORLD_PASTED));
        }

        Hazard *hazard =
            check_entry_inherits(&judge, unit, baseline_entry(&judge.baseline, sighting->file));
        if (hazard) {
            hazard->message =
                string_format(hazard->arena, "in %s, %s", job->source->file->name, hazard->message);
            ledger_rule(analysis, worker, &ledger_find(sighting->file)->contagion, hazard,
                        analysis_rank(analysis, index));
        }
    }
}

void contagion_spread(Analysis *analysis)
{
    SightingList *by_job = arena_array(&analysis->arena, SightingList, analysis->job_count);
    for (unsigned thread = 0; thread < analysis->input.engine->settings.threads; thread++) {
        vec_each (sighting, &analysis->desks[thread].sightings) {
            const FileRecord *record = ledger_find((*sighting)->file);
            if (record && record->is_wanted && !record->contagion.hazard) {
                vec_push(&analysis->arena, &by_job[(*sighting)->job], *sighting);
            }
        }
    }
    analysis_for_each(analysis, "checking headers", analysis->job_count, examine, by_job);
}
