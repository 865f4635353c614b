// A declaration that changes sides with a use is seen by that use in one translation only, and the
// precompiled header has some that the source never sees. No lookup may find one: it could choose
// another overload, or supply what the source has forgotten to include. What would only be an error
// is left to the compiler; see messages.h.
#include "launcher/pch/comparison.h"
#include "rules/lookup/lookup.h"

typedef VEC(NameEntry) NameEntryList;

// What a passage can see in each of two translations that have the same text in another order.
typedef struct {
    const PchComparison *comparison;
    const NameTable *names; // of the translation whose declarations are gone through
    const NameTable *other_names;
    const uint32_t *other_steps; // as an Ordering has them
    PointerMap meanings;         // a name to its NameEntryList
    const Passage *passage;
    uint32_t step; // of the passage, in the first translation
    Map changes;   // a sort of lookup to its LookupChange, plus one
} Visibility;

// How the passage stands to the user's types that a function or a specialization takes.
typedef struct {
    bool lacks_one;   // the passage comes before the definition of one
    bool omits_one;   // the passage does not name one
    bool leads_there; // argument-dependent lookup finds the function through one
} ParameterTypes;

// Where the other translation has a declaration, or NO_STEP.
static uint32_t other_step(const Visibility *view, const NameEntry *entry)
{
    return view->other_steps[names_step(view->names, entry->passage)];
}

static bool is_seen_by_both(const Visibility *view, const NameEntry *entry)
{
    return other_step(view, entry) <= view->other_steps[view->step];
}

static bool has_changed_sides(const Visibility *view, const NameEntry *entry)
{
    return names_step(view->names, entry->passage) <= view->step && !is_seen_by_both(view, entry);
}

// The declarations of a name outside classes, and the classes of that name. Names such as `type`
// have thousands of others.
static const NameEntryList *meanings_of(Visibility *view, const Symbol *name)
{
    Arena *arena = view->comparison->arena;
    NameEntryList *list = pointer_map_find(&view->meanings, name)->pointer;
    if (list) {
        return list;
    }
    list = pointer_map_add(&view->meanings, arena, name)->pointer = arena_new(arena, NameEntryList);
    names_each (entry, view->names, name) {
        const Declaration *each = entry->declaration;
        if (each->kind == DECLARES_TYPE ||
            (declaration_is_free(each) && each->kind != DECLARES_SPECIALIZATION &&
             !each->is_specialization)) {
            vec_push(arena, list, *entry);
        }
    }
    return list;
}

// An alias of a number stands for a type that all code has. A type of the declaration's own
// namespace hides those of others.
static void add_type(ParameterTypes *types, Visibility *view, const Symbol *name,
                     const Scope *space)
{
    const NameEntryList *meanings = meanings_of(view, name);
    const NameEntry *type = NULL;
    vec_each (known, meanings) {
        const Declaration *each = known->declaration;
        bool is_type =
            each->kind == DECLARES_TYPE || (each->kind == DECLARES_ALIAS && !each->is_arithmetic);
        if (is_type && is_users(view->comparison, known->passage) &&
            (!type || (type->declaration->space != space && each->space == space) ||
             (type->declaration->space == each->space && is_seen_by_both(view, known)))) {
            type = known;
        }
    }
    if (type) {
        const Declaration *found = type->declaration;
        bool is_second_name =
            found->kind == DECLARES_ALIAS && found->type &&
            names_class_definition(view->other_names, found->type, view->other_steps[view->step]);
        types->lacks_one |= !is_seen_by_both(view, type) && !is_second_name;
        types->omits_one |= !passage_spells(view->passage, name) && !is_second_name;
        types->leads_there |= found->space == space || found->kind == DECLARES_ALIAS;
    }
}

static ParameterTypes parameter_types_of(Visibility *view, const Declaration *declaration)
{
    ParameterTypes types = {0};
    for (size_t index = 0; declaration->signature && index < declaration->signature->types.count;
         index++) {
        const TypeName *type = &declaration->signature->types.items[index];
        if (!type->qualifier || !string_equal(type->qualifier->name, "std")) {
            add_type(&types, view, type->name, declaration->space);
        }
    }
    return types;
}

