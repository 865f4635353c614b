// A source's peers are those that the compilation database has with the same flags for the
// language. Only they can share a precompiled header with it.
#pragma once

#include "rewrite/compile/compilation.h"

// Zeroed if no database has a command with those flags.
typedef struct {
    size_t count;
    const char *database;
    const char *typical; // a peer that the build does not generate, or NULL
    const char *record;  // the path in the cache at which this is kept
    size_t batch;        // the index of the batch that has the source
    size_t batch_count;
} Peers;

Peers peers_find(const Compilation *compilation);

// A source that the build has generated outside the project has the root of its peers.
const char *peers_project_root(const Peers *peers, const Compilation *compilation);

// A batch has the commands of a few dozen peers. Batches are sorted by path.
CommandList peers_read_batch(const Peers *peers, Arena *arena, size_t batch);

// Reads the source's batch, or the next that no other process has claimed; empty if there is none.
// The claim lasts as long as this process.
CommandList peers_claim_batch(const Peers *peers, Arena *arena);

// Equal for the commands of one target: those with the same warnings, macros and folders too.
const char *target_digest(Arena *arena, const CommandLine *line);
