// The implicit uses of an operator, an overload, a specialization or a deduction guide from outside
// a unit. The unit can use one in three ways:
//
// - By ordinary lookup from a template's definition, for a declaration that its arguments do not
//   lead to. Then the importer's own instantiations would lose it.
// - Directly: code of the unit applies the operator, or makes the call, to the declaration's types.
// - By instantiation: a template does that to its arguments, and code of the unit gives it those
//   types. A unit instantiates at its own end. A source does at the source's, so there even a
//   later declaration counts.
//
// Nothing else is a reason: what the importer instantiates finds the importer's declarations.
#include "rules/dependency/implicit_use.h"

typedef struct {
    RuleContext *context;
    UnitText *text;
    const Candidate *candidate;
    const Declaration *declaration; // the candidate's
    bool is_operator;
    NodeList nodes; // those that have its name, or that of an operator which is rewritten to it
} CandidateSearch;

// The operators whose expressions can be rewritten to call this one ([over.match.oper]).
static const char *rewritten_operators(const Symbol *name)
{
    if (symbol_is(name, "operator<=>")) {
        return "operator<=> operator< operator> operator<= operator>=";
    }
    return symbol_is(name, "operator==") ? "operator== operator!=" : name->name;
}

static bool is_comparison(const Symbol *name)
{
    return name && symbol_is_one_of(name, "operator== operator< operator<=>");
}

static void add_words(NameSet *names, Worker *worker, const char *words)
{
    text_each (word, text_of(words), ' ') {
        name_set_add(names, worker_intern(worker, word));
    }
}

static NodeList nodes_that_may_use(const SearchedFiles *searched, const Symbol *name)
{
    if (!is_comparison(name)) {
        return nodes_about(searched->text, name);
    }
    NameSet names = {searched->text->arena};
    add_words(&names, searched->context->worker, rewritten_operators(name));
    add_words(&names, searched->context->worker, "operator== operator<=>");
    return nodes_about_any(searched->text, &names);
}

// Whether the node names the type itself, or something of that type which its file can see.
static bool names_object_of(UnitText *text, const ReferrerNode *node, const Symbol *type)
{
    NodeList objects = nodes_about(text, type);
    return vec_any(mention, &node->referrer->mentions,
                   mention->name == type ||
                       vec_any(object, &objects,
                               object->referrer->name == mention->name &&
                                   object->referrer->type == type &&
                                   names_file_reaches(text->names, node->passage->file,
                                                      object->passage->file)));
}

// Whether the node works with each of the candidate's key types.
static bool has_key_types(const CandidateSearch *search, const ReferrerNode *node)
{
    UnitText *text = search->text;
    vec_each (key, &search->candidate->keys) {
        const Symbol *type = (*key)->declaration->name;
        if (!(file_defines_type(text->names, node->passage->file, *key) ||
              names_object_of(text, node, type)) ||
            !refers_to_any(node->referrer, names_with_type(text, type))) {
            return false;
        }
    }
    return true;
}

// Whether the operation could call the candidate, going by its operator and number of operands.
static bool fits(const CandidateSearch *search, const Operation *operation)
{
    const Declaration *declaration = search->declaration;
    bool is_same = operation->name == declaration->name ||
                   symbol_is_one_of(operation->name, rewritten_operators(declaration->name));
    return is_same && (operation->operand_count == 0 ||
                       operation->operand_count == declaration->signature->parameter_count);
}

static bool has_dependent_operand(UnitText *text, const Operation *operation)
{
    for (size_t index = 0; index < operation->operand_count; index++) {
        if (operand_kind(text, operation->operands[index]) == OPERAND_UNKNOWN) {
            return true;
        }
    }
    return operation->operand_count == 0;
}

// One operand with a key type is enough, since the other may be converted. `Box &box` has none.
static bool has_key_operand(const CandidateSearch *search, const Referrer *referrer,
                            const Operation *operation)
{
    UnitText *text = search->text;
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
        if (search->candidate->keys.count == 0 ||
            vec_any(key, &search->candidate->keys,
                    operand_may_be(text, referrer, operand,
                                   names_with_type(text, (*key)->declaration->name)))) {
            return true;
        }
    }
    return operation->operand_count == 0;
}

// A call in a class may well find a member, and then looks no further.
static bool may_mean_candidate(const CandidateSearch *search, const Referrer *referrer,
                               const Mention *mention)
{
    const Declaration *declaration = search->declaration;
    if (mention->name != declaration->name) {
        return false;
    }
    if (declaration->kind == DECLARES_FUNCTION) {
        return declaration->is_specialization ||
               (mention->is_call &&
                (mention->is_brought_in || !names_find_member(search->text->names, mention->name,
                                                              referrer->owner, referrer->space)));
    }

    // Inside a class template, its name means the class itself.
    bool is_own_name = referrer->name == mention->name || referrer->owner == mention->name;
    return !is_own_name &&
           !(declaration->kind == DECLARES_DEDUCTION_GUIDE && mention->has_arguments);
}

