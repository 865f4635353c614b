// pasted-and-imported: a header that a source reads as text, and then gets again inside a unit.
//
// Clang merges the two copies of a declaration by its name and linkage. What has internal linkage,
// or a type without a name, stays two things: a later use of it is ambiguous, and a template whose
// head names it is redefined. Text that comes after the unit is skipped by its guard, and the
// copies in two units are merged more readily, so only a few kinds of declaration suffer there.
#include "rules/compiler_faults/faults.h"
#include "rules/dependency/reachability.h"

// Where a passage's text came first.
typedef struct {
    uint32_t step;
    const void *unit; // a unit, or the setup of a precompiled header; NULL when it came as text
} Arrival;

typedef struct {
    Arena *arena;
    const Translation *planned;
    PointerMap arrivals;   // from a passage_text to its Arrival
    PointerMap last_steps; // from a name to one past the last step that has it
    NameSet in_templates;  // the names that templates use
} CopySearch;

// A declaration that one import doubles, and what goes wrong for it.
typedef struct {
    NameEntry doubled;
    const Arrival *first;
    const char *fault; // follows "Clang cannot merge two copies of NAME, "
    File *user;        // where the fault shows, or NULL
    uint32_t offset;
} Clash;

// Only the first arrival of a text is kept.
static void add_arrival(CopySearch *search, const Passage *passage, Arrival arrival)
{
    PointerCell *cell = pointer_map_add(&search->arrivals, search->arena, passage_text(passage));
    if (!cell->pointer) {
        cell->pointer = arena_copy(search->arena, &arrival, sizeof(arrival));
    }
}

// Notes the passages that are text, but for those that Clang would skip for their #pragma once.
static void add_text(CopySearch *search)
{
    PointerMap once_files = {0};
    steps_each (step, passage, search->planned) {
        if (step < translation_precompiled_steps(search->planned)) {
            add_arrival(search, passage, (Arrival){step, search->planned->setup});
            continue;
        }
        if (passage->has_pragma_once) {
            pointer_map_add(&once_files, search->arena, passage->file);
        }
        if ((passage->has_unmergeable || passage->in_tree) &&
            !pointer_map_has(&once_files, passage->file)) {
            add_arrival(search, passage, (Arrival){step});
        }
    }
}

static const Arrival *arrival_before(const CopySearch *search, const Passage *passage,
                                     const Site *site)
{
    const Arrival *arrival = pointer_map_find(&search->arrivals, passage_text(passage))->pointer;
    bool is_earlier =
        arrival && (arrival->unit ? arrival->unit != site->unit : arrival->step < site->step);
    return is_earlier ? arrival : NULL;
}

static void index_passage(CopySearch *search, const Passage *passage, uint32_t step)
{
    vec_each (use, &passage->uses) {
        if (!use->is_member) {
            pointer_map_add(&search->last_steps, search->arena, use->name)->number = step + 1;
            name_set_add(&search->in_templates, use->in_template ? use->name : NULL);
        }
    }
    if (!passage->in_tree || !passage->has_text) {
        return;
    }
    vec_each (plain, &passage->plain) {
        pointer_map_add(&search->last_steps, search->arena, plain->name)->number = step + 1;
    }
    vec_each (read, &passage->reads) {
        pointer_map_add(&search->last_steps, search->arena, read->name)->number = step + 1;
    }
}

// Most doubled names occur nowhere after the import, and an index says so at once.
static bool may_be_used(CopySearch *search, const Declaration *doubled, const Site *site)
{
    if (!search->in_templates.arena) {
        search->in_templates.arena = search->arena;
        for (uint32_t step = 0; step < search->planned->steps.count; step++) {
            index_passage(search, search->planned->steps.items[step], step);
        }
    }
    const Symbol *name = doubled->name;
    return is_operator_name(name) ||
           pointer_map_find(&search->last_steps, name)->number > site->step ||
           (doubled->kind == DECLARES_FUNCTION && name_set_has(&search->in_templates, name));
}

// Whether later text of the project's has the doubled name, in any sense. An operator needs no
// name, and a template looks a function up again when it is instantiated.
static bool find_use(Clash *clash, CopySearch *search, const Site *site)
{
    const Declaration *declaration = clash->doubled.declaration;
    const Symbol *name = declaration->name;
    bool is_function = declaration->kind == DECLARES_FUNCTION;
    if (!may_be_used(search, declaration, site)) {
        return false;
    }

    const PassageList *steps = &search->planned->steps;
    for (uint32_t step = is_function ? 0 : site->step; step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        const Use *use = vec_find(each, &passage->uses,
                                  each->name == name && !each->is_member &&
                                      (step >= site->step || each->in_template));
        bool is_later = step >= site->step && passage->in_tree && passage->has_text;
        if (use || (is_later && (is_operator_name(name) || passage_spells(passage, name)))) {
            clash->fault = "so its use is ambiguous";
            clash->user = use ? passage->file : NULL;
            clash->offset = use ? use->offset : 0;
            return true;
        }
    }
    return false;
}

