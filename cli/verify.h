// --verify: compiles the rewrite before it is written, and takes back the includes that fail.
#pragma once

#include "cli/shard.h"

// Replaces `outcome` with one that compiles wherever the original did, in one shard.
int verify_outcome(Outcome *outcome, Project *project, const Shard *shard, Error *error);
