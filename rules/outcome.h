// All that a run has found, and would change.
#pragma once

#include "rules/finding.h"
#include "rules/policy.h"
#include "rules/render/render.h"

typedef struct {
    size_t files;
    size_t converted;
    size_t repairs;
    size_t kept;
    size_t kept_by_rule[RULE_COUNT];
    size_t errors;
    size_t warnings;
} Totals;

typedef struct {
    const char *name;
    size_t imports; // the header imports that the file has already
} FileProgress;

typedef struct {
    FindingList findings; // sorted by path and line
    Plan plan;            // their fixes
    ChangeList changes;   // sorted by name
    ChangeList repairs;   // the part of the changes that comes first, and alters no token
    Totals totals;
    VEC(FileProgress) files;
} Outcome;

// Counts the finding, plans its fix, and lists it unless its rule is off.
void outcome_add_finding(Outcome *outcome, Arena *arena, const Finding *finding);

// Adds findings that have no fix, with the severities that the user has given their rules.
void outcome_add_findings(Outcome *outcome, Arena *arena, const Policy *policy,
                          const FindingList *findings);

// The outcome of only the findings for which `is_chosen` is true, and of the fixes that theirs
// need. Its count of files is left at 0.
Outcome outcome_select(Arena *arena, const Outcome *whole, const bool *is_chosen);