// The faults that show without any use. Of the two copies of a function, only one gets called.
static const char *fault_without_use(const CopySearch *search, const NameEntry *doubled)
{
    const Declaration *declaration = doubled->declaration;
    if (declaration->kind == DECLARES_VARIABLE && declaration->has_unnamed_type &&
        declaration->is_inline && !declaration->is_static) {
        return "whose type has no name";
    }
    if (declaration->is_weak) {
        return "which is weak, and would be defined twice";
    }
    bool may_be_unused = doubled->passage->in_tree && declaration->kind == DECLARES_FUNCTION &&
                         !declaration->is_inline &&
                         warning_is_on(&search->planned->setup->warning_flags, "unused-function");
    return may_be_unused ? "and warns that one is unused" : NULL;
}

static bool find_clash_in(Clash *clash, CopySearch *search, const Site *site,
                          const Passage *passage, NameSet *doubled)
{
    const Arrival *first = arrival_before(search, passage, site);
    for (size_t index = 0; first && index < passage->declarations.count; index++) {
        const Declaration *declaration = &passage->declarations.items[index];
        if (first->unit ? !declaration_is_never_merged(declaration)
                        : !declaration_is_unmergeable(declaration)) {
            continue;
        }

        *clash = (Clash){{declaration, passage}, first};
        if (!first->unit) {
            name_set_add(doubled, declaration->name);
            clash->fault = fault_without_use(search, &clash->doubled);
        }
        if (clash->fault || find_use(clash, search, site)) {
            return true;
        }
    }
    return false;
}

static const Declaration *declaration_of(const Passage *passage, const Referrer *referrer)
{
    const Declaration *found = NULL;
    vec_each (declaration, &passage->declarations) {
        if (declaration->name == referrer->name && declaration->offset <= referrer->offset) {
            found = declaration;
        }
    }
    return found;
}

// A template outside a class is told from others by its head, which then differs in the two copies.
// A class is told by its name alone, unless it is a partial specialization.
static bool find_clash_in_heads(Clash *clash, CopySearch *search, const Site *site,
                                const Passage *passage, const NameSet *doubled)
{
    const Arrival *first = arrival_before(search, passage, site);
    for (size_t index = 0; first && !first->unit && index < passage->referrers.count; index++) {
        const Referrer *referrer = &passage->referrers.items[index];
        if (!referrer->is_template || referrer->owner || referrer->kind == REFERRER_VARIABLE) {
            continue;
        }
        const Mention *mention = find_mention(referrer, doubled);
        const Declaration *declaration =
            mention && (mention->is_in_head || referrer->kind == REFERRER_ALIAS)
                ? declaration_of(passage, referrer)
                : NULL;
        if (!declaration || declaration->kind == DECLARES_TYPE) {
            continue;
        }

        *clash = (Clash){{declaration, passage}, first};
        if (declaration->kind != DECLARES_FUNCTION || find_use(clash, search, site)) {
            clash->fault =
                string_format(search->arena, "because its head names %s", mention->name->name);
            return true;
        }
    }
    return false;
}

static bool find_clash(Clash *clash, CopySearch *search, const Site *site, const Unit *unit)
{
    NameSet doubled = {search->arena};
    return vec_any(
        step, &unit->translation.steps,
        ((*step)->has_unmergeable && find_clash_in(clash, search, site, *step, &doubled)) ||
            ((*step)->in_tree && doubled.list.count > 0 &&
             find_clash_in_heads(clash, search, site, *step, &doubled)));
}

static Hazard *describe(const CopySearch *search, const Clash *clash)
{
    Cause cause = declaration_cause(clash->doubled.passage, clash->doubled.declaration);
    Hazard *hazard = hazard_from(search->arena, RULE_PASTED_AND_IMPORTED, cause,
                                 "Clang cannot merge two copies of {name}, %s", clash->fault);
    hazard_remark_cause(hazard, "{name} would arrive %s, and again in this unit",
                        clash->first->unit ? "in an earlier unit" : "as text");
    if (clash->user) {
        hazard_remark(hazard, clash->user, clash->offset, "it is used here");
    }
    if (!clash->first->unit) {
        hazard_remark_chain(hazard, search->planned,
                            translation_inclusion_at(search->planned, clash->first->step), NULL);
    }

    const Declaration *declaration = clash->doubled.declaration;
    if (!clash->doubled.passage->in_tree) {
        hazard_set_remedy(hazard, "Put this include before the one that brings {name}.");
    } else if (declaration->is_weak) {
        hazard_set_remedy(hazard, "Move {name} to a source, or put this include first.");
    } else if (declaration->has_unnamed_type) {
        hazard_set_remedy(hazard, "Give the type of {name} a name, or put this include first.");
    } else if (declaration_is_unmergeable(declaration)) {
        hazard_set_remedy(hazard,
                          "Declare {name} inline and not static, or put this include first.");
    }
    return hazard;
}

void check_two_copies(BlameList *blames, RuleContext *written, const Translation *planned)
{
    CopySearch search = {written->arena, planned};
    add_text(&search);

    vec_each (site, &planned->sites) {
        if (!site->unit) {
            continue;
        }
        Clash clash;
        UnitList units = unit_with_imports(written->arena, site->unit);
        if (may_stay_include(written, site) &&
            vec_any(unit, &units, find_clash(&clash, &search, site, *unit))) {
            vec_push(written->arena, blames, (Blame){site, describe(&search, &clash)});
            continue;
        }
        vec_each (step, &site->unit->translation.steps) {
            if ((*step)->has_never_merged) {
                add_arrival(&search, *step, (Arrival){site->step, site->unit});
            }
        }
    }
}
