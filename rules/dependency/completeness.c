// A class that a unit only declares and its includer defines. Pointers and references to it are
// the same either way, and find_needs sees code that reaches into it. This is the rest: deleting
// one, holding one in a template or by value, and converting one to its base.
#include "rules/dependency/dependency.h"

enum { DEEPEST_BASE = 8 };

typedef struct {
    const Inquiry *inquiry;
    const Known *definition; // the source's
    const UnitPiece *own;    // in which the unit has that too, but in another order; or NULL
    const NameSet *typed;    // the names whose type has the class in it
    NodeList nodes;          // that have one of those
    NameSet holders;         // those that have it by value
    NameSet owners;          // the classes with such a member
} Incomplete;

// Whether the mention is the argument of a template that needs it complete.
static bool holds_by_value(const Incomplete *incomplete, const Mention *mention)
{
    return mention->name == incomplete->definition->declaration->name && mention->holder &&
           !words_contain("shared_ptr weak_ptr reference_wrapper function",
                          symbol_text(mention->holder));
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
        NodeList members = nodes_about(incomplete->inquiry->text, referrer->owner);
        if (!vec_any(each, &members,
                     each->referrer->is_destructor && each->referrer->owner == referrer->owner &&
                         !each->referrer->is_defaulted)) {
            name_set_add(&incomplete->holders, referrer->owner);
        }
    }
}

static bool deletes_or_measures(const Operation *operation)
{
    return string_equal(operation->name->name, "operator delete") ||
           string_equal(operation->name->name, "operator sizeof");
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
    return string_equal(operation->name->name, "operator delete") &&
           operand_may_be(incomplete->inquiry->text, referrer, operand, incomplete->typed) &&
           !vec_any(node, &incomplete->nodes,
                    node->referrer->points_to_pointer && node->referrer->name == operand.name &&
                        node->referrer->owner == referrer->owner);
}

// What code does with a holder is not followed, and a constant is evaluated before a later
// definition. So those two are no evidence.
static bool may_need(const Incomplete *incomplete, const Referrer *referrer, const Mention *mention)
{
    const Inquiry *inquiry = incomplete->inquiry;
    if (name_set_has(&incomplete->holders, mention->name) && mention->name != referrer->name) {
        return !inquiry->wants_evidence;
    }
    return mention->is_call && !(inquiry->wants_evidence && referrer->is_constexpr) &&
           find_mention(referrer, incomplete->typed) &&
           probes_argument(inquiry->text, mention->name);
}

static Meeting find_need(const Incomplete *incomplete, const Node *node)
{
    const Referrer *referrer = node->referrer;
    bool is_special = referrer->kind == REFERRER_FUNCTION && referrer->name == referrer->owner;
    if (is_special && name_set_has(&incomplete->owners, referrer->owner)) {
        return (Meeting){*node, referrer->offset};
    }
    const Operation *deletion =
        vec_find(each, &referrer->operations, deletes_object(incomplete, referrer, each));
    if (deletion) {
        return (Meeting){*node, deletion->offset};
    }

    // A data member costs nothing until it is constructed.
    if (referrer->kind == REFERRER_VARIABLE && referrer->owner && !referrer->has_initializer) {
        return (Meeting){0};
    }
    const Mention *mention =
        vec_find(each, &referrer->mentions,
                 holds_by_value(incomplete, each) || may_need(incomplete, referrer, each));
    return mention ? (Meeting){*node, mention->offset} : (Meeting){0};
}

// Adds the names that have the base for their type, and the functions that take one. A unit that
// defines the derived class has that among the former.
static void add_users(NameSet *users, const Incomplete *incomplete, const Symbol *base)
{
    UnitText *text = incomplete->inquiry->text;
    NameSet typed = name_set_new(text->arena);
    vec_each (name, &names_with_type(text, base)->list) {
        if (!incomplete->own || !name_set_has(incomplete->typed, *name)) {
            name_set_add(&typed, *name);
            name_set_add(users, *name);
        }
    }
    NodeList nodes = nodes_about_any(text, &typed);
    vec_each (node, &nodes) {
        const Referrer *referrer = node->referrer;
        if ((referrer->kind == REFERRER_FUNCTION || referrer->kind == REFERRER_PROTOTYPE) &&
            find_mention(referrer, &typed)) {
            name_set_add(users, referrer->name);
        }
    }
}

