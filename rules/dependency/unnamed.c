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
#include "rules/dependency/dependency.h"

// One candidate, held against one unit's text.
typedef struct {
    const Inquiry *inquiry;
    const Candidate *candidate;
    const UnitPiece *own;    // in which the unit has the candidate itself, or NULL
    bool knows_keys;         // the unit has the candidate's key types, and its template
    bool comes_first;        // it counts as declared before all of the text, and in sight there
    const PointerMap *files; // with `comes_first`: only for these, unless it is NULL
} Contest;

// Whether only one of the source and the unit has the candidate before the node. Code that also
// changes sides with a key type does not know that type.
static bool is_lost_before(const Contest *contest, const Node *node)
{
    const Candidate *candidate = contest->candidate;
    if (contest->comes_first) {
        return !contest->files || pointer_map_find(contest->files, node->piece->passage->file)->key;
    }
    if (!contest->own) {
        return candidate->step < node->piece->source_step && node->piece->source_step != NO_STEP;
    }
    UnitText *text = contest->inquiry->text;
    return pieces_are_swapped(contest->own, node->piece) &&
           !vec_any(key, &candidate->keys,
                    pieces_are_swapped(unit_text_piece(text, (*key)->passage), node->piece));
}

static bool needs_sight(const Candidate *candidate)
{
    return is_overload(candidate->known.declaration) && !candidate->is_associated;
}

// A scope between the two may hide the candidate, so only their own namespace is evidence.
static bool is_in_sight(const Contest *contest, const Node *node)
{
    const Known *known = &contest->candidate->known;
    const Referrer *referrer = node->referrer;
    if (contest->inquiry->wants_evidence) {
        return referrer->space == known->declaration->space;
    }
    Use use = {known->declaration->name, .space = referrer->space};
    return contest->comes_first ||
           names_sees(contest->inquiry->text->names, &use, known, LAST_STEP);
}

static Meeting meet_by_ordinary_lookup(const Contest *contest, const Demands *demands)
{
    vec_each (node, &demands->nodes) {
        Meeting meeting = node->referrer->is_template && is_lost_before(contest, node)
                              ? find_dependent_demand(demands, node)
                              : (Meeting){0};
        if (meeting.node.referrer && is_in_sight(contest, node)) {
            return meeting;
        }
    }
    return (Meeting){0};
}

// Whether arguments may lead to it. Any class that the unit has in its namespace leads to a
// template.
static bool is_found_by_argument(const Contest *contest)
{
    const Declaration *declaration = contest->candidate->known.declaration;
    if (!needs_sight(contest->candidate)) {
        return true;
    }
    return declaration->is_template && !contest->inquiry->wants_evidence &&
           vec_any(step, &contest->inquiry->text->alone->steps,
                   vec_any(each, &(*step)->referrers,
                           each->kind == REFERRER_CLASS && each->space == declaration->space));
}

static Meeting meet_directly(const Contest *contest, const Demands *demands)
{
    vec_each (node, &demands->nodes) {
        Meeting meeting =
            is_lost_before(contest, node) ? find_direct_demand(demands, node) : (Meeting){0};
        if (meeting.node.referrer &&
            (is_found_by_argument(contest) || is_in_sight(contest, node))) {
            return meeting;
        }
    }
    return (Meeting){0};
}

// A constant is evaluated where it stands, so it is no evidence for a later candidate.
static bool counts_at_end(const Contest *contest, const Referrer *referrer)
{
    return !contest->comes_first && !contest->own && contest->candidate->has_project_key &&
           !(contest->inquiry->wants_evidence && referrer->is_constexpr);
}

// A template can be given a pointer to a class that is only declared, but no object of it.
static bool can_pass_keys(const Contest *contest, const Node *node)
{
    const Candidate *candidate = contest->candidate;
    const Declaration *declaration = candidate->known.declaration;
    return (!is_overload(declaration) &&
            vec_any(type, &declaration->signature->types, type->is_pointed_to)) ||
           !vec_any(
               key, &candidate->keys,
               !file_defines_type(contest->inquiry->text->names, node->piece->passage->file, *key));
}

// The end of the unit has the unit's own candidate, so only a constant can miss that. Only code
// calls a function.
static bool may_instantiate(const Contest *contest, const Demands *demands, const Node *node)
{
    const Referrer *referrer = node->referrer;
    bool has_code = referrer->kind == REFERRER_FUNCTION || referrer->kind == REFERRER_OTHER ||
                    referrer->has_initializer;
    return is_compiled_in_unit(referrer) &&
           (!contest->own || (referrer->kind != REFERRER_FUNCTION &&
                              (has_code || !is_overload(demands->declaration)))) &&
           (is_lost_before(contest, node) || counts_at_end(contest, referrer)) &&
           can_pass_keys(contest, node) && has_key_types(demands, node);
}

static Meeting meet_by_instantiation(const Contest *contest, const Demands *demands)
{
    const Inquiry *inquiry = contest->inquiry;
    const Candidate *candidate = contest->candidate;
    if ((contest->own && (inquiry->wants_evidence || !candidate->has_project_key)) ||
        !is_found_by_argument(contest)) {
        return (Meeting){0};
    }

    NodeList nodes =
        candidate->keys.count > 0
            ? nodes_about_any(
                  inquiry->text,
                  names_with_type(inquiry->text, candidate->keys.items[0]->declaration->name))
            : all_nodes(inquiry->text);
    vec_each (node, &nodes) {
        Meeting meeting = {*node};
        if (may_instantiate(contest, demands, node) &&
            find_instantiation(&meeting.offset, node->referrer,
                               find_demanding_templates(demands))) {
            return meeting;
        }
    }
    return (Meeting){0};
}

