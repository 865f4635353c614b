// not-self-contained: a header that depends on declarations from its includer.
#include "rules/dependency/dependency.h"

static void suggest(Hazard *hazard, const CheckedInclude *include, const Dependency *dependency)
{
    const File *home = dependency->supplier.passage->file;
    Lack lack;
    SupplierList suppliers = lack_of_name(&lack, dependency)
                                 ? suppliers_of(include->context, &lack, 1)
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

static Hazard *describe(const CheckedInclude *include, const Dependency *dependency)
{
    RuleContext *context = include->context;
    File *home = dependency->supplier.passage->file;
    Cause cause = {dependency->name, dependency->user->file, dependency->offset};
    Hazard *hazard =
        hazard_from(context->arena, RULE_NOT_SELF_CONTAINED, cause, "%s uses {name}, %s",
                    dependency->user->file->name, dependency->how);
    hazard_remark_cause(hazard, "{name} is used here");
    hazard_remark(hazard, home, dependency->supplier.declaration->offset, "it is declared here");
    if (dependency->user->file != include->header) {
        const Translation *alone = &include->unit->translation;
        const Inclusion *user =
            vec_find(each, &alone->inclusions, each->file == dependency->user->file);
        hazard_remark_chain(hazard, alone, user ? (int32_t)(user - alone->inclusions.items) : 0,
                            NULL);
    }
    const LockEntry *entry = dependency->entry;
    if (entry) {
        hazard_remark_cause(hazard, "--resolve has found that %s",
                            is_confirmed(dependency) ? "the header means something else alone"
                                                     : entry->reason);
    }
    hazard->is_guess = !is_confirmed(dependency);
    hazard->is_resolvable = dependency->is_unasked;

    // An include that cured a false doubt would be one that the header does not need.
    const char *option = dependency->is_unasked ? "--resolve" : "--verify";
    if (dependency->is_plainly_missing || is_confirmed(dependency)) {
        suggest(hazard, include, dependency);
        hazard_edits_file(hazard, dependency->user->file);
    } else {
        hazard_set_remedy(hazard, "This is only a doubt. Have the compiler settle it, with %s.",
                          option);
    }
    return hazard;
}

bool lack_of_name(Lack *lack, const Dependency *dependency)
{
    const Declaration *declaration = dependency->supplier.declaration;
    *lack = (Lack){dependency->user->file, dependency->offset, declaration->name,
                   dependency->supplier.passage->file,
                   .is_in_library = scope_is_library(declaration->space)};
    return dependency->user->file->in_tree && declaration->name &&
           declaration->kind != DECLARES_USING_DIRECTIVE;
}

// What the header names comes first, because that is the surer finding. With `missing`, those names
// that it plainly lacks are enough.
static Dependency find_doubt(DependencyList *missing, RuleContext *context, const Unit *unit)
{
    static DependencyFinder *const FINDERS[] = {
        find_missing_name,         find_competing_declaration, find_unnamed_dependency,
        find_directive_dependency, find_earlier_declaration,
    };
    Arena scratch = {0};
    UnitText text =
        unit_text_of(&scratch, context->indexes, context_source_names(context), &unit->translation);
    Dependency first = {0};
    Inquiry inquiry = {context, unit, &text, &first};
    bool is_over = false;
    if (missing) {
        *missing = find_plainly_missing_names(&inquiry);
        vec_keep(each, missing, !is_dispelled(&inquiry, each));
        is_over = missing->count > 0 || !lock_has_used(context->policy->lock);
    }
    for (size_t index = 0; !is_over && index < COUNT_OF(FINDERS); index++) {
        is_over = FINDERS[index](&inquiry);
    }
    arena_free(&scratch);
    return first;
}

DependencyList find_certain_dependencies(RuleContext *context, const Unit *unit)
{
    DependencyList certain = {0};
    Dependency doubt = find_doubt(&certain, context, unit);
    if (is_confirmed(&doubt)) {
        vec_push(context->arena, &certain, doubt);
    }
    return certain;
}

// The answer is the same at every include of the header in one source.
Hazard *check_self_contained(const CheckedInclude *include)
{
    RuleContext *context = include->context;
    if (!is_judged_header(include) || include->is_vouched || include->is_verified ||
        (context->policy->wants_only_proof && !lock_has_used(context->policy->lock))) {
        return NULL;
    }

    if (!pointer_map_has(&context->self_containment, include->unit)) {
        Dependency doubt = find_doubt(NULL, context, include->unit);
        pointer_map_add(&context->self_containment, context->arena, include->unit)->pointer =
            doubt.supplier.declaration ? arena_copy(context->arena, &doubt, sizeof(doubt)) : NULL;
    }
    const Dependency *doubt = pointer_map_find(&context->self_containment, include->unit)->pointer;
    return doubt ? describe(include, doubt) : NULL;
}
