#include "rules/include/clang.h"

static bool unit_has_file(const Unit *unit, const File *file)
{
    bool has = translation_reads_file(&unit->translation, file);
    vec_each (inner, &unit->translation.imported) {
        has = has || translation_reads_file(&(*inner)->translation, file);
    }
    return has;
}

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

static Blame check_file(Arena *arena, const Translation *planned, uint32_t step)
{
    File *file = planned->steps.items[step]->file;
    vec_each (site, &planned->sites) {
        if (!site->unit || site->step <= step || !unit_has_file(site->unit, file)) {
            continue;
        }
        if (site->action->kind != ACTION_INCLUDE ||
            !is_used_before(arena, planned, step, site->step)) {
            break;
        }

        Hazard *hazard = hazard_new(arena, RULE_TEXTUAL_HEADER,
                                    "an earlier include pastes %s, which has #pragma once and is "
                                    "in this header's unit too; Clang would skip it there",
                                    file->name);
        hazard_remark_chain(hazard, planned, translation_entry_at(planned, step), NULL);
        hazard_set_remedy(
            hazard, "Give %s an include guard in place of #pragma once, or put this include first.",
            file->name);
        hazard_set_cause(hazard, file, "#pragma once");
        return (Blame){site, hazard};
    }
    return (Blame){0};
}

Blame check_pasted_before_import(Arena *arena, const Translation *planned)
{
    for (uint32_t step = 0; step < planned->steps.count; step++) {
        const Passage *passage = planned->steps.items[step];
        bool counts = passage->has_pragma_once && passage->file != planned->entries.items[0].file;
        Blame blame = counts ? check_file(arena, planned, step) : (Blame){0};
        if (blame.site) {
            return blame;
        }
    }
    return (Blame){0};
}
