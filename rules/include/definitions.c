// external-definition and internal-linkage: what a header unit may not or should not define.
#include "rules/include/judge.h"

typedef struct {
    bool is_inline;
    bool is_static;
    bool is_extern;
} Linkage;

// A definition takes `inline`, `static` and `extern` from the earlier declarations of its name.
// It may spell its parameters otherwise than they do. But outside a class it must define one of the
// members, so it is inline if they all are.
static Linkage linkage_of(const Names *names, const Declaration *definition)
{
    Linkage linkage = {definition->is_inline, definition->is_static, definition->is_extern};
    size_t members = 0;
    size_t inline_members = 0;
    for (const Known *known = names_first(names, definition->name); known;
         known = names_next(names, known)) {
        const Declaration *other = known->declaration;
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

static bool is_external_definition(const Names *names, const Declaration *declaration)
{
    if (!declaration->is_definition || declaration->is_inline || declaration->is_static) {
        return false;
    }

    // A constant at namespace scope has internal linkage, unless it was declared extern.
    Linkage linkage = linkage_of(names, declaration);
    bool is_constant = declaration->is_const && !declaration->owner && !linkage.is_extern;
    return !linkage.is_inline && !linkage.is_static && !is_constant;
}

static Hazard *at(Hazard *hazard, File *file, const Declaration *declaration)
{
    hazard_remark(hazard, file, declaration->offset, "it is defined here");
    hazard_set_cause(hazard, file,
                     declaration->name ? declaration->name->name : "unnamed namespace");
    return hazard;
}

static Hazard *check_internal(Arena *arena, File *file, const Declaration *declaration)
{
    if (declaration->kind == DECLARES_UNNAMED_NAMESPACE) {
        return at(
            hazard_new(arena, RULE_INTERNAL_LINKAGE, "%s has an unnamed namespace", file->name),
            file, declaration);
    }
    if (declaration->kind == DECLARES_VARIABLE && declaration->is_static &&
        !declaration->is_const) {
        return at(hazard_new(arena, RULE_INTERNAL_LINKAGE, "%s has the mutable static variable %s",
                             file->name, declaration->name->name),
                  file, declaration);
    }
    return NULL;
}

Hazard *find_forbidden_definition(Arena *arena, const Names *names)
{
    Hazard *internal = NULL;
    vec_each (passage, &names->translation->steps) {
        File *file = (*passage)->file;
        for (size_t index = 0; file->in_tree && index < (*passage)->declarations.count; index++) {
            const Declaration *declaration = &(*passage)->declarations.items[index];
            if (is_external_definition(names, declaration)) {
                const char *kind = declaration->kind == DECLARES_FUNCTION ? "function" : "variable";
                return at(hazard_new(arena, RULE_EXTERNAL_DEFINITION,
                                     "%s defines the %s %s, which is not inline", file->name, kind,
                                     declaration->name->name),
                          file, declaration);
            }
            internal = internal ? internal : check_internal(arena, file, declaration);
        }
    }
    return internal;
}

Hazard *check_definitions(const Case *include)
{
    const Hazard *hazard =
        include->header->in_tree ? unit_facts(include->judge, include->unit)->definitions : NULL;
    bool is_excused = hazard && hazard->rule == RULE_INTERNAL_LINKAGE && include->is_vouched;
    return hazard && !is_excused ? hazard_copy(include->judge->arena, hazard) : NULL;
}
