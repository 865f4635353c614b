// Files with `#pragma once` that a source reads both as text and in a unit.
//
// Clang skips such a file if any unit of the compilation has it, and its declarations stay hidden
// until the first import of such a unit. If they are used before, that import stays an include, and
// the next one is in the same position.
//
// GCC learns from an import which guards are defined, but not which files have `#pragma once`. If
// such a file is included later, all that it defines is defined again. Text that comes first is
// merged with the unit's, so the imports before that include stay includes.
#include "rules/compiler_faults/faults.h"

// A `#pragma once` file that the planned source reads as text.
typedef struct {
    File *file;
    uint32_t step;
    bool is_used; // before some import that has it
} OnceFile;

// What GCC has seen of a source so far.
typedef struct {
    RuleContext *written;
    const Translation *planned;
    PointerMap known;    // the files that it would skip: those read as text, and imported headers
    PointerMap imported; // the `#pragma once` files that units have brought
    BlameList *blames;
} RereadSearch;

static void add_once_files(PointerMap *files, Arena *arena, const Unit *imported)
{
    vec_each_of (unit, unit_with_imports(arena, imported)) {
        vec_each (passage, &(*unit)->translation.steps) {
            if ((*passage)->has_pragma_once) {
                pointer_map_add(files, arena, (*passage)->file);
            }
        }
    }
}

static Blame blame_for_once_file(const Site *site, Hazard *hazard)
{
    hazard_set_remedy(hazard, "Give {file} an include guard in place of {name}.");
    hazard->is_repairable = true;
    hazard->needs_macro_guard = true;
    hazard_edits_file(hazard, hazard->cause.file);
    return (Blame){site, hazard};
}

// Whether anything that the file brings is used before the step `end`, which never decreases.
static bool is_used_before(Arena *arena, const Translation *planned, OnceFile *once, uint32_t end)
{
    const Inclusion *inclusion =
        &planned->inclusions.items[translation_inclusion_at(planned, once->step)];
    once->is_used |= !inclusion_owns(planned, inclusion, once->step);

    PointerMap names = {0};
    for (uint32_t step = inclusion->first_step; !once->is_used && step < end; step++) {
        const Passage *passage = planned->steps.items[step];
        if (step >= inclusion->end_step) {
            once->is_used = vec_any(use, &passage->uses, pointer_map_has(&names, use->name)) ||
                            vec_any(read, &passage->reads,
                                    read->answer != 0 && pointer_map_has(&names, read->name));
            continue;
        }
        vec_each (macro, &passage->writes) {
            pointer_map_add(&names, arena, (*macro)->name);
        }
        vec_each (declaration, &passage->declarations) {
            if (declaration->name && declaration->kind != DECLARES_NAMESPACE) {
                pointer_map_add(&names, arena, declaration->name);
            }
        }
    }
    return once->is_used;
}

void check_once_files(BlameList *blames, RuleContext *written, const Translation *planned)
{
    Arena *arena = written->arena;
    VEC(OnceFile) hidden = {0};
    PointerMap last_steps = {0}; // a file may have the pragma twice
    for (uint32_t step = translation_precompiled_steps(planned); step < planned->steps.count;
         step++) {
        const Passage *passage = planned->steps.items[step];
        if (passage->has_pragma_once && passage->file != planned->main_file) {
            vec_push(arena, &hidden, (OnceFile){passage->file, step});
            pointer_map_add(&last_steps, arena, passage->file)->number = step;
        }
    }
    vec_keep(once, &hidden, pointer_map_find(&last_steps, once->file)->number == once->step);

    vec_each (site, &planned->sites) {
        if (!site->unit || hidden.count == 0 || hidden.items->step >= site->step) {
            continue;
        }
        PointerMap shown = {0};
        add_once_files(&shown, arena, site->unit);
        const OnceFile *late = vec_find(once, &hidden,
                                        site_is_include(site) && once->step < site->step &&
                                            pointer_map_has(&shown, once->file) &&
                                            is_used_before(arena, planned, once, site->step));
        if (!late) {
            vec_keep(once, &hidden,
                     once->step >= site->step || !pointer_map_has(&shown, once->file));
            continue;
        }
        Hazard *hazard = hazard_from(arena, RULE_TEXTUAL_HEADER, (Cause){PRAGMA_ONCE, late->file},
                                     "Clang would skip an earlier include of %s for its {name}",
                                     late->file->name);
        hazard_remark_chain(hazard, planned, translation_inclusion_at(planned, late->step), NULL);
        vec_push(arena, blames, blame_for_once_file(site, hazard));
    }
}

