// An include is redundant in its own file if another one there has its header. It is redundant
// everywhere if each unit that is imported has read that header already. Two could be excused by
// each other in those two ways, so only one kind is returned at a time.
#include "repair/redundancy.h"

#include "rules/stages/stages.h"

typedef struct {
    Task task;
    const Repairs *repairs;
} Review;

// With the flags of the first C++20 source that reads it. NULL if there is none.
static const Translation *read_alone(const Review *review, const char *name)
{
    const FileRecord *record = state_file_named(&review->task, name);
    if (!record || record->first_reader == 0) {
        return NULL;
    }
    return task_translate(&review->task, search_source(review->task.worker, record->file->path),
                          review->task.analysis->jobs[record->first_reader - 1].setup,
                          MODE_TEXTUAL);
}

static Origin origin_of(const Review *review, const Site *site)
{
    return site_is_include(site)
               ? repairs_origin_in(review->repairs, site->file->name, site->action->offset)
               : (Origin){UINT32_MAX};
}

static bool is_brought_by_neighbour(const Review *review, const Translation *alone,
                                    const Site *added, const Repair *repair)
{
    vec_each (site, &alone->sites) {
        if (site->inclusion != 0 || site == added || !site_is_include(site) || !site->found->file ||
            site->found->file == added->found->file ||
            origin_of(review, site).offset > repair->first_use) {
            continue;
        }
        const Unit *unit = unit_for(review->task.worker, site->found, alone->setup, MODE_TEXTUAL);

        // A system header that happens to have another is no reason to leave that out.
        if (file_always_takes(site->file, file_directive(site->file, site->action->directive)) &&
            site->found->file->in_tree &&
            translation_reads_file(&unit->translation, added->found->file) &&
            !translation_reads_file(&unit->translation, site->file)) {
            return true;
        }
    }
    return false;
}

static RepairList find_in_own_files(const Review *review, Arena *arena)
{
    RepairList redundant = {0};
    vec_each (change, &review->repairs->changes) {
        const Translation *alone = read_alone(review, change->name);
        for (size_t index = 0; alone && index < alone->sites.count; index++) {
            const Site *site = &alone->sites.items[index];
            Repair *repair = site->inclusion == 0 ? origin_of(review, site).repair : NULL;
            if (repair && !repair->is_pinned && site->found->file &&
                is_brought_by_neighbour(review, alone, site, repair)) {
                vec_push(arena, &redundant, repair);
            }
        }
        worker_end_job(review->task.worker);
    }
    return redundant;
}

static RepairList find_in_units(const Review *review, Arena *arena, const StringList *freed)
{
    Map used = {0};
    vec_each (name, freed) {
        const Translation *alone = read_alone(review, *name);
        for (size_t index = 0; alone && index < alone->sites.count; index++) {
            const Site *site = &alone->sites.items[index];
            Repair *repair = origin_of(review, site).repair;
            if (repair && site->end_step > site->step) {
                map_add(&used, arena, POINTER_KEY(repair));
            }
        }
        worker_end_job(review->task.worker);
    }

    RepairList redundant = {0};
    vec_each (repair, &review->repairs->made) {
        if ((*repair)->rule == RULE_MISSING_INCLUDE && !(*repair)->is_pinned &&
            !map_get(&used, POINTER_KEY(*repair))) {
            vec_push(arena, &redundant, *repair);
        }
    }
    return redundant;
}

RepairList find_redundant(Arena *arena, Analysis *analysis, const Repairs *repairs,
                          const StringList *freed)
{
    Review review = {analysis_task(analysis), repairs};
    RepairList redundant = find_in_own_files(&review, arena);
    return redundant.count > 0 ? redundant : find_in_units(&review, arena, freed);
}
