// external-definition and internal-linkage: what a header unit may not or should not define.
#include "rules/dependency/facts.h"

typedef struct {
    bool is_inline;
    bool is_static;
    bool is_extern;
} Linkage;

// A definition takes `inline`, `static` and `extern` from the earlier declarations of its name.
// It may spell its parameters otherwise than they do. But outside a class it must define one of the
// members, so it is inline if they all are.
static Linkage linkage_of(const NameTable *names, const Declaration *definition)
{
    Linkage linkage = {definition->is_inline, definition->is_static, definition->is_extern};
    size_t members = 0;
    size_t inline_members = 0;
    names_each (entry, names, definition->name) {
        const Declaration *other = entry->declaration;
        if (other->kind != definition->kind || other->is_definition ||
            other->owner != definition->owner) {
            continue;
        }

        bool says_inline = other->is_inline && !other->is_template;
        members += other->is_member;
        inline_members += other->is_member && says_inline;
        if (other->shape == definition->shape &&
            (other->owner || other->space == definition->space)) {
            linkage.is_inline |= says_inline;
            linkage.is_static |= other->is_static;
            linkage.is_extern |= other->is_extern;
        }
    }
    linkage.is_inline |= members > 0 && inline_members == members;
    return linkage;
}

static bool is_external_definition(const NameTable *names, const Declaration *declaration)
{
    if (!declaration->is_definition || declaration->is_inline || declaration->is_static) {
        return false;
    }

    // A constant at namespace scope has internal linkage, unless it was declared extern.
    Linkage linkage = linkage_of(names, declaration);
    bool is_constant = declaration->is_const && !declaration->owner && !linkage.is_extern;
    return !linkage.is_inline && !linkage.is_static && !is_constant;
}

// `what` follows the file's name, and the declaration's name and `rest` follow it.
static Hazard *describe(Arena *arena, RuleId rule, NameEntry entry, const char *what,
                        const char *rest)
{
    const Declaration *declaration = entry.declaration;
    Cause cause = {declaration->name ? declaration->name->name : "unnamed namespace",
                   entry.passage->file, declaration->offset};
    Hazard *hazard = hazard_from(arena, rule, cause, "{file} %s {name}%s", what, rest);
    hazard_remark_cause(hazard, "it is defined here");
    if (rule == RULE_EXTERNAL_DEFINITION) {
        hazard_set_remedy(hazard,
                          "Make the definitions in {file} inline, or move them to a source.");
    } else if (declaration->name) {
        hazard_set_remedy(hazard,
                          "Make the static variables in {file} inline, if sources may share them.");
    } else {
        hazard_set_remedy(
            hazard,
            "Make the unnamed namespace in {file} a named inline one, with inline definitions.");
    }
    return hazard;
}

static bool is_mutable_static(const Declaration *declaration)
{
    return declaration->kind == DECLARES_VARIABLE && declaration->is_static &&
           !declaration->is_const;
}

static Hazard *describe_static(Arena *arena, NameEntry entry)
{
    return describe(arena, RULE_INTERNAL_LINKAGE, entry, "has the mutable static variable", "");
}

static Hazard *check_internal(UnitFacts *facts, Arena *arena, NameEntry entry)
{
    const Declaration *declaration = entry.declaration;
    if (declaration->kind == DECLARES_UNNAMED_NAMESPACE) {
        return describe(arena, RULE_INTERNAL_LINKAGE, entry, "has an", "");
    }
    if (is_mutable_static(declaration) && !declaration->is_dynamic) {
        vec_push(arena, &facts->plain_statics, entry);
        return NULL;
    }
    return is_mutable_static(declaration) ? describe_static(arena, entry) : NULL;
}

// Each importer then has a copy, as each includer had.
static bool takes_weak_definitions(const Toolchain *toolchain)
{
    unsigned first = toolchain->family->takes_weak_definitions_from;
    return first != 0 && toolchain->major_version >= first;
}

Hazard *find_forbidden_definition(UnitFacts *facts, Arena *arena, const NameTable *names,
                                  const char *mended)
{
    Hazard *internal = NULL;
    vec_each (passage, &names->translation->steps) {
        const File *file = (*passage)->file;
        bool is_judged = (*passage)->in_tree ||
                         (names->translation->main_file->is_third_party && file->is_third_party);
        bool counts = is_judged && !(mended && string_equal(file->name, mended));
        for (size_t index = 0; counts && index < (*passage)->declarations.count; index++) {
            NameEntry entry = {&(*passage)->declarations.items[index], *passage};
            if (is_misread_variable(names, entry.declaration)) {
                Declaration *variable = arena_copy(arena, entry.declaration, sizeof(Declaration));
                variable->kind = DECLARES_VARIABLE;
                variable->is_definition = variable->is_dynamic = true;
                entry.declaration = variable;
            }
            if (!(entry.declaration->is_weak &&
                  takes_weak_definitions(names->translation->setup->toolchain)) &&
                is_external_definition(names, entry.declaration)) {
                bool is_function = entry.declaration->kind == DECLARES_FUNCTION;
                return describe(arena, RULE_EXTERNAL_DEFINITION, entry,
                                is_function ? "defines the function" : "defines the variable",
                                ", which is not inline");
            }
            if (!internal) {
                internal = check_internal(facts, arena, entry);
            }
        }
    }
    return internal;
}

// Its own declaration spells it too, so there only a use counts.
static bool is_named(const Translation *source, const NameEntry *variable)
{
    const Symbol *name = variable->declaration->name;
    vec_each (step, &source->steps) {
        const Passage *passage = *step;
        if (passage_has_same_text(passage, variable->passage)
                ? vec_any(use, &passage->uses, use->name == name) ||
                      vec_any(local, &passage->local_names, local->name == name)
                : passage->in_tree && passage_spells(passage, name)) {
            return true;
        }
    }
    return false;
}

Hazard *check_definitions(const CheckedInclude *include)
{
    RuleContext *context = include->context;
    if (!is_judged_header(include)) {
        return NULL;
    }
    const UnitFacts *facts = unit_facts(context, include->unit);
    const Hazard *hazard = facts->definitions;
    if (include->is_vouched && (!hazard || hazard->rule == RULE_INTERNAL_LINKAGE)) {
        return NULL;
    }
    if (hazard) {
        return hazard_copy(context->arena, hazard);
    }

    // Nothing can tell whose copy it is, if no code initializes it and none names it.
    const NameEntry *named =
        vec_find(each, &facts->plain_statics, is_named(context->textual, each));
    return named ? describe_static(context->arena, *named) : NULL;
}
