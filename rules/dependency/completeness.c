// A class that a unit only declares and its includer defines. Pointers and references to it are
// the same either way, and find_needs sees code that reaches into it. This is the rest: deleting
// one, holding one in a template, getting one by value, and converting one to its base.
#include "rules/dependency/dependency.h"

enum { DEEPEST_BASE = 8 };

typedef struct {
    UnitText *text;
    const Symbol *name;
    NameSet typed;       // the names whose type has the class in it
    NodeList nodes;      // that have one of those
    NameSet holders;     // those that have it by value
    NameSet owners;      // the classes with such a member
    uint32_t defined_at; // the source's step, or 0 for the worst case
} Incomplete;

// Whether the mention is the argument of a template that needs it complete.
static bool holds_by_value(const Mention *mention, const Symbol *name)
{
    return mention->name == name && mention->holder &&
           !words_contain("shared_ptr weak_ptr reference_wrapper function",
                          symbol_text(mention->holder));
}

static bool is_holder(const Incomplete *incomplete, const Referrer *referrer)
{
    if (referrer->is_template || referrer->is_indirect) {
        return false;
    }
    if (referrer->type == incomplete->name) {
        return referrer->kind == REFERRER_PROTOTYPE;
    }
    vec_each (mention, &referrer->mentions) {
        bool is_held =
            holds_by_value(mention, incomplete->name) ||
            (mention->name == referrer->type && name_set_has(&incomplete->holders, mention->name));
        if (mention->is_in_type && is_held) {
            return true;
        }
    }
    return false;
}

static bool declares_destructor(UnitText *text, const Symbol *owner)
{
    NodeList members = nodes_about(text, owner);
    vec_each (node, &members) {
        const Referrer *member = node->referrer;
        if (member->is_destructor && member->owner == owner && !member->is_defaulted) {
            return true;
        }
    }
    return false;
}

// A class with such a member is a holder too, unless its destructor is defined elsewhere.
static void find_holders(Incomplete *incomplete)
{
    UnitText *text = incomplete->text;
    vec_each (node, &incomplete->nodes) {
        const Referrer *referrer = node->referrer;
        if (!is_holder(incomplete, referrer)) {
            continue;
        }
        name_set_add(&incomplete->holders, referrer->name);
        if (referrer->kind == REFERRER_VARIABLE &&
            name_set_add(&incomplete->owners, referrer->owner) &&
            !declares_destructor(text, referrer->owner)) {
            name_set_add(&incomplete->holders, referrer->owner);
        }
    }
}

static bool is_operation(const Operation *operation, const char *name)
{
    return string_equal(operation->name->name, name);
}

// Whether a function template of this name deletes an argument, or asks its size.
static bool probes_argument(UnitText *text, const Symbol *name)
{
    NodeList nodes = nodes_about(text, name);
    vec_each (node, &nodes) {
        if (node->referrer->name != name || !node->referrer->is_template) {
            continue;
        }
        if (vec_any(operation, &node->referrer->operations,
                    is_operation(operation, "operator delete") ||
                        is_operation(operation, "operator sizeof"))) {
            return true;
        }
    }
    return false;
}

// `return impl.get();` and `return *impl;` leave the owning pointer as it is.
static bool only_observes(const Referrer *function)
{
    bool observes = false;
    vec_each (mention, &function->mentions) {
        if (words_contain("reset move swap exchange", symbol_text(mention->name))) {
            return false;
        }
        observes |= string_equal(mention->name->name, "get");
    }
    return observes || vec_any(operation, &function->operations,
                               words_contain("operator* operator! operator== operator!=",
                                             symbol_text(operation->name)));
}

// `delete[] nodes` may free an array of pointers, which needs no definition.
static bool deletes_object(const Incomplete *incomplete, const Referrer *referrer,
                           const Operation *operation)
{
    Operand operand = operation->operands[0];
    if (!is_operation(operation, "operator delete") ||
        !operand_may_be(incomplete->text, referrer, operand, &incomplete->typed)) {
        return false;
    }

    vec_each (node, &incomplete->nodes) {
        const Referrer *variable = node->referrer;
        if (variable->points_to_pointer && variable->name == operand.name &&
            variable->owner == referrer->owner) {
            return false;
        }
    }
    return true;
}

// A constant has its answer before a later definition, in the source as in the unit.
static bool is_settled_before(const Incomplete *incomplete, const Node *node, const Symbol *probe)
{
    NameSet templates = name_set_new(incomplete->text->arena);
    name_set_add(&templates, probe);
    return node->piece->source_step < incomplete->defined_at &&
           instantiates_at_once(incomplete->text, node->referrer, &templates);
}

