// pasted-and-imported: a header that a source reads as text, and then gets again inside a unit.
//
// Clang merges the two copies of a declaration by its name and linkage. What has internal linkage,
// or a type without a name, stays two things: a later use of it is ambiguous, and a template whose
// head names it is redefined. Text that comes after the unit is skipped by its guard, and the
// copies in two units are merged more readily, so only a few kinds of declaration suffer there.
//
// An import is taken back only where one of these faults would really occur.
#include "rewrite/project/warnings.h"
#include "rules/dependency/reach.h"
#include "rules/include/compilers.h"

// Where a passage's text came first.
typedef struct {
    uint32_t step;
    const void *unit; // or precompiled header, which Clang merges alike; NULL when it came as text
} Arrival;

typedef struct {
    Judge *written;
    const Translation *planned;
    const Translation *with_uses; // the same, once some source text's uses are needed
    PointerMap arrivals;          // by passage_text
    PointerMap last_spelled;      // a name to the last step of project text that has it, plus 1
} Search;

// A declaration that one import doubles, and what goes wrong for it.
typedef struct {
    Known doubled;
    const Arrival *first;
    const char *fault; // follows "Clang cannot merge two copies of NAME, "
    File *user;        // where the fault shows, or NULL
    uint32_t offset;
} Clash;

static void add_arrival(Search *search, const Passage *passage, Arrival arrival)
{
    Arena *arena = search->written->arena;
    PointerCell *cell = pointer_map_add(&search->arrivals, arena, passage_text(passage));
    if (!cell->pointer) {
        cell->pointer = arena_copy(arena, &arrival, sizeof(arrival));
    }
}

// Notes a passage that is text, unless Clang would skip it for its #pragma once; see once.c.
static void add_text(Search *search)
{
    const PassageList *steps = &search->planned->steps;
    PointerMap once_files = pointer_map_new(search->written->arena, 0);
    for (uint32_t step = 0; step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        if (step < translation_precompiled_steps(search->planned)) {
            add_arrival(search, passage, (Arrival){step, search->planned->setup});
            continue;
        }
        if (passage->has_pragma_once) {
            pointer_map_add(&once_files, search->written->arena, passage->file);
        }
        if ((passage->has_unmergeable || passage->in_tree) &&
            !pointer_map_find(&once_files, passage->file)->key) {
            add_arrival(search, passage, (Arrival){step});
        }
    }
}

static const Arrival *arrival_before(const Search *search, const Passage *passage, const Site *site)
{
    const Arrival *arrival = pointer_map_find(&search->arrivals, passage_text(passage))->pointer;
    bool is_earlier =
        arrival && (arrival->unit ? arrival->unit != site->unit : arrival->step < site->step);
    return is_earlier ? arrival : NULL;
}

static uint32_t last_spelled(Search *search, const Symbol *name)
{
    if (!search->last_spelled.cells) {
        Arena *arena = search->written->arena;
        search->last_spelled = pointer_map_new(arena, 0);
        for (uint32_t step = 0; step < search->planned->steps.count; step++) {
            const Passage *passage = search->planned->steps.items[step];
            for (size_t index = 0; passage->in_tree && index < passage->plain.count; index++) {
                pointer_map_add(&search->last_spelled, arena, passage->plain.items[index].name)
                    ->number = step + 1;
            }
            for (size_t index = 0; passage->in_tree && index < passage->reads.count; index++) {
                pointer_map_add(&search->last_spelled, arena, passage->reads.items[index].name)
                    ->number = step + 1;
            }
        }
    }
    return pointer_map_find(&search->last_spelled, name)->number;
}

// The uses of a source's own text are scanned only when they are needed.
static const Passage *passage_with_uses(Search *search, uint32_t step)
{
    const Translation *planned = search->planned;
    if (!planned->steps.items[step]->lacks_uses) {
        return planned->steps.items[step];
    }
    if (!search->with_uses) {
        Worker *worker = search->written->worker;
        const Found *source = search_source(worker, planned->main_file->path);
        World world = {.plan = planned->world.plan, .keeps_every_use = true};
        search->with_uses = translate(worker, source, planned->setup, world);
    }
    return search->with_uses->steps.items[step];
}

// A definition with a qualified name, a call's arguments and a using-declaration can each lead into
// a namespace that is not open.
static bool may_mean(const Names *names, const Use *use, const Known *doubled)
{
    if (use->is_member || names_sees(names, use, doubled, LAST_STEP)) {
        return !use->is_member;
    }
    bool is_argument_dependent =
        doubled->declaration->kind == DECLARES_FUNCTION && (use->is_call || use->is_operator);
    if (!use->qualifier && (use->in_class || is_argument_dependent)) {
        return true;
    }
    names_each (known, names, use->name) {
        if (known->declaration->kind == DECLARES_ALIAS && known->declaration->type == use->name &&
            names_sees(names, use, known, LAST_STEP)) {
            return true;
        }
    }
    return false;
}

