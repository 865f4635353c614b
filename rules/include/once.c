// The first import whose unit has a pasted file shows that file's declarations. If they are used
// before it, that import stays an include, and the next one is in the same position.
#include "rules/include/clang.h"

// A #pragma once file that the planned source pastes.
typedef struct {
    uint32_t step;
    bool is_shown; // by an import that comes in time
    bool is_used;  // before some import that has it
    const Site *met_at;
} Paste;

typedef VEC(Paste *) PasteList;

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
    bool uses = false;
    vec_each (use, &passage->uses) {
        uses = uses || map_get(names, POINTER_KEY(use->name));
    }
    vec_each (read, &passage->reads) {
        uses = uses || (read->answer != 0 && map_get(names, POINTER_KEY(read->name)));
    }
    return uses;
}

// Whether anything that the file at `step` brings is used before the step `end`.
static bool is_used_before(Arena *arena, const Translation *planned, uint32_t step, uint32_t end)
{
    const Entry *entry = &planned->entries.items[translation_entry_at(planned, step)];
    if (!entry_owns(planned, entry, step)) {
        return true;
    }

    Map names = {0};
    for (uint32_t each = entry->first_step; each < end; each++) {
        const Passage *passage = planned->steps.items[each];
        if (each < entry->end_step) {
            note_supplied(&names, arena, passage);
        } else if (uses_any(passage, &names)) {
            return true;
        }
    }
    return false;
}

static void add_hidden_pastes(PasteList *hidden, Arena *arena, const PointerMap *pastes,
                              const Site *site, const Unit *unit)
{
    vec_each (passage, &unit->translation.steps) {
        Paste *paste = (*passage)->has_pragma_once
                           ? pointer_map_find(pastes, (*passage)->file)->pointer
                           : NULL;
        if (paste && paste->step < site->step && !paste->is_shown && paste->met_at != site) {
            paste->met_at = site;
            vec_push(arena, hidden, paste);
        }
    }
}

static int compare_steps(const void *left, const void *right)
{
    return ORDER_OF((*(Paste *const *)left)->step, (*(Paste *const *)right)->step);
}

// The first paste that is used before the import would show it, or NULL.
static const Paste *find_late_paste(Arena *arena, const Translation *planned,
                                    const PointerMap *pastes, const Site *site)
{
    PasteList hidden = {0};
    add_hidden_pastes(&hidden, arena, pastes, site, site->unit);
    vec_each (inner, &site->unit->translation.imported) {
        add_hidden_pastes(&hidden, arena, pastes, site, *inner);
    }

    vec_sort(&hidden, compare_steps);
    for (size_t index = 0; site->action->kind == ACTION_INCLUDE && index < hidden.count; index++) {
        Paste *paste = hidden.items[index];
        paste->is_used = paste->is_used || is_used_before(arena, planned, paste->step, site->step);
        if (paste->is_used) {
            return paste;
        }
    }
    vec_each (paste, &hidden) {
        (*paste)->is_shown = true;
    }
    return NULL;
}

static Hazard *describe(Arena *arena, const Translation *planned, uint32_t step)
{
    const File *file = planned->steps.items[step]->file;
    Hazard *hazard = hazard_new(arena, RULE_TEXTUAL_HEADER,
                                "an earlier include pastes %s, which has #pragma once and is "
                                "in this header's unit too; Clang would skip it there",
                                file->name);
    hazard_remark_chain(hazard, planned, translation_entry_at(planned, step), NULL);
    hazard_set_remedy(
        hazard, "Give %s an include guard in place of #pragma once, or put this include first.",
        file->name);
    hazard_set_cause(hazard, file, "#pragma once");
    return hazard;
}

BlameList check_pasted_before_import(Arena *arena, const Translation *planned)
{
    PointerMap pastes = pointer_map_new(arena, planned->entries.count);
    for (uint32_t step = 0; step < planned->steps.count; step++) {
        const Passage *passage = planned->steps.items[step];
        if (passage->has_pragma_once && passage->file != planned->entries.items[0].file) {
            pointer_map_add(&pastes, arena, passage->file)->pointer =
                arena_copy(arena, &(Paste){step}, sizeof(Paste));
        }
    }

    BlameList blames = {0};
    vec_each (site, &planned->sites) {
        const Paste *late =
            site->unit && pastes.count > 0 ? find_late_paste(arena, planned, &pastes, site) : NULL;
        if (late) {
            vec_push(arena, &blames, (Blame){site, describe(arena, planned, late->step)});
        }
    }
    return blames;
}
