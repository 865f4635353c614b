#include "rules/dependency/reach.h"

const Mention *find_mention(const Referrer *referrer, const NameSet *names)
{
    return vec_find(mention, &referrer->mentions, name_set_has(names, mention->name));
}

bool has_in_hand(const Referrer *referrer, const NameSet *names)
{
    return find_mention(referrer, names) || name_set_has(names, referrer->owner);
}

static bool has_type_in(const Referrer *referrer, const NameSet *names)
{
    return vec_any(mention, &referrer->mentions,
                   (mention->is_in_type || referrer->is_deduced) &&
                       name_set_has(names, mention->name));
}

static void add_typed_names(NameSet *names, UnitText *text)
{
    for (size_t next = 0; next < names->list.count; next++) {
        NodeList nodes = nodes_about(text, names->list.items[next]);
        vec_each (node, &nodes) {
            if (has_type_in(node->referrer, names)) {
                name_set_add(names, node->referrer->name);
            }
        }
    }
}

// The system's names that have one of its types, as localtime has tm.
static void add_system_names(NameSet *names, const UnitText *text, const Symbol *type)
{
    const NameEntry *definition = names_class_definition(text->names, type, LAST_STEP);
    if (!definition || definition->passage->in_tree || definition->declaration->is_template) {
        return;
    }
    vec_each (step, &text->alone->steps) {
        for (size_t index = 0; !(*step)->in_tree && index < (*step)->declarations.count; index++) {
            const Declaration *declaration = &(*step)->declarations.items[index];
            if (declaration->type == type) {
                name_set_add(names, declaration->name);
            }
        }
    }
}

const NameSet *names_with_type(UnitText *text, const Symbol *type)
{
    NameSet *names = map_value(&text->typed, text->arena, POINTER_KEY(type), sizeof(NameSet));
    if (names->list.count == 0) {
        *names = name_set_new(text->arena);
        name_set_add(names, type);
        add_system_names(names, text, type);
        add_typed_names(names, text);
    }
    return names;
}

void add_template(NameSet *names, const Referrer *referrer)
{
    name_set_add(names, referrer->name);
    if (referrer->is_template && referrer->kind != REFERRER_FUNCTION) {
        name_set_add(names, referrer->owner);
    }
}

bool find_instantiation(uint32_t *offset, const Referrer *referrer, const NameSet *templates)
{
    const Mention *mention = find_mention(referrer, templates);
    if (mention) {
        *offset = mention->offset;
        return true;
    }
    vec_each (operation, &referrer->operations) {
        if (name_set_has(templates, operation->name)) {
            *offset = operation->offset;
            return true;
        }
    }
    return false;
}

void add_instantiators(NameSet *names, UnitText *text)
{
    for (size_t next = 0; next < names->list.count; next++) {
        NodeList nodes = nodes_about(text, names->list.items[next]);
        vec_each (node, &nodes) {
            const Referrer *referrer = node->referrer;
            uint32_t offset = 0;
            bool is_known = name_set_has(names, referrer->name) &&
                            (referrer->kind == REFERRER_FUNCTION || !referrer->owner);
            if ((referrer->is_template || referrer->kind == REFERRER_ALIAS) && !is_known &&
                find_instantiation(&offset, referrer, names)) {
                add_template(names, referrer);
            }
        }
    }
}

bool is_compiled_in_unit(const Referrer *referrer)
{
    return !referrer->is_template && referrer->kind != REFERRER_ALIAS &&
           referrer->kind != REFERRER_PROTOTYPE;
}

static OperandKind kind_of_declaration(const Referrer *referrer)
{
    if (referrer->is_template || referrer->is_deduced) {
        return OPERAND_UNKNOWN;
    }
    bool has_named_type = referrer->type || referrer->kind == REFERRER_CLASS ||
                          (referrer->kind == REFERRER_ALIAS && referrer->mentions.count > 0);
    return has_named_type ? OPERAND_DECLARED : OPERAND_BUILTIN;
}

OperandKind operand_kind(UnitText *text, Operand operand)
{
    if (!operand.name) {
        return operand.is_builtin ? OPERAND_BUILTIN : OPERAND_UNKNOWN;
    }

    bool is_declared = false;
    OperandKind kind = OPERAND_BUILTIN;
    NodeList nodes = nodes_about(text, operand.name);
    vec_each (node, &nodes) {
        if (node->referrer->name == operand.name) {
            OperandKind own = kind_of_declaration(node->referrer);
            kind = MAX(kind, own);
            is_declared = true;
        }
    }

    // Of the library's names, only its types tell a type.
    OperandKind of_library = operand.is_type ? OPERAND_DECLARED : OPERAND_UNKNOWN;
    return is_declared ? kind : of_library;
}

bool operand_may_be(UnitText *text, const Referrer *referrer, Operand operand, const NameSet *typed)
{
    return name_set_has(typed, operand.name) ||
           (has_in_hand(referrer, typed) && operand_kind(text, operand) == OPERAND_UNKNOWN);
}
