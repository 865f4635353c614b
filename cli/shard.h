// --shard K/N: a part of the files. Files that one source reads and that both change are in one
// part, so that a part can be verified without knowing the others' verdicts.
#pragma once

#include "cli/project.h"

typedef struct {
    unsigned index; // from 0
    unsigned count;
    Map leaders; // a changed file's name to that of another in its group
} Shard;

// With no --shard, the one part is the whole.
int shard_open(Shard *shard, Project *project, const Outcome *outcome, Error *error);

bool shard_has(const Shard *shard, const char *name);
Outcome shard_outcome(const Shard *shard, Arena *arena, const Outcome *whole);
