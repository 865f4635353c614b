// A declaration that changes sides with a use is seen by that use in one translation only. The
// union's are in no other translation at all. No lookup may find one: it could choose another
// overload, make a name ambiguous, or supply what the source has forgotten to include.
#include "launcher/pch/comparison.h"
#include "rewrite/project/warnings.h"
#include "rules/judge/lookup.h"

#include <ctype.h>
#include <string.h>

typedef VEC(Known) KnownList;

// The declarations of a name.
typedef struct {
    KnownList free;  // that lookup can find outside a class
    KnownList types; // of the user's
} Meanings;

// One direction of the comparison, at a passage of the user's.
typedef struct {
    const Comparison *comparison;
    const Names *seeing; // the translation in which the declarations come first
    const Names *blind;
    const uint32_t *blind_steps; // for each step of `seeing`
    PointerMap *meanings;        // by name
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

// Names such as `type` have thousands of declarations, which are sorted out once.
static const Meanings *meanings_of(const Walk *walk, const Symbol *name)
{
    Arena *arena = walk->comparison->arena;
    Meanings *meanings = pointer_map_find(walk->meanings, name)->pointer;
    if (meanings) {
        return meanings;
    }
    meanings = pointer_map_add(walk->meanings, arena, name)->pointer = arena_new(arena, Meanings);
    names_each (known, walk->seeing, name) {
        const Declaration *each = known->declaration;
        if (declaration_is_free(each) &&
            (!declaration_refines_template(each) || each->kind == DECLARES_DEDUCTION_GUIDE)) {
            vec_push(arena, &meanings->free, *known);
        }
        bool is_class = each->kind == DECLARES_TYPE || each->kind == DECLARES_INCOMPLETE_TYPE;
        if ((is_class || (each->kind == DECLARES_ALIAS && !each->is_member)) &&
            role_of_known(walk, known) == ROLE_USER) {
            vec_push(arena, &meanings->types, *known);
        }
    }
    return meanings;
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
        if (other->kind == DECLARES_FUNCTION && declaration_is_free(other) &&
            scope_is_library(other->space)) {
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
        if (other->kind == DECLARES_FUNCTION && declaration_is_free(other) &&
            other->space == function->space && has_same_parameters(other, function) &&
            (function->adornment == 0 || function->adornment == other->adornment) &&
            is_seen_by_both(walk, known)) {
            return true;
        }
    }
    return false;
}

// How much the passage knows of a type in the blind translation.
typedef struct {
    const Known *known; // NULL if the user has no type of that name
    bool is_class;
    bool is_opaque; // it is defined nowhere
    bool is_declared;
    bool is_defined;
} Sight;

// For a name in a declaration in `space`. A type of that very namespace hides those of others.
static Sight sight_of(const Walk *walk, const Symbol *name, const Scope *space)
{
    Sight sight = {.is_opaque = true};
    const KnownList *types = name ? &meanings_of(walk, name)->types : &(KnownList){0};
    bool has_near = vec_any(known, types, known->declaration->space == space);
    vec_each (known, types) {
        DeclarationKind kind = known->declaration->kind;
        if (has_near && known->declaration->space != space) {
            continue;
        }
        if (!sight.is_class) {
            sight.known = known;
            sight.is_class = kind != DECLARES_ALIAS;
        }
        sight.is_opaque &= kind == DECLARES_INCOMPLETE_TYPE;
        sight.is_declared |= is_seen_by_both(walk, known);
        sight.is_defined |= is_seen_by_both(walk, known) && kind != DECLARES_INCOMPLETE_TYPE;
    }
    return sight;
}

static bool is_in_std(const TypeName *type)
{
    return type->qualifier && string_equal(type->qualifier->name, "std");
}

// A function that takes a class which the code has not met cannot be the one that it calls. A
// template may meet the class later, and then finds the function through it in either order. Any
// `swap` that it finds does the same.
static bool is_strange_class(const Walk *walk, const Use *use, const Declaration *function,
                             TypeName type)
{
    Sight sight = sight_of(walk, type.name, function->space);
    if (!sight.known) {
        return false;
    }
    const Declaration *declaration = sight.known->declaration;
    bool is_named = sight.is_declared && passage_spells(walk->passage, type.name);
    bool is_met = walk->passage->in_tree ? sight.is_defined || (is_named && type.is_pointed_to)
                                         : sight.is_defined && is_named;
    if (!is_met && !sight.is_class) {
        return declaration->type
                   ? sight_of(walk, declaration->type, declaration->space).is_class &&
                         is_strange_class(walk, use, function, (TypeName){declaration->type})
                   : !declaration->is_arithmetic;
    }
    return !is_met &&
           (!use->in_template || sight.is_opaque || string_equal(use->name->name, "swap") ||
            (!use->qualifier && !use->is_global && declaration->space == function->space));
}

static bool takes_strange_class(const Walk *walk, const Use *use, const Declaration *function)
{
    return function->signature &&
           vec_any(type, &function->signature->types,
                   !is_in_std(type) &&
                       (is_strange_class(walk, use, function, *type) ||
                        is_strange_class(walk, use, function, (TypeName){type->qualifier})));
}

// Through a conversion even such a function can be called, if it hides the one that was.
static bool hides_meaning(NameLookup lookup, const Declaration *function)
{
    const Known *meaning = lookup.use->qualifier ? NULL : lookup_meaning(lookup);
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

static bool takes_class(const Names *names, const Declaration *function)
{
    return !function->signature ||
           vec_any(type, &function->signature->types,
                   names_class_definition(names, type->name, LAST_STEP) || is_in_std(type));
}

// Those of <cmath> take numbers, which bring no namespace. std::format and its kin convert their
// first argument, and so never beat a function that takes no class.
static bool may_win_by_argument(NameLookup lookup, const Known *function)
{
    if (strstr(function->passage->file->path, "math")) {
        return false;
    }
    bool converts = words_contain("format print println", symbol_text(lookup.use->name));
    names_each_own (own, lookup.names, lookup.use->name) {
        const Declaration *rival = own->declaration;
        converts &= !declaration_is_free(rival) || !takes_class(lookup.names, rival) ||
                    !arities_overlap(lookup.use->call.arity, rival->arity) ||
                    !scope_encloses(rival->space, lookup.use->space);
    }
    return !converts || !lookup_meaning(lookup)->passage->in_tree;
}

// Other libraries are trusted to include what they take from std.
static bool finds_standard(const Walk *walk, NameLookup lookup, const Known *known)
{
    const Declaration *further = known->declaration;
    bool is_trusted = scope_is_library(further->space) || is_operator_name(further->name);
    if (is_reserved(further->name) ||
        (!walk->passage->in_tree && (is_trusted || !lookup.use->is_call))) {
        return false;
    }
    if (lookup.use->is_operator) {
        return lookup.use->is_required && !knows_name(lookup);
    }
    LookupChange change =
        lookup_change(lookup, further, is_trusted ? AUTHOR_LIBRARY : AUTHOR_PROJECT);
    if (change == CHANGE_BY_ARGUMENT) {
        return is_trusted && may_win_by_argument(lookup, known);
    }
    return change != CHANGE_NONE && (change != CHANGE_SUPPLIES || walk->passage->in_tree) &&
           !restates_c(walk, further) &&
           !(further->kind == DECLARES_FUNCTION && is_redeclaration(walk, further));
}

static bool has_type(const Walk *walk, Operand operand, const Symbol *type)
{
    if (operand.name == type) {
        return true;
    }
    for (const Known *known =
             operand.name && !operand.is_type ? names_first(walk->seeing, operand.name) : NULL;
         known && known->in_tree; known = known->next) {
        if (known->declaration->kind == DECLARES_VARIABLE && known->declaration->type == type &&
            known->passage == walk->passage) {
            return true;
        }
    }
    return false;
}

// Operators are used all over, so one counts only where an operand is seen to have a type that it
// takes, other than a stream. Only the project's text is known so well.
static bool applies_operator(const Walk *walk, const Declaration *function)
{
    for (size_t index = 0; function->signature && index < function->signature->types.count;
         index++) {
        const Symbol *type = function->signature->types.items[index].name;
        if (!strstr(type->name, "stream") && passage_spells(walk->passage, type) &&
            vec_any(referrer, &walk->passage->referrers,
                    vec_any(operation, &referrer->operations,
                            operation->name == function->name &&
                                (has_type(walk, operation->operands[0], type) ||
                                 has_type(walk, operation->operands[1], type))))) {
            return true;
        }
    }
    return false;
}

static bool finds_member(const Walk *walk, const Use *use)
{
    return use->in_class && !use->qualifier && !use->is_global && !use->follows_using &&
           vec_any(each, &walk->passage->declarations, each->name == use->name && each->is_member);
}

// A function that cannot take the call can only hide the one that does, and the compiler says so.
static bool may_be_called(const Walk *walk, NameLookup lookup, const Declaration *function)
{
    const Use *use = lookup.use;
    if (use->is_operator) {
        return applies_operator(walk, function) && !takes_strange_class(walk, use, function) &&
               !is_redeclaration(walk, function);
    }
    bool is_own = walk->passage->in_tree;
    bool fits = use->is_call ? arities_overlap(use->call.arity, function->arity) &&
                                   (is_own || !function->is_generic)
                             : is_own;
    return fits && !is_redeclaration(walk, function) &&
           (!takes_strange_class(walk, use, function) ||
            (is_own && hides_meaning(lookup, function)));
}

// Of another library's text, only the names of functions and variables are followed.
static bool may_be_meant(const Walk *walk, NameLookup lookup, const Declaration *further)
{
    if (further->is_friend || further->kind == DECLARES_NAMESPACE) {
        return false;
    }
    bool is_value = further->kind == DECLARES_VARIABLE || further->kind == DECLARES_CONSTANT;
    if (further->kind != DECLARES_FUNCTION && lookup.use->qualifier && !walk->passage->in_tree) {
        return false;
    }
    return (further->kind == DECLARES_FUNCTION
                ? may_be_called(walk, lookup, further)
                : !lookup.use->is_operator && (is_value || walk->passage->in_tree)) &&
           !finds_member(walk, lookup.use);
}

// A name that a header lacks stops its precompiling, and another library is trusted to lack none.
// Nor can a qualified name come to mean anything else, but for another overload.
static bool finds(const Walk *walk, const Use *use, const Known *known)
{
    const Declaration *further = known->declaration;
    NameLookup lookup = {walk->blind, use, walk->blind_steps[walk->step]};
    Role role = role_of_known(walk, known);
    if (role != ROLE_USER) {
        return role == ROLE_STANDARD && finds_standard(walk, lookup, known) &&
               !finds_member(walk, use);
    }
    bool may_be = may_be_meant(walk, lookup, further);
    if (!may_be || use->is_operator) {
        return may_be;
    }
    LookupChange change = lookup_change(lookup, further, AUTHOR_PROJECT);
    bool is_plain_blind = walk->blind->translation == walk->comparison->plain.translation;
    return change == CHANGE_SUPPLIES ? walk->passage->in_tree && is_plain_blind
                                     : change != CHANGE_NONE && (!use->qualifier || use->is_call);
}

// `std::ostringstream` is declared by <iosfwd>, and defined under another name.
static const Known *find_completed_class(const Walk *walk, const Use *use)
{
    uint32_t step = walk->blind_steps[walk->step];
    const Known *known = use->needs_definition && walk->passage->in_tree
                             ? names_resolve(walk->blind, use, step)
                             : NULL;
    const Symbol *name = known ? names_incomplete_class(walk->blind, known, step) : NULL;
    const Known *definition = name ? names_class_definition(walk->seeing, name, walk->step) : NULL;
    return definition && blind_step(walk, definition) == NO_STEP &&
                   role_of_known(walk, definition) == ROLE_STANDARD
               ? definition
               : NULL;
}

// A declaration that the use sees only through a using-directive which has changed sides.
static const Known *find_nominated(const Walk *walk, const Use *use)
{
    uint32_t step = walk->blind_steps[walk->step];
    const KnownList *declarations = &meanings_of(walk, use->name)->free;
    vec_each (known, declarations) {
        if (names_step(walk->seeing, known->passage) <= walk->step &&
            names_sees(walk->seeing, use, known, walk->step) &&
            !names_sees(walk->blind, use, known, step) &&
            may_be_meant(walk, (NameLookup){walk->blind, use, step}, known->declaration)) {
            return known;
        }
    }
    return NULL;
}

static const Known *find_changed_use(const Walk *walk, const Use *use, bool has_other_directives)
{
    const KnownList *declarations = &meanings_of(walk, use->name)->free;
    vec_each (known, declarations) {
        if (has_changed_sides(walk, known) && finds(walk, use, known)) {
            return known;
        }
    }
    const Known *nominated = has_other_directives ? find_nominated(walk, use) : NULL;
    return nominated ? nominated : find_completed_class(walk, use);
}

// A function that the project adds to std, such as `swap`, takes a type of the project's.
static bool redeclares(const Declaration *own, const Declaration *other)
{
    bool is_harmless = (own->kind == DECLARES_FUNCTION && own->is_definition &&
                        other->kind == DECLARES_FUNCTION && scope_is_library(other->space)) ||
                       declaration_refines_template(own) || own->is_friend ||
                       is_operator_name(own->name) || own->kind == DECLARES_USING_DIRECTIVE ||
                       (own->kind == DECLARES_NAMESPACE && other->kind == DECLARES_NAMESPACE) ||
                       (own->kind == DECLARES_INCOMPLETE_TYPE &&
                        (other->kind == DECLARES_TYPE || other->kind == DECLARES_INCOMPLETE_TYPE));
    return !is_harmless && declaration_is_free(other) && own->space == other->space &&
           !is_reserved(own->name);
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

static const UseList *uses_of(const Passage *passage)
{
    return passage->in_tree ? &passage->uses : &passage->third_party->uses;
}

static const Known *find_change_in_passage(const Walk *walk)
{
    const Passage *passage = walk->passage;
    bool has_other_directives =
        vec_any(known, &walk->seeing->directives,
                role_of_known(walk, *known) == ROLE_USER && has_changed_sides(walk, *known));
    vec_each (use, uses_of(passage)) {
        const Known *known = use->is_member || (use->is_operator && !passage->in_tree)
                                 ? NULL
                                 : find_changed_use(walk, use, has_other_directives);
        if (known) {
            return known;
        }
    }
    return passage->in_tree ? find_taken_name(walk) : NULL;
}

static bool names_part_of(const Walk *walk, const Use *use, const Passage *passage)
{
    const KnownList *declarations = &meanings_of(walk, use->name)->free;
    vec_each (known, declarations) {
        if (known->passage == passage && known->declaration->kind != DECLARES_NAMESPACE &&
            !use->is_operator && names_sees(walk->seeing, use, known, walk->step)) {
            return true;
        }
    }
    return false;
}

typedef enum { ANYWHERE, OUTSIDE_TEMPLATES } Place;

// A partial specialization applies without being named, and a compiler need not notice one that
// comes after the instantiation. Code is taken to meet it if it names the classes in its arguments,
// and the template or anything that is declared beside that.
static bool may_instantiate(const Walk *walk, const Declaration *specialization, Place place)
{
    const Signature *arguments = specialization->signature;
    for (size_t index = 0; arguments && index < arguments->types.count; index++) {
        const TypeName *type = &arguments->types.items[index];
        Sight sight =
            is_in_std(type) ? (Sight){0} : sight_of(walk, type->name, specialization->space);
        if (sight.known && !(sight.is_defined && passage_spells(walk->passage, type->name))) {
            return false;
        }
    }
    const KnownList *declarations = &meanings_of(walk, specialization->name)->free;
    vec_each (known, declarations) {
        const Declaration *primary = known->declaration;
        if (primary->kind != DECLARES_INCOMPLETE_TYPE && primary->space == specialization->space &&
            is_seen_by_both(walk, known) &&
            vec_any(use, uses_of(walk->passage),
                    !use->is_member && (place == ANYWHERE || !use->in_template) &&
                        names_part_of(walk, use, known->passage) && !finds_member(walk, use))) {
            return true;
        }
    }
    return false;
}

static bool is_partial_specialization(const Declaration *declaration)
{
    return declaration->is_template && !declaration->is_member &&
           (declaration->kind == DECLARES_SPECIALIZATION || declaration->is_specialization);
}

static const char *find_change(const Comparison *comparison, const Ordering *ordering,
                               const Names *seeing, const Names *blind)
{
    const PassageList *steps = &ordering->translation->steps;
    PointerMap meanings = pointer_map_new(comparison->arena, 0);
    Walk walk = {comparison, seeing, blind, ordering->other_steps, &meanings};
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
        known = known ? known
                      : vec_find(each, &specializations,
                                 has_changed_sides(&walk, each) &&
                                     may_instantiate(&walk, each->declaration, ANYWHERE));
        if (known) {
            return string_format(comparison->arena, "the name %s in %s, by one in %s",
                                 known->declaration->name->name, walk.passage->file->name,
                                 known->passage->file->name);
        }
        vec_each (each, &walk.passage->declarations) {
            if (is_partial_specialization(each)) {
                vec_push(comparison->arena, &specializations, (Known){each, walk.passage});
            }
        }
    }
    return NULL;
}

// Whether a template of the precompiled header's could find a later function through the classes
// that it takes, which must all be defined there.
static bool may_be_found_later(const Walk *walk, const Declaration *function,
                               const PointerMap *called)
{
    bool has_own_class = false;
    if (function->kind != DECLARES_FUNCTION || function->is_friend || !function->signature ||
        !pointer_map_find(called, function->name)->key) {
        return false;
    }
    vec_each (type, &function->signature->types) {
        Sight sight = is_in_std(type) ? (Sight){0} : sight_of(walk, type->name, function->space);
        if (sight.known && !sight.is_defined) {
            return false;
        }
        has_own_class |= sight.is_class && sight.known->declaration->space == function->space;
    }
    return has_own_class && !is_redeclaration(walk, function);
}

// Whether code outside any template, which is what starts an instantiation, could meet it.
static bool may_be_instantiated_early(Walk walk, const Declaration *specialization)
{
    const KnownList *primaries = &meanings_of(&walk, specialization->name)->free;
    bool has_primary = vec_any(known, primaries,
                               known->declaration->space == specialization->space &&
                                   is_seen_by_both(&walk, known));
    for (uint32_t step = 0; has_primary && step <= walk.step; step++) {
        walk.passage = walk.seeing->translation->steps.items[step];
        if (is_users(walk.comparison, walk.passage) &&
            may_instantiate(&walk, specialization, OUTSIDE_TEMPLATES)) {
            return true;
        }
    }
    return false;
}

// Clang instantiates the functions that a precompiled header needs at its end, and not at the end
// of the source. They then miss what the rest of the source declares.
static const char *find_early_instantiation(const Comparison *comparison, const Names *names)
{
    Arena *arena = comparison->arena;
    const PassageList *steps = &names->translation->steps;
    uint32_t *same_steps = arena_array(arena, uint32_t, steps->count);
    PointerMap called = pointer_map_new(arena, 0);
    PointerMap meanings = pointer_map_new(arena, 0);
    Walk walk = {comparison, names,     names,
                 same_steps, &meanings, .step = comparison->pch->step_count - 1};
    for (uint32_t step = 0; step < steps->count; step++) {
        same_steps[step] = step;
    }
    for (uint32_t step = 0; step <= walk.step; step++) {
        vec_each (use, uses_of(steps->items[step])) {
            if (use->in_template && use->is_call && !use->is_member && !use->qualifier &&
                !use->is_global) {
                pointer_map_add(&called, arena, use->name);
            }
        }
    }

    for (uint32_t step = walk.step + 1; step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        const Declaration *late =
            !is_users(comparison, passage)
                ? NULL
                : vec_find(each, &passage->declarations,
                           is_partial_specialization(each)
                               ? may_be_instantiated_early(walk, each)
                               : declaration_is_free(each) &&
                                     may_be_found_later(&walk, each, &called));
        if (late) {
            return string_format(arena, "whether its templates find %s in %s", late->name->name,
                                 passage->file->name);
        }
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
    change = change ? change : find_change(comparison, &comparison->plain, plain, precompiled);
    return change || !comparison->job->compilation.family->precompiles_instantiations
               ? change
               : find_early_instantiation(comparison, precompiled);
}
