// Draws up the plan from the hazards that are known so far.
#include "rules/module_import/module_import.h"
#include "rules/stages/stages.h"

static void add_fix(Plan *plan, Fix fix)
{
    plan_add(plan, arena_copy(plan->arena, &fix, sizeof(fix)));
}

static void plan_file(Plan *plan, const Analysis *analysis, const FileRecord *record)
{
    File *file = record->file;
    vec_each (import, &record->imports) {
        if ((*import)->is_in_fragment && !(*import)->unmovable.hazard) {
            add_fix(plan, (Fix){FIX_MOVE, file, (*import)->action->offset});
        }
    }
    if (record->is_excluded || record->is_malformed) {
        return;
    }
    plan_library(plan, analysis, record);
    if (policy_is_off(analysis->input.policy, RULE_INCLUDE_TO_IMPORT)) {
        return;
    }

    const Action *declaration = record->declaration;
    for (size_t index = 0; index < file->outline.directives.count; index++) {
        const IncludeRecord *include = &record->includes[index];
        const Action *action = include->action;
        if (action && !include->library.header && !state_hazard(analysis, record, include)) {
            FixKind kind =
                declaration && action->offset < declaration->offset ? FIX_MOVE : FIX_CONVERT;
            add_fix(plan, (Fix){kind, file, action->offset, include->header,
                                .is_doubted = include->doubt.hazard != NULL});
        }
    }
}

Plan *plan_draw(Analysis *analysis)
{
    // The plan and its arena are the first things in that arena.
    Arena first = {0};
    Plan *plan = arena_new(&first, Plan);
    *plan = (Plan){arena_new(&first, Arena), analysis->input.policy->rewrites_headers};
    *plan->arena = first;
    for (unsigned thread = 0; thread < analysis->input.engine->settings.threads; thread++) {
        vec_each (record, &analysis->threads[thread].records) {
            plan_file(plan, analysis, *record);
        }
    }
    return plan;
}

void plan_free(Plan *plan)
{
    Arena arena = *plan->arena;
    arena_free(&arena);
}