static uint32_t find_use_by_name(const CandidateSearch *search, const Referrer *referrer)
{
    const Mention *found =
        vec_find(each, &referrer->mentions, may_mean_candidate(search, referrer, each));
    return found ? found->offset : NO_USE;
}

// Where a template could use the candidate, with types that its arguments decide.
static uint32_t find_dependent_use(const CandidateSearch *search, const Referrer *referrer)
{
    if (!search->is_operator) {
        return find_use_by_name(search, referrer);
    }
    const Operation *found =
        vec_find(each, &referrer->operations,
                 fits(search, each) && has_dependent_operand(search->text, each));
    return found ? found->offset : NO_USE;
}

// A defaulted comparison applies the operator to each member of its class.
static bool compares_members(const CandidateSearch *search, const Referrer *referrer)
{
    if (!referrer->is_defaulted || !is_comparison(referrer->name) || !referrer->owner ||
        !is_comparison(search->declaration->name) || search->candidate->keys.count == 0) {
        return false;
    }
    NodeList members = nodes_about(search->text, referrer->owner);
    return vec_any(node, &members,
                   node->referrer->kind != REFERRER_FUNCTION &&
                       node->referrer->kind != REFERRER_PROTOTYPE && has_key_types(search, node));
}

// Where code that the unit compiles could use the candidate, with its key types.
static uint32_t find_direct_use(const CandidateSearch *search, const ReferrerNode *node)
{
    const Referrer *referrer = node->referrer;
    if (compares_members(search, referrer)) {
        return referrer->offset;
    }
    if (!search->is_operator) {
        bool is_resolved_now = !referrer->is_template && referrer->kind != REFERRER_PROTOTYPE;
        uint32_t offset = is_resolved_now ? find_use_by_name(search, referrer) : NO_USE;
        return offset != NO_USE && has_key_types(search, node) ? offset : NO_USE;
    }
    if (!vec_any(each, &referrer->operations, fits(search, each)) || !has_key_types(search, node)) {
        return NO_USE;
    }
    const Operation *found = vec_find(
        each, &referrer->operations, fits(search, each) && has_key_operand(search, referrer, each));
    return found ? found->offset : NO_USE;
}

// Adds the libraries' templates that could use the candidate. A third party's may use what its
// library spells or calls. The standard library's use the customization points, and may use any
// other specialization in std.
static void add_library_templates(NameSet *templates, const CandidateSearch *search)
{
    const Candidates *all = context_candidates(search->context);
    const Declaration *declaration = search->declaration;
    const char *users = customization_users(declaration);
    add_words(templates, search->context->worker, users ? users : "");

    bool is_in_std = scope_is_library(declaration->space) ||
                     (declaration->owner && symbol_is(declaration->owner, "std"));
    bool serves_std = !users && is_in_std && is_specialization(declaration);
    bool must_be_called = !users && is_overload(declaration);
    bool serves_third_party =
        search->is_operator ||
        name_set_has(must_be_called ? &all->third_party_callees : &all->third_party_names,
                     declaration->name);
    if (!serves_std && (!serves_third_party || all->third_party_names.list.count == 0)) {
        return;
    }
    vec_each (name, &foreign_names(search->text)->list) {
        if (name_set_has(&all->third_party_templates, *name) ? serves_third_party : serves_std) {
            name_set_add(templates, *name);
        }
    }
}

// Where a referrer names one of the templates, or applies one as an operator.
static uint32_t find_instantiation(const Referrer *referrer, const NameSet *templates)
{
    const Mention *mention = find_mention(referrer, templates);
    if (mention) {
        return mention->offset;
    }
    const Operation *operation =
        vec_find(each, &referrer->operations, name_set_has(templates, each->name));
    return operation ? operation->offset : NO_USE;
}

// Adds the names by which code reaches a template: its own, and its class's unless it is a body.
static void add_template(NameSet *names, const Referrer *referrer)
{
    name_set_add(names, referrer->name);
    if (referrer->is_template && referrer->kind != REFERRER_FUNCTION) {
        name_set_add(names, referrer->owner);
    }
}

// The templates, of the unit or of a library, whose instantiation could use the candidate. They are
// the same for all the overloads of a name that have as many parameters.
static const NameSet *templates_that_use(const CandidateSearch *search)
{
    UnitText *text = search->text;
    const Declaration *declaration = search->declaration;
    const uintptr_t key[] = {
        (uintptr_t)declaration->name,   (uintptr_t)declaration->space,
        (uintptr_t)declaration->owner,  declaration->kind,
        declaration->is_specialization, declaration->signature->parameter_count};
    NameSet *templates = map_value(&text->instantiators, text->arena, KEY_OF(key), sizeof(NameSet));
    if (templates->arena) {
        return templates;
    }

    templates->arena = text->arena;
    add_library_templates(templates, search);
    vec_each (node, &search->nodes) {
        if (node->referrer->is_template && find_dependent_use(search, node->referrer) != NO_USE) {
            add_template(templates, node->referrer);
        }
    }

    // A template or an alias that refers to one of them may instantiate that in turn.
    for (size_t next = 0; next < templates->list.count; next++) {
        vec_each_of (node, nodes_about(text, templates->list.items[next])) {
            const Referrer *referrer = node->referrer;
            bool is_known = name_set_has(templates, referrer->name) &&
                            (referrer->kind == REFERRER_FUNCTION || !referrer->owner);
            if ((referrer->is_template || referrer->kind == REFERRER_ALIAS) && !is_known &&
                find_instantiation(referrer, templates) != NO_USE) {
                add_template(templates, referrer);
            }
        }
    }
    return templates;
}