static void add_users_of_bases(NameSet *users, const Incomplete *incomplete, const Known *derived,
                               unsigned depth)
{
    const UnitText *text = incomplete->inquiry->text;
    const Signature *bases = derived ? derived->declaration->signature : NULL;
    for (size_t index = 0; bases && depth < DEEPEST_BASE && index < bases->types.count; index++) {
        const Known *base = resolve_type(text->names, derived, &bases->types.items[index]);
        const Symbol *name = base ? base->declaration->name : NULL;
        if (!name || name == incomplete->definition->declaration->name) {
            continue;
        }
        if (unit_text_knows(text, base)) {
            add_users(users, incomplete, name);
        }
        add_users_of_bases(users, incomplete, names_class_definition(text->names, name, LAST_STEP),
                           depth + 1);
    }
}

// Code that has both the class and a base in hand, and that the source reads after the definition.
static Meeting find_conversion(const Incomplete *incomplete, const NameSet *base_users,
                               const Node *node)
{
    const Referrer *referrer = node->referrer;
    bool has_code = referrer->kind == REFERRER_FUNCTION || referrer->has_initializer;
    uint32_t defined_at =
        names_step(incomplete->inquiry->text->names, incomplete->definition->passage);
    const Mention *mention = has_code && (incomplete->own || node->piece->source_step > defined_at)
                                 ? find_mention(referrer, incomplete->typed)
                                 : NULL;
    return mention && find_mention(referrer, base_users) ? (Meeting){*node, mention->offset}
                                                         : (Meeting){0};
}

static Dependency examine(const Inquiry *inquiry, const Known *definition, const UnitPiece *own)
{
    UnitText *text = inquiry->text;
    const NameSet *typed = names_with_type(text, definition->declaration->name);
    Incomplete incomplete = {inquiry,
                             definition,
                             own,
                             typed,
                             nodes_about_any(text, typed),
                             name_set_new(text->arena),
                             name_set_new(text->arena)};
    find_holders(&incomplete);
    NameSet base_users = name_set_new(text->arena);
    add_users_of_bases(&base_users, &incomplete, definition, 0);

    NodeList nodes = nodes_about_any(text, &incomplete.owners);
    vec_append(text->arena, &nodes, &incomplete.nodes);
    vec_keep(node, &nodes, !own || pieces_are_swapped(own, node->piece));
    vec_each (node, &nodes) {
        const char *how = "whose definition only its includer supplies";
        Meeting meeting =
            is_compiled_in_unit(node->referrer) ? find_need(&incomplete, node) : (Meeting){0};
        if (!meeting.node.referrer) {
            how = "whose bases only its includer's definition tells";
            meeting = find_conversion(&incomplete, &base_users, node);
        }
        if (meeting.node.referrer) {
            return dependency_at(meeting, definition, own ? SWAPPED : how);
        }
    }
    return (Dependency){0};
}

// Whether code that the source reads on the other side of the definition names the class.
static bool has_swapped_user(UnitText *text, const UnitPiece *own, const Symbol *name)
{
    NodeList nodes = piece_is_displaced(own) ? nodes_about(text, name) : (NodeList){0};
    return vec_any(node, &nodes,
                   pieces_are_swapped(own, node->piece) && node->referrer->name != name);
}

// Many sources define one class beside one unit, so a thread remembers where there is nothing to
// find. That depends on which pieces stand before the definition.
static Dependency check_class(const Inquiry *inquiry, const Known *definition, const UnitPiece *own)
{
    UnitText *text = inquiry->text;
    uint32_t defined_at = names_step(text->names, definition->passage);
    uint64_t sides = inquiry->wants_evidence;
    for (const UnitPiece *end = unit_text_piece(text, NULL), *piece = text->pieces.items;
         piece < end; piece++) {
        sides = hash_combine(sides + 1, piece->source_step > defined_at);
    }
    const uint64_t key[] = {unit_text_identity(text), (uintptr_t)definition->declaration, sides};
    Decision *decision = judge_decision(inquiry->judge, KEY_OF(key));
    Dependency found =
        decision->is_made && !decision->holds ? (Dependency){0} : examine(inquiry, definition, own);
    *decision = (Decision){true, found.supplier.declaration != NULL};
    return found;
}

// A source instantiates at its end, so a definition after the include counts too.
Dependency find_completeness_dependency(const Inquiry *inquiry)
{
    UnitText *text = inquiry->text;
    const UnitFacts *facts = unit_facts(inquiry->judge, inquiry->unit);
    Dependency found = {0};
    vec_each (name, &facts->incomplete_classes) {
        const Known *definition = names_class_definition(text->names, *name, LAST_STEP);
        if (definition && !found.supplier.declaration) {
            found = check_class(inquiry, definition, NULL);
        }
    }
    vec_each (name, &facts->announced_classes) {
        const Known *definition = names_class_definition(text->names, *name, LAST_STEP);
        const UnitPiece *own = definition ? unit_text_piece(text, definition->passage) : NULL;
        if (own && !found.supplier.declaration && has_swapped_user(text, own, *name)) {
            found = check_class(inquiry, definition, own);
        }
    }
    return found;
}
