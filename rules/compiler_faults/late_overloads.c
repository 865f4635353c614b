// GCC merges a unit's functions with those that it has read as text, unless an earlier import had
// brought another function of that name:
//
//     import <memory>;        // has an overload of std::find
//     #include <algorithm>    // adds the usual one
//     import <chrono>;        // has that too, and every call of it is now ambiguous
#include "rules/compiler_faults/faults.h"

typedef struct {
    Worker *worker;
    const Translation *planned;
    const Translation *with_uses; // `planned` with all its uses, once they are needed
    UnitList imported;            // the units so far
    size_t indexed;               // how many of those `names` has
    Map names;                    // the names of their functions, each with its namespace
    PointerMap late; // from a passage_text to the DeclarationList of its overloads of those names
} OverloadSearch;

static bool is_free_function(const Declaration *declaration)
{
    return is_overload(declaration) && declaration_is_free(declaration) && declaration->name &&
           !declaration->is_friend;
}

static bool is_imported_name(OverloadSearch *search, const Declaration *wanted)
{
    for (; search->indexed < search->imported.count; search->indexed++) {
        vec_each (passage, &search->imported.items[search->indexed]->translation.steps) {
            vec_each (declaration, &(*passage)->declarations) {
                const void *key[] = {declaration->name, declaration->space};
                if (is_free_function(declaration)) {
                    map_add(&search->names, &search->worker->job, KEY_OF(key));
                }
            }
        }
    }
    const void *key[] = {wanted->name, wanted->space};
    return map_get(&search->names, KEY_OF(key)) != NULL;
}

static bool is_used_from(OverloadSearch *search, const Symbol *name, uint32_t first_step)
{
    const Translation *planned = search->planned;
    if (!search->with_uses) {
        ReadingMode mode = {.plan = planned->mode.plan, .keeps_every_use = true};
        search->with_uses = translate_again(search->worker, planned, mode);
    }
    PassageList rest = {search->with_uses->steps.items + first_step,
                        planned->steps.count - first_step};
    return vec_any(step, &rest, vec_any(use, &(*step)->uses, use->name == name && !use->is_member));
}

static Hazard *check_import(OverloadSearch *search, const Site *site, UnitList units)
{
    Arena *arena = &search->worker->job;
    vec_each (unit, &units) {
        vec_each (step, &(*unit)->translation.steps) {
            const DeclarationList *late =
                pointer_map_find(&search->late, passage_text(*step))->pointer;
            const Declaration *doubled =
                late ? vec_find(each, late, is_used_from(search, each->name, site->step)) : NULL;
            if (!doubled) {
                continue;
            }
            Hazard *hazard =
                hazard_from(arena, RULE_COMPILER_FAULT, declaration_cause(*step, doubled),
                            "%s would not merge this unit's {name} with the one that an "
                            "include has brought, so a call could be ambiguous",
                            toolchain_name(arena, search->planned->setup->toolchain));
            hazard_remark_cause(hazard, "{name} is declared here");
            return hazard_set_remedy(hazard, "Put the includes that stay before the imports.");
        }
    }
    return NULL;
}

static void note_text(OverloadSearch *search, const Passage *passage)
{
    Arena *arena = &search->worker->job;
    DeclarationList late = {0};
    vec_append_if(arena, &late, declaration, &passage->declarations,
                  is_free_function(declaration) && is_imported_name(search, declaration));
    if (late.count > 0) {
        pointer_map_add(&search->late, arena, passage_text(passage))->pointer =
            arena_copy(arena, &late, sizeof(late));
    }
}

void check_late_overloads(BlameList *blames, RuleContext *written, const Translation *planned)
{
    if (!toolchain_merges_badly(planned->setup->toolchain)) {
        return;
    }

    OverloadSearch search = {written->worker, planned};
    uint32_t step = 0;
    vec_each (site, &planned->sites) {
        if (!site->unit) {
            continue;
        }
        for (; step < site->step && search.imported.count > 0; step++) {
            note_text(&search, planned->steps.items[step]);
        }
        step = site->step;

        UnitList units = unit_with_imports(written->arena, site->unit);
        vec_append(written->arena, &search.imported, &units);
        Hazard *hazard = search.late.count > 0 && may_stay_include(written, site)
                             ? check_import(&search, site, units)
                             : NULL;
        if (hazard) {
            vec_push(written->arena, blames, (Blame){site, hazard});
            break;
        }
    }
}
