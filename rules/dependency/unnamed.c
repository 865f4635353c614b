// A declaration from outside a unit that the unit would use without naming it. There are three
// ways to meet one:
//
// - By ordinary lookup from a template's definition, for a declaration that its arguments do not
//   lead to. Then the importer's own instantiations would lose it.
// - Directly: code of the unit applies the operator, or makes the call, to the declaration's types.
// - By instantiation: a template does that to its arguments, and code of the unit gives it those
//   types. A unit instantiates at its own end. A source does at the source's, so there even a
//   later declaration counts.
//
// Nothing else is a reason: what the importer instantiates finds the importer's declarations.
#include "rules/dependency/demands.h"

static bool needs_sight(const Candidate *candidate)
{
    return is_overload(candidate->known.declaration) && !candidate->is_associated;
}

// Whether arguments may lead to it. Any class that the unit has in its namespace leads to a
// template.
static bool is_found_by_argument(const UnitText *text, const Candidate *candidate)
{
    const Declaration *declaration = candidate->known.declaration;
    return !needs_sight(candidate) ||
           (declaration->is_template &&
            vec_any(step, &text->alone->steps,
                    vec_any(each, &(*step)->referrers,
                            each->kind == REFERRER_CLASS && each->space == declaration->space)));
}

// A template can be given a pointer to a class that is only declared, but no object of it.
static bool can_pass_keys(const Demands *demands, const Node *node)
{
    const Declaration *declaration = demands->declaration;
    return (!is_overload(declaration) &&
            vec_any(type, &declaration->signature->types, type->is_pointed_to)) ||
           !vec_any(
               key, &demands->candidate->keys,
               !file_defines_type(demands->region->text->names, node->piece->passage->file, *key));
}

// Only code calls a function.
static ContactKind kind_of_instantiation(const Demands *demands, const Referrer *referrer)
{
    bool has_code = referrer->kind == REFERRER_OTHER || referrer->has_initializer;
    return referrer->kind != REFERRER_FUNCTION && (has_code || !is_overload(demands->declaration))
               ? CONTACT_IN_CONSTANT
               : CONTACT_IN_FUNCTION;
}

static void add_instantiations(ContactList *contacts, const Demands *demands)
{
    const Region *region = demands->region;
    NodeList nodes = region_nodes(region);
    vec_each (node, &nodes) {
        Contact contact = {kind_of_instantiation(demands, node->referrer)};
        UseSite use_site = {*node};
        if (is_compiled_in_unit(node->referrer) &&
            is_new_contact(contacts, region, contact.kind, node) && can_pass_keys(demands, node) &&
            has_key_types(demands, node) &&
            find_instantiation(&use_site.offset, node->referrer,
                               find_demanding_templates(demands))) {
            add_contact(contacts, region, contact, use_site);
        }
    }
}

static bool has_same_types(const Signature *left, const Signature *right)
{
    if (!left || !right || left->parameter_count != right->parameter_count ||
        left->types.count != right->types.count) {
        return false;
    }
    for (size_t index = 0; index < left->types.count; index++) {
        if (left->types.items[index].name != right->types.items[index].name) {
            return false;
        }
    }
    return true;
}

bool text_redeclares(const UnitText *text, const Declaration *declaration)
{
    names_each_own (entry, text->names, declaration->name) {
        const Declaration *other = entry->declaration;
        if (other == declaration || other->kind != declaration->kind ||
            other->space != declaration->space ||
            !has_same_types(other->signature, declaration->signature)) {
            continue;
        }
        bool defines_it = declaration->is_definition && !other->is_definition;
        if ((defines_it || other->shape == declaration->shape) && unit_text_has(text, entry)) {
            return true;
        }
    }
    return false;
}

// A specialization or a guide matters only with its template. A binding that does not find
// tuple_size quietly takes the members instead.
static bool knows_template(const UnitText *text, const Declaration *declaration)
{
    if (symbol_is(declaration->name, "tuple_size")) {
        return true;
    }
    names_each (entry, text->names, declaration->name) {
        const Declaration *primary = entry->declaration;
        bool is_qualified = declaration->owner && !declaration->is_member;
        bool is_same_scope = is_qualified || (primary->space == declaration->space &&
                                              primary->owner == declaration->owner);
        if (is_same_scope && !declaration_refines_template(primary) && unit_text_has(text, entry)) {
            return true;
        }
    }
    return false;
}

// A library that only announces one of its templates does not instantiate it.
static bool lacks_librarys_template(const UnitText *text, const NameEntry *refinement)
{
    const NameEntry *definition =
        refinement->passage->in_tree
            ? NULL
            : names_class_definition(text->names, refinement->declaration->name, LAST_STEP);
    return definition && !unit_text_has(text, definition);
}

static bool knows_keys(const UnitText *text, const Candidate *candidate)
{
    const Declaration *declaration = candidate->known.declaration;
    return (is_overload(declaration) || (knows_template(text, declaration) &&
                                         !lacks_librarys_template(text, &candidate->known))) &&
           !vec_any(key, &candidate->keys, !unit_text_knows(text, *key));
}

ContactList contacts_with_candidate(const Region *region, const Candidate *candidate)
{
    ContactList contacts = {0};
    bool has_keys = knows_keys(region->text, candidate);
    if (!has_keys && !needs_sight(candidate)) {
        return contacts;
    }

    Demands demands = demands_for(region, candidate);
    bool is_found = has_keys && is_found_by_argument(region->text, candidate);
    vec_each (node, &demands.nodes) {
        if (needs_sight(candidate) && node->referrer->is_template &&
            is_new_contact(&contacts, region, CONTACT_IN_TEMPLATE, node)) {
            add_contact(&contacts, region, (Contact){CONTACT_IN_TEMPLATE, .needs_sight = true},
                        find_dependent_demand(&demands, node));
        }
        if (has_keys && is_new_contact(&contacts, region, CONTACT_DIRECT, node)) {
            add_contact(&contacts, region, (Contact){CONTACT_DIRECT, .needs_sight = !is_found},
                        find_direct_demand(&demands, node));
        }
    }
    if (is_found) {
        add_instantiations(&contacts, &demands);
    }
    return contacts;
}
