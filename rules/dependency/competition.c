// Names that a header finds alone, and of which its includer has declared more: an overload,
// whatever its types, or something in an inner namespace.
#include "rules/dependency/dependency.h"
#include "rules/lookup/lookup.h"

static bool may_compete(const Declaration *declaration)
{
    return declaration_is_free(declaration) && !declaration->is_friend &&
           declaration->kind >= DECLARES_TYPE && !declaration_refines_template(declaration);
}

static bool is_using_declaration(const Declaration *declaration)
{
    return declaration->kind == DECLARES_ALIAS && declaration->type == declaration->name;
}

// Whether a using-declaration names functions, as <math.h>'s does for std::abs.
static bool brings_overloads(const NameTable *names, const Declaration *alias)
{
    const Signature *target = alias->signature;
    names_each (entry, names, alias->name) {
        const Declaration *function = entry->declaration;
        if (function->kind == DECLARES_FUNCTION && !function->is_member && function->space &&
            target && target->types.count > 0 &&
            function->space->name == target->types.items[0].qualifier) {
            return true;
        }
    }
    return false;
}

// Whether the function takes a class that the code has not met. A template may meet it later, but
// then finds the function through it, wherever that was declared. A using-declaration does not stop
// that, as a qualified call does.
static bool takes_strange_class(const NameTable *names, const Use *use, const Passage *passage,
                                const NameEntry *function)
{
    const Signature *signature = function->declaration->signature;
    for (size_t index = 0; signature && index < signature->types.count; index++) {
        const NameEntry *type = resolve_type(names, function, &signature->types.items[index]);
        if (type && !file_defines_type(names, passage->file, type) &&
            !passage_spells(passage, type->declaration->name) &&
            (!use->in_template || (type->declaration->space == function->declaration->space &&
                                   !(use->qualifier && use->is_call)))) {
            return true;
        }
    }
    return false;
}

// A conversion to a class beats only an ellipsis, and ties with a conversion to another class. The
// other arguments then decide.
static bool could_lose_to_conversion(const Use *use, const Declaration *own,
                                     const Declaration *competitor)
{
    bool takes_several = arities_overlap(use->call.arity, (Arity){2}) &&
                         arities_overlap(competitor->arity, (Arity){2});
    return (own->arity.limit == 0 && !own->is_generic) ||
           (takes_several && (!own->signature || own->signature->types.count > 0));
}

static bool is_ruled_out(const NameTable *names, const Use *use, const Passage *passage,
                         const Declaration *competitor)
{
    names_each_own (own, names, competitor->name) {
        if (is_ruled_out_by(use, own->declaration, competitor) &&
            (own->passage->file == passage->file
                 ? own->declaration->offset <= use->offset
                 : names_file_reaches(names, passage->file, own->passage->file) &&
                       names_step(names, own->passage) < names_step(names, passage))) {
            return true;
        }
    }
    return false;
}

// That takes another function of its name and namespace in the code's own includes. Without one,
// it could hide the function that the code means.
static bool cannot_be_chosen(const NameTable *names, const Use *use, const Passage *passage,
                             const NameEntry *entry)
{
    const Declaration *function = entry->declaration;
    bool fits = !use->is_call || arities_overlap(use->call.arity, function->arity);
    if (function->kind != DECLARES_FUNCTION) {
        return false;
    }
    if (is_ruled_out(names, use, passage, function)) {
        return true;
    }
    if (fits && !takes_strange_class(names, use, passage, entry)) {
        return false;
    }

    bool has_overload = false;
    names_each_own (other, names, function->name) {
        const Declaration *own = other->declaration;
        if (own->kind == DECLARES_FUNCTION && declaration_is_free(own) &&
            own->space == function->space &&
            names_file_reaches(names, passage->file, other->passage->file)) {
            if (fits && could_lose_to_conversion(use, own, function)) {
                return false;
            }
            has_overload = true;
        }
    }
    return has_overload;
}

// Of a system header's declarations, only a using-declaration counts. The project's come first.
static void find_competitions_of(RuleContext *context, const Use *use, const Passage *passage)
{
    const NameTable *names = context->source_names;
    const NameEntry *first =
        use->is_member || use->is_operator ? NULL : names_first(names, use->name);
    bool asks_system = first && use->is_call && !use->qualifier && first->may_be_incomplete;
    if (!first || !(first->passage->in_tree || asks_system) || !names_next(names, first)) {
        return;
    }

    for (const NameEntry *entry = first; entry && (entry->passage->in_tree || asks_system);
         entry = names_next(names, entry)) {
        const Declaration *competitor = entry->declaration;
        bool competes = is_using_declaration(competitor)
                            ? use->is_call && brings_overloads(names, competitor)
                            : entry->passage->in_tree;
        if (competes && entry->passage->file != passage->file && may_compete(competitor) &&
            names_sees(names, use, entry, LAST_STEP) &&
            !cannot_be_chosen(names, use, passage, entry) &&
            !names_find_member(names, use->name, use->owner, use->space)) {
            vec_push(context->arena, &context->competitions, (Competition){use, passage, entry});
        }
    }
}

