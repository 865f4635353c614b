#include "rules/lookup/name_table.h"

enum { MEMBER_DEPTH = 1 << 16 };

static bool may_name_incomplete_class(const Declaration *declaration)
{
    return declaration->kind == DECLARES_ALIAS || declaration->kind == DECLARES_INCOMPLETE_TYPE;
}

static NameEntry *new_entry(Arena *arena, const Declaration *declaration, const Passage *passage,
                            const NameEntry *next)
{
    bool incomplete = may_name_incomplete_class(declaration) || (next && next->may_be_incomplete);
    NameEntry *entry = arena_alloc_raw(arena, sizeof(NameEntry));
    *entry = (NameEntry){declaration, passage, next, incomplete, passage->in_tree, passage->id};
    return entry;
}

static void index_system_passage(PassageIndex *index, const Passage *passage)
{
    vec_extend(index->arena, &index->is_indexed, (size_t)passage->id + 1);
    if (index->is_indexed.items[passage->id]) {
        return;
    }

    index->is_indexed.items[passage->id] = true;
    vec_each (declaration, &passage->declarations) {
        if (declaration->kind == DECLARES_USING_DIRECTIVE) {
            index->directives = new_entry(index->arena, declaration, passage, index->directives);
        } else if (declaration->name) {
            vec_extend(index->arena, &index->by_symbol, (size_t)declaration->name->id + 1);
            const NameEntry **first = &index->by_symbol.items[declaration->name->id];
            *first = new_entry(index->arena, declaration, passage, *first);
        }
    }
}

// The first declaration of a name. The project's list runs on into the system's, which is shared.
static const NameEntry *list_of(const NameTable *names, const Symbol *name)
{
    const PointerCell *cell = pointer_map_find(&names->symbols, name);
    if (cell->key) {
        return cell->pointer;
    }

    uint32_t id = name->id;
    return id < names->index->by_symbol.count ? names->index->by_symbol.items[id] : NULL;
}

static void index_project_passage(NameTable *names, const Passage *passage)
{
    vec_each (declaration, &passage->declarations) {
        if (declaration->kind == DECLARES_USING_DIRECTIVE) {
            vec_push(&names->arena, &names->directives,
                     new_entry(&names->arena, declaration, passage, NULL));
        } else if (declaration->name) {
            NameEntry *entry =
                new_entry(&names->arena, declaration, passage, list_of(names, declaration->name));
            pointer_map_add(&names->symbols, &names->arena, declaration->name)->pointer = entry;
        }
    }
}

static void mark_system_passage(NameTable *names, const Passage *passage, uint32_t step)
{
    vec_extend(names->index->arena, &names->system_steps, (size_t)passage->id + 1);
    PassageMark *mark = &names->system_steps.items[passage->id];
    if (mark->generation == 0) {
        index_system_passage(names->index, passage);
    }
    if (mark->generation != names->generation) {
        *mark = (PassageMark){names->generation, step};
    }
    mark->is_read |= !translation_step_is_std_module(names->translation, step);
}

void names_load(NameTable *names, const Translation *translation)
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
        if (!pointer_map_has(&names->steps, passage)) {
            pointer_map_add(&names->steps, &names->arena, passage)->number = *step;
        }
        index_project_passage(names, passage);
    }
    for (const NameEntry *entry = names->index->directives; entry; entry = entry->next) {
        if (names_step(names, entry->passage) != NO_STEP) {
            vec_push(&names->arena, &names->directives, entry);
        }
    }
}

static uint32_t step_of_system_passage(const NameTable *names, uint32_t id)
{
    const PassageMark *mark =
        id < names->system_steps.count ? &names->system_steps.items[id] : NULL;
    return mark && mark->generation == names->generation ? mark->step : NO_STEP;
}

uint32_t names_step(const NameTable *names, const Passage *passage)
{
    if (passage->in_tree) {
        const PointerCell *cell = pointer_map_find(&names->steps, passage);
        return cell->key ? cell->number : NO_STEP;
    }

    return step_of_system_passage(names, passage->id);
}

uint32_t names_step_of_text(const NameTable *names, const Passage *passage)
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
static bool is_present(const NameTable *names, const NameEntry *entry)
{
    if (entry->in_tree) {
        return true;
    }
    uint32_t step = step_of_system_passage(names, entry->passage_id);
    if (step == NO_STEP || !translation_step_is_std_module(names->translation, step)) {
        return step != NO_STEP;
    }
    const Declaration *declaration = entry->declaration;
    return declaration->space || declaration->kind == DECLARES_NAMESPACE ||
           is_operator_name(declaration->name) || names->translation->imports_compat ||
           names->system_steps.items[entry->passage_id].is_read;
}

static const NameEntry *first_present(const NameTable *names, const NameEntry *entry)
{
    while (entry && !is_present(names, entry)) {
        entry = entry->next;
    }
    return entry;
}

