// --verify: compiles the rewrite before it is written, and takes back the includes that fail.
#pragma once

#include "cli/project.h"

// Replaces `outcome` with one that compiles wherever the original did.
int verify_outcome(Outcome *outcome, Project *project, Error *error);
