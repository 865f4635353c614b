// --staged and --since: the outcome of a check, cut down to what a change introduces.
#pragma once

#include "rewrite/git/snapshot.h"
#include "rules/run/run.h"

// `run` has its settings, and is not started. `settings_key` changes when the settings do.
int check_revision(Outcome *outcome, Run *run, const Revision *revision, Text settings_key,
                   Error *error);
