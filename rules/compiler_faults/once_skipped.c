// The first import whose unit has a textual file shows that file's declarations. If they are used
// before it, that import stays an include, and the next one is in the same position.
#include "rules/compiler_faults/faults.h"

// A #pragma once file that the planned source reads as text.
typedef struct {
    uint32_t step;
    bool is_shown; // by an import that comes in time
    bool is_used;  // before some import that has it
    const Site *met_at;
} OnceFile;

typedef VEC(OnceFile *) OnceFileList;

static void note_supplied(Map *names, Arena *arena, const Passage *passage)
{
    vec_each (macro, &passage->writes) {
        map_add(names, arena, POINTER_KEY((*macro)->name));
    }
    vec_each (declaration, &passage->declarations) {
        if (declaration->kind != DECLARES_NAMESPACE) {
            map_add(names, arena, POINTER_KEY(declaration->name));
        }
    }
}

static bool uses_any(const Passage *passage, const Map *names)
{
    return vec_any(use, &passage->uses, map_get(names, POINTER_KEY(use->name))) ||
           vec_any(read, &passage->reads,
                   (read->answer != 0 && map_get(names, POINTER_KEY(read->name))));
}

// Whether anything that the file at `step` brings is used before the step `end`.
static bool is_used_before(Arena *arena, const Translation *planned, uint32_t step, uint32_t end)
{
    const Inclusion *inclusion =
        &planned->inclusions.items[translation_inclusion_at(planned, step)];
    if (!inclusion_owns(planned, inclusion, step)) {
        return true;
    }

    Map names = {0};
    for (uint32_t each = inclusion->first_step; each < end; each++) {
        const Passage *passage = planned->steps.items[each];
        if (each < inclusion->end_step) {
            note_supplied(&names, arena, passage);
        } else if (uses_any(passage, &names)) {
            return true;
        }
    }
    return false;
}

static void add_hidden_files(OnceFileList *hidden, Arena *arena, const PointerMap *once_files,
                             const Site *site, const Unit *unit)
{
    vec_each (passage, &unit->translation.steps) {
        OnceFile *once = (*passage)->has_pragma_once
                             ? pointer_map_find(once_files, (*passage)->file)->pointer
                             : NULL;
        if (once && once->step < site->step && !once->is_shown && once->met_at != site) {
            once->met_at = site;
            vec_push(arena, hidden, once);
        }
    }
}

static int compare_steps(const void *left, const void *right)
{
    return ORDER_OF((*(OnceFile *const *)left)->step, (*(OnceFile *const *)right)->step);
}

// The first such file that is used before the import would show it, or NULL.
static const OnceFile *find_late_file(Arena *arena, const Translation *planned,
                                      const PointerMap *once_files, const Site *site)
{
    OnceFileList hidden = {0};
    add_hidden_files(&hidden, arena, once_files, site, site->unit);
    vec_each (inner, &site->unit->translation.imported) {
        add_hidden_files(&hidden, arena, once_files, site, *inner);
    }

    vec_sort(&hidden, compare_steps);
    for (size_t index = 0; site_is_include(site) && index < hidden.count; index++) {
        OnceFile *once = hidden.items[index];
        once->is_used = once->is_used || is_used_before(arena, planned, once->step, site->step);
        if (once->is_used) {
            return once;
        }
    }
    vec_each (once, &hidden) {
        (*once)->is_shown = true;
    }
    return NULL;
}

static Hazard *describe(Arena *arena, const Translation *planned, uint32_t step)
{
    Cause cause = {PRAGMA_ONCE, planned->steps.items[step]->file};
    Hazard *hazard =
        hazard_from(arena, RULE_TEXTUAL_HEADER, cause,
                    "Clang would skip an earlier include of %s for its {name}", cause.file->name);
    hazard_remark_chain(hazard, planned, translation_inclusion_at(planned, step), NULL);
    hazard_set_remedy(hazard, "Give %s an include guard in place of {name}.", cause.file->name);
    hazard->is_repairable = true;
    hazard_edits_file(hazard, cause.file);
    return hazard;
}

BlameList check_once_files(RuleContext *written, const Translation *planned)
{
    Arena *arena = written->arena;
    PointerMap once_files = pointer_map_new(arena, planned->inclusions.count);
    for (uint32_t step = translation_precompiled_steps(planned); step < planned->steps.count;
         step++) {
        const Passage *passage = planned->steps.items[step];
        if (passage->has_pragma_once && passage->file != planned->main_file) {
            pointer_map_add(&once_files, arena, passage->file)->pointer =
                arena_copy(arena, &(OnceFile){step}, sizeof(OnceFile));
        }
    }

    BlameList blames = {0};
    vec_each (site, &planned->sites) {
        const OnceFile *late = site->unit && once_files.count > 0
                                   ? find_late_file(arena, planned, &once_files, site)
                                   : NULL;
        if (late) {
            vec_push(arena, &blames, (Blame){site, describe(arena, planned, late->step)});
        }
    }
    return blames;
}
