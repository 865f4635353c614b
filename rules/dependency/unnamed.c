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
#include "rules/dependency/customization.h"
#include "rules/dependency/dependency.h"

static const char COMPARISONS[] =
    "operator== operator!= operator< operator> operator<= operator>= operator<=>";

typedef struct {
    UnitText *text;
    const Candidates *all;
    const Candidate *candidate;
    const Declaration *declaration;
    bool is_operator;
    const UnitPiece *own; // in which the unit has the candidate itself, or NULL
    bool knows_keys;      // the unit has the candidate's key types, and its template
    bool comes_first;     // it counts as declared before all of the text, and in sight there
    NodeList nodes;       // that could ask for the candidate
    NameSet *typed;       // for each key type, the names that have it
    NameSet neighbours;   // those that have a class of its namespace, if it takes any type
} Search;

// Whether `written` can call the operator `declared`, itself or rewritten ([over.match.oper]).
static bool may_call(const Symbol *written, const Symbol *declared)
{
    if (written == declared) {
        return true;
    }
    if (string_equal(declared->name, "operator==")) {
        return string_equal(written->name, "operator!=");
    }
    return string_equal(declared->name, "operator<=>") &&
           words_contain("operator< operator> operator<= operator>=", symbol_text(written));
}

static bool is_comparison(const Symbol *name)
{
    return words_contain("operator== operator< operator<=>", symbol_text(name));
}

static bool fits(const Search *search, const Operation *operation)
{
    return may_call(operation->name, search->declaration->name) &&
           (operation->operand_count == 0 ||
            operation->operand_count == search->declaration->signature->parameter_count);
}

// Whether the candidate could take this operand for the parameter that has the key.
static bool stands_for(const Search *search, const KeyType *key, size_t operand)
{
    const char *name = search->declaration->name->name;
    return key->parameter == operand || string_equal(name, "operator==") ||
           string_equal(name, "operator<=>");
}

static bool has_dependent_operand(const Search *search, const Operation *operation)
{
    for (size_t index = 0; index < operation->operand_count; index++) {
        bool has_key = search->candidate->keys.count == 0 ||
                       vec_any(key, &search->candidate->keys, stands_for(search, key, index));
        if (has_key && operand_kind(search->text, operation->operands[index]) == OPERAND_UNKNOWN) {
            return true;
        }
    }
    return operation->operand_count == 0;
}

// One operand with a key type is enough, since the other may be converted.
static bool has_key_operand(const Search *search, const Referrer *referrer,
                            const Operation *operation)
{
    const Candidate *candidate = search->candidate;
    for (size_t index = 0; index < operation->operand_count; index++) {
        Operand operand = operation->operands[index];
        OperandKind kind = operand_kind(search->text, operand);
        if (kind == OPERAND_BUILTIN || (kind == OPERAND_UNKNOWN && referrer->is_template)) {
            continue;
        }
        bool may_match = candidate->keys.count == 0;
        for (size_t key = 0; key < candidate->keys.count; key++) {
            may_match |= stands_for(search, &candidate->keys.items[key], index) &&
                         operand_may_be(search->text, referrer, operand, &search->typed[key]);
        }
        if (may_match) {
            return true;
        }
    }
    return operation->operand_count == 0;
}

// A defaulted comparison applies the operator to each member of its class.
static bool compares_key_member(const Search *search, const Referrer *referrer)
{
    if (!referrer->is_defaulted || !referrer->owner || !is_comparison(referrer->name) ||
        !is_comparison(search->declaration->name) || search->candidate->keys.count == 0) {
        return false;
    }
    NodeList members = nodes_about(search->text, referrer->owner);
    vec_each (node, &members) {
        const Referrer *member = node->referrer;
        bool is_part = member->kind == REFERRER_CLASS
                           ? member->name == referrer->owner
                           : member->kind == REFERRER_VARIABLE && member->owner == referrer->owner;
        if (is_part && find_mention(member, &search->typed[0])) {
            return true;
        }
    }
    return false;
}

static bool has_key_types(const Search *search, const Referrer *referrer)
{
    for (size_t key = 0; key < search->candidate->keys.count; key++) {
        if (!has_in_hand(referrer, &search->typed[key])) {
            return false;
        }
    }
    return true;
}

// A call that finds a member of its class looks no further ([basic.lookup.argdep]).
static bool finds_member(const Search *search, const Referrer *referrer, const Mention *mention)
{
    names_each (known, search->text->names, mention->name) {
        const Declaration *other = known->declaration;
        if (other->is_member && other->kind == DECLARES_FUNCTION &&
            other->owner == referrer->owner && other->space == referrer->space &&
            unit_text_has(search->text, known)) {
            return !mention->skips_members;
        }
    }
    return false;
}

