// A declaration that changes sides with a use is seen by that use in one translation only. The
// union's are in no other translation at all. No lookup may find one: it could choose another
// overload, make a name ambiguous, or supply what the source has forgotten to include.
#include "launcher/pch/comparison.h"
#include "rewrite/project/warnings.h"
#include "rules/judge/lookup.h"

#include <ctype.h>

// One direction of the comparison, at a passage of the user's.
typedef struct {
    const Comparison *comparison;
    const Names *seeing; // the translation in which the declarations come first
    const Names *blind;
    const uint32_t *blind_steps; // for each step of `seeing`
    const Passage *passage;
    uint32_t step; // in `seeing`
} Walk;

// Where the blind translation has a declaration of the other's, or NO_STEP.
static uint32_t blind_step(const Walk *walk, const Known *known)
{
    return walk->blind_steps[names_step(walk->seeing, known->passage)];
}

static bool is_seen_by_both(const Walk *walk, const Known *known)
{
    return blind_step(walk, known) <= walk->blind_steps[walk->step];
}

static bool has_changed_sides(const Walk *walk, const Known *known)
{
    return names_step(walk->seeing, known->passage) <= walk->step && !is_seen_by_both(walk, known);
}

static Role role_of_known(const Walk *walk, const Known *known)
{
    return role_of(walk->comparison->pch->roles, known->passage->file);
}

// No project can name what is reserved ([lex.name]).
static bool is_reserved(const Symbol *name)
{
    return name->name[0] == '_' && (name->name[1] == '_' || isupper((unsigned char)name->name[1]));
}

// <stdlib.h> says `using std::atoi`, which is C's own again. With `abs` it brings overloads.
static bool restates_c(const Walk *walk, const Declaration *alias)
{
    if (alias->kind != DECLARES_ALIAS || alias->type != alias->name || alias->space) {
        return false;
    }
    names_each (known, walk->seeing, alias->name) {
        const Declaration *other = known->declaration;
        if (other->kind == DECLARES_FUNCTION && declaration_is_free(other) && scope_is_library(other->space)) {
            return false;
        }
    }
    return true;
}

static bool has_same_parameters(const Declaration *left, const Declaration *right)
{
    const Signature *first = left->signature;
    const Signature *second = right->signature;
    bool is_same = left->shape == right->shape && left->arity.limit == right->arity.limit &&
                   left->is_template == right->is_template &&
                   (first && second ? first->types.count == second->types.count : first == second);
    for (size_t index = 0; is_same && first && index < first->types.count; index++) {
        is_same = first->types.items[index].name == second->types.items[index].name;
    }
    return is_same;
}

// Whether the use knows the function anyway, with all that this declaration says of it.
static bool is_redeclaration(const Walk *walk, const Declaration *function)
{
    names_each (known, walk->seeing, function->name) {
        const Declaration *other = known->declaration;
        if (other->kind == DECLARES_FUNCTION && declaration_is_free(other) && other->space == function->space &&
            has_same_parameters(other, function) && (function->adornment == 0 || function->adornment == other->adornment) &&
            is_seen_by_both(walk, known)) {
            return true;
        }
    }
    return false;
}

// How much the passage knows of a class in the blind translation, and where the class is.
typedef struct {
    const Known *known; // NULL if the user has no class of that name
    bool is_declared;
    bool is_defined;
} ClassSight;

static ClassSight sight_of(const Walk *walk, const Symbol *name)
{
    ClassSight sight = {0};
    names_each (known, walk->seeing, name) {
        const Declaration *type = known->declaration;
        if (type->kind == DECLARES_TYPE || type->kind == DECLARES_INCOMPLETE_TYPE || type->kind == DECLARES_ALIAS) {
            sight.known = type->kind != DECLARES_ALIAS && role_of_known(walk, known) == ROLE_USER ? known : sight.known;
            sight.is_declared |= is_seen_by_both(walk, known);
            sight.is_defined |= is_seen_by_both(walk, known) && type->kind != DECLARES_INCOMPLETE_TYPE;
        }
    }
    return sight;
}

// A function that takes a class which the code has not met cannot be the one that it calls. A
// template may meet the class later, and then finds the function through it in either order.
static bool takes_strange_class(const Walk *walk, const Use *use, const Declaration *function)
{
    for (size_t index = 0; function->signature && index < function->signature->types.count; index++) {
        const Symbol *name = function->signature->types.items[index].name;
        ClassSight sight = sight_of(walk, name);
        bool may_be_in_hand = sight.is_defined || (sight.is_declared && !use->is_operator && passage_spells(walk->passage, name));
        if (sight.known && !may_be_in_hand &&
            (!use->in_template || (!use->qualifier && !use->is_global && sight.known->declaration->space == function->space))) {
            return true;
        }
    }
    return false;
}

