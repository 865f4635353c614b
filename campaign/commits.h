// --commit, --branch, --batch and --blame-ignore: the rewrite as a series of commits.
#pragma once

#include "rules/run/run.h"

typedef struct {
    const char *branch;  // may be NULL
    unsigned batch;      // the most files in a commit; 0 for one commit
    const char *message; // of each commit; NULL for one that tells what was converted
    bool ignores_blame;  // a last commit lists the others in .git-blame-ignore-revs
} Campaign;

// Before any file is read: takes back a batch that an interrupted run left half done, and goes to
// the branch if it exists already.
int campaign_resume(const Tree *tree, Campaign campaign, Error *error);

// Adds the number of commits that it makes to `commits`. `lock` is the change of the lock file, or
// NULL.
int campaign_commit(size_t *commits, const RunSettings *settings, Campaign campaign,
                    const Outcome *outcome, const Change *lock, Error *error);