static void find_competitions(RuleContext *context)
{
    context->has_competitions = true;
    vec_each (step, &context->textual->steps) {
        if (!file_kind_is_source((*step)->file->kind)) {
            vec_each (use, &(*step)->uses) {
                find_competitions_of(context, use, *step);
            }
        }
    }
}

// Whether the translation has another declaration of the same thing.
static bool is_redeclared(const NameTable *names, const Declaration *competitor)
{
    names_each (entry, names, competitor->name) {
        const Declaration *other = entry->declaration;
        if (other != competitor && !other->is_member && other->space == competitor->space &&
            other->kind == competitor->kind &&
            (other->shape == competitor->shape || !entry->passage->in_tree)) {
            return true;
        }
    }
    return false;
}

// It is remembered, because many sources have the same competition.
static bool is_lost(const Inquiry *inquiry, bool *is_loaded, const Competition *competition)
{
    RuleContext *context = inquiry->context;
    const Translation *unit = &inquiry->unit->translation;
    const Declaration *competitor = competition->competitor->declaration;
    const uint64_t key[] = {unit_text_identity(inquiry->text), (uintptr_t)unit->setup,
                            (uintptr_t)competition->use, (uintptr_t)competitor};
    Decision *decision = context_decision(context, KEY_OF(key));
    if (!decision->is_made) {
        if (!*is_loaded) {
            names_load(context->unit_names, unit);
            *is_loaded = true;
        }
        NameLookup alone = {context->unit_names, competition->use, LAST_STEP};
        *decision =
            (Decision){true, lookup_change(alone, competitor, AUTHOR_PROJECT) == CHANGE_COMPETES &&
                                 !is_redeclared(alone.names, competitor)};
    }
    return decision->holds;
}

// In another order, only those overloads matter that need no class to be declared first. The
// others are unnamed.c's.
static bool is_swapped(const Inquiry *inquiry, const Competition *competition)
{
    UnitText *text = inquiry->text;
    const NameEntry *entry = competition->competitor;
    const Declaration *competitor = entry->declaration;
    bool is_plain = competitor->kind == DECLARES_FUNCTION && !competitor->type &&
                    !competitor->is_template && !competition->use->in_class;
    return competition->use->is_call && entry->passage->in_tree &&
           (is_plain || is_using_declaration(competitor)) &&
           pieces_are_swapped(unit_text_piece(text, entry->passage),
                              unit_text_piece(text, competition->passage)) &&
           !(is_plain && is_redeclared(text->names, competitor));
}

// How the unit's reading of the use differs from the source's, or NULL.
static const char *find_difference(const Inquiry *inquiry, bool *is_loaded,
                                   const Competition *competition)
{
    const NameTable *names = inquiry->text->names;
    if (unit_text_has(inquiry->text, competition->competitor)) {
        return is_swapped(inquiry, competition) ? SWAPPED : NULL;
    }
    bool is_earlier = names_step(names, competition->competitor->passage) <
                      names_step(names, competition->passage);
    return is_earlier && is_lost(inquiry, is_loaded, competition) ? LOST : NULL;
}

// The project's function from before a third party's file that calls its name, in a namespace which
// that file can see.
static const NameEntry *find_earlier_overload(const UnitText *text, const Passage *passage,
                                              const Symbol *callee)
{
    const NameTable *names = text->names;
    names_each_own (entry, names, callee) {
        const Declaration *function = entry->declaration;
        if (function->kind == DECLARES_FUNCTION && may_compete(function) &&
            !unit_text_has(text, entry) &&
            names_step(names, entry->passage) < names_step_of_text(names, passage) &&
            vec_any(each, &passage->declarations, scope_encloses(function->space, each->space))) {
            return entry;
        }
    }
    return NULL;
}

static bool find_call_of_third_party(const Inquiry *inquiry)
{
    vec_each (step, &inquiry->text->alone->steps) {
        vec_each (callee, &(*step)->third_party->callees) {
            const NameEntry *overload = find_earlier_overload(inquiry->text, *step, *callee);
            if (overload &&
                raise_doubt(inquiry, (Dependency){*overload, *step, 0, (*callee)->name, LOST})) {
                return true;
            }
        }
    }
    return false;
}

bool find_competing_declaration(const Inquiry *inquiry)
{
    RuleContext *context = inquiry->context;
    if (!context->has_competitions) {
        find_competitions(context);
    }

    bool is_loaded = false;
    vec_each (competition, &context->competitions) {
        const Use *use = competition->use;
        const char *how = pointer_map_has(&inquiry->text->files, competition->passage->file)
                              ? find_difference(inquiry, &is_loaded, competition)
                              : NULL;
        if (how && raise_doubt(inquiry, dependency_of_use(context->arena, use, competition->passage,
                                                          competition->competitor, how))) {
            return true;
        }
    }
    return inquiry->unit->file->is_third_party && find_call_of_third_party(inquiry);
}
