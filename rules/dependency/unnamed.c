// A declaration from outside a unit that the unit would use without naming it. There are three
// ways to meet one:
//
// - Directly: code of the unit applies the operator, or makes the call, to the declaration's types.
// - By instantiation: a template does that to its arguments, and code of the unit gives it those
//   types. A unit instantiates at its own end. A source does at the source's, so there even a
//   later declaration counts.
// - By ordinary lookup from a template's definition, for a declaration that its arguments do not
//   lead to. Then the importer's own instantiations would lose it.
//
// Nothing else is a reason: what the importer instantiates finds the importer's declarations.
#include "rules/dependency/overloads.h"
#include "rules/dependency/search.h"

static Meeting meet_by_ordinary_lookup(const Search *search)
{
    vec_each (node, &search->nodes) {
        Meeting meeting = node->referrer->is_template && is_lost_before(search, node)
                              ? find_dependent_use(search, node)
                              : (Meeting){0};
        if (meeting.node.referrer && is_in_sight(search, node)) {
            return meeting;
        }
    }
    return (Meeting){0};
}

static Meeting meet_directly(const Search *search)
{
    vec_each (node, &search->nodes) {
        Meeting meeting =
            is_lost_before(search, node) ? find_direct_use(search, node) : (Meeting){0};
        if (meeting.node.referrer && (is_found_anyway(search, node) || is_in_sight(search, node))) {
            return meeting;
        }
    }
    return (Meeting){0};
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

// Whether the unit declares it too, perhaps with the parameters spelled otherwise.
static bool is_redeclared(const UnitText *text, const Declaration *declaration)
{
    names_each (known, text->names, declaration->name) {
        const Declaration *other = known->declaration;
        if (other == declaration || other->kind != declaration->kind ||
            other->space != declaration->space || !known->passage->in_tree ||
            !has_same_types(other->signature, declaration->signature)) {
            continue;
        }
        bool defines_it = declaration->is_definition && !other->is_definition;
        if ((defines_it || other->shape == declaration->shape) && unit_text_has(text, known)) {
            return true;
        }
    }
    return false;
}

// A declaration of the unit's own matters only if other files can know its types, or its template.
static bool may_be_out_of_order(const Candidate *candidate)
{
    if (vec_any(key, &candidate->keys,
                key->known->passage->file == candidate->known.passage->file)) {
        return false;
    }
    return candidate->has_project_key || !is_overload(candidate->known.declaration);
}

static NameSet find_neighbours(const Search *search)
{
    UnitText *text = search->text;
    NameSet names = name_set_new(text->arena);
    if (is_overload(search->declaration) && search->declaration->is_template &&
        !search->candidate->is_associated && !search->declaration->in_unnamed_namespace) {
        NodeList classes = classes_in(text, search->declaration->space);
        vec_each (node, &classes) {
            name_set_add(&names, node->referrer->name);
        }
        add_typed_names(&names, text);
    }
    return names;
}

static Meeting meet_with_key_types(Search *search, Worker *worker, const char **how)
{
    NameSet templates =
        search->own ? name_set_new(search->text->arena) : find_templates(search, worker);
    if (search->nodes.count + templates.list.count == 0) {
        return (Meeting){0};
    }

    load_key_types(search);
    search->neighbours = find_neighbours(search);

    *how = LOST;
    Meeting meeting = meet_directly(search);
    if (meeting.node.referrer) {
        return meeting;
    }
    *how = "through a template, " LOST;
    return meet_by_instantiation(search, &templates);
}

// A specialization or a guide matters only with its template. A binding that does not find
// tuple_size quietly takes the members instead.
static bool knows_template(const UnitText *text, const Declaration *declaration)
{
    if (string_equal(declaration->name->name, "tuple_size")) {
        return true;
    }
    names_each (known, text->names, declaration->name) {
        const Declaration *primary = known->declaration;
        bool is_qualified = declaration->owner && !declaration->is_member;
        bool is_same_scope = is_qualified || (primary->space == declaration->space &&
                                              primary->owner == declaration->owner);
        if (is_same_scope && !is_specialization(primary) &&
            primary->kind != DECLARES_DEDUCTION_GUIDE && unit_text_has(text, known)) {
            return true;
        }
    }
    return false;
}

static bool knows_keys(const Search *search)
{
    if (!is_overload(search->declaration) && !knows_template(search->text, search->declaration)) {
        return false;
    }
    return !vec_any(key, &search->candidate->keys, !unit_text_knows(search->text, key->known));
}

static bool needs_sight(const Search *search)
{
    return is_overload(search->declaration) && !search->candidate->is_associated;
}

static Meeting meet(Search *search, Worker *worker, const char **how)
{
    search->nodes = find_nodes(search, worker);
    *how = "in a template, which in a header unit would not see the includer's declaration of it";
    Meeting meeting = needs_sight(search) ? meet_by_ordinary_lookup(search) : (Meeting){0};
    if (meeting.node.referrer || !search->knows_keys) {
        return meeting;
    }
    return meet_with_key_types(search, worker, how);
}

// Whether the unit would meet the candidate in the worst order of includes. That does not depend on
// the source, and is nearly always false, so a thread works it out once.
static bool could_meet(Judge *judge, const Search *search)
{
    const Candidate *candidate = search->candidate;
    uint64_t keys = 0;
    vec_each (key, &candidate->keys) {
        keys = hash_combine(keys, (uintptr_t)key->known->declaration->name + key->parameter);
    }
    const uint64_t key[] = {unit_text_identity(search->text),
                            (uintptr_t)candidate->known.passage->file,
                            search->declaration->offset,
                            hash_combine(keys, (uintptr_t)search->declaration->name),
                            search->all->third_party_identity,
                            (uint64_t)(search->knows_keys | candidate->is_associated << 1 |
                                       (search->own == NULL) << 2)};
    Decision *decision = judge_decision(judge, KEY_OF(key));
    if (!decision->is_made) {
        Search worst = *search;
        worst.comes_first = true;
        const char *how = NULL;
        *decision = (Decision){true, meet(&worst, judge->worker, &how).node.referrer != NULL};
    }
    return decision->holds;
}

static bool has_unobtainable_key(const Search *search)
{
    return vec_any(key, &search->candidate->keys,
                   class_is_unobtainable(search->text->arena, search->text->names,
                                         key->known->declaration->name, search->declaration));
}

Dependency find_unnamed_dependency(Judge *judge, UnitText *text)
{
    const Candidates *all = judge_candidates(judge);
    vec_each (candidate, &all->candidates) {
        const Declaration *declaration = candidate->known.declaration;
        Search search = {text, all, candidate, declaration,
                         is_overload(declaration) && is_operator_name(declaration->name)};
        bool is_own = unit_text_has(text, &candidate->known);
        if (is_own && !may_be_out_of_order(candidate)) {
            continue;
        }

        const UnitPiece *piece = unit_text_piece(text, is_own ? candidate->known.passage : NULL);
        search.own = piece->passage ? piece : NULL;
        if (is_own ? !piece_is_displaced(piece)
                   : candidate->step >= piece->latest_before && !candidate->has_project_key) {
            continue;
        }

        search.knows_keys = knows_keys(&search);
        if (!(search.knows_keys || needs_sight(&search)) || is_redeclared(text, declaration)) {
            continue;
        }

        const char *how = NULL;
        Meeting meeting =
            could_meet(judge, &search) ? meet(&search, judge->worker, &how) : (Meeting){0};
        if (!meeting.node.referrer && search.own && search.knows_keys &&
            candidate->has_project_key && !needs_sight(&search)) {
            meeting = meet_swapped_instantiation(&search, judge->worker);
        }
        if (meeting.node.referrer && !has_unobtainable_key(&search)) {
            return dependency_at(meeting, &candidate->known, is_own ? SWAPPED : how);
        }
    }
    return (Dependency){0};
}

Meeting find_meeting_if_first(Judge *judge, UnitText *text, const Candidate *candidate,
                              const PointerMap *files)
{
    Search search = {text,
                     judge_candidates(judge),
                     candidate,
                     candidate->known.declaration,
                     .comes_first = true,
                     .files = files};
    search.knows_keys = knows_keys(&search);
    if (!search.knows_keys || is_redeclared(text, search.declaration)) {
        return (Meeting){0};
    }
    const char *how = NULL;
    return meet(&search, judge->worker, &how);
}
