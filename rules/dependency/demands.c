#include "rules/dependency/demands.h"

#include "rules/lookup/customization.h"

// Each may be rewritten into another ([over.match.oper]).
static const char *kin_of(const Symbol *name)
{
    if (string_equal(name->name, "operator==")) {
        return "operator== operator!=";
    }
    return string_equal(name->name, "operator<=>")
               ? "operator<=> operator< operator> operator<= operator>="
               : name->name;
}

static bool is_comparison(const Symbol *name)
{
    return name && symbol_is_one_of(name, "operator== operator< operator<=>");
}

static void add_words(NameSet *names, RuleContext *context, const char *words)
{
    Text word;
    for (Text rest = text_of(words ? words : ""); text_split(&word, &rest, ' ');) {
        name_set_add(names, worker_intern(context->worker, word));
    }
}

Demands demands_for(const Region *region, const Candidate *candidate)
{
    const Declaration *declaration = candidate->known.declaration;
    NameSet names = name_set_new(region->text->arena);
    name_set_add(&names, declaration->name);
    if (is_comparison(declaration->name)) {
        add_words(&names, region->context, kin_of(declaration->name));
        add_words(&names, region->context, "operator== operator<=>");
    }
    return (Demands){region, candidate, declaration,
                     is_overload(declaration) && is_operator_name(declaration->name),
                     nodes_about_any(region->text, &names)};
}

// The type itself, or something that the node's file has declared with it.
static bool names_object_of(UnitText *text, const Node *node, const Symbol *type)
{
    NodeList holders = nodes_about(text, type);
    return vec_any(mention, &node->referrer->mentions,
                   mention->name == type ||
                       vec_any(holder, &holders,
                               holder->referrer->name == mention->name &&
                                   holder->referrer->type == type &&
                                   names_file_reaches(text->names, node->piece->passage->file,
                                                      holder->piece->passage->file)));
}

bool has_key_types(const Demands *demands, const Node *node)
{
    UnitText *text = demands->region->text;
    vec_each (key, &demands->candidate->keys) {
        const Symbol *type = (*key)->declaration->name;
        if (!(file_defines_type(text->names, node->piece->passage->file, *key) ||
              names_object_of(text, node, type)) ||
            !has_in_hand(node->referrer, names_with_type(text, type))) {
            return false;
        }
    }
    return true;
}

static bool fits(const Demands *demands, const Operation *operation)
{
    const Declaration *declaration = demands->declaration;
    bool is_same = operation->name == declaration->name ||
                   words_contain(kin_of(declaration->name), symbol_text(operation->name));
    return is_same && (operation->operand_count == 0 ||
                       operation->operand_count == declaration->signature->parameter_count);
}

static bool has_dependent_operand(const Demands *demands, const Operation *operation)
{
    for (size_t index = 0; index < operation->operand_count; index++) {
        if (operand_kind(demands->region->text, operation->operands[index]) == OPERAND_UNKNOWN) {
            return true;
        }
    }
    return operation->operand_count == 0;
}

// One operand with a key type is enough, since the other may be converted. `Box &box` has none.
static bool has_key_operand(const Demands *demands, const Referrer *referrer,
                            const Operation *operation)
{
    UnitText *text = demands->region->text;
    const Candidate *candidate = demands->candidate;
    for (size_t index = 0; index < operation->operand_count; index++) {
        Operand operand = operation->operands[index];
        OperandKind kind = operand_kind(text, operand);
        bool is_declarator = index == 0 && operand.name && !operand.is_type &&
                             symbol_is_one_of(operation->name, "operator& operator* operator&&") &&
                             names_class_definition(text->names, operand.name, LAST_STEP);
        if (is_declarator) {
            return false;
        }
        if (kind == OPERAND_BUILTIN || (kind == OPERAND_UNKNOWN && referrer->is_template)) {
            continue;
        }
        if (candidate->keys.count == 0 ||
            vec_any(key, &candidate->keys,
                    operand_may_be(text, referrer, operand,
                                   names_with_type(text, (*key)->declaration->name)))) {
            return true;
        }
    }
    return operation->operand_count == 0;
}

// A call in a class may well find a member, and then looks no further.
static bool asks_for(const Demands *demands, const Referrer *referrer, const Mention *mention)
{
    const Declaration *declaration = demands->declaration;
    if (mention->name != declaration->name) {
        return false;
    }
    if (declaration->kind == DECLARES_FUNCTION) {
        return declaration->is_specialization ||
               (mention->is_call && (mention->is_brought_in ||
                                     !names_find_member(demands->region->text->names, mention->name,
                                                        referrer->owner, referrer->space)));
    }

    // Inside a class template, its name means the class itself.
    bool is_own_name = referrer->name == mention->name || referrer->owner == mention->name;
    return !is_own_name &&
           !(declaration->kind == DECLARES_DEDUCTION_GUIDE && mention->has_arguments);
}