// A template can be given a pointer to a class that is only declared, but no object of it.
static bool can_pass_keys(const CandidateSearch *search, const File *file)
{
    const Declaration *declaration = search->declaration;
    return (!is_overload(declaration) &&
            vec_any(type, &declaration->signature->types, type->is_pointed_to)) ||
           !vec_any(key, &search->candidate->keys,
                    !file_defines_type(search->text->names, file, *key));
}

static void add_instantiations(ImplicitUseList *uses, SearchedFiles *searched,
                               const CandidateSearch *search)
{
    if (searched->nodes.count == 0) {
        searched->nodes = nodes_in_files(search->text, &searched->files);
    }
    vec_each (node, &searched->nodes) {
        // Outside a function, only an expression can call one at once.
        const Referrer *referrer = node->referrer;
        bool has_expression = referrer->kind == REFERRER_OTHER || referrer->has_initializer;
        bool may_be_at_once = referrer->kind != REFERRER_FUNCTION &&
                              (has_expression || !is_overload(search->declaration));
        ImplicitUse use = {may_be_at_once ? IMPLICIT_IN_CONSTANT : IMPLICIT_IN_FUNCTION};
        if (is_compiled_in_unit(referrer) && wants_use(uses, searched, use.kind, node) &&
            can_pass_keys(search, node->passage->file) && has_key_types(search, node)) {
            use.offset = find_instantiation(referrer, templates_that_use(search));
            add_use(uses, search->text->arena, node, use);
        }
    }
}

// A specialization or a guide matters only with its template. A structured binding that does not
// find tuple_size quietly takes the members instead.
static bool knows_template(const UnitText *text, const NameEntry *refinement)
{
    // A library that only declares one of its templates does not instantiate it.
    const Declaration *declaration = refinement->declaration;
    const NameEntry *definition =
        refinement->passage->in_tree
            ? NULL
            : names_class_definition(text->names, declaration->name, LAST_STEP);
    if (definition && !unit_text_has(text, definition)) {
        return false;
    }

    bool is_qualified = declaration->owner && !declaration->is_member;
    return symbol_is(declaration->name, "tuple_size") ||
           names_any(primary, text->names, declaration->name,
                     (is_qualified || (primary->declaration->space == declaration->space &&
                                       primary->declaration->owner == declaration->owner)) &&
                         !declaration_refines_template(primary->declaration) &&
                         unit_text_has(text, primary));
}

// Any class of the unit leads argument-dependent lookup to the templates of its namespace.
static bool has_class_in(const UnitText *text, const Scope *space)
{
    return vec_any(
        step, &text->alone->steps,
        vec_any(each, &(*step)->referrers, each->kind == REFERRER_CLASS && each->space == space));
}

ImplicitUseList uses_of_candidate(SearchedFiles *searched, const Candidate *candidate)
{
    UnitText *text = searched->text;
    const Declaration *declaration = candidate->entry.declaration;
    bool is_function = is_overload(declaration);
    bool needs_visibility = is_function && !candidate->is_associated;
    bool has_keys = (is_function || knows_template(text, &candidate->entry)) &&
                    !vec_any(key, &candidate->keys, !unit_text_knows(text, *key));
    ImplicitUseList uses = {0};
    if (!has_keys && !needs_visibility) {
        return uses;
    }

    CandidateSearch search = {searched->context, text, candidate, declaration,
                              .is_operator = is_function && is_operator_name(declaration->name)};
    search.nodes = nodes_that_may_use(searched, declaration->name);
    bool is_found_by_argument =
        has_keys &&
        (!needs_visibility || (declaration->is_template && has_class_in(text, declaration->space)));
    vec_each (node, &search.nodes) {
        if (needs_visibility && node->referrer->is_template &&
            wants_use(&uses, searched, IMPLICIT_IN_TEMPLATE, node)) {
            ImplicitUse use = {IMPLICIT_IN_TEMPLATE, find_dependent_use(&search, node->referrer),
                               .needs_visibility = true};
            add_use(&uses, text->arena, node, use);
        }
        if (has_keys && wants_use(&uses, searched, IMPLICIT_DIRECT, node)) {
            ImplicitUse use = {IMPLICIT_DIRECT, find_direct_use(&search, node),
                               .needs_visibility = !is_found_by_argument};
            add_use(&uses, text->arena, node, use);
        }
    }
    if (is_found_by_argument) {
        add_instantiations(&uses, searched, &search);
    }
    return uses;
}
