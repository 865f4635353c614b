#include "rules/lookup/candidates.h"

enum { LONGEST_ALIAS_CHAIN = 8 };

// Lookup does not follow a qualifier that is an alias, so a second try does without the qualifier.
static const NameEntry *resolve_name(const NameTable *names, const NameEntry *user, Use use)
{
    uint32_t step = names_step(names, user->passage);
    use.space = user->declaration->space;
    const NameEntry *entry = names_resolve(names, &use, step);
    if (!entry) {
        use.qualifier = NULL;
        use.follows_using = use.in_class = true;
        entry = names_resolve(names, &use, step);
    }
    return entry;
}

const NameEntry *resolve_type(const NameTable *names, const NameEntry *user, const TypeName *type)
{
    const NameEntry *entry = resolve_name(names, user, (Use){type->name, type->qualifier});
    for (int depth = 0; entry && depth < LONGEST_ALIAS_CHAIN; depth++) {
        const Declaration *alias = entry->declaration;
        if (alias->kind != DECLARES_ALIAS || alias->names_that_type) {
            return entry;
        }
        if (!entry->passage->in_tree && alias->type == alias->name) {
            // The library's using-declaration may name a struct of C, such as tm.
            entry = names_class_definition(names, alias->name, LAST_STEP);
            return entry && !entry->declaration->space && !entry->passage->in_tree ? entry : NULL;
        }
        if (!alias->type || !entry->passage->in_tree) {
            return NULL;
        }
        const Signature *target = signature_of(alias);
        Symbol *qualifier = target->types.count > 0 ? target->types.items[0].qualifier : NULL;
        entry = resolve_name(names, entry, (Use){alias->type, qualifier});
    }
    return NULL;
}

static bool declares_value(const Declaration *declaration)
{
    return declaration->kind == DECLARES_FUNCTION || declaration->kind == DECLARES_VARIABLE ||
           declaration->kind == DECLARES_CONSTANT || declaration->kind == DECLARES_DEDUCTION_GUIDE;
}

bool is_misread_variable(const NameTable *names, const Declaration *function)
{
    if (!is_overload(function) || function->is_definition || function->is_member ||
        function->is_template || signature_of(function)->types.count == 0) {
        return false;
    }
    const Symbol *argument = function->signature->types.items->name;
    return names_first(names, argument) &&
           !names_any(entry, names, argument, !declares_value(entry->declaration));
}

const Declaration *corrected_declaration(Arena *arena, const NameTable *names,
                                         const Declaration *declaration)
{
    if (!is_misread_variable(names, declaration)) {
        return declaration;
    }
    Declaration *variable = arena_copy(arena, declaration, sizeof(Declaration));
    variable->kind = DECLARES_VARIABLE;
    variable->is_definition = variable->is_dynamic = true;
    return variable;
}

bool file_defines_type(const NameTable *names, const File *file, const NameEntry *type)
{
    const Declaration *wanted = type->declaration;
    if (!type->passage->in_tree ||
        (wanted->kind != DECLARES_TYPE && wanted->kind != DECLARES_INCOMPLETE_TYPE)) {
        return true;
    }
    names_each_own (entry, names, wanted->name) {
        if (entry->declaration->kind == DECLARES_TYPE &&
            entry->declaration->space == wanted->space &&
            names_file_reaches(names, file, entry->passage->file)) {
            return true;
        }
    }
    return false;
}

// Whether code must spell the type to have an object of it. The library hands out streams and
// strings unasked, and converts implicitly to its other plain classes, though not for a
// specialization.
static bool is_key(const NameEntry *type, const TypeName *spelled, const Declaration *user)
{
    const Declaration *declaration = type->declaration;
    if (type->passage->in_tree || !scope_is_library(declaration->space)) {
        return true;
    }
    const char *name = declaration->name->name;
    return (spelled->has_arguments || is_specialization(user)) && !strstr(name, "stream") &&
           !string_starts_with(name, "basic_");
}

