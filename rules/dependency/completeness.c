// A class that a unit only declares and its includer defines. Pointers and references to it are
// the same either way, and find_needs sees code that reaches into it. This is the rest: deleting
// one, holding one in a template or by value, and converting one to its base.
#include "rules/dependency/contacts.h"

enum { DEEPEST_BASE = 8 };

typedef struct {
    UnitText *text;
    const NameEntry *definition; // the source's
    const NameSet *typed;        // the names whose type has the class in it
    NodeList nodes;              // that have one of those
    NameSet holders;             // those that have it by value
    NameSet owners;              // the classes with such a member
    SymbolList bases;            // that the text knows
} Incomplete;

// Whether the mention is the argument of a template that needs it complete.
static bool holds_by_value(const Incomplete *incomplete, const Mention *mention)
{
    return mention->name == incomplete->definition->declaration->name && mention->holder &&
           !symbol_is_one_of(mention->holder, "shared_ptr weak_ptr reference_wrapper function");
}

static bool is_holder(const Incomplete *incomplete, const Referrer *referrer)
{
    if (referrer->is_template || referrer->is_indirect) {
        return false;
    }
    if (referrer->type == incomplete->definition->declaration->name) {
        return referrer->kind == REFERRER_PROTOTYPE;
    }
    return name_set_has(&incomplete->holders, referrer->type) ||
           vec_any(mention, &referrer->mentions,
                   mention->is_in_type && holds_by_value(incomplete, mention));
}

// A class with such a member is a holder too, unless its destructor is defined elsewhere.
static void find_holders(Incomplete *incomplete)
{
    vec_each (node, &incomplete->nodes) {
        const Referrer *referrer = node->referrer;
        if (!is_holder(incomplete, referrer)) {
            continue;
        }
        name_set_add(&incomplete->holders, referrer->name);
        if (referrer->kind != REFERRER_VARIABLE ||
            !name_set_add(&incomplete->owners, referrer->owner)) {
            continue;
        }
        NodeList members = nodes_about(incomplete->text, referrer->owner);
        if (!vec_any(each, &members,
                     each->referrer->is_destructor && each->referrer->owner == referrer->owner &&
                         !each->referrer->is_defaulted)) {
            name_set_add(&incomplete->holders, referrer->owner);
        }
    }
}

static bool deletes_or_measures(const Operation *operation)
{
    return symbol_is(operation->name, "operator delete") ||
           symbol_is(operation->name, "operator sizeof");
}

// Whether a function template of this name may delete its argument, or ask its size.
static bool probes_argument(UnitText *text, const Symbol *name)
{
    NodeList nodes = nodes_about(text, name);
    return vec_any(node, &nodes,
                   node->referrer->name == name && node->referrer->is_template &&
                       vec_any(each, &node->referrer->operations, deletes_or_measures(each)));
}

// `delete[] nodes` may free an array of pointers, which needs no definition.
static bool deletes_object(const Incomplete *incomplete, const Referrer *referrer,
                           const Operation *operation)
{
    Operand operand = operation->operands[0];
    return symbol_is(operation->name, "operator delete") &&
           operand_may_be(incomplete->text, referrer, operand, incomplete->typed) &&
           !vec_any(node, &incomplete->nodes,
                    node->referrer->points_to_pointer && node->referrer->name == operand.name &&
                        node->referrer->owner == referrer->owner);
}

// What code does with a holder is not followed.
static bool may_need(const Incomplete *incomplete, const Referrer *referrer, const Mention *mention)
{
    return (name_set_has(&incomplete->holders, mention->name) && mention->name != referrer->name) ||
           (mention->is_call && find_mention(referrer, incomplete->typed) &&
            probes_argument(incomplete->text, mention->name));
}

