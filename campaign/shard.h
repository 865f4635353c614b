// --shard K/N: a part of the files. Files that one source reads and that both change are in one
// part, so that a part can be verified without knowing the others' results.
#pragma once

#include "rules/run/run.h"

typedef struct {
    unsigned index; // from 0
    unsigned count;
    Map leaders; // a changed file's name to that of another in its group
} Shard;

// Fills in `leaders`. The shard must have its index and count; with no --shard, the count is 1.
void shard_group(Shard *shard, const Run *run, const Outcome *outcome);

bool shard_has(const Shard *shard, const char *name);
Outcome shard_outcome(const Shard *shard, Arena *arena, const Outcome *whole);