// Argument-dependent lookup finds a function that shares a namespace with one of its parameter
// types, and an allocation function is looked up anew.
bool is_found_at_instantiation(const NameTable *names, const NameEntry *function)
{
    const Declaration *declaration = function->declaration;
    vec_each (spelled, &signature_of(declaration)->types) {
        const NameEntry *type = resolve_type(names, function, spelled);
        if (type && type->declaration->space == declaration->space &&
            type->declaration->in_unnamed_namespace == declaration->in_unnamed_namespace) {
            return true;
        }
    }
    return symbol_is(declaration->name, "operator new");
}

static void add_candidate(Candidates *found, Arena *arena, const NameTable *names, NameEntry entry,
                          uint32_t step)
{
    if (found->all.count == 0 || vec_last(&found->all).step != step) {
        vec_push(arena, &found->groups, (CandidateGroup){found->all.count});
    }
    Candidate candidate = {entry, step, .is_associated = is_found_at_instantiation(names, &entry)};
    CandidateGroup *group = &vec_last(&found->groups);
    group->count++;
    group->identity =
        hash_combine(group->identity + candidate.is_associated, (uintptr_t)entry.declaration);

    vec_each (spelled, &entry.declaration->signature->types) {
        const NameEntry *type = resolve_type(names, &entry, spelled);
        if (type && is_key(type, spelled, entry.declaration)) {
            vec_push(arena, &candidate.keys, type);
            candidate.has_project_key |= type->passage->in_tree;
            group->identity = hash_combine(group->identity, (uintptr_t)type->declaration->name);
        }
    }
    vec_push(arena, &found->all, candidate);
}

static void add_third_party(Candidates *found, const Passage *passage)
{
    found->third_party_identity += text_hash(POINTER_KEY(passage->file));
    vec_each (plain, &passage->plain) {
        name_set_add(&found->third_party_names, plain->name);
    }
    vec_each (name, &passage->third_party->callees) {
        name_set_add(&found->third_party_callees, *name);
    }
    vec_each (declaration, &passage->declarations) {
        if (declaration->is_template) {
            name_set_add(&found->third_party_templates, declaration->name);
        }
    }
}

// Returns the names that the source's headers call unqualified, and notes the third parties' names.
static PointerMap find_calls(Candidates *found, Arena *arena, const Translation *source)
{
    PointerMap calls = {0};
    steps_each (step, passage, source) {
        if (!passage->in_tree && passage->declarations.count > 0 &&
            scope_is_third_party(vec_last(&passage->declarations).space)) {
            add_third_party(found, passage);
        } else if (passage->in_tree && passage->referrers.count > 0) {
            vec_each (use, &passage->uses) {
                if (use->is_call && !use->qualifier && !use->is_member) {
                    pointer_map_add(&calls, arena, use->name);
                }
            }
        }
    }
    return calls;
}

// A friend is found only through its class, and a function of fundamental types only by its name.
// The library's allocation functions are left to find_unresolved_uses.
static bool is_candidate(const Declaration *declaration, bool in_tree, const PointerMap *calls,
                         const NameSet *third_party)
{
    if (declaration_refines_template(declaration)) {
        return true;
    }
    if (declaration->kind != DECLARES_FUNCTION || declaration->is_friend ||
        (declaration->signature->types.count == 0 && !declaration->is_template)) {
        return false;
    }

    const Symbol *name = declaration->name;
    if (is_operator_name(name)) {
        return !symbol_is(name, "operator delete") && (in_tree || !symbol_is(name, "operator new"));
    }
    return pointer_map_has(calls, name) || name_set_has(third_party, name) ||
           customization_users(declaration);
}

const Candidates *candidates_of(Arena *arena, const NameTable *source)
{
    Candidates found = {.third_party_names = {arena},
                        .third_party_callees = {arena},
                        .third_party_templates = {arena}};
    PointerMap calls = find_calls(&found, arena, source->translation);
    steps_each (step, passage, source->translation) {
        if (!passage->has_signatures) {
            continue;
        }
        vec_each (declaration, &passage->declarations) {
            if (declaration->signature &&
                is_candidate(declaration, passage->in_tree, &calls, &found.third_party_callees)) {
                add_candidate(&found, arena, source, (NameEntry){declaration, passage}, step);
            }
        }
    }
    return arena_copy(arena, &found, sizeof(found));
}
