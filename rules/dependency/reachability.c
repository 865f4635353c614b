#include "rules/dependency/reachability.h"

const Mention *find_mention(const Referrer *referrer, const NameSet *names)
{
    return vec_find(mention, &referrer->mentions, name_set_has(names, mention->name));
}

bool refers_to_any(const Referrer *referrer, const NameSet *names)
{
    return find_mention(referrer, names) || name_set_has(names, referrer->owner);
}

// Adds the system's names that have one of its classes for their type, as localtime has tm.
static void add_system_names(NameSet *names, const UnitText *text, const Symbol *type)
{
    const NameEntry *definition = names_class_definition(text->names, type, LAST_STEP);
    if (!definition || definition->passage->in_tree || definition->declaration->is_template) {
        return;
    }
    vec_each (step, &text->alone->steps) {
        vec_each (declaration, &(*step)->declarations) {
            if (declaration->type == type && !(*step)->in_tree) {
                name_set_add(names, declaration->name);
            }
        }
    }
}

const NameSet *names_with_type(UnitText *text, const Symbol *type)
{
    NameSet *names = map_value(&text->typed, text->arena, POINTER_KEY(type), sizeof(NameSet));
    if (names->arena) {
        return names;
    }

    names->arena = text->arena;
    name_set_add(names, type);
    add_system_names(names, text, type);
    for (size_t next = 0; next < names->list.count; next++) {
        vec_each_of (node, nodes_about(text, names->list.items[next])) {
            const Referrer *referrer = node->referrer;
            if (vec_any(mention, &referrer->mentions,
                        (mention->is_in_type || referrer->is_deduced) &&
                            name_set_has(names, mention->name))) {
                name_set_add(names, referrer->name);
            }
        }
    }
    return names;
}

bool is_compiled_in_unit(const Referrer *referrer)
{
    return !referrer->is_template && referrer->kind != REFERRER_ALIAS &&
           referrer->kind != REFERRER_PROTOTYPE;
}

// Of several declarations of the operand's name, the one that tells the least decides.
OperandKind operand_kind(UnitText *text, Operand operand)
{
    if (!operand.name) {
        return operand.is_builtin ? OPERAND_BUILTIN : OPERAND_UNKNOWN;
    }

    bool is_declared = false;
    bool has_named_type = false;
    vec_each_of (node, nodes_about(text, operand.name)) {
        const Referrer *referrer = node->referrer;
        if (referrer->name != operand.name) {
            continue;
        }
        if (referrer->is_template || referrer->is_deduced) {
            return OPERAND_UNKNOWN;
        }
        is_declared = true;
        has_named_type |= referrer->type || referrer->kind == REFERRER_CLASS ||
                          (referrer->kind == REFERRER_ALIAS && referrer->mentions.count > 0);
    }
    if (is_declared) {
        return has_named_type ? OPERAND_DECLARED : OPERAND_BUILTIN;
    }

    // Of the library's names, only its types tell a type.
    return operand.is_type ? OPERAND_DECLARED : OPERAND_UNKNOWN;
}

bool operand_may_be(UnitText *text, const Referrer *referrer, Operand operand, const NameSet *typed)
{
    return name_set_has(typed, operand.name) ||
           (refers_to_any(referrer, typed) && operand_kind(text, operand) == OPERAND_UNKNOWN);
}
