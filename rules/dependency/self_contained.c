// not-self-contained: a header that depends on declarations from its includer.
#include "rules/dependency/dependency.h"

static void suggest(Hazard *hazard, RuleContext *context, const Dependency *dependency)
{
    const File *home = dependency->supplier.passage->file;
    MissingName lack;
    if (missing_name_of(&lack, dependency) && suggest_supplier(hazard, context, &lack)) {
        hazard->is_repairable = true;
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
    File *user = dependency->user->file;
    Cause cause = {dependency->name, user, dependency->offset};
    Hazard *hazard = hazard_from(include->arena, RULE_NOT_SELF_CONTAINED, cause,
                                 "%s uses {name}, %s", user->name, dependency->how);
    hazard_remark_cause(hazard, "{name} is used here");
    hazard_remark(hazard, dependency->supplier.passage->file,
                  dependency->supplier.declaration->offset, "it is declared here");
    const Translation *alone = include->alone;
    const Inclusion *inclusion = vec_find(each, &alone->inclusions, each->file == user);
    if (inclusion) {
        hazard_remark_chain(hazard, alone, (int32_t)(inclusion - alone->inclusions.items), NULL);
    }
    if (dependency->entry) {
        hazard_remark_cause(hazard, "--resolve has found that %s",
                            is_confirmed(dependency) ? "the header means something else alone"
                                                     : dependency->entry->reason);
    }
    hazard->is_guess = !is_confirmed(dependency);
    hazard->is_resolvable = dependency->is_unasked;

    // An include that cured a false doubt would be one that the header does not need.
    if (!dependency->is_plainly_missing && !is_confirmed(dependency)) {
        return hazard_set_remedy(hazard,
                                 "This is only a doubt. Have the compiler settle it, with %s.",
                                 dependency->is_unasked ? "--resolve" : "--verify");
    }
    suggest(hazard, include->context, dependency);
    hazard_edits_file(hazard, user);
    return hazard;
}

bool missing_name_of(MissingName *lack, const Dependency *dependency)
{
    const Declaration *declaration = dependency->supplier.declaration;
    *lack = (MissingName){dependency->user->file, dependency->offset, declaration->name,
                          dependency->supplier.passage->file,
                          .is_in_library = scope_is_library(declaration->space)};
    return dependency->user->file->in_tree && declaration->name &&
           declaration->kind != DECLARES_USING_DIRECTIVE;
}

// What the header names comes first, because that is the surer finding. With `missing`, the names
// that it plainly lacks go there, and beyond those only a confirmed doubt is wanted.
static Dependency find_doubt(DependencyList *missing, RuleContext *context, const Unit *unit)
{
    static void (*const FINDERS[])(DependencySearch *) = {
        find_missing_names,          find_competing_declarations, find_implicit_dependencies,
        find_directive_dependencies, find_earlier_declarations,
    };
    SCOPED_ARENA scratch = {0};
    UnitText text = unit_text_of(&scratch, context_source_names(context), &unit->translation);
    DependencySearch search = {context, unit, &text};
    if (missing) {
        *missing = list_missing_names(&search, MISSING_PLAINLY);
        vec_keep(each, missing, doubt_stands(&search, each));
        search.is_over = missing->count > 0 || !lock_has_used(context->policy->lock);
    }
    for (size_t index = 0; !search.is_over && index < COUNT_OF(FINDERS); index++) {
        FINDERS[index](&search);
    }
    return search.reported;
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