static UseSite find_need(const Incomplete *incomplete, const Node *node)
{
    const Referrer *referrer = node->referrer;
    bool is_special = referrer->kind == REFERRER_FUNCTION && referrer->name == referrer->owner;
    if (is_special && name_set_has(&incomplete->owners, referrer->owner)) {
        return (UseSite){*node, referrer->offset};
    }
    const Operation *deletion =
        vec_find(each, &referrer->operations, deletes_object(incomplete, referrer, each));
    if (deletion) {
        return (UseSite){*node, deletion->offset};
    }

    // A data member costs nothing until it is constructed, nor does the name of a specialization.
    if (referrer->kind == REFERRER_VARIABLE && referrer->owner && !referrer->has_initializer) {
        return (UseSite){0};
    }
    const Mention *mention =
        vec_find(each, &referrer->mentions,
                 (holds_by_value(incomplete, each) &&
                  !(referrer->kind == REFERRER_CLASS && each->holder == referrer->name)) ||
                     may_need(incomplete, referrer, each));
    return mention ? (UseSite){*node, mention->offset} : (UseSite){0};
}

// The names that have the base for their type, and the functions that take one. A class derived
// from it is a base in its own right, or else of no interest.
static const NameSet *users_of(UnitText *text, const Symbol *base)
{
    NameSet *users = map_value(&text->users, text->arena, POINTER_KEY(base), sizeof(NameSet));
    if (users->arena) {
        return users;
    }
    *users = name_set_new(text->arena);
    NameSet types = name_set_new(text->arena);
    name_set_add(users, base);
    name_set_add(&types, base);
    for (size_t next = 0; next < types.list.count; next++) {
        const Symbol *type = types.list.items[next];
        NodeList nodes = nodes_about(text, type);
        vec_each (node, &nodes) {
            const Referrer *referrer = node->referrer;
            if (referrer->kind == REFERRER_CLASS || name_set_has(users, referrer->name) ||
                !vec_any(mention, &referrer->mentions,
                         mention->name == type && (mention->is_in_head || referrer->is_deduced))) {
                continue;
            }
            name_set_add(users, referrer->name);
            if (referrer->kind == REFERRER_ALIAS) {
                name_set_add(&types, referrer->name);
            }
        }
    }
    return users;
}

static void add_bases(Incomplete *incomplete, const NameEntry *derived, unsigned depth)
{
    const UnitText *text = incomplete->text;
    const Signature *bases = derived ? derived->declaration->signature : NULL;
    for (size_t index = 0; bases && depth < DEEPEST_BASE && index < bases->types.count; index++) {
        const NameEntry *base = resolve_type(text->names, derived, &bases->types.items[index]);
        const Symbol *name = base ? base->declaration->name : NULL;
        if (!name || name == incomplete->definition->declaration->name) {
            continue;
        }
        if (unit_text_knows(text, base)) {
            vec_push(text->arena, &incomplete->bases, name);
        }
        add_bases(incomplete, names_class_definition(text->names, name, LAST_STEP), depth + 1);
    }
}

// Code that has both the class and a base in hand.
static UseSite find_conversion(const Incomplete *incomplete, const Node *node)
{
    const Referrer *referrer = node->referrer;
    bool has_code = referrer->kind == REFERRER_FUNCTION || referrer->has_initializer;
    const Mention *mention = has_code ? find_mention(referrer, incomplete->typed) : NULL;
    return mention && vec_any(base, &incomplete->bases,
                              find_mention(referrer, users_of(incomplete->text, *base)))
               ? (UseSite){*node, mention->offset}
               : (UseSite){0};
}

ContactList contacts_with_class(const Region *region, const NameEntry *definition)
{
    UnitText *text = region->text;
    const NameSet *typed = names_with_type(text, definition->declaration->name);
    Incomplete incomplete = {text,
                             definition,

                             typed,
                             nodes_about_any(text, typed),
                             name_set_new(text->arena),
                             name_set_new(text->arena)};
    find_holders(&incomplete);
    add_bases(&incomplete, definition, 0);

    ContactList contacts = {0};
    NodeList nodes = nodes_about_any(text, &incomplete.owners);
    vec_append(text->arena, &nodes, &incomplete.nodes);
    vec_each (node, &nodes) {
        if (is_compiled_in_unit(node->referrer) &&
            is_new_contact(&contacts, region, CONTACT_NEEDS_CLASS, node)) {
            add_contact(&contacts, region, (Contact){CONTACT_NEEDS_CLASS},
                        find_need(&incomplete, node));
        }
        if (is_new_contact(&contacts, region, CONTACT_CONVERTS_CLASS, node)) {
            add_contact(&contacts, region, (Contact){CONTACT_CONVERTS_CLASS},
                        find_conversion(&incomplete, node));
        }
    }
    return contacts;
}