static Meeting find_in(const Incomplete *incomplete, const Node *node)
{
    const Referrer *referrer = node->referrer;
    bool is_special = referrer->kind == REFERRER_FUNCTION && referrer->name == referrer->owner;
    if (is_special && name_set_has(&incomplete->owners, referrer->owner)) {
        return (Meeting){*node, referrer->offset};
    }
    vec_each (operation, &referrer->operations) {
        if (deletes_object(incomplete, referrer, operation)) {
            return (Meeting){*node, operation->offset};
        }
    }

    // A data member costs nothing until it is constructed.
    if (referrer->kind == REFERRER_VARIABLE && referrer->owner && !referrer->has_initializer) {
        return (Meeting){0};
    }
    vec_each (mention, &referrer->mentions) {
        if (holds_by_value(mention, incomplete->name) ||
            (name_set_has(&incomplete->holders, mention->name) && mention->name != referrer->name &&
             !only_observes(referrer)) ||
            (mention->is_call && find_mention(referrer, &incomplete->typed) &&
             probes_argument(incomplete->text, mention->name) &&
             !is_settled_before(incomplete, node, mention->name))) {
            return (Meeting){*node, mention->offset};
        }
    }
    return (Meeting){0};
}

// The code that has the definition in only one of the source and the unit.
typedef struct {
    uint32_t first_step;  // of the source
    uint32_t defined_at;  // likewise, or 0
    const UnitPiece *own; // in which the unit has the definition itself, or NULL
} Reach;

static bool is_within(Reach reach, const UnitPiece *piece)
{
    return reach.own ? pieces_are_swapped(reach.own, piece)
                     : piece->source_step >= reach.first_step;
}

static Meeting find_need_of_definition(UnitText *text, const Symbol *name, Reach reach)
{
    Incomplete incomplete = {text,
                             name,
                             names_with_type(text, name),
                             .holders = name_set_new(text->arena),
                             .owners = name_set_new(text->arena),
                             .defined_at = reach.defined_at};
    incomplete.nodes = nodes_about_any(text, &incomplete.typed);
    find_holders(&incomplete);

    NodeList nodes = nodes_about_any(text, &incomplete.owners);
    vec_append(text->arena, &nodes, &incomplete.nodes);
    vec_each (node, &nodes) {
        Meeting meeting = is_compiled_in_unit(node->referrer) && is_within(reach, node->piece)
                              ? find_in(&incomplete, node)
                              : (Meeting){0};
        if (meeting.node.referrer) {
            return meeting;
        }
    }
    return (Meeting){0};
}

// The names that have the base for a type, and the functions that take one. If the unit has the
// derived class's definition, the names of that type are left out.
static NameSet names_wanting(UnitText *text, const Symbol *base, const NameSet *left_out)
{
    NameSet all = names_with_type(text, base);
    NameSet typed = name_set_new(text->arena);
    NameSet wanting = name_set_new(text->arena);
    vec_each (name, &all.list) {
        if (!left_out || !name_set_has(left_out, *name)) {
            name_set_add(&typed, *name);
            name_set_add(&wanting, *name);
        }
    }
    NodeList nodes = nodes_about_any(text, &typed);
    vec_each (node, &nodes) {
        const Referrer *referrer = node->referrer;
        bool is_function =
            referrer->kind == REFERRER_FUNCTION || referrer->kind == REFERRER_PROTOTYPE;
        if (is_function && find_mention(referrer, &typed)) {
            name_set_add(&wanting, referrer->name);
        }
    }
    return wanting;
}

// Code that has both the class and its base in hand.
static Meeting find_conversion(UnitText *text, const Symbol *derived, const Symbol *base,
                               Reach reach)
{
    NameSet typed = names_with_type(text, derived);
    NameSet wanting = names_wanting(text, base, reach.own ? &typed : NULL);
    NodeList nodes = nodes_about_any(text, &typed);
    vec_each (node, &nodes) {
        const Referrer *referrer = node->referrer;
        bool has_code = referrer->kind == REFERRER_FUNCTION || referrer->has_initializer;
        const Mention *mention =
            has_code && is_within(reach, node->piece) ? find_mention(referrer, &typed) : NULL;
        if (mention && find_mention(referrer, &wanting)) {
            return (Meeting){*node, mention->offset};
        }
    }
    return (Meeting){0};
}

