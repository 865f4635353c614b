#include "launcher/pch/visibility.h"

const NameEntryList *meanings_of(Visibility *view, const Symbol *name)
{
    Arena *arena = view->comparison->arena;
    NameEntryList *list = pointer_map_find(&view->meanings, name)->pointer;
    if (list) {
        return list;
    }
    list = pointer_map_add(&view->meanings, arena, name)->pointer = arena_new(arena, NameEntryList);
    names_each (entry, view->seeing, name) {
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
            names_class_definition(view->blind, found->type, view->blind_steps[view->step]);
        types->lacks_one |= !is_seen_by_both(view, type) && !is_second_name;
        types->omits_one |= !passage_spells(view->passage, name) && !is_second_name;
        types->leads_there |= found->space == space || found->kind == DECLARES_ALIAS;
    }
}

ParameterTypes parameter_types_of(Visibility *view, const Declaration *declaration)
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

bool is_redeclaration(Visibility *view, const Declaration *function)
{
    const NameEntryList *meanings = meanings_of(view, function->name);
    return function->kind == DECLARES_FUNCTION &&
           vec_any(known, meanings,
                   known->declaration->kind == DECLARES_FUNCTION &&
                       known->declaration->space == function->space &&
                       known->declaration->shape == function->shape &&
                       known->declaration->is_template == function->is_template &&
                       is_seen_by_both(view, known) &&
                       (function->adornment == 0 ||
                        function->adornment == known->declaration->adornment));
}
