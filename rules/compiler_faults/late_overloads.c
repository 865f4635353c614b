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
    const Translation *with_uses; // the same, once its uses are needed
    UnitList imported;            // so far
    size_t indexed;               // how many of those `names` has
    Map names;                    // of their functions, with the namespace
    PointerMap late;              // a stretch of text to the DeclarationList that it has added so
} Merging;

static bool is_free_function(const Declaration *declaration)
{
    return declaration->kind == DECLARES_FUNCTION && declaration->name && !declaration->is_member &&
           !declaration->owner && !declaration->is_friend && !declaration->is_specialization;
}

static bool is_imported_name(Merging *merging, const Declaration *wanted)
{
    for (; merging->indexed < merging->imported.count; merging->indexed++) {
        vec_each (passage, &merging->imported.items[merging->indexed]->translation.steps) {
            vec_each (declaration, &(*passage)->declarations) {
                const void *key[] = {declaration->name, declaration->space};
                if (is_free_function(declaration)) {
                    map_add(&merging->names, &merging->worker->job, KEY_OF(key));
                }
            }
        }
    }
    const void *key[] = {wanted->name, wanted->space};
    return map_get(&merging->names, KEY_OF(key)) != NULL;
}

static const Use *find_use(Merging *merging, const Symbol *name, uint32_t first_step)
{
    const Translation *planned = merging->planned;
    if (!merging->with_uses) {
        ReadingMode mode = {.plan = planned->mode.plan, .keeps_every_use = true};
        merging->with_uses = translate_again(merging->worker, planned, mode);
    }
    for (uint32_t step = first_step; step < planned->steps.count; step++) {
        const Use *use = vec_find(each, &merging->with_uses->steps.items[step]->uses,
                                  each->name == name && !each->is_member);
        if (use) {
            return use;
        }
    }
    return NULL;
}

static Hazard *describe(const Merging *merging, const Passage *passage, const Declaration *doubled)
{
    Arena *arena = &merging->worker->job;
    Cause cause = {doubled->name->name, passage->file, doubled->offset};
    Hazard *hazard = hazard_from(arena, RULE_COMPILER_FAULT, cause,
                                 "%s would not merge this unit's {name} with the one that an "
                                 "include has brought, so a call could be ambiguous",
                                 toolchain_name(arena, merging->planned->setup->toolchain));
    hazard_remark_cause(hazard, "{name} is declared here");
    return hazard_set_remedy(hazard, "Put the includes that stay before the imports.");
}

static Hazard *check_unit(Merging *merging, const Site *site, const Unit *unit)
{
    vec_each (passage, &unit->translation.steps) {
        const DeclarationList *late =
            pointer_map_find(&merging->late, passage_text(*passage))->pointer;
        const Declaration *doubled =
            late ? vec_find(each, late, find_use(merging, each->name, site->step)) : NULL;
        if (doubled) {
            return describe(merging, *passage, doubled);
        }
    }
    return NULL;
}

static void note_text(Merging *merging, const Passage *passage)
{
    Arena *arena = &merging->worker->job;
    DeclarationList late = {0};
    vec_each (declaration, &passage->declarations) {
        if (is_free_function(declaration) && is_imported_name(merging, declaration)) {
            vec_push(arena, &late, *declaration);
        }
    }
    if (late.count > 0) {
        pointer_map_add(&merging->late, arena, passage_text(passage))->pointer =
            arena_copy(arena, &late, sizeof(late));
    }
}

BlameList check_late_overloads(RuleContext *written, const Translation *planned)
{
    BlameList blames = {0};
    if (!toolchain_merges_badly(planned->setup->toolchain)) {
        return blames;
    }

    Merging merging = {written->worker, planned, .late = pointer_map_new(written->arena, 0)};
    uint32_t step = 0;
    vec_each (site, &planned->sites) {
        if (!site->unit) {
            continue;
        }
        for (; step < site->step && merging.imported.count > 0; step++) {
            note_text(&merging, planned->steps.items[step]);
        }
        step = site->step;

        size_t first = merging.imported.count;
        vec_push(written->arena, &merging.imported, site->unit);
        vec_append(written->arena, &merging.imported, &site->unit->translation.imported);
        bool may_stay = site_is_include(site) && !is_vouched_for(written->policy, site);
        for (size_t index = first;
             may_stay && merging.late.count > 0 && index < merging.imported.count; index++) {
            Hazard *hazard = check_unit(&merging, site, merging.imported.items[index]);
            if (hazard) {
                vec_push(written->arena, &blames, (Blame){site, hazard});
                return blames;
            }
        }
    }
    return blames;
}