// Whether both translations have the function by then, with all that this declaration says of it.
static bool is_redeclaration(Visibility *view, const Declaration *function)
{
    const NameEntryList *meanings = meanings_of(view, function->name);
    return function->kind == DECLARES_FUNCTION &&
           vec_any(known, meanings,
                   known->declaration->kind == DECLARES_FUNCTION &&
                       known->declaration->space == function->space &&
                       known->declaration->shape == function->shape &&
                       known->declaration->is_template == function->is_template &&
                       is_seen_by_both(view, known) &&
                       (function->attribute_hash == 0 ||
                        function->attribute_hash == known->declaration->attribute_hash));
}

static const UseList *uses_of(const Passage *passage)
{
    return passage->in_tree ? &passage->uses : &passage->third_party->uses;
}

static bool is_unqualified(const Use *use)
{
    return !use->is_member && !use->qualifier && !use->is_global;
}

// A common name has hundreds of declarations, of a few sorts. Each sort is looked into once.
static LookupChange change_of(Visibility *view, NameLookup lookup, const Declaration *further,
                              Author author)
{
    const uintptr_t key[] = {(uintptr_t)lookup.use,
                             lookup.step,
                             (uintptr_t)further->space,
                             further->kind,
                             further->is_generic,
                             arities_overlap(lookup.use->call.arity, further->arity),
                             author};
    int *known = map_value(&view->changes, view->comparison->arena, KEY_OF(key), sizeof(int));
    *known = *known ? *known : 1 + (int)lookup_change(lookup, further, author);
    return (LookupChange)(*known - 1);
}

// The functions of <cmath> take numbers, which bring no namespace. std::format converts its first
// argument, and so never beats a function that takes no class.
static bool may_win_by_argument(NameLookup lookup, const NameEntry *function)
{
    const NameEntry *rival = lookup_meaning(lookup);
    const Signature *own = rival->declaration->signature;
    return !strstr(function->passage->file->path, "math") &&
           !(symbol_is(lookup.use->name, "format") && own &&
             !vec_any(type, &own->types,
                      type->qualifier ||
                          names_class_definition(lookup.names, type->name, LAST_STEP)));
}

// Whether the use finds a declaration of the standard library's. Names with two underscores are the
// library's own ([lex.name]). <stdlib.h> says `using std::atoi`, which is C's again, but with `abs`
// it brings overloads. Other libraries are trusted to include what they take from std.
static bool finds_standard(Visibility *view, NameLookup lookup, const NameEntry *entry)
{
    const Use *use = lookup.use;
    const Declaration *further = entry->declaration;
    const NameEntryList *meanings = meanings_of(view, use->name);
    bool is_in_std = scope_is_library(further->space) || use->is_operator;
    if (string_starts_with(use->name->name, "__") ||
        (!view->passage->in_tree && (is_in_std || !use->is_call))) {
        return false;
    }
    if (use->is_call && further->kind == DECLARES_FUNCTION &&
        !arities_overlap(use->call.arity, further->arity)) {
        return false;
    }
    if (use->is_operator) {
        return use->is_required && !vec_any(each, meanings, is_seen_by_both(view, each));
    }
    if (further->kind == DECLARES_ALIAS && further->type == further->name && !further->space &&
        !vec_any(each, meanings,
                 each->declaration->kind == DECLARES_FUNCTION && each->declaration->space)) {
        return false;
    }
    LookupChange change =
        change_of(view, lookup, further, is_in_std ? AUTHOR_LIBRARY : AUTHOR_PROJECT);
    if (change == CHANGE_BY_ARGUMENT) {
        return is_in_std && may_win_by_argument(lookup, entry);
    }
    return change != CHANGE_NONE && !is_redeclaration(view, further);
}

// Operators are used all over, so one counts only where an operand is seen to have a class that it
// takes. Another library's text is not known so well, and has only to name the class.
static bool applies_operator(const Visibility *view, const Declaration *function)
{
    const Signature *signature = function->signature;
    vec_each (referrer, &view->passage->referrers) {
        vec_each (operation, &referrer->operations) {
            if (signature && operation->name == function->name &&
                vec_any(type, &signature->types,
                        (type->name == operation->operands[0].name ||
                         type->name == operation->operands[1].name) &&
                            !strstr(type->name->name, "stream"))) {
                return true;
            }
        }
    }
    return false;
}

