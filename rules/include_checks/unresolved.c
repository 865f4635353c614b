// unresolved-header: what cannot be read cannot be judged, and neither can anything after it.
#include "rules/include_checks/checks.h"

Hazard *check_missing_header(const CheckedInclude *include)
{
    if (include->header) {
        return NULL;
    }

    Hazard *hazard = hazard_from(include->arena, RULE_UNRESOLVED_HEADER, (Cause){include->spelled},
                                 "{name} was not found");
    hazard->is_waived = include->context->policy->ignore_missing;
    return hazard;
}

// `where` is "before" or "inside".
static Hazard *describe(const CheckedInclude *include, const Fault *fault, const char *where)
{
    Cause cause = {fault->message, fault->file, fault->offset};
    Hazard *hazard = NULL;
    if (fault->kind == FAULT_MISSING_HEADER) {
        hazard =
            hazard_from(include->arena, RULE_UNRESOLVED_HEADER, (Cause){fault->message},
                        "{name}, which is included %s %s, was not found", where, include->spelled);
        hazard_remark(hazard, fault->file, fault->offset, "{name} is included here");
    } else if (fault->kind == FAULT_ERROR_DIRECTIVE) {
        hazard = hazard_from(include->arena, RULE_UNRESOLVED_HEADER, cause,
                             "{file}, %s %s, stops at #error {name}", where, include->spelled);
        hazard_set_remedy(hazard, "Pass the flags that the project is built with, with -p or -D.");
    } else {
        hazard =
            hazard_from(include->arena, RULE_UNRESOLVED_HEADER, cause,
                        "{file}, %s %s, cannot be understood: {name}", where, include->spelled);
        hazard_set_remedy(hazard, "Repair {file}.");
    }
    if (hazard->cause.file) {
        hazard_remark_cause(hazard, "preprocessing fails here");
    }
    hazard->may_be_harmless = true;
    return hazard;
}

static bool is_obstacle(const CheckedInclude *include, const Fault *fault)
{
    return fault->kind != FAULT_MISSING_HEADER || !include->context->policy->ignore_missing;
}

Hazard *check_unreadable(const CheckedInclude *include)
{
    for (size_t index = 0; index < include->site->end_fault; index++) {
        const Fault *fault = &include->source->faults.items[index];
        if (is_obstacle(include, fault)) {
            return describe(include, fault, index < include->site->fault ? "before" : "inside");
        }
    }
    return NULL;
}

Hazard *check_fails_alone(const CheckedInclude *include)
{
    const Fault *fault = vec_find(each, &include->alone->faults, is_obstacle(include, each));
    if (!fault) {
        return NULL;
    }
    Hazard *hazard = describe(include, fault, "inside");
    if (fault->kind != FAULT_MISSING_HEADER) {
        hazard->rule = RULE_NOT_SELF_CONTAINED;
        hazard->may_be_harmless = false;
    }
    hazard->remedy = NULL;
    return hazard;
}
