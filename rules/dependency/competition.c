// Names that a header finds alone, and for which its includer declares a better match.
#include "rules/dependency/dependency.h"
#include "rules/dependency/overloads.h"

static bool may_compete(const Declaration *declaration)
{
    return !declaration->is_member && !declaration->owner && !declaration->is_friend &&
           declaration->kind >= DECLARES_TYPE && declaration->kind != DECLARES_DEDUCTION_GUIDE;
}

// A using-declaration of another namespace's functions, such as <math.h> has for std::abs.
static bool brings_overloads(const Names *names, const Declaration *alias)
{
    const Signature *target = alias->signature;
    if (alias->kind != DECLARES_ALIAS || !target || target->types.count == 0) {
        return false;
    }
    names_each (known, names, alias->name) {
        const Declaration *function = known->declaration;
        if (function->kind == DECLARES_FUNCTION && !function->is_member && function->space &&
            function->space->name == target->types.items[0].qualifier) {
            return true;
        }
    }
    return false;
}

// Whether it adds overloads that a call could choose, whatever types its file knows: it is a
// using-declaration, or a function of the language's own types that is declared only once.
static bool competes_anywhere(const Names *names, const Use *use, const Declaration *competitor)
{
    if (!use->is_call || use->in_class || competitor->kind != DECLARES_FUNCTION) {
        return use->is_call && brings_overloads(names, competitor);
    }
    names_each (known, names, competitor->name) {
        if (known->declaration != competitor && known->declaration->shape == competitor->shape) {
            return false;
        }
    }
    return !competitor->type && !competitor->is_template;
}

// An overload, a specialization, or a name in an inner namespace, from a file that came earlier; or
// from a later one that a unit may have earlier. Of a system header's declarations, only a
// using-declaration counts.
static void find_competitions_of(Judge *judge, const Use *use, uint32_t step)
{
    const Names *names = judge->source_names;
    const Passage *passage = judge->textual->steps.items[step];
    const Known *first = use->is_member || use->is_operator ? NULL : names_first(names, use->name);
    bool asks_system = first && use->is_call && !use->qualifier && first->may_be_incomplete;
    if (!first || !(first->passage->in_tree || asks_system) || !names_next(names, first)) {
        return;
    }

    for (const Known *known = first; known && (known->passage->in_tree || asks_system);
         known = names_next(names, known)) {
        const Declaration *competitor = known->declaration;
        bool renames = competitor->kind == DECLARES_ALIAS && competitor->type == competitor->name;
        bool competes =
            renames ? use->is_call && brings_overloads(names, competitor) : known->passage->in_tree;
        if (competes && known->passage->file != passage->file && may_compete(competitor) &&
            (names_step(names, known->passage) < step ||
             competes_anywhere(names, use, competitor)) &&
            names_sees(names, use, known, step)) {
            vec_push(judge->arena, &judge->competitions,
                     (Competition){use, passage, known,
                                   known->passage->in_tree &&
                                       competes_anywhere(names, use, competitor)});
        }
    }
}

static void find_competitions(Judge *judge)
{
    judge->has_competitions = true;
    judge_source_names(judge);
    const PassageList *steps = &judge->textual->steps;
    for (uint32_t step = 0; step < steps->count; step++) {
        if (!file_kind_is_source(steps->items[step]->file->kind)) {
            vec_each (use, &steps->items[step]->uses) {
                find_competitions_of(judge, use, step);
            }
        }
    }
}

static bool is_redeclared(const Names *alone, const Declaration *competitor)
{
    names_each (known, alone, competitor->name) {
        const Declaration *own = known->declaration;
        bool overloads =
            competitor->kind == DECLARES_FUNCTION || competitor->kind == DECLARES_SPECIALIZATION;
        bool is_same = own->kind == competitor->kind &&
                       (own->shape == competitor->shape || !known->passage->in_tree);
        if (!own->is_member && own->space == competitor->space && (!overloads || is_same)) {
            return true;
        }
    }
    return false;
}

// Whether the use finds functions alone, and not those that a using-declaration would add.
static bool lacks_overloads(const Names *alone, const Use *use, const Declaration *alias)
{
    const Symbol *home = alias->signature->types.items[0].qualifier;
    bool finds_function = false;
    names_each (known, alone, alias->name) {
        const Declaration *own = known->declaration;
        if (!names_sees(alone, use, known, LAST_STEP)) {
            continue;
        }
        if (own->kind == DECLARES_ALIAS || (own->space && own->space->name == home)) {
            return false;
        }
        finds_function |= own->kind == DECLARES_FUNCTION;
    }
    return finds_function;
}