// A function that takes a class which the code has not met is not the one that it calls, unless it
// hides that or beats its ellipsis. A template may meet the class later, and then finds the
// function through it in either order. Any `swap` that it finds does the same.
static bool may_be_called(Visibility *view, NameLookup lookup, const Declaration *function)
{
    const Use *use = lookup.use;
    bool is_own = view->passage->in_tree;
    bool fits = (use->is_call ? arities_overlap(use->call.arity, function->arity)
                              : is_own || use->is_operator) &&
                (is_own || !function->is_generic);
    const NameEntryList *rivals = meanings_of(view, use->name);
    if (!fits ||
        vec_any(own, rivals,
                is_ruled_out_by(use, own->declaration, function) && is_seen_by_both(view, own) &&
                    (own->passage != view->passage || own->declaration->offset <= use->offset))) {
        return false;
    }
    ParameterTypes types = parameter_types_of(view, function);
    if (!types.lacks_one && (is_own || !types.omits_one)) {
        return !use->is_operator || (is_own ? applies_operator(view, function) : types.leads_there);
    }
    const NameEntry *meaning =
        is_own && !use->is_operator && is_unqualified(use) ? lookup_meaning(lookup) : NULL;
    bool hides = meaning && meaning->declaration->space != function->space &&
                 scope_encloses(meaning->declaration->space, function->space) &&
                 scope_encloses(function->space, use->space);
    return hides ||
           vec_any(each, rivals,
                   use->is_call && each->declaration->kind == DECLARES_FUNCTION &&
                       each->declaration->arity.limit == 0 && !each->declaration->is_template) ||
           (use->in_template && !(types.leads_there && is_unqualified(use)) &&
            !symbol_is(use->name, "swap"));
}

// Of another library's text, only the names of functions and variables are followed.
static bool may_be_meant(Visibility *view, NameLookup lookup, const Declaration *further)
{
    if (further->is_friend || further->kind == DECLARES_NAMESPACE ||
        !declaration_is_free(further)) {
        return false;
    }
    bool is_value = further->kind == DECLARES_VARIABLE || further->kind == DECLARES_CONSTANT;
    return further->kind == DECLARES_FUNCTION
               ? may_be_called(view, lookup, further)
               : !lookup.use->is_operator &&
                     (view->passage->in_tree || (is_value && !lookup.use->qualifier));
}

// A name that a header lacks stops its precompiling, and another library is trusted to lack none.
static bool finds_users(Visibility *view, NameLookup lookup, const Declaration *further)
{
    if (!may_be_meant(view, lookup, further) || is_redeclaration(view, further)) {
        return false;
    }
    LookupChange change = lookup.use->is_operator
                              ? CHANGE_COMPETES
                              : change_of(view, lookup, further, AUTHOR_PROJECT);
    if (change == CHANGE_BY_ARGUMENT) {
        return !lookup.use->in_template &&
               (further->is_generic || parameter_types_of(view, further).leads_there);
    }
    return change == CHANGE_SUPPLIES
               ? view->passage->in_tree &&
                     view->other_names->translation == view->comparison->plain.translation
               : change != CHANGE_NONE && (!lookup.use->qualifier || lookup.use->is_call);
}

// `std::ostringstream` is declared by <iosfwd>, and defined under another name.
static const NameEntry *find_completed_class(const Visibility *view, NameLookup lookup)
{
    const NameEntry *entry = lookup.use->needs_definition && view->passage->in_tree
                                 ? names_resolve(view->other_names, lookup.use, lookup.step)
                                 : NULL;
    const Symbol *name =
        entry ? names_incomplete_class(view->other_names, entry, lookup.step) : NULL;
    const NameEntry *definition =
        name ? names_class_definition(view->names, name, view->step) : NULL;
    return definition && other_step(view, definition) == NO_STEP &&
                   role_of(view->comparison->pch->roles, definition->passage->file) == ROLE_STANDARD
               ? definition
               : NULL;
}

