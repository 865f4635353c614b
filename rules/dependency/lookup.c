// Whether one declaration of a unit would consider a candidate, and whether it would find it.
#include "rules/dependency/overloads.h"
#include "rules/dependency/search.h"

static const char COMPARISONS[] =
    "operator== operator!= operator< operator> operator<= operator>= operator<=>";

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

bool has_key_types(const Search *search, const Referrer *referrer)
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
static bool asks_for(const Search *search, const Node *node, const Mention *mention)
{
    const Referrer *referrer = node->referrer;
    const Declaration *declaration = search->declaration;
    if (mention->name != declaration->name) {
        return false;
    }
    if (declaration->kind == DECLARES_FUNCTION) {
        Use call = {mention->name, .space = referrer->space, .offset = mention->offset,
                    .call = mention->call};
        return declaration->is_specialization ||
               (mention->is_call &&
                call_may_choose(search->text, &call, node->piece->source_step, declaration) &&
                !finds_member(search, referrer, mention));
    }

    // Inside a class template, its name means the class itself.
    bool is_own_name = referrer->name == mention->name || referrer->owner == mention->name;
    return !is_own_name &&
           !(declaration->kind == DECLARES_DEDUCTION_GUIDE && mention->has_arguments);
}

static Meeting find_request(const Search *search, const Node *node)
{
    const Mention *found =
        vec_find(mention, &node->referrer->mentions, asks_for(search, node, mention));
    return found ? (Meeting){*node, found->offset} : (Meeting){0};
}

Meeting find_dependent_use(const Search *search, const Node *node)
{
    if (!search->is_operator) {
        return find_request(search, node);
    }
    const Operation *found =
        vec_find(operation, &node->referrer->operations,
                 fits(search, operation) && has_dependent_operand(search, operation));
    return found ? (Meeting){*node, found->offset} : (Meeting){0};
}

Meeting find_direct_use(const Search *search, const Node *node)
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

bool is_lost_before(const Search *search, const Node *node)
{
    if (search->comes_first) {
        return !search->files || pointer_map_find(search->files, node->piece->passage->file)->key;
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

bool is_in_sight(const Search *search, const Node *node)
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

bool is_found_anyway(const Search *search, const Node *node)
{
    if (!is_overload(search->declaration) || search->candidate->is_associated) {
        return true;
    }
    return has_in_hand(node->referrer, &search->neighbours);
}

void load_key_types(Search *search)
{
    const Candidate *candidate = search->candidate;
    search->typed = arena_array(search->text->arena, NameSet, candidate->keys.count);
    for (size_t key = 0; key < candidate->keys.count; key++) {
        search->typed[key] =
            names_with_type(search->text, candidate->keys.items[key].known->declaration->name);
    }
}

NodeList find_nodes(const Search *search, Worker *worker)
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
