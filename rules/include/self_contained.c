// not-self-contained: a header that leans on declarations from its includer.
//
// The scan is not exact, so a name that cannot be found proves nothing. The hazard is a name that
// the same lookup finds with the includer's text and not without it, or finds differently.
#include "rules/include/judge.h"

// Argument-dependent lookup can find a function in any namespace.
static const Known *find_function(const Names *names, const Use *use, uint32_t step)
{
    Use anywhere = *use;
    anywhere.follows_using = true;
    const Known *known =
        use->is_call && !use->qualifier ? names_resolve(names, &anywhere, step) : NULL;
    return known && known->declaration->kind == DECLARES_FUNCTION ? known : NULL;
}

static void check_use(UnitFacts *facts, Arena *arena, const Names *names, const Use *use,
                      uint32_t step)
{
    if (use->is_operator || names_satisfy(names, use, step)) {
        return;
    }

    Need need = {use, names->translation->steps.items[step]};
    const Known *known =
        use->is_member ? names_any_member(names, use->name) : names_resolve(names, use, step);
    if (known && use->needs_definition) {
        need.incomplete = names_incomplete_class(names, known, step);
    }
    if (known ? need.incomplete != NULL : !find_function(names, use, step)) {
        vec_push(arena, &facts->needs, need);
    }
}

void find_needs(UnitFacts *facts, Arena *arena, const Names *names)
{
    const PassageList *steps = &names->translation->steps;
    for (uint32_t step = 0; step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        vec_each (use, &passage->uses) {
            check_use(facts, arena, names, use, step);
        }
        for (size_t index = 0; passage->in_tree && index < passage->declarations.count; index++) {
            const Declaration *declaration = &passage->declarations.items[index];
            if (declaration->kind == DECLARES_INCOMPLETE_TYPE &&
                !names_class_definition(names, declaration->name, UINT32_MAX - 1)) {
                vec_push(arena, &facts->incomplete_classes, declaration->name);
            }
        }
    }
}

// The step at which the source has the same text as a passage of the unit, or UINT32_MAX.
static uint32_t step_in_source(Judge *judge, const Passage *passage)
{
    uint32_t step = names_step(judge_source_names(judge), passage);
    const PassageList *steps = &judge->pasted->steps;
    for (uint32_t each = 0; step == UINT32_MAX && each < steps->count; each++) {
        if (steps->items[each]->file == passage->file &&
            steps->items[each]->next == passage->next) {
            step = each;
        }
    }
    return step;
}

// A header can only mean a member of a class that it has heard of.
static const Known *find_member(const Names *names, const UnitFacts *facts, const Use *use,
                                uint32_t step)
{
    for (const Known *known = names_first(names, use->name); known;
         known = names_next(names, known)) {
        vec_each (name, &facts->incomplete_classes) {
            if (known->declaration->owner == *name && names_step(names, known->passage) <= step) {
                return known;
            }
        }
    }
    return NULL;
}

const Known *find_supplier(Judge *judge, const UnitFacts *facts, const Need *need)
{
    const Names *names = judge_source_names(judge);
    uint32_t step = step_in_source(judge, need->passage);
    if (step == UINT32_MAX) {
        return NULL;
    }
    if (need->incomplete) {
        return names_class_definition(names, need->incomplete, step);
    }
    if (need->use->is_member) {
        return find_member(names, facts, need->use, step);
    }

    // For the same reason, the includer's classes do not supply an unqualified name.
    Use use = *need->use;
    use.in_class = false;
    const Known *known = names_resolve(names, &use, step);

    // With no `Box` in sight, `class Box *` declares one in its namespace, which may be the
    // includer's.
    if (known && use.may_declare && !use.needs_definition &&
        known->declaration->space == use.space) {
        return NULL;
    }
    return known || use.in_template ? known : find_function(names, &use, step);
}

static const char *spell_use(Arena *arena, const Use *use)
{
    return use->qualifier ? string_format(arena, "%s::%s", use->qualifier->name, use->name->name)
                          : use->name->name;
}

static Hazard *describe(const Case *include, const Use *use, File *user, const Known *supplier,
                        const char *what)
{
    Arena *arena = include->judge->arena;
    const char *name = spell_use(arena, use);
    const char *inside =
        user == include->header ? "" : string_format(arena, ", inside %s,", include->header->name);
    Hazard *hazard = hazard_new(arena, RULE_NOT_SELF_CONTAINED, "%s%s uses %s, %s", user->name,
                                inside, name, what);
    File *home = supplier->passage->file;
    hazard_remark(hazard, user, use->offset, "%s is used here", name);
    hazard_remark(hazard, home, supplier->declaration->offset, "it is declared here");
    hazard_set_cause(hazard, user, name);

    if (translation_reads_file(&include->unit->translation, home)) {
        hazard_set_remedy(hazard, "Qualify %s in %s, or include its declaration earlier there.",
                          name, user->name);
    } else if (!home->in_tree) {
        hazard_set_remedy(hazard, "Include the header for %s in %s.", name, user->name);
    } else if (file_kind_is_source(home->kind)) {
        hazard_set_remedy(hazard, "Move the declaration of %s to a header that %s includes.", name,
                          user->name);
    } else {
        hazard_set_remedy(hazard, "Include %s in %s.", home->name, user->name);
    }
    return hazard;
}

static bool may_contest(const Declaration *declaration)
{
    return !declaration->is_member && !declaration->owner && declaration->kind >= DECLARES_TYPE;
}