// With `other_directives`, a using-directive has changed sides, and may show the use anything.
static const NameEntry *find_changed_use(Visibility *view, const Use *use, bool other_directives)
{
    NameLookup lookup = {view->other_names, use, view->other_steps[view->step]};
    const NameEntryList *meanings = meanings_of(view, use->name);
    vec_each (known, meanings) {
        const Declaration *further = known->declaration;
        if (!declaration_is_free(further) || names_step(view->names, known->passage) > view->step) {
            continue;
        }
        Role role = is_seen_by_both(view, known)
                        ? ROLE_ACCEPTED
                        : role_of(view->comparison->pch->roles, known->passage->file);
        if ((role == ROLE_USER && finds_users(view, lookup, further)) ||
            (role == ROLE_STANDARD && finds_standard(view, lookup, known)) ||
            (other_directives && names_sees(view->names, use, known, view->step) &&
             !names_sees(view->other_names, use, known, lookup.step) &&
             may_be_meant(view, lookup, further))) {
            return names_find_member(view->names, use->name, use->owner, use->space) ? NULL : known;
        }
    }
    return find_completed_class(view, lookup);
}

// A function of the project's would become C's, if the precompiled header has one of its name. A
// local name would draw -Wshadow.
static const NameEntry *find_taken_name(Visibility *view)
{
    vec_each (own, &view->passage->declarations) {
        bool is_global = own->kind == DECLARES_FUNCTION && !own->space &&
                         declaration_is_free(own) && !is_operator_name(own->name);
        const NameEntryList *meanings =
            is_global ? meanings_of(view, own->name) : &(NameEntryList){0};
        const NameEntry *taken = vec_find(
            each, meanings, each->declaration->has_c_linkage && other_step(view, each) == NO_STEP);
        if (taken) {
            return taken;
        }
    }
    const NameEntry *found = NULL;
    bool warns = warning_is_on(&view->names->translation->setup->warning_flags, "shadow");
    for (size_t index = 0; warns && !found && index < view->passage->local_names.count; index++) {
        const LocalName *local = &view->passage->local_names.items[index];
        const NameEntryList *meanings = meanings_of(view, local->name);
        found = vec_find(each, meanings,
                         each->declaration->kind == DECLARES_VARIABLE &&
                             scope_encloses(each->declaration->space, local->space) &&
                             has_changed_sides(view, each));
    }
    return found;
}

static const NameEntry *find_changed_name(Visibility *view)
{
    bool other_directives =
        vec_any(entry, &view->names->directives,
                is_users(view->comparison, (*entry)->passage) && has_changed_sides(view, *entry));
    vec_each (use, uses_of(view->passage)) {
        const NameEntry *entry =
            use->is_member ? NULL : find_changed_use(view, use, other_directives);
        if (entry) {
            return entry;
        }
    }
    return view->passage->in_tree ? find_taken_name(view) : NULL;
}

static bool is_partial_specialization(const Declaration *declaration)
{
    return declaration->is_template && !declaration->is_member &&
           (declaration->kind == DECLARES_SPECIALIZATION || declaration->is_specialization);
}

// A partial specialization applies without being named, and a compiler need not notice one that
// comes after the instantiation. Code outside templates is taken to meet it if it names the classes
// in its arguments, and the template or anything that is declared beside that.
static bool may_instantiate(Visibility *view, const Declaration *specialization)
{
    const NameEntryList *meanings = meanings_of(view, specialization->name);
    const NameEntry *primary = vec_find(
        each, meanings,
        each->declaration->kind != DECLARES_INCOMPLETE_TYPE && !each->declaration->is_member &&
            each->declaration->space == specialization->space && is_seen_by_both(view, each));
    ParameterTypes types =
        primary ? parameter_types_of(view, specialization) : (ParameterTypes){.lacks_one = true};
    const UseList *uses =
        types.lacks_one || types.omits_one ? &(UseList){0} : uses_of(view->passage);
    vec_each (use, uses) {
        const NameEntryList *named = use->is_member || use->is_operator || use->in_template
                                         ? &(NameEntryList){0}
                                         : meanings_of(view, use->name);
        if (vec_any(each, named,
                    each->passage == primary->passage &&
                        each->declaration->kind != DECLARES_NAMESPACE &&
                        !each->declaration->is_member &&
                        names_sees(view->names, use, each, view->step))) {
            return true;
        }
    }
    return false;
}

