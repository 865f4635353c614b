#include "launcher/pch/sight.h"

const NameEntryList *meanings_of(Sight *sight, const Symbol *name)
{
    Arena *arena = sight->comparison->arena;
    NameEntryList *list = pointer_map_find(&sight->meanings, name)->pointer;
    if (list) {
        return list;
    }
    list = pointer_map_add(&sight->meanings, arena, name)->pointer =
        arena_new(arena, NameEntryList);
    names_each (entry, sight->seeing, name) {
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
static void add_type(Acquaintance *acquaintance, Sight *sight, const Symbol *name,
                     const Scope *space)
{
    const NameEntryList *meanings = meanings_of(sight, name);
    const NameEntry *type = NULL;
    vec_each (known, meanings) {
        const Declaration *each = known->declaration;
        bool is_type =
            each->kind == DECLARES_TYPE || (each->kind == DECLARES_ALIAS && !each->is_arithmetic);
        if (is_type && is_users(sight->comparison, known->passage) &&
            (!type || (type->declaration->space != space && each->space == space) ||
             (type->declaration->space == each->space && is_seen_by_both(sight, known)))) {
            type = known;
        }
    }
    if (type) {
        const Declaration *found = type->declaration;
        bool is_second_name =
            found->kind == DECLARES_ALIAS && found->type &&
            names_class_definition(sight->blind, found->type, sight->blind_steps[sight->step]);
        acquaintance->lacks_one |= !is_seen_by_both(sight, type) && !is_second_name;
        acquaintance->omits_one |= !passage_spells(sight->passage, name) && !is_second_name;
        acquaintance->leads_there |= found->space == space || found->kind == DECLARES_ALIAS;
    }
}

Acquaintance acquaintance_with(Sight *sight, const Declaration *declaration)
{
    Acquaintance acquaintance = {0};
    for (size_t index = 0; declaration->signature && index < declaration->signature->types.count;
         index++) {
        const TypeName *type = &declaration->signature->types.items[index];
        if (!type->qualifier || !string_equal(type->qualifier->name, "std")) {
            add_type(&acquaintance, sight, type->name, declaration->space);
        }
    }
    return acquaintance;
}

bool is_redeclaration(Sight *sight, const Declaration *function)
{
    const NameEntryList *meanings = meanings_of(sight, function->name);
    return function->kind == DECLARES_FUNCTION &&
           vec_any(known, meanings,
                   known->declaration->kind == DECLARES_FUNCTION &&
                       known->declaration->space == function->space &&
                       known->declaration->shape == function->shape &&
                       known->declaration->is_template == function->is_template &&
                       is_seen_by_both(sight, known) &&
                       (function->adornment == 0 ||
                        function->adornment == known->declaration->adornment));
}
