// --verify: hands a project to rules/verify.
#pragma once

#include "cli/shard.h"

// Replaces `outcome` with one that leaves each program of one shard as it was.
int verify_project(Outcome *outcome, Project *project, const Shard *shard, Error *error);