static const char *describe(const Visibility *view, const NameEntry *entry)
{
    return string_format(view->comparison->arena, "the name %s in %s, by one in %s",
                         entry->declaration->name->name, view->passage->file->name,
                         entry->passage->file->name);
}

static const char *find_change(Visibility *view)
{
    const PassageList *steps = &view->names->translation->steps;
    NameEntryList specializations = {0};
    uint32_t furthest = 0; // the last step that a declaration so far has in the other translation
    for (; view->step < steps->count; view->step++) {
        const Passage *passage = view->passage = steps->items[view->step];
        uint32_t other = view->other_steps[view->step];
        furthest = passage->declarations.count > 0 ? MAX(furthest, other) : furthest;
        if (!passage->has_text || !is_users(view->comparison, passage)) {
            continue;
        }

        const NameEntry *entry = furthest > other ? find_changed_name(view) : NULL;
        entry = entry ? entry
                      : vec_find(each, &specializations,
                                 has_changed_sides(view, each) &&
                                     may_instantiate(view, each->declaration));
        if (entry) {
            return describe(view, entry);
        }
        vec_each (each, &passage->declarations) {
            if (is_partial_specialization(each)) {
                vec_push(view->comparison->arena, &specializations, (NameEntry){each, passage});
            }
        }
    }
    return NULL;
}

static bool has_dependent_call(const Visibility *view, const Declaration *function)
{
    return vec_any(use, uses_of(view->passage),
                   use->name == function->name && use->in_template && use->is_call &&
                       is_unqualified(use));
}

// Clang instantiates the functions that a precompiled header needs at its end, and not at the end
// of the source. They then miss what the rest of the source declares.
static const char *find_early_instantiation(Visibility *view)
{
    const PchComparison *comparison = view->comparison;
    const PassageList *steps = &view->names->translation->steps;
    uint32_t *same_steps = arena_array(comparison->arena, uint32_t, steps->count);
    for (uint32_t step = 0; step < steps->count; step++) {
        same_steps[step] = step;
    }
    view->other_names = view->names;
    view->other_steps = same_steps;
    view->step = comparison->pch->step_count - 1;

    for (uint32_t late = view->step + 1; late < steps->count; late++) {
        const Passage *passage = view->passage = steps->items[late];
        vec_each (each, &passage->declarations) {
            bool is_function =
                each->kind == DECLARES_FUNCTION && declaration_is_free(each) && !each->is_friend;
            ParameterTypes types =
                is_users(comparison, passage) && (is_function || is_partial_specialization(each))
                    ? parameter_types_of(view, each)
                    : (ParameterTypes){.lacks_one = true};
            bool is_new = !types.lacks_one &&
                          !(is_function && (!types.leads_there || is_redeclaration(view, each)));
            for (uint32_t early = 0; is_new && early <= view->step; early++) {
                view->passage = steps->items[early];
                if (is_users(comparison, view->passage) &&
                    (is_function ? has_dependent_call(view, each) : may_instantiate(view, each))) {
                    return describe(view, &(NameEntry){each, passage});
                }
            }
        }
    }
    return NULL;
}

const char *compare_lookups(const PchComparison *comparison)
{
    RuleContext *context = &comparison->job->context;
    const NameTable *plain = context_source_names(context);
    NameTable *precompiled = &context->memory->library_names;
    names_load(precompiled, comparison->precompiled.translation);
    Visibility gained = {comparison, precompiled, plain, comparison->precompiled.other_steps};
    Visibility lost = {comparison, plain, precompiled, comparison->plain.other_steps};
    const char *change = find_change(&gained);
    change = change ? change : find_change(&lost);
    return change || !comparison->job->compilation.family->precompiles_instantiations
               ? change
               : find_early_instantiation(&gained);
}