// Whether the use would choose otherwise without it. It cannot for types that the unit lacks.
static bool changes_meaning(const Names *alone, const Competition *competition)
{
    const Declaration *competitor = competition->competitor->declaration;
    bool has_arguments =
        competitor->kind == DECLARES_FUNCTION || competitor->kind == DECLARES_SPECIALIZATION;
    if (has_arguments && competitor->type && !names_first(alone, competitor->type)) {
        return false;
    }
    if (competitor->kind == DECLARES_SPECIALIZATION && competition->use->in_template) {
        return false;
    }

    const Known *own =
        names_resolve(alone, competition->use, (uint32_t)alone->translation->steps.count - 1);
    if (!own || known_depth(own) > known_depth(competition->competitor)) {
        return false;
    }
    bool renames = competitor->kind == DECLARES_ALIAS && competitor->type == competitor->name;
    return renames ? lacks_overloads(alone, competition->use, competitor)
                   : !is_redeclared(alone, competitor);
}

// changes_meaning, remembered: many sources have the same competition.
static bool is_lost(Judge *judge, bool *is_loaded, const Unit *unit, const Competition *competition)
{
    const uintptr_t key[] = {(uintptr_t)unit->file, (uintptr_t)unit->translation.setup,
                             (uintptr_t)competition->use,
                             (uintptr_t)competition->competitor->declaration};
    Decision *decision = judge_decision(judge, KEY_OF(key));
    if (!decision->is_made) {
        if (!*is_loaded) {
            names_load(judge->unit_names, &unit->translation);
            *is_loaded = true;
        }
        *decision = (Decision){true, changes_meaning(judge->unit_names, competition)};
    }
    return decision->holds;
}

// An overload matters if the call can choose it, or if it hides the functions of an outer
// namespace.
static bool may_matter(const UnitText *text, const Competition *competition)
{
    const Declaration *competitor = competition->competitor->declaration;
    const Use *use = competition->use;
    uint32_t step = names_step(text->names, competition->passage);
    if (competitor->kind != DECLARES_FUNCTION || call_may_choose(text, use, step, competitor)) {
        return true;
    }
    names_each (known, text->names, use->name) {
        if (known->declaration->space != competitor->space && !known->declaration->is_member &&
            names_sees(text->names, use, known, step)) {
            return true;
        }
    }
    return false;
}

// How the unit's reading of the use differs from the source's, or NULL.
static const char *find_difference(Judge *judge, bool *is_loaded, const Unit *unit, UnitText *text,
                                   const Competition *competition)
{
    const Names *names = judge->source_names;
    const Passage *home = competition->competitor->passage;
    if (!unit_text_has(text, competition->competitor)) {
        bool is_earlier = names_step(names, home) < names_step(names, competition->passage);
        return is_earlier && is_lost(judge, is_loaded, unit, competition) &&
                       may_matter(text, competition)
                   ? LOST
                   : NULL;
    }
    bool is_swapped = competition->competes_anywhere &&
                      pieces_are_swapped(unit_text_piece(text, home),
                                         unit_text_piece(text, competition->passage));
    return is_swapped ? SWAPPED : NULL;
}

// The project's function from before a third party's file that calls its name, in a namespace which
// that file can see.
static const Known *find_earlier_overload(const UnitText *text, const Passage *passage,
                                          const Symbol *callee)
{
    const Names *names = text->names;
    for (const Known *known = names_first(names, callee); known && known->passage->in_tree;
         known = names_next(names, known)) {
        const Declaration *function = known->declaration;
        if (function->kind == DECLARES_FUNCTION && may_compete(function) &&
            !unit_text_has(text, known) &&
            names_step(names, known->passage) < names_step_of_text(names, passage) &&
            vec_any(each, &passage->declarations, scope_encloses(function->space, each->space))) {
            return known;
        }
    }
    return NULL;
}

static Dependency find_call_of_third_party(const UnitText *text)
{
    vec_each (step, &text->alone->steps) {
        vec_each (callee, &(*step)->callees) {
            const Known *overload =
                (*step)->file->is_third_party ? find_earlier_overload(text, *step, *callee) : NULL;
            if (overload) {
                return (Dependency){*overload, (*step)->file, 0, (*callee)->name, LOST};
            }
        }
    }
    return (Dependency){0};
}

Dependency find_competing_declaration(Judge *judge, const Unit *unit, UnitText *text)
{
    if (!judge->has_competitions) {
        find_competitions(judge);
    }

    bool is_loaded = false;
    vec_each (competition, &judge->competitions) {
        const char *how = pointer_map_find(&text->files, competition->passage->file)->key
                              ? find_difference(judge, &is_loaded, unit, text, competition)
                              : NULL;
        if (how) {
            return (Dependency){*competition->competitor, competition->passage->file,
                                competition->use->offset, use_spell(judge->arena, competition->use),
                                how};
        }
    }
    return unit->file->is_third_party ? find_call_of_third_party(text) : (Dependency){0};
}