// An overload, a specialization, or a name in an inner namespace, from a file that came earlier.
static void find_contests_of(Judge *judge, const Use *use, uint32_t step)
{
    const Names *names = judge->source_names;
    const Passage *passage = judge->pasted->steps.items[step];
    const Known *first = use->is_member || use->is_operator ? NULL : names_first(names, use->name);
    if (!first || !first->passage->in_tree || !names_next(names, first)) {
        return;
    }

    for (const Known *known = first; known && known->passage->in_tree; known = known->next) {
        if (known->passage->file != passage->file && may_contest(known->declaration) &&
            names_step(names, known->passage) < step && names_sees(names, use, known, step)) {
            vec_push(judge->arena, &judge->contests, (Contest){use, passage, known});
        }
    }
}

static void find_contests(Judge *judge)
{
    judge->has_contests = true;
    judge_source_names(judge);
    const PassageList *steps = &judge->pasted->steps;
    for (uint32_t step = 0; step < steps->count; step++) {
        if (!file_kind_is_source(steps->items[step]->file->kind)) {
            vec_each (use, &steps->items[step]->uses) {
                find_contests_of(judge, use, step);
            }
        }
    }
}

static bool is_redeclared(const Names *alone, const Declaration *rival)
{
    for (const Known *known = names_first(alone, rival->name); known;
         known = names_next(alone, known)) {
        const Declaration *own = known->declaration;
        bool overloads = rival->kind == DECLARES_FUNCTION || rival->kind == DECLARES_SPECIALIZATION;
        bool is_same =
            own->kind == rival->kind && (own->shape == rival->shape || !known->passage->in_tree);
        if (!own->is_member && own->space == rival->space && (!overloads || is_same)) {
            return true;
        }
    }
    return false;
}

// A rival cannot be chosen for arguments of a type that the header has never heard of.
static bool changes_meaning(const Names *alone, const Contest *contest)
{
    const Declaration *rival = contest->rival->declaration;
    if (rival->kind != DECLARES_ALIAS && rival->type && !names_first(alone, rival->type)) {
        return false;
    }
    if (rival->kind == DECLARES_SPECIALIZATION && contest->use->in_template) {
        return false;
    }

    const Known *own =
        names_resolve(alone, contest->use, (uint32_t)alone->translation->steps.count - 1);
    bool renames = rival->kind == DECLARES_ALIAS && rival->type == rival->name;
    return own && !renames && known_depth(own) <= known_depth(contest->rival) &&
           !is_redeclared(alone, rival);
}

typedef struct {
    bool is_made;
    bool changes_meaning;
} Decision;

// Many sources have the same contest, and its outcome depends on the unit alone.
static bool is_lost(Judge *judge, bool *is_loaded, const Unit *unit, const Contest *contest)
{
    const uintptr_t key[] = {(uintptr_t)unit->file, (uintptr_t)unit->translation.setup,
                             (uintptr_t)contest->use, (uintptr_t)contest->rival->declaration};
    Decision *decision =
        map_value(judge->contests_decided, &judge->worker->arena, KEY_OF(key), sizeof(Decision));
    if (!decision->is_made) {
        if (!*is_loaded) {
            names_load(judge->unit_names, &unit->translation);
            *is_loaded = true;
        }
        *decision = (Decision){true, changes_meaning(judge->unit_names, contest)};
    }
    return decision->changes_meaning;
}

static Hazard *check_contests(const Case *include)
{
    Judge *judge = include->judge;
    if (!judge->has_contests) {
        find_contests(judge);
    }
    if (judge->contests.count == 0) {
        return NULL;
    }

    const Translation *alone = &include->unit->translation;
    PointerMap files = pointer_map_new(judge->arena, alone->entries.count);
    vec_each (entry, &alone->entries) {
        pointer_map_add(&files, judge->arena, entry->file);
    }

    bool is_loaded = false;
    vec_each (contest, &judge->contests) {
        if (pointer_map_find(&files, contest->passage->file)->key &&
            !pointer_map_find(&files, contest->rival->passage->file)->key &&
            is_lost(judge, &is_loaded, include->unit, contest)) {
            return describe(include, contest->use, contest->passage->file, contest->rival,
                            "and a header unit would not see the includer's declaration of it");
        }
    }
    return NULL;
}

static Hazard *check_needs(const Case *include)
{
    // Where a namespace is missing, a name from it says more.
    Hazard *hazard = NULL;
    const UnitFacts *facts = unit_facts(include->judge, include->unit);
    vec_each (need, &facts->needs) {
        const Known *supplier = find_supplier(include->judge, facts, need);
        bool is_namespace = supplier && supplier->declaration->kind == DECLARES_NAMESPACE;
        if (supplier && !(is_namespace && hazard)) {
            hazard = describe(include, need->use, need->passage->file, supplier,
                              need->incomplete ? "whose definition only its includer supplies"
                                               : "which only its includer supplies");
        }
        if (supplier && !is_namespace) {
            break;
        }
    }
    return hazard;
}

// The answer is the same at every include of the header in one source.
Hazard *check_self_contained(const Case *include)
{
    Judge *judge = include->judge;
    if (!include->header->in_tree || include->is_vouched) {
        return NULL;
    }

    PointerCell *known = pointer_map_find(&judge->self_containment, include->unit);
    if (known->key) {
        return known->pointer;
    }
    Hazard *hazard = check_needs(include);
    hazard = hazard ? hazard : check_contests(include);
    pointer_map_add(&judge->self_containment, judge->arena, include->unit)->pointer = hazard;
    return hazard;
}