static Meeting meet(const Contest *contest, const char **how)
{
    const Inquiry *inquiry = contest->inquiry;
    Demands demands = demands_for(inquiry, contest->candidate);
    *how = "in a template, which in a header unit would not see the includer's declaration of it";
    Meeting meeting =
        needs_sight(contest->candidate) ? meet_by_ordinary_lookup(contest, &demands) : (Meeting){0};
    if (meeting.node.referrer || !contest->knows_keys) {
        return meeting;
    }

    *how = LOST;
    meeting = meet_directly(contest, &demands);
    if (meeting.node.referrer) {
        return meeting;
    }
    *how = "through a template, " LOST;
    return meet_by_instantiation(contest, &demands);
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
    names_each_own (known, text->names, declaration->name) {
        const Declaration *other = known->declaration;
        if (other == declaration || other->kind != declaration->kind ||
            other->space != declaration->space ||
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
    if (vec_any(key, &candidate->keys, (*key)->passage->file == candidate->known.passage->file)) {
        return false;
    }
    return candidate->has_project_key || !is_overload(candidate->known.declaration);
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
        if (is_same_scope && !declaration_refines_template(primary) && unit_text_has(text, known)) {
            return true;
        }
    }
    return false;
}

// A library that only announces one of its templates does not instantiate it.
static bool lacks_librarys_template(const UnitText *text, const Known *refinement)
{
    const Known *definition =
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

// Whether the unit would meet the candidate in the worst order of includes. That does not depend on
// the source, and is nearly always false, so a thread works it out once.
static bool could_meet(const Contest *contest)
{
    Inquiry inquiry = *contest->inquiry;
    inquiry.wants_evidence = false;
    const Candidate *candidate = contest->candidate;
    uint64_t keys = 0;
    vec_each (key, &candidate->keys) {
        keys = hash_combine(keys, (uintptr_t)(*key)->declaration->name);
    }
    const uint64_t key[] = {unit_text_identity(inquiry.text),
                            (uintptr_t)candidate->known.passage->file,
                            candidate->known.declaration->offset,
                            hash_combine(keys, (uintptr_t)candidate->known.declaration->name),
                            judge_candidates(inquiry.judge)->third_party_identity,
                            (uint64_t)(contest->knows_keys | candidate->is_associated << 1)};
    Decision *decision = judge_decision(inquiry.judge, KEY_OF(key));
    if (!decision->is_made) {
        Contest worst = {&inquiry, candidate, .knows_keys = contest->knows_keys,
                         .comes_first = true};
        const char *how = NULL;
        *decision = (Decision){true, meet(&worst, &how).node.referrer != NULL};
    }
    return decision->holds;
}

// Whether the source and the unit can differ in what sees the candidate. If the unit has it too,
// `own` takes its piece.
static bool may_differ(const UnitPiece **own, UnitText *text, const Candidate *candidate)
{
    if (!unit_text_has(text, &candidate->known)) {
        bool is_earlier = candidate->step < unit_text_piece(text, NULL)->latest_before;
        return is_earlier || candidate->has_project_key;
    }
    if (!may_be_out_of_order(candidate)) {
        return false;
    }
    *own = unit_text_piece(text, candidate->known.passage);
    return piece_is_displaced(*own);
}

// Code seldom has an object of a class that nothing defines, and none of a library's trap for
// overload resolution.
static bool has_undefined_key(const Names *names, const Candidate *candidate)
{
    return vec_any(key, &candidate->keys,
                   (*key)->declaration->kind == DECLARES_INCOMPLETE_TYPE &&
                       !names_class_definition(names, (*key)->declaration->name, LAST_STEP));
}

Dependency find_unnamed_dependency(const Inquiry *inquiry)
{
    UnitText *text = inquiry->text;
    vec_each (candidate, &judge_candidates(inquiry->judge)->candidates) {
        Contest contest = {inquiry, candidate};
        if (!may_differ(&contest.own, text, candidate) ||
            (inquiry->wants_evidence && has_undefined_key(text->names, candidate))) {
            continue;
        }

        contest.knows_keys = knows_keys(text, candidate);
        if (!(contest.knows_keys || needs_sight(candidate)) ||
            is_redeclared(text, candidate->known.declaration) || !could_meet(&contest)) {
            continue;
        }

        const char *how = NULL;
        Meeting meeting = meet(&contest, &how);
        if (meeting.node.referrer) {
            return dependency_at(meeting, &candidate->known, contest.own ? SWAPPED : how);
        }
    }
    return (Dependency){0};
}

Meeting find_meeting_if_first(const Inquiry *inquiry, const Candidate *candidate,
                              const PointerMap *files)
{
    Contest contest = {inquiry, candidate, .knows_keys = knows_keys(inquiry->text, candidate),
                       .comes_first = true, .files = files};
    const char *how = NULL;
    return contest.knows_keys && !is_redeclared(inquiry->text, candidate->known.declaration)
               ? meet(&contest, &how)
               : (Meeting){0};
}
