// How one source is compiled, and the steps that decide it.
#pragma once

#include "launcher/job.h"
#include "launcher/tally.h"
#include "rewrite/compile/remap.h"

// Either header units, or imports as includes with or without a precompiled header.
typedef struct {
    ProvisionList units;
    Remapping remapping;
    const StoredUnit *pch;
    const char *fallback_reason; // when includes are not known to mean the same
    const char *plan;            // the digest of the PchPlan, if that was asked
    StringList prerequisites;
    Tally tally;
    NamedImports imports;
    bool is_open; // nothing is decided, and it is left to its own job
} Strategy;

// launch.c

// As launch_command, for a command with one source, which is its `file`.
int launch_source(CompileResult *result, Arena *arena, const Command *command, CommandExtent extent,
                  const CompileSettings *settings, Error *error);

// Skims the source. Returns whether it may have imports, or get a precompiled header.
bool needs_reading(Job *job);

// serve.c

// Takes a source that has been read, and returns as compilation_run.
int serve_imports(Job *job);
int serve_includes(Job *job);

// The strategy that those would try first, unless that takes units.
bool choose_strategy(Strategy *strategy, Job *job);

// Compiles the source in this way, and in a plainer one if the way is to blame for an error.
int serve(Job *job, const Strategy *strategy);

// pch/choice.c

// Gives a strategy the precompiled header that pays best and changes nothing, if there is one.
// Returns -1 on failure, and the status of a compiler that a signal has ended.
int choose_pch(Strategy *strategy, Job *job);

// blame.c

// These read the messages of a compilation that has failed. An ordinary error is shown at once.
bool is_pch_to_blame(Job *job, const StoredUnit *pch);
bool are_includes_to_blame(Job *job);

// attempt.c

// Does what the command asks, in this way. Returns as compilation_run.
int attempt(Compilation *compilation, const Strategy *strategy);

// Whether the compiler has ended by itself, with an error.
static inline bool is_refusal(int status)
{
    return status > 0 && status < SIGNAL_STATUS;
}

// Counts each header import of the source as served in this way.
Tally tally_of(const Compilation *compilation, Way way, const char *obstacle);

void forget_attempts(Compilation *compilation);

// Leaves the command to be run as it is, or runs it with no more than the library's modules.
int pass_through(Job *job);

// manifest.c

bool manifest_recall(Strategy *strategy, Job *job);

// Whether it has one, and all files are still those that it was made from.
bool manifest_is_fresh(const Compilation *compilation);

// Stores none for a source that cannot be known again by its files alone.
void manifest_remember(Strategy strategy, Job *job);

// look_ahead.c

// Leaves manifests for the source and some of its peers. Returns whether it has tried.
bool look_ahead(Job *lead);
