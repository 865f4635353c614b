// external-definition and internal-linkage: what a header unit may not or should not define.
#include "rules/dependency/facts.h"

// A definition takes `inline`, `static` and `extern` from the earlier declarations of its name.
// It may spell its parameters otherwise than they do. But outside a class it must define one of the
// members, so it is inline if they all are.
static bool is_external_definition(const NameTable *names, const Declaration *definition)
{
    if (!definition->is_definition || definition->is_inline || definition->is_static) {
        return false;
    }

    bool is_extern = definition->is_extern;
    size_t members = 0;
    size_t inline_members = 0;
    names_each (entry, names, definition->name) {
        const Declaration *other = entry->declaration;
        if (other->kind != definition->kind || other->is_definition ||
            other->owner != definition->owner) {
            continue;
        }

        bool says_inline = other->is_inline && !other->is_template;
        bool is_same = other->shape == definition->shape &&
                       (other->owner || other->space == definition->space);
        if (is_same && (says_inline || other->is_static)) {
            return false;
        }
        is_extern |= is_same && other->is_extern;
        members += other->is_member;
        inline_members += other->is_member && says_inline;
    }

    // A constant at namespace scope has internal linkage, unless it was declared extern.
    bool is_constant = definition->is_const && !definition->owner && !is_extern;
    return !is_constant && (members == 0 || inline_members < members);
}

static Hazard *describe_external(Arena *arena, const Passage *passage, const Declaration *entity)
{
    Hazard *hazard =
        hazard_from(arena, RULE_EXTERNAL_DEFINITION, declaration_cause(passage, entity),
                    "{file} defines the %s {name}, which is not inline",
                    entity->kind == DECLARES_FUNCTION ? "function" : "variable");
    hazard_remark_cause(hazard, "it is defined here");
    return hazard_set_remedy(hazard,
                             "Make the definitions in {file} inline, or move them to a source.");
}

static Hazard *describe_internal(Arena *arena, const Passage *passage, const Declaration *entity)
{
    bool is_variable = entity->kind == DECLARES_VARIABLE;
    Hazard *hazard =
        hazard_from(arena, RULE_INTERNAL_LINKAGE, declaration_cause(passage, entity),
                    "{file} has %s {name}", is_variable ? "the mutable static variable" : "an");
    hazard_remark_cause(hazard, "it is defined here");
    return hazard_set_remedy(
        hazard,
        is_variable
            ? "Make the static variables in {file} inline, if sources may share them."
            : "Make the unnamed namespace in {file} a named inline one, with inline definitions.");
}

Hazard *find_forbidden_definition(UnitFacts *facts, Arena *arena, const NameTable *names,
                                  const char *mended)
{
    // Where a unit may have a weak definition, each importer gets a copy, as each includer did.
    const Toolchain *toolchain = names->translation->setup->toolchain;
    unsigned weak_from = toolchain->family->takes_weak_definitions_from;
    bool allows_weak = weak_from != 0 && toolchain->major_version >= weak_from;

    Hazard *internal = NULL;
    vec_each (step, &names->translation->steps) {
        const File *file = (*step)->file;
        bool is_judged = (*step)->in_tree ||
                         (names->translation->main_file->is_third_party && file->is_third_party);
        if (!is_judged || (mended && string_equal(file->name, mended))) {
            continue;
        }
        vec_each (scanned, &(*step)->declarations) {
            const Declaration *each = corrected_declaration(arena, names, scanned);
            if (!(each->is_weak && allows_weak) && is_external_definition(names, each)) {
                return describe_external(arena, *step, each);
            }
            bool is_mutable_static =
                each->kind == DECLARES_VARIABLE && each->is_static && !each->is_const;
            if (!internal && is_mutable_static && !each->is_dynamic) {
                vec_push(arena, &facts->plain_statics, (NameEntry){each, *step});
            } else if (!internal &&
                       (is_mutable_static || each->kind == DECLARES_UNNAMED_NAMESPACE)) {
                internal = describe_internal(arena, *step, each);
            }
        }
    }
    return internal;
}

// Whether the source names the variable. The passage that declares it spells it anyway, so there
// only a use counts.
static bool is_named(const Translation *source, const NameEntry *variable)
{
    const Symbol *name = variable->declaration->name;
    steps_each (step, passage, source) {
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
    if (!is_judged_header(include)) {
        return NULL;
    }
    const UnitFacts *facts = unit_facts(include->context, include->unit);
    const Hazard *hazard = facts->definitions;
    if (include->is_vouched && (!hazard || hazard->rule == RULE_INTERNAL_LINKAGE)) {
        return NULL;
    }
    if (hazard) {
        return hazard_copy(include->arena, hazard);
    }

    // Sharing a static variable makes no difference if no code initializes it and none names it.
    const NameEntry *named = vec_find(each, &facts->plain_statics, is_named(include->source, each));
    return named ? describe_internal(include->arena, named->passage, named->declaration) : NULL;
}
