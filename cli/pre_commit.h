// The pre-commit framework runs one entry in all its modes, and only a commit has anything staged.
#pragma once

#include "cli/options.h"

// Changes the options of a run under the framework to those that look at what it asks about.
int pre_commit_choose(Options *options, Error *error);
