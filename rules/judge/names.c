#include "rules/judge/names.h"

enum { MEMBER_DEPTH = 1 << 16 };

static bool may_name_incomplete_class(const Declaration *declaration)
{
    return declaration->kind == DECLARES_ALIAS || declaration->kind == DECLARES_INCOMPLETE_TYPE;
}

static Known *new_known(Arena *arena, const Declaration *declaration, const Passage *passage,
                        const Known *next)
{
    Known *known = arena_alloc_raw(arena, sizeof(Known));
    *known = (Known){declaration,
                     passage,
                     next,
                     may_name_incomplete_class(declaration) || (next && next->may_be_incomplete),
                     passage->in_tree,
                     passage->id};
    return known;
}

static void index_system_passage(SystemNames *system, const Passage *passage)
{
    vec_extend(system->arena, &system->is_indexed, (size_t)passage->id + 1);
    if (system->is_indexed.items[passage->id]) {
        return;
    }

    system->is_indexed.items[passage->id] = true;
    vec_each (declaration, &passage->declarations) {
        if (declaration->kind == DECLARES_USING_DIRECTIVE) {
            system->directives = new_known(system->arena, declaration, passage, system->directives);
        } else if (declaration->name) {
            vec_extend(system->arena, &system->by_symbol, (size_t)declaration->name->id + 1);
            const Known **first = &system->by_symbol.items[declaration->name->id];
            *first = new_known(system->arena, declaration, passage, *first);
        }
    }
}

// The first declaration of a name. The project's list runs on into the system's, which is shared.
static const Known *list_of(const Names *names, const Symbol *name)
{
    const PointerCell *cell = pointer_map_find(&names->symbols, name);
    if (cell->key) {
        return cell->pointer;
    }

    uint32_t id = name->id;
    return id < names->system->by_symbol.count ? names->system->by_symbol.items[id] : NULL;
}

static void index_project_passage(Names *names, const Passage *passage)
{
    vec_each (declaration, &passage->declarations) {
        if (declaration->kind == DECLARES_USING_DIRECTIVE) {
            vec_push(&names->arena, &names->directives,
                     new_known(&names->arena, declaration, passage, NULL));
        } else if (declaration->name) {
            Known *known =
                new_known(&names->arena, declaration, passage, list_of(names, declaration->name));
            pointer_map_add(&names->symbols, &names->arena, declaration->name)->pointer = known;
        }
    }
}

static void mark_system_passage(Names *names, const Passage *passage, uint32_t step)
{
    vec_extend(names->system->arena, &names->system_steps, (size_t)passage->id + 1);
    PassageMark *mark = &names->system_steps.items[passage->id];
    if (mark->generation == 0) {
        index_system_passage(names->system, passage);
    }
    if (mark->generation != names->generation) {
        *mark = (PassageMark){names->generation, step};
    }
    mark->is_read |= !translation_only_shows(names->translation, step);
}

void names_load(Names *names, const Translation *translation)
{
    const PassageList *steps = &translation->steps;
    arena_reset(&names->arena);
    names->translation = translation;
    names->generation++;
    names->graph = arena_copy(&names->arena, &(IncludeGraph){&names->arena}, sizeof(IncludeGraph));
    names->directives.count = names->directives.capacity = 0;

    VEC(uint32_t) own = {0};
    size_t declarations = 0;
    for (uint32_t step = 0; step < steps->count; step++) {
        if (steps->items[step]->in_tree) {
            vec_push(&names->arena, &own, step);
            declarations += steps->items[step]->declarations.count;
        } else {
            mark_system_passage(names, steps->items[step], step);
        }
    }

    names->steps = pointer_map_new(&names->arena, own.count);
    names->symbols = pointer_map_new(&names->arena, declarations);
    vec_each (step, &own) {
        const Passage *passage = steps->items[*step];
        if (!pointer_map_find(&names->steps, passage)->key) {
            pointer_map_add(&names->steps, &names->arena, passage)->number = *step;
        }
        index_project_passage(names, passage);
    }
    for (const Known *known = names->system->directives; known; known = known->next) {
        if (names_step(names, known->passage) != NO_STEP) {
            vec_push(&names->arena, &names->directives, known);
        }
    }
}

static uint32_t step_of_system_passage(const Names *names, uint32_t id)
{
    const PassageMark *mark =
        id < names->system_steps.count ? &names->system_steps.items[id] : NULL;
    return mark && mark->generation == names->generation ? mark->step : NO_STEP;
}

uint32_t names_step(const Names *names, const Passage *passage)
{
    if (passage->in_tree) {
        const PointerCell *cell = pointer_map_find(&names->steps, passage);
        return cell->key ? cell->number : NO_STEP;
    }

    return step_of_system_passage(names, passage->id);
}

uint32_t names_step_of_text(const Names *names, const Passage *passage)
{
    uint32_t step = names_step(names, passage);
    const PassageList *steps = &names->translation->steps;
    for (uint32_t each = 0; step == NO_STEP && each < steps->count; each++) {
        if (passage_has_same_text(steps->items[each], passage)) {
            step = each;
        }
    }
    return step;
}

// The headers behind `import std` declare much outside std, which the module does not export.
static bool is_present(const Names *names, const Known *known)
{
    if (known->in_tree) {
        return true;
    }
    uint32_t step = step_of_system_passage(names, known->passage_id);
    if (step == NO_STEP || !translation_only_shows(names->translation, step)) {
        return step != NO_STEP;
    }
    const Declaration *declaration = known->declaration;
    return declaration->space || declaration->kind == DECLARES_NAMESPACE ||
           is_operator_name(declaration->name) || names->translation->imports_compat ||
           names->system_steps.items[known->passage_id].is_read;
}