// Whether the mention makes the compiler consider the candidate, which is no operator.
static bool asks_for(const Search *search, const Referrer *referrer, const Mention *mention)
{
    const Declaration *declaration = search->declaration;
    if (mention->name != declaration->name) {
        return false;
    }
    if (declaration->kind == DECLARES_FUNCTION) {
        return declaration->is_specialization ||
               (mention->is_call && !finds_member(search, referrer, mention));
    }

    // Inside a class template, its name means the class itself.
    bool is_own_name = referrer->name == mention->name || referrer->owner == mention->name;
    return !is_own_name &&
           !(declaration->kind == DECLARES_DEDUCTION_GUIDE && mention->has_arguments);
}

static Meeting find_request(const Search *search, const Node *node)
{
    const Mention *found =
        vec_find(mention, &node->referrer->mentions, asks_for(search, node->referrer, mention));
    return found ? (Meeting){*node, found->offset} : (Meeting){0};
}

// Where a template considers the candidate for types that its arguments decide.
static Meeting find_dependent_use(const Search *search, const Node *node)
{
    if (!search->is_operator) {
        return find_request(search, node);
    }
    const Operation *found =
        vec_find(operation, &node->referrer->operations,
                 fits(search, operation) && has_dependent_operand(search, operation));
    return found ? (Meeting){*node, found->offset} : (Meeting){0};
}

static Meeting find_direct_use(const Search *search, const Node *node)
{
    const Referrer *referrer = node->referrer;
    if (search->is_operator && compares_key_member(search, referrer)) {
        return (Meeting){*node, referrer->offset};
    }
    if (!has_key_types(search, referrer)) {
        return (Meeting){0};
    }
    if (!search->is_operator) {
        bool is_resolved_now = !referrer->is_template && referrer->kind != REFERRER_PROTOTYPE;
        return is_resolved_now ? find_request(search, node) : (Meeting){0};
    }
    const Operation *found = vec_find(
        each, &referrer->operations, fits(search, each) && has_key_operand(search, referrer, each));
    return found ? (Meeting){*node, found->offset} : (Meeting){0};
}

// Code that stands on both sides of a type's declaration does not know that type.
static bool has_keys_either_way(const Search *search, const Node *node)
{
    return !vec_any(
        key, &search->candidate->keys,
        pieces_are_swapped(unit_text_piece(search->text, key->known->passage), node->piece));
}

// Whether only one of the source and the unit has the candidate before the node.
static bool is_lost_before(const Search *search, const Node *node)
{
    if (search->comes_first) {
        return true;
    }
    if (search->own) {
        return pieces_are_swapped(search->own, node->piece) && has_keys_either_way(search, node);
    }
    return search->candidate->step < node->piece->source_step &&
           node->piece->source_step != NO_STEP;
}

static bool is_brought_in(const Search *search)
{
    return vec_any(node, &search->nodes,
                   vec_any(mention, &node->referrer->mentions,
                           mention->is_brought_in && mention->name == search->declaration->name));
}

// Whether an inner scope has the name, where ordinary lookup stops. For operators it skips classes.
static bool is_hidden(const Search *search, const Node *node)
{
    const Names *names = search->text->names;
    const Referrer *referrer = node->referrer;
    names_each (known, names, search->declaration->name) {
        const Declaration *other = known->declaration;
        uint32_t step = names_step(names, known->passage);
        bool precedes = step < node->piece->source_step ||
                        (step == node->piece->source_step && other->offset <= referrer->offset);
        bool hides = other->is_member
                         ? !search->is_operator && other->owner == referrer->owner
                         : precedes && !other->is_friend && !other->owner &&
                               scope_encloses(other->space, referrer->space) &&
                               known_depth(known) > known_depth(&search->candidate->known);
        if (hides) {
            return !is_brought_in(search);
        }
    }
    return false;
}

static bool is_in_sight(const Search *search, const Node *node)
{
    Use use = {search->declaration->name, .space = node->referrer->space};
    if (search->comes_first) {
        return true;
    }
    uint32_t step = MAX(node->piece->source_step, search->candidate->step);
    return names_sees(search->text->names, &use, &search->candidate->known,
                      search->own ? step : node->piece->source_step) &&
           !is_hidden(search, node);
}

static bool is_overload(const Declaration *declaration)
{
    return declaration->kind == DECLARES_FUNCTION && !declaration->is_specialization;
}

// Whether the candidate is found from a node that ordinary lookup does not show it to.
static bool is_found_anyway(const Search *search, const Node *node)
{
    if (!is_overload(search->declaration) || search->candidate->is_associated) {
        return true;
    }
    return has_in_hand(node->referrer, &search->neighbours);
}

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

