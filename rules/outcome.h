// All that a run has found, and would change.
#pragma once

#include "rewrite/edit/edit.h"
#include "rules/finding.h"

typedef struct {
    size_t files;
    size_t converted;
    size_t kept;
    size_t kept_by_rule[RULE_COUNT];
    size_t errors;
    size_t warnings;
} Totals;

typedef struct {
    const char *name;
    size_t imports; // of headers, that it has already
} FileProgress;

typedef struct {
    FindingList findings; // by path and line
    ChangeList changes;   // by name
    Totals totals;
    VEC(FileProgress) files;
    StringList textual_headers; // sorted; some source makes them unfit to import anywhere
} Outcome;

// Counts the finding, and lists it unless its rule is off.
void outcome_add_finding(Outcome *outcome, Arena *arena, const Finding *finding);

// The change to one file, or NULL.
const Change *outcome_change(const Outcome *outcome, const char *name);

// The same file with only some of its fixes.
Change change_with_fixes(Arena *arena, const Change *whole, const FindingList *fixes);

// The outcome of only these of its findings, in their order. Its count of files is left at 0.
Outcome outcome_with_findings(Arena *arena, const Outcome *whole, const FindingList *findings);