// Through a conversion even such a function can be called, if it hides the one that was.
static bool hides_meaning(NameLookup lookup, const Declaration *function)
{
    const Known *meaning = lookup.use->is_operator || lookup.use->qualifier ? NULL : lookup_meaning(lookup);
    return meaning && meaning->declaration->space != function->space &&
           scope_encloses(meaning->declaration->space, function->space) &&
           scope_encloses(function->space, lookup.use->space);
}

static bool knows_name(NameLookup lookup)
{
    names_each (known, lookup.names, lookup.use->name) {
        if (names_step(lookup.names, known->passage) <= lookup.step) {
            return true;
        }
    }
    return false;
}

// Other libraries are trusted to include what they take from std.
static bool finds_standard(const Walk *walk, NameLookup lookup, const Declaration *further)
{
    bool is_in_std = scope_is_library(further->space) || is_operator_name(further->name);
    if (is_reserved(further->name) || (is_in_std && !walk->passage->in_tree)) {
        return false;
    }
    if (lookup.use->is_operator) {
        return lookup.use->is_required && !knows_name(lookup);
    }
    LookupChange change = lookup_change(lookup, further, is_in_std ? AUTHOR_LIBRARY : AUTHOR_PROJECT);
    return change != CHANGE_NONE && (change != CHANGE_SUPPLIES || walk->passage->in_tree) && !restates_c(walk, further) &&
           !(further->kind == DECLARES_FUNCTION && is_redeclaration(walk, further));
}

static bool finds(const Walk *walk, const Use *use, const Known *known)
{
    const Declaration *further = known->declaration;
    NameLookup lookup = {walk->blind, use, walk->blind_steps[walk->step]};
    Role role = role_of_known(walk, known);
    if (role != ROLE_USER) {
        return role == ROLE_STANDARD && finds_standard(walk, lookup, further);
    }
    if (further->kind == DECLARES_FUNCTION &&
        (is_redeclaration(walk, further) || (takes_strange_class(walk, use, further) && !hides_meaning(lookup, further)))) {
        return false;
    }
    return use->is_operator ? further->kind == DECLARES_FUNCTION : lookup_change(lookup, further, AUTHOR_PROJECT) != CHANGE_NONE;
}

// `std::ostringstream` is declared by <iosfwd>, and defined under another name.
static const Known *find_completed_class(const Walk *walk, const Use *use)
{
    uint32_t step = walk->blind_steps[walk->step];
    const Known *known = use->needs_definition && walk->passage->in_tree ? names_resolve(walk->blind, use, step) : NULL;
    const Symbol *name = known ? names_incomplete_class(walk->blind, known, step) : NULL;
    const Known *definition = name ? names_class_definition(walk->seeing, name, walk->step) : NULL;
    return definition && blind_step(walk, definition) == NO_STEP && role_of_known(walk, definition) == ROLE_STANDARD ? definition : NULL;
}

// A declaration that the use sees only through a using-directive which has changed sides.
static const Known *find_nominated(const Walk *walk, const Use *use)
{
    uint32_t step = walk->blind_steps[walk->step];
    names_each (known, walk->seeing, use->name) {
        if (declaration_is_free(known->declaration) && names_step(walk->seeing, known->passage) <= walk->step &&
            names_sees(walk->seeing, use, known, walk->step) && !names_sees(walk->blind, use, known, step)) {
            return known;
        }
    }
    return NULL;
}

static const Known *find_changed_use(const Walk *walk, const Use *use, bool has_other_directives)
{
    names_each (known, walk->seeing, use->name) {
        const Declaration *further = known->declaration;
        if (declaration_is_free(further) && (!declaration_refines_template(further) || further->kind == DECLARES_DEDUCTION_GUIDE) &&
            has_changed_sides(walk, known) && finds(walk, use, known)) {
            return known;
        }
    }
    const Known *nominated = has_other_directives ? find_nominated(walk, use) : NULL;
    return nominated ? nominated : find_completed_class(walk, use);
}

// A function that the project adds to std, such as `swap`, takes a type of the project's.
static bool redeclares(const Declaration *own, const Declaration *other)
{
    bool is_harmless =
        (own->kind == DECLARES_FUNCTION && own->is_definition && other->kind == DECLARES_FUNCTION && scope_is_library(other->space)) ||
        declaration_refines_template(own) || own->is_friend || is_operator_name(own->name) ||
        own->kind == DECLARES_USING_DIRECTIVE ||
        (own->kind == DECLARES_NAMESPACE && other->kind == DECLARES_NAMESPACE) ||
        (own->kind == DECLARES_INCOMPLETE_TYPE && (other->kind == DECLARES_TYPE || other->kind == DECLARES_INCOMPLETE_TYPE));
    return !is_harmless && declaration_is_free(other) && own->space == other->space && !is_reserved(own->name);
}

