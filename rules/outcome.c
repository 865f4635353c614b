#include "rules/outcome.h"

void outcome_add_finding(Outcome *outcome, Arena *arena, const Finding *finding)
{
    Totals *totals = &outcome->totals;
    totals->converted += finding->converts_include;
    totals->kept += finding->keeps_include;
    totals->kept_by_rule[finding->rule] += finding->keeps_include;
    totals->errors += finding->severity == SEVERITY_ERROR;
    totals->warnings += finding->severity == SEVERITY_WARNING;
    if (finding->fix) {
        plan_add(&outcome->plan, finding->fix);
    }
    if (finding->severity != SEVERITY_OFF) {
        vec_push(arena, &outcome->findings, *finding);
    }
}

static int compare_places(const void *left_item, const void *right_item)
{
    const Finding *left = left_item;
    const Finding *right = right_item;
    int order = strcmp(left->place.path ? left->place.path : "",
                       right->place.path ? right->place.path : "");
    order = order != 0 ? order : ORDER_OF(left->place.offset, right->place.offset);
    return order != 0 ? order : strcmp(left->message, right->message);
}

void outcome_add_findings(Outcome *outcome, Arena *arena, const Policy *policy,
                          const FindingList *findings)
{
    vec_each (each, findings) {
        Finding finding = *each;
        finding.severity = policy_severity(policy, finding.rule, finding.severity);
        outcome_add_finding(outcome, arena, &finding);
    }
    if (findings->count > 0) {
        vec_sort(&outcome->findings, compare_places);
    }
}

Outcome outcome_select(Arena *arena, const Outcome *whole, const bool *is_chosen)
{
    const Finding *findings = whole->findings.items;
    Outcome outcome = {.plan = {arena}};
    for (size_t index = 0; index < whole->findings.count; index++) {
        if (is_chosen[index] && findings[index].fix) {
            plan_add(&outcome.plan, findings[index].fix);
        }
    }
    for (size_t index = 0; index < whole->findings.count; index++) {
        const Fix *fix = findings[index].fix;
        if (is_chosen[index] || (fix && plan_has(&outcome.plan, fix))) {
            outcome_add_finding(&outcome, arena, &findings[index]);
        }
    }
    outcome.changes = render_plan(arena, &outcome.plan);
    return outcome;
}