static UseSite find_mentioned(const Demands *demands, const Node *node)
{
    const Referrer *referrer = node->referrer;
    const Mention *found = vec_find(each, &referrer->mentions, asks_for(demands, referrer, each));
    return found ? (UseSite){*node, found->offset} : (UseSite){0};
}

UseSite find_dependent_demand(const Demands *demands, const Node *node)
{
    if (!demands->is_operator) {
        return find_mentioned(demands, node);
    }
    const Operation *found = vec_find(each, &node->referrer->operations,
                                      fits(demands, each) && has_dependent_operand(demands, each));
    return found ? (UseSite){*node, found->offset} : (UseSite){0};
}

// A defaulted comparison applies the operator to each member of its class.
static bool compares_members(const Demands *demands, const Referrer *referrer)
{
    if (!referrer->is_defaulted || !is_comparison(referrer->name) || !referrer->owner ||
        !is_comparison(demands->declaration->name) || demands->candidate->keys.count == 0) {
        return false;
    }
    NodeList members = nodes_about(demands->region->text, referrer->owner);
    return vec_any(node, &members,
                   node->referrer->kind != REFERRER_FUNCTION &&
                       node->referrer->kind != REFERRER_PROTOTYPE && has_key_types(demands, node));
}

UseSite find_direct_demand(const Demands *demands, const Node *node)
{
    const Referrer *referrer = node->referrer;
    if (compares_members(demands, referrer)) {
        return (UseSite){*node, referrer->offset};
    }
    if (!demands->is_operator) {
        bool is_resolved_now = !referrer->is_template && referrer->kind != REFERRER_PROTOTYPE;
        UseSite use_site = is_resolved_now ? find_mentioned(demands, node) : (UseSite){0};
        return use_site.node.referrer && has_key_types(demands, node) ? use_site : (UseSite){0};
    }
    const Operation *found = vec_find(each, &referrer->operations, fits(demands, each));
    found = found && has_key_types(demands, node)
                ? vec_find(each, &referrer->operations,
                           fits(demands, each) && has_key_operand(demands, referrer, each))
                : NULL;
    return found ? (UseSite){*node, found->offset} : (UseSite){0};
}

// Whether a library's template of this name could use the candidate. A third party's may use what
// its library spells, or calls. The standard's may use any specialization that is no known point.
static bool library_may_use(const Demands *demands, const Symbol *name, bool is_listed)
{
    const Candidates *all = context_candidates(demands->region->context);
    const Declaration *declaration = demands->declaration;
    if (name_set_has(&all->third_party_templates, name)) {
        bool must_be_called = is_overload(declaration) && !is_listed;
        return demands->is_operator ||
               name_set_has(must_be_called ? &all->third_party_callees : &all->third_party_names,
                            declaration->name);
    }

    bool is_in_std = scope_is_library(declaration->space) ||
                     (declaration->owner && string_equal(declaration->owner->name, "std"));
    return !is_listed && is_in_std && is_specialization(declaration);
}

static void add_library_templates(NameSet *templates, const Demands *demands)
{
    RuleContext *context = demands->region->context;
    const char *users = customization_users(demands->declaration);
    add_words(templates, context, users);
    if (context_candidates(context)->third_party_names.list.count == 0 &&
        !library_may_use(demands, NULL, users != NULL)) {
        return;
    }

    const NameSet *foreign = foreign_names(demands->region->text);
    vec_each (name, &foreign->list) {
        if (library_may_use(demands, *name, users != NULL)) {
            name_set_add(templates, *name);
        }
    }
}

// It is the same for all the overloads of a name that have as many parameters.
const NameSet *find_demanding_templates(const Demands *demands)
{
    UnitText *text = demands->region->text;
    const Declaration *declaration = demands->declaration;
    const uintptr_t key[] = {
        (uintptr_t)declaration->name,   (uintptr_t)declaration->space,
        (uintptr_t)declaration->owner,  declaration->kind,
        declaration->is_specialization, declaration->signature->parameter_count};
    NameSet *templates = map_value(&text->demanders, text->arena, KEY_OF(key), sizeof(NameSet));
    if (templates->arena) {
        return templates;
    }

    *templates = name_set_new(text->arena);
    add_library_templates(templates, demands);
    vec_each (node, &demands->nodes) {
        if (node->referrer->is_template && find_dependent_demand(demands, node).node.referrer) {
            add_template(templates, node->referrer);
        }
    }
    add_instantiators(templates, text);
    return templates;
}
