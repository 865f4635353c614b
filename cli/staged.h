// --staged and --since: the outcome of a check, cut down to what a change introduces.
#pragma once

#include "cli/project.h"

// The project has been located, and not started.
int check_revision(Outcome *outcome, Project *project, Error *error);
