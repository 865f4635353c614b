// GCC learns from an import which guards are defined, but not which files have `#pragma once`. If
// such a file is included later, all that it defines is defined again. Text that comes first is
// merged with the unit's, so the imports before that include stay includes.
//
// It does remember an imported header itself, and compares each later file of the same size and
// time with it. That goes wrong, with the warning "shorter than expected". In a fresh checkout all
// files have the same time.
#include "rules/compiler_faults/faults.h"

typedef struct {
    Worker *worker;
    const Translation *planned;
    PointerMap pasted;   // the files that the source has read as text or imported so far
    PointerMap imported; // and the `#pragma once` files that units have brought
    BlameList blames;
} Rereading;

static bool has_file(const Unit *unit, const File *file)
{
    return translation_reads_file(&unit->translation, file) ||
           vec_any(inner, &unit->translation.imported,
                   translation_reads_file(&(*inner)->translation, file));
}

static void add_once_files(Rereading *search, const Unit *unit)
{
    vec_each (passage, &unit->translation.steps) {
        if ((*passage)->has_pragma_once) {
            pointer_map_add(&search->imported, &search->worker->job, (*passage)->file);
        }
    }
}

static bool is_read_twice(const Rereading *search, const File *file)
{
    return pointer_map_has(&search->imported, file) && !pointer_map_has(&search->pasted, file);
}

static bool is_skipped_by_guard(const Site *include)
{
    const File *header = include->found->file;
    return header->outline.guard && include->end_step == include->step;
}

// The file that an include would have GCC read again, or NULL. The includes inside a system header
// are no sites, so all that it can reach counts.
static File *find_reread_file(const Rereading *search, const Site *include)
{
    File *header = include->found->file;
    if (is_read_twice(search, header)) {
        return header;
    }
    const Unit *alone = !header->in_tree ? unit_for(search->worker, include->found,
                                                    search->planned->setup, MODE_TEXTUAL)
                                         : NULL;
    const Passage **passage =
        alone && alone->translation.has_once_files
            ? vec_find(each, &alone->translation.steps, is_read_twice(search, (*each)->file))
            : NULL;
    return passage && !is_skipped_by_guard(include) ? (*passage)->file : NULL;
}

static void blame_imports(Rereading *search, const Site *include, File *file)
{
    Arena *arena = &search->worker->job;
    for (const Site *site = search->planned->sites.items; site < include; site++) {
        if (!site->unit || !site_is_include(site) || !has_file(site->unit, file)) {
            continue;
        }
        Hazard *hazard =
            hazard_from(arena, RULE_TEXTUAL_HEADER, (Cause){PRAGMA_ONCE, file},
                        "GCC would read {file} again after this import, in spite of its {name}");
        hazard_remark(hazard, include->file, include->action->offset, "it is included here");
        hazard_set_remedy(hazard, "Give {file} an include guard in place of {name}.");
        hazard->is_repairable = true;
        hazard_edits_file(hazard, file);
        vec_push(arena, &search->blames, (Blame){site, hazard});
    }
}

static void blame_equal_sizes(Rereading *search, const Site *include)
{
    Arena *arena = &search->worker->job;
    const File *file = search->planned->inclusions.items[include->target].file;
    for (const Site *site = search->planned->sites.items; site < include; site++) {
        File *header = site->unit && site_is_include(site) ? site->unit->file : NULL;
        if (header && header != file && header->in_tree &&
            header->bytes.length == file->bytes.length) {
            Hazard *hazard = hazard_from(arena, RULE_COMPILER_FAULT, (Cause){"its size", header},
                                         "{file} is just as long as %s, and GCC warns where an "
                                         "include follows such an import",
                                         file->name);
            hazard_remark(hazard, include->file, include->action->offset, "it is included here");
            hazard_set_remedy(hazard, "Change the length of either file.");
            vec_push(arena, &search->blames, (Blame){site, hazard});
        }
    }
}

BlameList check_once_files_again(RuleContext *written, const Translation *planned)
{
    Worker *worker = written->worker;
    const Toolchain *toolchain = planned->setup->toolchain;
    if (!toolchain->is_named || !toolchain->family->rereads_once_files) {
        return (BlameList){0};
    }

    Arena *arena = &worker->job;
    Rereading search = {worker, planned, pointer_map_new(arena, 0), pointer_map_new(arena, 0)};
    uint32_t step = 0;
    vec_each (site, &planned->sites) {
        for (; step < site->step; step++) {
            if (planned->steps.items[step]->has_pragma_once) {
                pointer_map_add(&search.pasted, arena, planned->steps.items[step]->file);
            }
        }

        if (site->unit) {
            pointer_map_add(&search.pasted, arena, site->unit->file);
            add_once_files(&search, site->unit);
            vec_each (inner, &site->unit->translation.imported) {
                add_once_files(&search, *inner);
            }
        } else if (search.imported.count > 0 && site_header(site)) {
            File *file = find_reread_file(&search, site);
            if (file && !file->outline.guard) {
                blame_imports(&search, site, file);
            }
        }
        if (!site->unit && site->target != NO_INCLUSION && site->end_step > site->step) {
            blame_equal_sizes(&search, site);
        }
        if (search.blames.count > 0) {
            break;
        }
    }
    return search.blames;
}
