// --commit, --branch and --batch: the rewrite as a series of commits.
#pragma once

#include "cli/project.h"

// Before the project is read: takes back a batch that an interrupted run left half done, and goes
// to the branch if it exists already.
int campaign_resume(Project *project, Error *error);

int campaign_commit(Project *project, const Outcome *outcome, Error *error);