const NameEntry *names_first(const NameTable *names, const Symbol *name)
{
    return first_present(names, list_of(names, name));
}

const NameEntry *names_next(const NameTable *names, const NameEntry *entry)
{
    return first_present(names, entry->next);
}

// Whether a using-directive names `space`. The library's literal operators are in inline
// namespaces, which the scan counts as part of std.
static bool nominates(const Declaration *directive, const Use *use, const Scope *space)
{
    if (!space || directive->name == space->name) {
        return space != NULL;
    }
    Text name = symbol_text(directive->name);
    return use->is_required && scope_is_library(space) &&
           (text_ends_with(name, "literals") || text_is(name, "chrono"));
}

static bool is_nominated(const NameTable *names, const Use *use, const Scope *space, uint32_t step)
{
    vec_each (entry, &names->directives) {
        const Declaration *directive = (*entry)->declaration;
        bool applies = use->qualifier ? directive->space && directive->space->name == use->qualifier
                                      : scope_encloses(directive->space, use->space);
        if (applies && nominates(directive, use, space) &&
            names_step(names, (*entry)->passage) <= step) {
            return true;
        }
    }
    return false;
}

bool names_sees(const NameTable *names, const Use *use, const NameEntry *entry, uint32_t step)
{
    const Declaration *declaration = entry->declaration;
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
                                    (entry->passage->in_tree || declaration->owner == use->owner);
    }

    const Scope *space = declaration->space;
    bool is_direct = use->qualifier ? space && space->name == use->qualifier
                                    : use->follows_using || scope_encloses(space, use->space);
    return is_direct || is_nominated(names, use, space, step);
}

unsigned entry_depth(const NameEntry *entry)
{
    unsigned depth = entry->declaration->is_member ? MEMBER_DEPTH : 0;
    for (const Scope *space = entry->declaration->space; space; space = space->parent) {
        depth++;
    }
    return depth;
}

// The order of the system's list depends on what the thread read before, so it must not decide.
static bool is_better(const NameTable *names, const NameEntry *entry, const NameEntry *best)
{
    if (entry_depth(entry) != entry_depth(best)) {
        return entry_depth(entry) > entry_depth(best);
    }
    uint32_t step = names_step(names, entry->passage);
    uint32_t best_step = names_step(names, best->passage);
    return step != best_step ? step < best_step : entry->declaration < best->declaration;
}

// A class's members are visible throughout it, even past an include in its body.
static bool can_mean(const NameTable *names, const Use *use, const NameEntry *entry, uint32_t step)
{
    const Declaration *declaration = entry->declaration;
    return declaration->kind != DECLARES_SPECIALIZATION && names_sees(names, use, entry, step) &&
           (names_step(names, entry->passage) <= step ||
            (declaration->is_member &&
             entry->passage->file == names->translation->steps.items[step]->file));
}

bool names_satisfy(const NameTable *names, const Use *use, uint32_t step)
{
    const NameEntry *first = use->needs_definition ? names_first(names, use->name) : NULL;
    return !(first && first->may_be_incomplete) &&
           names_any(entry, names, use->name, can_mean(names, use, entry, step));
}

const NameEntry *names_resolve(const NameTable *names, const Use *use, uint32_t step)
{
    const NameEntry *best = NULL;
    names_each (entry, names, use->name) {
        if (can_mean(names, use, entry, step) && (!best || is_better(names, entry, best))) {
            best = entry;
        }
    }
    return best;
}

const NameEntry *names_any_member(const NameTable *names, const Symbol *name)
{
    return names_find(entry, names, name, entry->declaration->is_member);
}

static const NameEntry *find_kind(const NameTable *names, const Symbol *name, DeclarationKind kind,
                                  uint32_t step)
{
    const NameEntry *best = NULL;
    names_each (entry, names, name) {
        if (entry->declaration->kind == kind && names_step(names, entry->passage) <= step &&
            (!best || is_better(names, entry, best))) {
            best = entry;
        }
    }
    return best;
}

const NameEntry *names_class_definition(const NameTable *names, const Symbol *name, uint32_t step)
{
    return find_kind(names, name, DECLARES_TYPE, step);
}

const Symbol *names_incomplete_class(const NameTable *names, const NameEntry *entry, uint32_t step)
{
    const Declaration *declaration = entry->declaration;
    const Symbol *name =
        declaration->kind == DECLARES_ALIAS ? declaration->type : declaration->name;
    bool is_incomplete = may_name_incomplete_class(declaration) && name &&
                         find_kind(names, name, DECLARES_INCOMPLETE_TYPE, step) &&
                         !find_kind(names, name, DECLARES_TYPE, step) &&
                         !find_kind(names, name, DECLARES_SPECIALIZATION, step);
    return is_incomplete ? name : NULL;
}
