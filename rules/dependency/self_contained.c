// not-self-contained: a header that depends on declarations from its includer.
#include "rules/dependency/dependency.h"

static void suggest(Hazard *hazard, const Case *include, const Known *supplier)
{
    const File *home = supplier->passage->file;
    if (supplier->declaration->kind == DECLARES_USING_DIRECTIVE) {
        hazard_set_remedy(
            hazard, "Put the using-directive after the include, or qualify {name} in {file}.");
    } else if (translation_reads_file(&include->unit->translation, home)) {
        hazard_set_remedy(hazard,
                          "Qualify {name} in {file}, or include its declaration earlier there.");
    } else if (!home->in_tree) {
        hazard_set_remedy(hazard, "Include the header for {name} in {file}.");
    } else if (file_kind_is_source(home->kind)) {
        hazard_set_remedy(hazard,
                          "Move the declaration of {name} to a header that {file} includes.");
    } else {
        hazard_set_remedy(hazard, "Include {supplier} in {file}.");
    }
}

static Hazard *describe(const Case *include, const Dependency *dependency)
{
    Arena *arena = include->judge->arena;
    File *user = dependency->user;
    File *home = dependency->supplier.passage->file;
    const char *inside =
        user == include->header ? "" : string_format(arena, ", inside %s,", include->header->name);
    Cause cause = {dependency->name, user, dependency->offset, file_label(arena, home)};
    Hazard *hazard = hazard_from(arena, RULE_NOT_SELF_CONTAINED, cause, "%s%s uses {name}, %s",
                                 user->name, inside, dependency->how);
    hazard_remark_cause(hazard, "{name} is used here");
    hazard_remark(hazard, home, dependency->supplier.declaration->offset, "it is declared here");
    suggest(hazard, include, &dependency->supplier);
    return hazard;
}

// What the header names comes first, because that is the surer finding.
static Dependency find_dependency(Judge *judge, const Unit *unit)
{
    UnitText text =
        unit_text_of(judge->arena, judge->indexes, judge_source_names(judge), &unit->translation);
    Dependency found = find_missing_name(judge, unit, &text);
    if (!found.supplier.declaration) {
        found = find_competing_declaration(judge, unit, &text);
    }
    if (!found.supplier.declaration) {
        found = find_unnamed_dependency(judge, &text);
    }
    if (!found.supplier.declaration) {
        found = find_directive_dependency(&text);
    }
    if (!found.supplier.declaration) {
        found = find_completeness_dependency(judge, unit, &text);
    }
    return found;
}

// The answer is the same at every include of the header in one source.
Hazard *check_self_contained(const Case *include)
{
    Judge *judge = include->judge;
    if (!include->header->in_tree || include->is_vouched) {
        return NULL;
    }

    PointerCell *known = pointer_map_find(&judge->self_containment, include->unit);
    if (known->key) {
        return known->pointer;
    }
    Dependency dependency = find_dependency(judge, include->unit);
    Hazard *hazard = dependency.supplier.declaration ? describe(include, &dependency) : NULL;
    pointer_map_add(&judge->self_containment, judge->arena, include->unit)->pointer = hazard;
    return hazard;
}