// Many sources define one class beside one unit, so a thread remembers where there is nothing to
// find. With no `base`, the question is whether the unit needs the definition for itself.
static Meeting find_meeting(Judge *judge, UnitText *text, const Known *definition,
                            const Symbol *base)
{
    const Symbol *name = definition->declaration->name;
    const UnitPiece *own =
        unit_text_has(text, definition) ? unit_text_piece(text, definition->passage) : NULL;
    uint64_t swapped = 0;
    for (size_t index = 0; own && index < text->pieces.count; index++) {
        swapped = hash_combine(swapped + 1, pieces_are_swapped(own, &text->pieces.items[index]));
    }
    const uint64_t key[] = {unit_text_identity(text), (uintptr_t)name, (uintptr_t)base, swapped};
    Decision *decision = judge_decision(judge, KEY_OF(key));
    if (decision->is_made && !decision->holds) {
        return (Meeting){0};
    }

    Reach reach = {.own = own};
    Meeting meeting = base ? find_conversion(text, name, base, reach)
                           : find_need_of_definition(text, name, reach);
    *decision = (Decision){true, meeting.node.referrer != NULL};
    if (base && meeting.node.referrer) {
        reach.first_step = names_step(text->names, definition->passage) + 1;
        return find_conversion(text, name, base, reach);
    }
    if (!own && meeting.node.referrer) {
        reach.defined_at = names_step(text->names, definition->passage);
        return find_need_of_definition(text, name, reach);
    }
    return meeting;
}

// `ancestor` is `derived`, or one of its bases.
static Meeting find_conversion_to_bases(Judge *judge, UnitText *text, const Known *derived,
                                        const Known *ancestor, unsigned depth)
{
    const Signature *bases = ancestor->declaration->signature;
    for (size_t index = 0; bases && depth < DEEPEST_BASE && index < bases->types.count; index++) {
        const Known *base = resolve_type(text->names, ancestor, &bases->types.items[index]);
        if (!base || base->declaration->name == derived->declaration->name) {
            continue;
        }

        const Symbol *name = base->declaration->name;
        Meeting meeting =
            unit_text_knows(text, base) ? find_meeting(judge, text, derived, name) : (Meeting){0};
        const Known *definition = names_class_definition(text->names, name, LAST_STEP);
        if (!meeting.node.referrer && definition) {
            meeting = find_conversion_to_bases(judge, text, derived, definition, depth + 1);
        }
        if (meeting.node.referrer) {
            return meeting;
        }
    }
    return (Meeting){0};
}

// Whether code that the source reads on the other side of the definition names the class.
static bool has_swapped_user(UnitText *text, const Known *definition)
{
    const UnitPiece *own = unit_text_piece(text, definition->passage);
    NodeList nodes =
        piece_is_displaced(own) ? nodes_about(text, definition->declaration->name) : (NodeList){0};
    return vec_any(node, &nodes,
                   pieces_are_swapped(own, node->piece) &&
                       node->referrer->name != definition->declaration->name);
}

static Dependency find_swapped_definition(Judge *judge, const Unit *unit, UnitText *text)
{
    const UnitFacts *facts = unit_facts(judge, unit);
    vec_each (name, &facts->announced_classes) {
        const Known *definition = names_class_definition(text->names, *name, LAST_STEP);
        if (!definition || !has_swapped_user(text, definition)) {
            continue;
        }
        Meeting meeting = find_meeting(judge, text, definition, NULL);
        if (!meeting.node.referrer) {
            meeting = find_conversion_to_bases(judge, text, definition, definition, 0);
        }
        if (meeting.node.referrer) {
            return dependency_at(meeting, definition, SWAPPED);
        }
    }
    return (Dependency){0};
}

// A source instantiates at its end, so a definition after the include counts too.
Dependency find_completeness_dependency(Judge *judge, const Unit *unit, UnitText *text)
{
    const UnitFacts *facts = unit_facts(judge, unit);
    vec_each (name, &facts->incomplete_classes) {
        const Known *definition = names_class_definition(text->names, *name, LAST_STEP);
        if (!definition) {
            continue;
        }

        Meeting need = find_meeting(judge, text, definition, NULL);
        if (need.node.referrer) {
            return dependency_at(need, definition, "whose definition only its includer supplies");
        }
        Meeting conversion = find_conversion_to_bases(judge, text, definition, definition, 0);
        if (conversion.node.referrer) {
            return dependency_at(conversion, definition,
                                 "whose bases only its includer's definition tells");
        }
    }
    return find_swapped_definition(judge, unit, text);
}
