// Names that a header uses and only its includer declares.
//
// The scan is not exact, so a name that cannot be found proves nothing. What counts is a name that
// the same lookup finds with the includer's text and not without it.
#include "rules/dependency/dependency.h"

// A function of that name in any namespace, as argument-dependent lookup could find one.
static const NameEntry *find_function(const NameTable *names, const Use *use, uint32_t step)
{
    Use anywhere = *use;
    anywhere.follows_using = true;
    const NameEntry *entry =
        use->is_call && !use->qualifier ? names_resolve(names, &anywhere, step) : NULL;
    return entry && entry->declaration->kind == DECLARES_FUNCTION ? entry : NULL;
}

// A function may continue after an include, and the scan then no longer knows its class, its
// parameters or its variables. Returns whether the use means one of those names.
static bool is_from_before_include(const NameTable *names, const Use *use, uint32_t step)
{
    const Passage *const *steps = names->translation->steps.items;
    const Scope *scope = steps[step]->scope;
    while (scope && !scope_is_class(scope)) {
        scope = scope->parent;
    }
    if (scope && names_find_member(names, use->name, scope->name, scope->space)) {
        return true;
    }

    for (; step > 0 && steps[step]->scope; step--) {
        ScopeKind kind = steps[step]->scope->kind;
        if (kind != SCOPE_BLOCK && kind != SCOPE_DECLARATION) {
            break;
        }
        if (vec_any(local, &steps[step - 1]->local_names, local->name == use->name)) {
            return true;
        }
    }
    return false;
}

static void check_use(UnitFacts *facts, Arena *arena, const NameTable *names, const Use *use,
                      uint32_t step)
{
    if ((use->is_operator && !use->is_required) || names_satisfy(names, use, step)) {
        return;
    }

    UnresolvedUse need = {use, names->translation->steps.items[step]};
    const NameEntry *entry =
        use->is_member ? names_any_member(names, use->name) : names_resolve(names, use, step);
    if (entry && use->needs_definition) {
        need.incomplete = names_incomplete_class(names, entry, step);
    }
    if (entry ? need.incomplete != NULL
              : !find_function(names, use, step) &&
                    (use->qualifier || !is_from_before_include(names, use, step))) {
        vec_push(arena, &facts->needs, need);
    }
}

static void find_forward_classes(UnitFacts *facts, Arena *arena, const NameTable *names)
{
    SCOPED_ARENA scratch = {0};
    Map seen = {0};
    VEC(const Declaration *) defined_elsewhere = {0};
    vec_each (step, &names->translation->steps) {
        vec_each (forward, project_declarations(*step)) {
            const void *identity[] = {forward->name, forward->space, forward->owner};
            if (forward->kind != DECLARES_INCOMPLETE_TYPE ||
                !map_add(&seen, &scratch, KEY_OF(identity))) {
                continue;
            }
            const NameEntry *definition = names_definition_of(names, forward);
            if (!definition) {
                vec_push(arena, &facts->forward_classes, forward);
                pointer_map_add(&facts->incomplete_names, arena, forward->name);
            } else if (definition->passage != *step && definition->passage->in_tree) {
                vec_push(&scratch, &defined_elsewhere, forward);
            }
        }
    }
    vec_append(arena, &facts->forward_classes, &defined_elsewhere);
}

void find_unresolved_uses(UnitFacts *facts, Arena *arena, const NameTable *names)
{
    steps_each (step, passage, names->translation) {
        bool is_third_party = names->translation->main_file->is_third_party && !passage->in_tree;
        const UseList *uses = is_third_party ? &passage->third_party->uses : &passage->uses;
        vec_each (use, uses) {
            check_use(facts, arena, names, use, step);
        }
    }
    find_forward_classes(facts, arena, names);
}

const NameEntry *find_supplier(RuleContext *context, const UnitFacts *facts,
                               const UnresolvedUse *need)
{
    const NameTable *names = context_source_names(context);
    uint32_t step = names_step_of_text(names, need->passage);
    if (step == NO_STEP) {
        return NULL;
    }
    if (need->incomplete) {
        return names_class_definition(names, need->incomplete, step);
    }

    // Only a class that the header declares can supply a member, and none supplies a plain name.
    if (need->use->is_member) {
        return names_find(member, names, need->use->name,
                          pointer_map_has(&facts->incomplete_names, member->declaration->owner) &&
                              names_step(names, member->passage) <= step);
    }
    Use use = *need->use;
    use.in_class = false;
    const NameEntry *entry = names_resolve(names, &use, step);

    // Where no `Box` is visible, `class Box *` declares one in its namespace, which may be the
    // includer's.
    if (entry && use.may_declare && !use.needs_definition &&
        entry->declaration->space == use.space) {
        return NULL;
    }
    return entry || use.in_template ? entry : find_function(names, &use, step);
}

Dependency dependency_of_use(Arena *arena, const Use *use, const Passage *user,
                             const NameEntry *supplier, const char *how)
{
    const char *name = use->qualifier
                           ? string_format(arena, "%s::%s", use->qualifier->name, use->name->name)
                           : use->name->name;
    bool is_qualified = use->qualifier || use->is_global || !use->is_call;
    return (Dependency){*supplier, user, use->offset, name, how, is_qualified};
}

// A template may leave a call, or a member of its argument, to the importer's instantiation.
static bool is_plain(const Use *use)
{
    return !use->in_template || !(use->is_member || (use->is_call && !use->qualifier));
}

// A missing namespace is listed only if no other name is, because a name from it says more.
DependencyList list_missing_names(const DependencySearch *search, MissingNames wanted)
{
    RuleContext *context = search->context;
    DependencyList names = {0};
    DependencyList namespaces = {0};
    const char *mended = context->policy->mended;
    const UnitFacts *facts = unit_facts(context, search->unit);
    vec_each (need, &facts->needs) {
        const NameEntry *supplier = find_supplier(context, facts, need);
        if (!supplier || (wanted == MISSING_PLAINLY && !is_plain(need->use)) ||
            (mended && string_equal(need->passage->file->name, mended))) {
            continue;
        }

        DependencyList *list =
            supplier->declaration->kind == DECLARES_NAMESPACE ? &namespaces : &names;
        vec_push(context->arena, list,
                 dependency_of_use(context->arena, need->use, need->passage, supplier,
                                   need->incomplete ? "whose definition only its includer supplies"
                                                    : "which only its includer supplies"));
        vec_last(list).is_plainly_missing = is_plain(need->use);
    }
    namespaces.count = MIN(namespaces.count, 1);
    return names.count > 0 ? names : namespaces;
}

void find_missing_names(DependencySearch *search)
{
    vec_each_of (each, list_missing_names(search, MISSING_PERHAPS)) {
        raise_doubt(search, *each);
    }
}