static const Known *first_present(const Names *names, const Known *known)
{
    while (known && !is_present(names, known)) {
        known = known->next;
    }
    return known;
}

const Known *names_first(const Names *names, const Symbol *name)
{
    return first_present(names, list_of(names, name));
}

const Known *names_next(const Names *names, const Known *known)
{
    return first_present(names, known->next);
}

// The library's literal operators are in inline namespaces, which have no space of their own.
static bool nominates(const Declaration *directive, const Use *use, const Scope *space)
{
    if (!space || directive->name == space->name) {
        return space != NULL;
    }
    Text name = symbol_text(directive->name);
    return use->is_required && scope_is_library(space) &&
           (text_ends_with(name, "literals") || text_is(name, "chrono"));
}

static bool is_nominated(const Names *names, const Use *use, const Scope *space, uint32_t step)
{
    vec_each (known, &names->directives) {
        const Declaration *directive = (*known)->declaration;
        bool applies = use->qualifier ? directive->space && directive->space->name == use->qualifier
                                      : scope_encloses(directive->space, use->space);
        if (applies && nominates(directive, use, space) &&
            names_step(names, (*known)->passage) <= step) {
            return true;
        }
    }
    return false;
}

bool names_sees(const Names *names, const Use *use, const Known *known, uint32_t step)
{
    const Declaration *declaration = known->declaration;
    if (use->is_member) {
        return declaration->is_member;
    }

    // A constructor has no name of its own.
    if (declaration->owner == declaration->name) {
        return false;
    }

    // The bases of a class are not always known, so any class of the project's may supply a name.
    if (declaration->is_member || declaration->owner) {
        return use->qualifier ? declaration->owner == use->qualifier
                              : use->in_class && declaration->is_member &&
                                    (known->passage->in_tree || declaration->owner == use->owner);
    }

    const Scope *space = declaration->space;
    bool is_direct = use->qualifier ? space && space->name == use->qualifier
                                    : use->follows_using || scope_encloses(space, use->space);
    return is_direct || is_nominated(names, use, space, step);
}

unsigned known_depth(const Known *known)
{
    unsigned depth = known->declaration->is_member ? MEMBER_DEPTH : 0;
    for (const Scope *space = known->declaration->space; space; space = space->parent) {
        depth++;
    }
    return depth;
}

// The order of the system's list depends on what the thread read before, so it must not decide.
static bool is_better(const Names *names, const Known *known, const Known *best)
{
    if (known_depth(known) != known_depth(best)) {
        return known_depth(known) > known_depth(best);
    }
    uint32_t step = names_step(names, known->passage);
    uint32_t best_step = names_step(names, best->passage);
    return step != best_step ? step < best_step : known->declaration < best->declaration;
}

// A class's members are in sight throughout it, even past an include in its body.
static bool precedes(const Names *names, const Known *known, uint32_t step)
{
    return names_step(names, known->passage) <= step ||
           (known->declaration->is_member &&
            known->passage->file == names->translation->steps.items[step]->file);
}

static const Known *first_meant(const Names *names, const Known *known, const Use *use,
                                uint32_t step)
{
    while (known && (known->declaration->kind == DECLARES_SPECIALIZATION ||
                     !names_sees(names, use, known, step) || !precedes(names, known, step))) {
        known = names_next(names, known);
    }
    return known;
}

bool names_satisfy(const Names *names, const Use *use, uint32_t step)
{
    const Known *first = names_first(names, use->name);
    return first && !(use->needs_definition && first->may_be_incomplete) &&
           first_meant(names, first, use, step);
}

const Known *names_resolve(const Names *names, const Use *use, uint32_t step)
{
    const Known *best = NULL;
    for (const Known *known = first_meant(names, names_first(names, use->name), use, step); known;
         known = first_meant(names, names_next(names, known), use, step)) {
        if (!best || is_better(names, known, best)) {
            best = known;
        }
    }
    return best;
}

const Known *names_any_member(const Names *names, const Symbol *name)
{
    const Known *known = names_first(names, name);
    while (known && !known->declaration->is_member) {
        known = names_next(names, known);
    }
    return known;
}

static const Known *find_kind(const Names *names, const Symbol *name, DeclarationKind kind,
                              uint32_t step)
{
    const Known *best = NULL;
    names_each (known, names, name) {
        if (known->declaration->kind == kind && names_step(names, known->passage) <= step &&
            (!best || is_better(names, known, best))) {
            best = known;
        }
    }
    return best;
}

const Known *names_class_definition(const Names *names, const Symbol *name, uint32_t step)
{
    return find_kind(names, name, DECLARES_TYPE, step);
}

const Symbol *names_incomplete_class(const Names *names, const Known *known, uint32_t step)
{
    const Declaration *declaration = known->declaration;
    const Symbol *name =
        declaration->kind == DECLARES_ALIAS ? declaration->type : declaration->name;
    if (!may_name_incomplete_class(declaration) || !name ||
        !find_kind(names, name, DECLARES_INCOMPLETE_TYPE, step) ||
        find_kind(names, name, DECLARES_TYPE, step) ||
        find_kind(names, name, DECLARES_SPECIALIZATION, step)) {
        return NULL;
    }
    return name;
}