static bool is_read_twice(const RereadSearch *search, const File *file)
{
    return pointer_map_has(&search->imported, file) && !pointer_map_has(&search->known, file);
}

// The file that an include would have GCC read again, or NULL. The includes inside a system header
// are no sites, so all that it can reach counts.
static File *find_reread_file(const RereadSearch *search, const Site *include)
{
    File *header = include->found->file;
    if (is_read_twice(search, header)) {
        return header;
    }
    bool is_skipped = header->outline.guard && include->end_step == include->step;
    if (header->in_tree || is_skipped) {
        return NULL;
    }
    const Unit *unit =
        unit_for(search->written->worker, include->found, search->planned->setup, MODE_TEXTUAL);
    const Passage **passage =
        unit && unit->translation.has_once_files
            ? vec_find(each, &unit->translation.steps, is_read_twice(search, (*each)->file))
            : NULL;
    return passage ? (*passage)->file : NULL;
}

static void blame_imports_of(RereadSearch *search, const Site *include, File *file)
{
    Arena *arena = search->written->arena;
    for (const Site *site = search->planned->sites.items; site < include; site++) {
        UnitList units =
            site_is_converted(site) ? unit_with_imports(arena, site->unit) : (UnitList){0};
        if (vec_any(unit, &units, translation_reads_file(&(*unit)->translation, file))) {
            Hazard *hazard = hazard_from(
                arena, RULE_TEXTUAL_HEADER, (Cause){PRAGMA_ONCE, file},
                "GCC would read {file} again after this import, in spite of its {name}");
            hazard_remark(hazard, include->file, include->action->offset, "it is included here");
            vec_push(arena, search->blames, blame_for_once_file(site, hazard));
        }
    }
}

// GCC does remember an imported header itself, and compares each later file of the same size and
// time with it. That goes wrong, with the warning "shorter than expected". In a fresh checkout all
// files have the same time.
static void blame_equal_sizes(RereadSearch *search, const Site *include)
{
    Arena *arena = search->written->arena;
    const File *file = search->planned->inclusions.items[include->target].file;
    for (const Site *site = search->planned->sites.items; site < include; site++) {
        File *header = site_is_converted(site) ? site->unit->file : NULL;
        if (header && header != file && header->in_tree &&
            header->bytes.length == file->bytes.length) {
            Hazard *hazard = hazard_from(arena, RULE_COMPILER_FAULT, (Cause){"its size", header},
                                         "{file} is just as long as %s, and GCC warns where an "
                                         "include follows such an import",
                                         file->name);
            hazard_remark(hazard, include->file, include->action->offset, "it is included here");
            hazard_set_remedy(hazard, "Change the length of either file.");
            vec_push(arena, search->blames, (Blame){site, hazard});
        }
    }
}

void check_once_files_again(BlameList *blames, RuleContext *written, const Translation *planned)
{
    const Toolchain *toolchain = planned->setup->toolchain;
    if (!toolchain->is_named || !toolchain->family->rereads_once_files) {
        return;
    }

    RereadSearch search = {written, planned, .blames = blames};
    uint32_t step = 0;
    vec_each (site, &planned->sites) {
        for (; step < site->step; step++) {
            if (planned->steps.items[step]->has_pragma_once) {
                pointer_map_add(&search.known, written->arena, planned->steps.items[step]->file);
            }
        }
        if (site->unit) {
            pointer_map_add(&search.known, written->arena, site->unit->file);
            add_once_files(&search.imported, written->arena, site->unit);
            continue;
        }

        File *file =
            search.imported.count > 0 && site_header(site) ? find_reread_file(&search, site) : NULL;
        if (file && !file->outline.guard) {
            blame_imports_of(&search, site, file);
        }
        if (site->target != NO_INCLUSION && site->end_step > site->step) {
            blame_equal_sizes(&search, site);
        }
        if (blames->count > 0) {
            return;
        }
    }
}