// Clang looks a name up to declare it, too.
static bool declares_local(const Passage *passage, Search *search, const Known *doubled)
{
    vec_each (local, &passage->local_names) {
        Use use = {local->name, .space = local->space};
        if (local->name == doubled->declaration->name &&
            names_sees(judge_source_names(search->written), &use, doubled, LAST_STEP)) {
            return true;
        }
    }
    return false;
}

// A use of the doubled name. A template looks a function up again when it is instantiated.
static bool find_use(Clash *clash, Search *search, const Site *site)
{
    const Declaration *declaration = clash->doubled.declaration;
    bool is_found_late = declaration->kind == DECLARES_FUNCTION &&
                         clash->doubled.passage->in_tree && declaration->type &&
                         !text_ends_with(symbol_text(declaration->type), "_t");
    uint32_t end = declaration->kind == DECLARES_FUNCTION && is_operator_name(declaration->name)
                       ? (uint32_t)search->planned->steps.count
                       : last_spelled(search, declaration->name);
    for (uint32_t step = is_found_late ? 0 : site->step; step < end; step++) {
        const Passage *passage = passage_with_uses(search, step);
        vec_each (use, &passage->uses) {
            bool is_late =
                step >= site->step || (use->in_template && use->is_call && !use->qualifier);
            if (use->name == declaration->name && is_late &&
                may_mean(judge_source_names(search->written), use, &clash->doubled)) {
                clash->fault = "so its use is ambiguous";
                clash->user = passage->file;
                clash->offset = use->offset;
                return true;
            }
        }
        if (step >= site->step && declares_local(passage, search, &clash->doubled)) {
            clash->fault = "and warns where a local takes that name";
            return true;
        }
    }
    return false;
}

// The faults that need no use. Of the two copies of a function only one gets called.
static const char *fault_without_use(const Search *search, const Known *doubled)
{
    const Declaration *declaration = doubled->declaration;
    if (declaration->kind == DECLARES_VARIABLE && declaration->has_unnamed_type &&
        declaration->is_inline && !declaration->is_static) {
        return "whose type has no name";
    }
    bool may_be_unused = doubled->passage->in_tree && declaration->kind == DECLARES_FUNCTION &&
                         !declaration->is_inline &&
                         warning_is_on(&search->planned->setup->warning_flags, "unused-function");
    return may_be_unused ? "and warns that one is unused" : NULL;
}

static bool find_clash_in(Clash *clash, Search *search, const Site *site, const Passage *passage,
                          NameSet *doubled)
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
static bool find_clash_in_heads(Clash *clash, Search *search, const Site *site,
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
            clash->fault = string_format(search->written->arena, "because its head names %s",
                                         mention->name->name);
            return true;
        }
    }
    return false;
}

static bool find_clash(Clash *clash, Search *search, const Site *site, const Unit *unit)
{
    NameSet doubled = name_set_new(search->written->arena);
    return vec_any(
        step, &unit->translation.steps,
        ((*step)->has_unmergeable && find_clash_in(clash, search, site, *step, &doubled)) ||
            ((*step)->in_tree && doubled.list.count > 0 &&
             find_clash_in_heads(clash, search, site, *step, &doubled)));
}

static void suggest(Hazard *hazard, const Clash *clash)
{
    const Declaration *declaration = clash->doubled.declaration;
    if (!clash->doubled.passage->in_tree) {
        hazard_set_remedy(hazard, "Put this include before the one that brings {name}.");
    } else if (declaration->has_unnamed_type) {
        hazard_set_remedy(hazard, "Give the type of {name} a name, or put this include first.");
    } else if (declaration_is_unmergeable(declaration)) {
        hazard_set_remedy(hazard,
                          "Declare {name} inline and not static, or put this include first.");
    }
}

static Hazard *describe(const Search *search, const Clash *clash)
{
    Arena *arena = search->written->arena;
    const Declaration *declaration = clash->doubled.declaration;
    Cause cause = {declaration->name->name, clash->doubled.passage->file, declaration->offset};
    Hazard *hazard = hazard_from(arena, RULE_PASTED_AND_IMPORTED, cause,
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
    suggest(hazard, clash);
    return hazard;
}

static Hazard *check_site(Search *search, const Site *site)
{
    if (site->action->kind != ACTION_INCLUDE || is_vouched_for(search->written->policy, site)) {
        return NULL;
    }

    Clash clash;
    bool has_clash =
        find_clash(&clash, search, site, site->unit) ||
        vec_any(inner, &site->unit->translation.imported, find_clash(&clash, search, site, *inner));
    return has_clash ? describe(search, &clash) : NULL;
}

BlameList check_two_copies(Judge *written, const Translation *planned)
{
    Search search = {written, planned, .arrivals = pointer_map_new(written->arena, 0)};
    add_text(&search);

    BlameList blames = {0};
    vec_each (site, &planned->sites) {
        if (!site->unit) {
            continue;
        }
        Hazard *hazard = check_site(&search, site);
        if (hazard) {
            vec_push(written->arena, &blames, (Blame){site, hazard});
            continue;
        }
        vec_each (step, &site->unit->translation.steps) {
            if ((*step)->has_never_merged) {
                add_arrival(&search, *step, (Arrival){site->step, site->unit});
            }
        }
    }
    return blames;
}
