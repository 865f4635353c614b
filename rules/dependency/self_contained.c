// not-self-contained: a header that depends on declarations from its includer.
#include "rules/dependency/dependency.h"

static void suggest(Hazard *hazard, const Case *include, const Dependency *dependency)
{
    const File *home = dependency->supplier.passage->file;
    Lack lack;
    SupplierList suppliers = lack_of_name(&lack, dependency)
                                 ? suppliers_of(include->judge, &lack, 1)
                                 : (SupplierList){0};
    if (suppliers.count > 0) {
        hazard->cause.supplier = suppliers.items->spelled;
        hazard->is_repairable = true;
        hazard_set_remedy(hazard, "Include {supplier} in {file}.");
    } else if (dependency->supplier.declaration->kind == DECLARES_USING_DIRECTIVE) {
        hazard_set_remedy(
            hazard, "Put the using-directive after the include, or qualify {name} in {file}.");
    } else if (home->in_tree) {
        hazard_set_remedy(
            hazard, "Move the declaration of {name} from %s to a header that {file} includes.",
            home->name);
    } else {
        hazard_set_remedy(hazard, "Include the header for {name} in {file}.");
    }
}

static Hazard *describe(const Case *include, const Dependency *dependency)
{
    Judge *judge = include->judge;
    File *home = dependency->supplier.passage->file;
    Cause cause = {dependency->name, dependency->user, dependency->offset};
    Hazard *hazard = hazard_from(judge->arena, RULE_NOT_SELF_CONTAINED, cause, "%s uses {name}, %s",
                                 dependency->user->name, dependency->how);
    hazard_remark_cause(hazard, "{name} is used here");
    hazard_remark(hazard, home, dependency->supplier.declaration->offset, "it is declared here");
    if (dependency->user != include->header) {
        const Translation *alone = &include->unit->translation;
        const Inclusion *user = vec_find(each, &alone->inclusions, each->file == dependency->user);
        hazard_remark_chain(hazard, alone, user ? (int32_t)(user - alone->inclusions.items) : 0,
                            NULL);
    }
    suggest(hazard, include, dependency);
    hazard_edits_file(hazard, dependency->user);
    return hazard;
}

bool lack_of_name(Lack *lack, const Dependency *dependency)
{
    const Declaration *declaration = dependency->supplier.declaration;
    *lack = (Lack){dependency->user, dependency->offset, declaration->name,
                   dependency->supplier.passage->file,
                   .is_in_library = scope_is_library(declaration->space)};
    return dependency->user->in_tree && declaration->name &&
           declaration->kind != DECLARES_USING_DIRECTIVE;
}

// What the header names comes first, because that is the surer finding.
DependencyList find_dependencies(Judge *judge, const Unit *unit, Proof proof, size_t most)
{
    static DependencyFinder *const FINDERS[] = {
        find_competing_declaration, find_unnamed_dependency,      find_directive_dependency,
        find_earlier_declaration,   find_completeness_dependency,
    };
    Arena scratch = {0};
    UnitText text =
        unit_text_of(&scratch, judge->indexes, judge_source_names(judge), &unit->translation);
    Inquiry inquiry = {judge, unit, &text, proof == PROOF_EVIDENCE};
    DependencyList all = find_missing_names(&inquiry, most);
    for (size_t index = 0; all.count == 0 && index < COUNT_OF(FINDERS); index++) {
        Dependency found = FINDERS[index](&inquiry);
        if (found.supplier.declaration) {
            vec_push(judge->arena, &all, found);
        }
    }
    arena_free(&scratch);
    return all;
}

static Hazard *judge_import(const Case *import, const Hazard *suspicion)
{
    DependencyList evident = find_dependencies(import->judge, import->unit, PROOF_EVIDENCE, 1);
    if (evident.count > 0) {
        return describe(import, evident.items);
    }
    Hazard *hazard = hazard_copy(import->judge->arena, suspicion);
    hazard->is_guess = true;
    hazard_set_remedy(hazard, "%s If the import is right, put `// humigrate: verified` after it.",
                      suspicion->remedy);
    return hazard;
}

// The answer is the same at every include of the header in one source.
Hazard *check_self_contained(const Case *include)
{
    Judge *judge = include->judge;
    if (!is_judged_header(include) || include->is_vouched || include->is_verified) {
        return NULL;
    }

    if (!pointer_map_find(&judge->self_containment, include->unit)->key) {
        DependencyList found = find_dependencies(judge, include->unit, PROOF_SUSPICION, 1);
        Hazard *first = found.count > 0 ? describe(include, found.items) : NULL;
        pointer_map_add(&judge->self_containment, judge->arena, include->unit)->pointer = first;
    }
    Hazard *hazard = pointer_map_find(&judge->self_containment, include->unit)->pointer;
    return hazard && include->is_import ? judge_import(include, hazard) : hazard;
}