// Whether a library's template of this name could use the candidate. A third party's may use what
// its library spells. The standard's may use any specialization that is no known point.
static bool library_may_use(const Search *search, const Symbol *name, bool is_listed)
{
    const Declaration *declaration = search->declaration;
    if (name_set_has(&search->all->third_party_templates, name)) {
        return search->is_operator ||
               name_set_has(&search->all->third_party_names, declaration->name);
    }

    bool is_in_std = scope_is_library(declaration->space) ||
                     (declaration->owner && string_equal(declaration->owner->name, "std"));
    return !is_listed && is_in_std && is_specialization(declaration);
}

static void add_library_templates(NameSet *templates, const Search *search, Worker *worker)
{
    const char *users = customization_users(search->declaration->name);
    Text user;
    for (Text rest = text_of(users ? users : ""); text_split(&user, &rest, ' ');) {
        name_set_add(templates, worker_intern(worker, user));
    }
    if (search->all->third_party_names.list.count == 0 &&
        !library_may_use(search, NULL, users != NULL)) {
        return;
    }

    NodeList nodes = all_nodes(search->text);
    NameSet declared = name_set_new(templates->arena);
    vec_each (node, &nodes) {
        name_set_add(&declared, node->referrer->name);
    }
    vec_each (node, &nodes) {
        vec_each (mention, &node->referrer->mentions) {
            if (!name_set_has(&declared, mention->name) &&
                library_may_use(search, mention->name, users != NULL)) {
                name_set_add(templates, mention->name);
            }
        }
    }
}

// The templates, of the unit or of a library, whose instantiation considers the candidate.
static NameSet find_templates(const Search *search, Worker *worker)
{
    NameSet templates = name_set_new(search->text->arena);
    add_library_templates(&templates, search, worker);
    vec_each (node, &search->nodes) {
        if (node->referrer->is_template && find_dependent_use(search, node).node.referrer) {
            add_template(&templates, node->referrer);
        }
    }
    add_instantiators(&templates, search->text);
    return templates;
}

// Where the unit instantiates one of them. A later candidate counts only for the project's types.
static Meeting meet_by_instantiation(const Search *search, const NameSet *templates)
{
    NodeList nodes = nodes_about_any(search->text, templates);
    vec_each (node, &nodes) {
        Meeting meeting = {*node};
        if (is_compiled_in_unit(node->referrer) && has_key_types(search, node->referrer) &&
            (search->candidate->has_project_key || is_lost_before(search, node)) &&
            is_found_anyway(search, node) &&
            find_instantiation(&meeting.offset, node->referrer, templates)) {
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
        !search->candidate->is_associated) {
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
    const Candidate *candidate = search->candidate;
    NameSet templates =
        search->own ? name_set_new(search->text->arena) : find_templates(search, worker);
    if (search->nodes.count + templates.list.count == 0) {
        return (Meeting){0};
    }

    search->typed = arena_array(search->text->arena, NameSet, candidate->keys.count);
    for (size_t key = 0; key < candidate->keys.count; key++) {
        search->typed[key] =
            names_with_type(search->text, candidate->keys.items[key].known->declaration->name);
    }

    search->neighbours = find_neighbours(search);

    *how = "and a header unit would not see the includer's declaration of it";
    Meeting meeting = meet_directly(search);
    if (meeting.node.referrer) {
        return meeting;
    }
    *how = "through a template, and a header unit would not see the includer's declaration of it";
    return meet_by_instantiation(search, &templates);
}

// A specialization or a guide matters only with its template.
static bool knows_template(const UnitText *text, const Declaration *declaration)
{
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

// The nodes that could ask for the candidate; for a comparison, those of any other too.
static NodeList find_nodes(const Search *search, Worker *worker)
{
    NameSet names = name_set_new(search->text->arena);
    name_set_add(&names, search->declaration->name);
    Text name;
    Text rest = text_of(is_comparison(search->declaration->name) ? COMPARISONS : "");
    while (text_split(&name, &rest, ' ')) {
        name_set_add(&names, worker_intern(worker, name));
    }
    return nodes_about_any(search->text, &names);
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
        if (!(search.knows_keys || needs_sight(&search)) || is_redeclared(text, declaration) ||
            !could_meet(judge, &search)) {
            continue;
        }

        const char *how = NULL;
        Meeting meeting = meet(&search, judge->worker, &how);
        if (meeting.node.referrer) {
            return dependency_at(meeting, &candidate->known, is_own ? SWAPPED : how);
        }
    }
    return (Dependency){0};
}

Meeting find_meeting_if_first(Judge *judge, UnitText *text, const Candidate *candidate)
{
    Search search = {text, judge_candidates(judge), candidate, candidate->known.declaration,
                     .comes_first = true};
    search.knows_keys = knows_keys(&search);
    if (!search.knows_keys || is_redeclared(text, search.declaration)) {
        return (Meeting){0};
    }
    const char *how = NULL;
    return meet(&search, judge->worker, &how);
}