// A name of the project's that something which the source never reads has too. A local one would
// draw -Wshadow.
static const Known *find_taken_name(const Walk *walk)
{
    vec_each (own, &walk->passage->declarations) {
        if (!own->name || !declaration_is_free(own)) {
            continue;
        }
        names_each (known, walk->seeing, own->name) {
            if (blind_step(walk, known) == NO_STEP && role_of_known(walk, known) == ROLE_STANDARD &&
                redeclares(own, known->declaration)) {
                return known;
            }
        }
    }
    bool warns = warning_is_on(&walk->seeing->translation->setup->warning_flags, "shadow");
    for (size_t index = 0; warns && index < walk->passage->local_names.count; index++) {
        const LocalName *local = &walk->passage->local_names.items[index];
        names_each (known, walk->seeing, local->name) {
            const Declaration *variable = known->declaration;
            if (variable->kind == DECLARES_VARIABLE && declaration_is_free(variable) &&
                scope_encloses(variable->space, local->space) && has_changed_sides(walk, known)) {
                return known;
            }
        }
    }
    return NULL;
}

static const Known *find_change_in_passage(const Walk *walk)
{
    const Passage *passage = walk->passage;
    bool has_other_directives = vec_any(known, &walk->seeing->directives, role_of_known(walk, *known) == ROLE_USER && has_changed_sides(walk, *known));
    vec_each (use, passage->in_tree ? &passage->uses : &passage->third_party->uses) {
        const Known *known = use->is_member ? NULL : find_changed_use(walk, use, has_other_directives);
        if (known) {
            return known;
        }
    }
    return passage->in_tree ? find_taken_name(walk) : NULL;
}

// A partial specialization applies without being named, and a compiler need not notice one that
// comes after the instantiation. Code can meet it only if it knows the template, and names the
// classes in its arguments.
static bool may_instantiate(const Walk *walk, const Declaration *specialization)
{
    const Signature *arguments = specialization->signature;
    for (size_t index = 0; arguments && index < arguments->types.count; index++) {
        const Symbol *name = arguments->types.items[index].name;
        ClassSight sight = sight_of(walk, name);
        if (sight.known && !(sight.is_declared && passage_spells(walk->passage, name))) {
            return false;
        }
    }
    names_each (known, walk->seeing, specialization->name) {
        if (!declaration_refines_template(known->declaration) && is_seen_by_both(walk, known)) {
            return true;
        }
    }
    return false;
}

typedef VEC(Known) KnownList;

static void add_partial_specializations(KnownList *list, Arena *arena, const Passage *passage)
{
    vec_each (each, &passage->declarations) {
        if (each->is_template && (each->kind == DECLARES_SPECIALIZATION || each->is_specialization) && !each->is_member) {
            vec_push(arena, list, (Known){each, passage});
        }
    }
}

static const char *find_change(const Comparison *comparison, const Ordering *ordering, const Names *seeing, const Names *blind)
{
    const PassageList *steps = &ordering->translation->steps;
    Walk walk = {comparison, seeing, blind, ordering->other_steps};
    KnownList specializations = {0};
    uint32_t furthest = 0; // that a step so far has in the other translation
    for (; walk.step < steps->count; walk.step++) {
        walk.passage = steps->items[walk.step];
        uint32_t other = walk.blind_steps[walk.step];
        furthest = walk.passage->declarations.count > 0 ? MAX(furthest, other) : furthest;
        if (!walk.passage->has_text || !is_users(comparison, walk.passage)) {
            continue;
        }

        const Known *known = furthest > other ? find_change_in_passage(&walk) : NULL;
        known = known ? known : vec_find(each, &specializations, has_changed_sides(&walk, each) && may_instantiate(&walk, each->declaration));
        if (known) {
            return string_format(comparison->arena, "the name %s in %s, by one in %s", known->declaration->name->name,
                                 walk.passage->file->name, known->passage->file->name);
        }
        add_partial_specializations(&specializations, comparison->arena, walk.passage);
    }
    return NULL;
}

const char *compare_lookups(const Comparison *comparison)
{
    Judge *judge = &comparison->job->judge;
    const Names *plain = judge_source_names(judge);
    Names *precompiled = judge->library_names;
    names_load(precompiled, comparison->precompiled.translation);
    const char *change = find_change(comparison, &comparison->precompiled, precompiled, plain);
    return change ? change : find_change(comparison, &comparison->plain, plain, precompiled);
}
