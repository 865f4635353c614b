// What a change's parents had, to tell which findings it has introduced. Lines are known by their
// text, so moving one, or its file, makes nothing new.
#pragma once

#include "rewrite/base/map.h"
#include "rewrite/git/snapshot.h"
#include "rules/finding.h"

// Start one with its first three fields.
typedef struct {
    Arena *arena;
    const Revision *revision;
    const StringList *changed;
    Map texts;     // a snapshot and a name to the decoded file
    Map old_names; // a parent and a name to the name that the file had there
    Map budgets;   // a finding's key to how many of its kind the parents had
} Baseline;

// The file's name in a parent, or NULL if it is new.
const char *baseline_old_name(Baseline *baseline, const Snapshot *parent, const char *name);

// Whether the finding's line has more copies in its file than it had in any parent. Of several, the
// last count as new.
bool baseline_lacks_line(Baseline *baseline, const Finding *finding);

// Takes the findings of a parent, and then tells those that it lacked. Each old one excuses one.
void baseline_add_findings(Baseline *baseline, const Snapshot *parent, const FindingList *findings);
bool baseline_lacks_finding(Baseline *baseline, const Finding *finding);
