// What a change's parents had, to tell which findings it has introduced. Lines are known by their
// text, so moving one, or its file, makes nothing new.
#pragma once

#include "rewrite/git/snapshot.h"
#include "rules/finding.h"

// Start one with its first three fields.
typedef struct {
    Arena *arena;
    const Revision *revision;
    StringList changed; // see revision_changed_names
    Map files;          // a snapshot and a name to what is known of that file
    Map old_findings;   // a parent and a finding's key to how many such findings the parent had
} Baseline;

// The file's name in a parent, or NULL if it is new.
const char *baseline_old_name(Baseline *baseline, const Snapshot *parent, const char *name);

// Whether the finding's line is new: its file has more copies of that line than it had in any
// parent, and this is one of the last.
bool baseline_lacks_line(Baseline *baseline, const Finding *finding);

void baseline_add_findings(Baseline *baseline, const Snapshot *parent, const FindingList *findings);

// Whether no parent had the finding. Each finding of a parent excuses only one.
bool baseline_lacks_finding(Baseline *baseline, const Finding *finding);
