// An added include is redundant in its own file if another include there brings its header. It is
// redundant everywhere if each unit that is imported has read that header already. Two includes
// could excuse each other in those two ways, so only one kind is dropped at a time.
#include "repair/requests.h"
#include "rules/stages/stages.h"

// Reads a header with the flags of the first C++20 source that reads it. With no such source, the
// result is empty.
static const Translation *read_alone(const Task *task, const char *name)
{
    static const Translation EMPTY = {0};
    const FileRecord *record = state_file_named(task, name);
    if (!record || record->first_reader == 0) {
        return &EMPTY;
    }
    return task_translate(task, search_source(task->worker, record->file->path),
                          task->analysis->jobs[record->first_reader - 1].setup, MODE_TEXTUAL);
}

static bool is_brought_by_neighbour(const Task *task, const Repairs *repairs,
                                    const Translation *alone, const Site *added)
{
    uint32_t first_use = repairs_at_site(repairs, added)->first_use;
    vec_each (site, &alone->sites) {
        // A system header that happens to include another is no reason to leave that one out.
        const File *header = site_header(site);
        if (site->inclusion != 0 || !site_is_include(site) || !header || !header->in_tree ||
            header == added->found->file ||
            !file_always_takes(site->file, file_directive(site->file, site->action->directive)) ||
            repairs_trace(repairs, site->file->name, site->action->offset).offset > first_use) {
            continue;
        }
        const Unit *unit = unit_for(task->worker, site->found, alone->setup, MODE_TEXTUAL);
        if (translation_reads_file(&unit->translation, added->found->file) &&
            !translation_reads_file(&unit->translation, site->file)) {
            return true;
        }
    }
    return false;
}

static void drop_in_own_files(const Task *task, const Repairs *repairs)
{
    vec_each (change, &repairs->changes) {
        const Translation *alone = read_alone(task, change->name);
        vec_each (site, &alone->sites) {
            Repair *repair = site->inclusion == 0 ? repairs_at_site(repairs, site) : NULL;
            if (repair && !repair->is_pinned && site->found->file &&
                is_brought_by_neighbour(task, repairs, alone, site)) {
                repair->is_made = false;
                repair->is_pinned = true;
            }
        }
        worker_end_job(task->worker);
    }
}

static void drop_unused_by_units(const Task *task, const Repairs *repairs, const StringList *freed)
{
    PointerMap used = {0};
    vec_each (name, freed) {
        const Translation *alone = read_alone(task, *name);
        vec_each (site, &alone->sites) {
            const Repair *repair = repairs_at_site(repairs, site);
            if (repair && site->end_step > site->step) {
                pointer_map_add(&used, &task->analysis->arena, repair);
            }
        }
        worker_end_job(task->worker);
    }

    vec_each (repair, &repairs->made) {
        if ((*repair)->rule == RULE_MISSING_INCLUDE && !(*repair)->is_pinned &&
            !pointer_map_has(&used, *repair)) {
            (*repair)->is_made = false;
            (*repair)->is_pinned = true;
        }
    }
}

bool drop_redundant_includes(Analysis *analysis, const Repairs *repairs, const StringList *freed)
{
    Task task = analysis_task(analysis);
    drop_in_own_files(&task, repairs);
    if (!vec_any(repair, &repairs->made, !(*repair)->is_made)) {
        drop_unused_by_units(&task, repairs, freed);
    }
    return vec_any(repair, &repairs->made, !(*repair)->is_made);
}
