// Names that a header finds alone, and of which its includer has declared more: an overload,
// whatever its types, or something in an inner namespace.
#include "rules/dependency/dependency.h"
#include "rules/lookup/lookup.h"

// A use in a header, and a declaration from another file that lookup finds for it as well.
struct Competition {
    const Use *use;
    const Passage *passage;
    const NameEntry *competitor;
};

static bool may_compete(const Declaration *declaration)
{
    DeclarationKind kind = declaration->kind;
    return declaration_is_free(declaration) && !declaration->is_friend &&
           kind != DECLARES_NAMESPACE && kind != DECLARES_INCOMPLETE_TYPE &&
           !declaration_refines_template(declaration);
}

static bool is_using_declaration(const Declaration *declaration)
{
    return declaration->kind == DECLARES_ALIAS && declaration->type == declaration->name;
}

// Whether a using-declaration names functions, as <math.h>'s does for std::abs.
static bool brings_overloads(const NameTable *names, const Declaration *alias)
{
    const TypeName *target =
        signature_of(alias)->types.count > 0 ? alias->signature->types.items : NULL;
    return target && names_any(entry, names, alias->name,
                               entry->declaration->kind == DECLARES_FUNCTION &&
                                   !entry->declaration->is_member && entry->declaration->space &&
                                   entry->declaration->space->name == target->qualifier);
}

// Whether the function takes a class that the code does not know. A template may be given that
// class later, but then finds the function by argument-dependent lookup, unless its call is
// qualified.
static bool takes_unknown_class(const NameTable *names, const Use *use, const Passage *passage,
                                const NameEntry *function)
{
    vec_each (spelled, &signature_of(function->declaration)->types) {
        const NameEntry *type = resolve_type(names, function, spelled);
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

// Whether the code sees a function before the use that overload resolution must prefer.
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

// A function that cannot take the call is harmless only beside an overload from the code's own
// includes. Without one, it could hide the function that the code means.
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
    if (fits && !takes_unknown_class(names, use, passage, entry)) {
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
static void add_competitions(RuleContext *context, const Use *use, const Passage *passage)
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

// Whether the translation has another declaration of the same entity.
static bool is_redeclared(const NameTable *names, const Declaration *competitor)
{
    return names_any(
        other, names, competitor->name,
        other->declaration != competitor && !other->declaration->is_member &&
            other->declaration->space == competitor->space &&
            other->declaration->kind == competitor->kind &&
            (other->declaration->shape == competitor->shape || !other->passage->in_tree));
}

// Whether a competitor that the unit lacks changes the source's lookup. The answer is remembered,
// because many sources have the same competition.
static bool is_lost(const DependencySearch *search, bool *is_loaded, const Competition *competition)
{
    RuleContext *context = search->context;
    const UnitText *text = search->text;
    if (names_step(text->names, competition->competitor->passage) >=
        names_step(text->names, competition->passage)) {
        return false;
    }

    const Declaration *competitor = competition->competitor->declaration;
    const uint64_t key[] = {text->identity, (uintptr_t)text->alone->setup,
                            (uintptr_t)competition->use, (uintptr_t)competitor};
    const bool *known = map_get(&context->memory->lookup_changes, KEY_OF(key));
    if (known) {
        return *known;
    }
    if (!*is_loaded) {
        names_load(&context->memory->unit_names, text->alone);
        *is_loaded = true;
    }
    NameLookup alone = {&context->memory->unit_names, competition->use, LAST_STEP};
    bool *changes = map_value(&context->memory->lookup_changes, &context->worker->arena,
                              KEY_OF(key), sizeof(bool));
    *changes = lookup_change(alone, competitor, AUTHOR_PROJECT) == CHANGE_COMPETES &&
               !is_redeclared(alone.names, competitor);
    return *changes;
}

// In another order, only those overloads matter that need no class to be declared first. The others
// are left to candidate_uses.c.
static bool is_swapped(UnitText *text, const Competition *competition)
{
    const NameEntry *entry = competition->competitor;
    const Declaration *competitor = entry->declaration;
    bool is_plain = competitor->kind == DECLARES_FUNCTION && !competitor->type &&
                    !competitor->is_template && !competition->use->in_class;
    return competition->use->is_call && entry->passage->in_tree &&
           (is_plain || is_using_declaration(competitor)) &&
           passages_are_swapped(unit_passage(text, entry->passage),
                                unit_passage(text, competition->passage)) &&
           !(is_plain && is_redeclared(text->names, competitor));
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

static void check_third_party_calls(DependencySearch *search)
{
    vec_each (step, &search->text->alone->steps) {
        vec_each (callee, &(*step)->third_party->callees) {
            const NameEntry *overload = find_earlier_overload(search->text, *step, *callee);
            if (overload) {
                raise_doubt(search, (Dependency){*overload, *step, 0, (*callee)->name, LOST});
            }
        }
    }
}

void find_competing_declarations(DependencySearch *search)
{
    RuleContext *context = search->context;
    UnitText *text = search->text;
    if (!context->has_competitions) {
        context->has_competitions = true;
        vec_each (step, &context->textual->steps) {
            if (!file_kind_is_source((*step)->file->kind)) {
                vec_each (use, &(*step)->uses) {
                    add_competitions(context, use, *step);
                }
            }
        }
    }

    bool is_loaded = false;
    vec_each (each, &context->competitions) {
        if (search->is_over || !pointer_map_has(&text->files, each->passage->file)) {
            continue;
        }
        bool is_own = unit_text_has(text, each->competitor);
        if (is_own ? is_swapped(text, each) : is_lost(search, &is_loaded, each)) {
            raise_doubt(search, dependency_of_use(context->arena, each->use, each->passage,
                                                  each->competitor, is_own ? SWAPPED : LOST));
        }
    }
    if (search->unit->file->is_third_party) {
        check_third_party_calls(search);
    }
}
