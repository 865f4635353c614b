// The implicit uses of a class that a unit only declares and its includer defines: deleting an
// object, holding one by value or in a template, and converting one to its base. Pointers and
// references are the same either way, and find_unresolved_uses sees code that names a member.
#include "rules/dependency/implicit_use.h"

enum { DEEPEST_BASE = 8 };

typedef struct {
    UnitText *text;
    const Symbol *name;   // of the class
    const NameSet *typed; // the names whose type has the class in it
    NodeList nodes;       // the nodes about those names
    NameSet holders;      // the names whose type has the class by value
    NameSet owners;       // the classes with such a member
    SymbolList bases;     // the class's bases that the unit knows
} ClassSearch;

// Whether the mention is the argument of a template that needs it complete.
static bool holds_by_value(const ClassSearch *search, const Mention *mention)
{
    return mention->name == search->name && mention->holder &&
           !symbol_is_one_of(mention->holder, "shared_ptr weak_ptr reference_wrapper function");
}

static bool is_holder(const ClassSearch *search, const Referrer *referrer)
{
    if (referrer->is_template || referrer->is_indirect) {
        return false;
    }
    if (referrer->type == search->name) {
        return referrer->kind == REFERRER_PROTOTYPE;
    }
    return name_set_has(&search->holders, referrer->type) ||
           vec_any(mention, &referrer->mentions,
                   mention->is_in_type && holds_by_value(search, mention));
}

// A class with such a member is a holder too, unless its destructor is defined elsewhere.
static void find_holders(ClassSearch *search)
{
    vec_each (node, &search->nodes) {
        const Referrer *referrer = node->referrer;
        if (!is_holder(search, referrer)) {
            continue;
        }
        name_set_add(&search->holders, referrer->name);
        if (referrer->kind != REFERRER_VARIABLE ||
            !name_set_add(&search->owners, referrer->owner)) {
            continue;
        }
        NodeList members = nodes_about(search->text, referrer->owner);
        if (!vec_any(each, &members,
                     each->referrer->is_destructor && each->referrer->owner == referrer->owner &&
                         !each->referrer->is_defaulted)) {
            name_set_add(&search->holders, referrer->owner);
        }
    }
}

// Whether a function template of this name may delete its argument, or ask its size.
static bool probes_argument(UnitText *text, const Symbol *name)
{
    NodeList nodes = nodes_about(text, name);
    return vec_any(node, &nodes,
                   node->referrer->name == name && node->referrer->is_template &&
                       vec_any(each, &node->referrer->operations,
                               symbol_is(each->name, "operator delete") ||
                                   symbol_is(each->name, "operator sizeof")));
}

// `delete[] nodes` may free an array of pointers, which needs no definition.
static bool deletes_object(const ClassSearch *search, const Referrer *referrer,
                           const Operation *operation)
{
    Operand operand = operation->operands[0];
    return symbol_is(operation->name, "operator delete") &&
           operand_may_be(search->text, referrer, operand, search->typed) &&
           !vec_any(node, &search->nodes,
                    node->referrer->points_to_pointer && node->referrer->name == operand.name &&
                        node->referrer->owner == referrer->owner);
}

// What code does with a holder is not followed, so any mention of one counts. The name of a
// specialization needs nothing of its arguments.
static bool may_need(const ClassSearch *search, const Referrer *referrer, const Mention *mention)
{
    bool is_own_argument = referrer->kind == REFERRER_CLASS && mention->holder == referrer->name;
    return (holds_by_value(search, mention) && !is_own_argument) ||
           (name_set_has(&search->holders, mention->name) && mention->name != referrer->name) ||
           (mention->is_call && find_mention(referrer, search->typed) &&
            probes_argument(search->text, mention->name));
}

// Where the referrer needs the class to be complete.
static uint32_t find_need(const ClassSearch *search, const Referrer *referrer)
{
    bool is_special_member =
        referrer->kind == REFERRER_FUNCTION && referrer->name == referrer->owner;
    if (is_special_member && name_set_has(&search->owners, referrer->owner)) {
        return referrer->offset;
    }
    const Operation *deletion =
        vec_find(each, &referrer->operations, deletes_object(search, referrer, each));
    if (deletion) {
        return deletion->offset;
    }

    // A data member needs nothing until it is constructed.
    if (referrer->kind == REFERRER_VARIABLE && referrer->owner && !referrer->has_initializer) {
        return NO_USE;
    }
    const Mention *mention = vec_find(each, &referrer->mentions, may_need(search, referrer, each));
    return mention ? mention->offset : NO_USE;
}

// The names that have the base for their type, and the functions that take one. A class derived
// from it is a base in its own right, or else of no interest.
static const NameSet *users_of_base(UnitText *text, const Symbol *base)
{
    NameSet *users = map_value(&text->base_users, text->arena, POINTER_KEY(base), sizeof(NameSet));
    if (users->arena) {
        return users;
    }
    users->arena = text->arena;
    NameSet types = {text->arena};
    name_set_add(users, base);
    name_set_add(&types, base);
    for (size_t next = 0; next < types.list.count; next++) {
        const Symbol *type = types.list.items[next];
        vec_each_of (node, nodes_about(text, type)) {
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

static void add_bases(ClassSearch *search, const NameEntry *derived, unsigned depth)
{
    if (!derived || depth == DEEPEST_BASE) {
        return;
    }
    const UnitText *text = search->text;
    vec_each (spelled, &signature_of(derived->declaration)->types) {
        const NameEntry *base = resolve_type(text->names, derived, spelled);
        const Symbol *name = base ? base->declaration->name : NULL;
        if (!name || name == search->name) {
            continue;
        }
        if (unit_text_knows(text, base)) {
            vec_push(text->arena, &search->bases, name);
        }
        add_bases(search, names_class_definition(text->names, name, LAST_STEP), depth + 1);
    }
}

// Where code works with both the class and one of its bases.
static uint32_t find_conversion(const ClassSearch *search, const Referrer *referrer)
{
    bool has_code = referrer->kind == REFERRER_FUNCTION || referrer->has_initializer;
    const Mention *mention = has_code ? find_mention(referrer, search->typed) : NULL;
    bool converts = mention && vec_any(base, &search->bases,
                                       find_mention(referrer, users_of_base(search->text, *base)));
    return converts ? mention->offset : NO_USE;
}

ImplicitUseList uses_of_class(const SearchedFiles *searched, const NameEntry *definition)
{
    UnitText *text = searched->text;
    Arena *arena = text->arena;
    const Symbol *name = definition->declaration->name;
    const NameSet *typed = names_with_type(text, name);
    ClassSearch search = {text, name, typed, nodes_about_any(text, typed), {arena}, {arena}};
    find_holders(&search);
    add_bases(&search, definition, 0);

    ImplicitUseList uses = {0};
    NodeList nodes = nodes_about_any(text, &search.owners);
    vec_append(arena, &nodes, &search.nodes);
    vec_each (node, &nodes) {
        const Referrer *referrer = node->referrer;
        if (is_compiled_in_unit(referrer) &&
            wants_use(&uses, searched, IMPLICIT_NEEDS_CLASS, node)) {
            add_use(&uses, arena, node,
                    (ImplicitUse){IMPLICIT_NEEDS_CLASS, find_need(&search, referrer)});
        }
        if (wants_use(&uses, searched, IMPLICIT_CONVERTS_CLASS, node)) {
            add_use(&uses, arena, node,
                    (ImplicitUse){IMPLICIT_CONVERTS_CLASS, find_conversion(&search, referrer)});
        }
    }
    return uses;
}
