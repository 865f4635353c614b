// unresolved-header: what cannot be read cannot be judged, and neither can anything after it.
#include "rules/include/judge.h"

Hazard *check_missing_header(const Case *include)
{
    if (include->header) {
        return NULL;
    }

    Hazard *hazard = hazard_new(include->judge->arena, RULE_UNRESOLVED_HEADER, "%s was not found",
                                include->spelled);
    hazard->cause = include->spelled;
    hazard->is_harmless_here = include->judge->policy->ignore_missing;
    return hazard;
}

static Hazard *describe(const Case *include, const Fault *fault, const char *where)
{
    Arena *arena = include->judge->arena;
    const char *file = file_label(arena, fault->file);
    Hazard *hazard = NULL;
    if (fault->kind == FAULT_MISSING_HEADER) {
        hazard =
            hazard_new(arena, RULE_UNRESOLVED_HEADER, "%s, which is included %s %s, was not found",
                       fault->message, where, include->spelled);
        hazard_remark(hazard, fault->file, fault->offset, "%s is included here", fault->message);
        hazard->cause = fault->message;
        return hazard;
    }

    if (fault->kind == FAULT_ERROR_DIRECTIVE) {
        hazard = hazard_new(arena, RULE_UNRESOLVED_HEADER, "%s, %s %s, stops at #error %s", file,
                            where, include->spelled, fault->message);
        hazard_set_remedy(hazard, "Pass the flags that the project is built with, with -p or -D.");
    } else {
        hazard = hazard_new(arena, RULE_UNRESOLVED_HEADER, "%s, %s %s, cannot be understood: %s",
                            file, where, include->spelled, fault->message);
        hazard_set_remedy(hazard, "Repair %s.", file);
    }
    hazard_remark(hazard, fault->file, fault->offset, "preprocessing fails here");
    hazard_set_cause(hazard, fault->file, fault->message);
    return hazard;
}

static bool counts(const Case *include, const Fault *fault)
{
    return fault->kind != FAULT_MISSING_HEADER || !include->judge->policy->ignore_missing;
}

Hazard *check_unreadable(const Case *include)
{
    const Site *site = include->site;
    const Translation *pasted = include->judge->pasted;
    for (size_t index = 0; index < site->end_fault; index++) {
        const Fault *fault = &pasted->faults.items[index];
        if (counts(include, fault)) {
            return describe(include, fault, index < site->fault ? "before" : "inside");
        }
    }
    return NULL;
}

Hazard *check_fails_alone(const Case *include)
{
    vec_each (fault, &include->unit->translation.faults) {
        if (counts(include, fault)) {
            Hazard *hazard = describe(include, fault, "inside");
            hazard->rule =
                fault->kind == FAULT_MISSING_HEADER ? hazard->rule : RULE_NOT_SELF_CONTAINED;
            hazard->remedy = NULL;
            return hazard;
        }
    }
    return NULL;
}
