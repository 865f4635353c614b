// How one source is compiled: with header units, or with its imports as includes and perhaps a
// precompiled header.
#pragma once

#include "launcher/job.h"
#include "launcher/tally.h"
#include "rewrite/compile/remap.h"

typedef struct {
    ModuleFileList units;
    Remapping remapping;
    const StoredUnit *pch;
    const char *fallback_reason; // when includes are not known to mean the same
    const char *plan;            // the digest of the PchPlan, if the choice depends on that
    StringList prerequisites;
    SourceTally tally;
    NamedImports imports; // only in one that a manifest has given
} Strategy;

// Why the source might mean something else with its header imports as includes, or NULL.
const char *why_not_as_includes(Job *job); // import_as_include.c

// Gives a strategy the precompiled header that pays best and changes nothing, if there is one.
CompileStatus choose_pch(Strategy *strategy, Job *job); // pch/choose_pch.c

// Chooses the strategy that serve_anew would try first. Returns false if it would need none, or one
// that takes units or modules.
bool foresee_strategy(Strategy *strategy, Job *job);

// Reads the source, chooses a strategy and compiles with it.
CompileStatus serve_anew(Job *job);

// Compiles with a manifest's strategy, and with a plainer one if that is to blame for an error.
CompileStatus serve_known(Job *job, const Strategy *strategy);

// Leaves the command to be run as it is, or runs it with no more than the library's modules.
CompileStatus pass_through(Job *job);

// The program with one of these names that stands before the compiler or in its place, or NULL.
const char *find_wrapper(const Compilation *compilation, const char *names); // wrapper.c

// Whether the command runs distcc, icecc or sccache, and that can be shown imports as includes.
bool can_use_wrapper(Compilation *compilation);

// Compiles through that program, with a strategy that is no more than a remapping.
CompileStatus hand_to_wrapper(Compilation *compilation, const Strategy *strategy);

// If the command runs a ccache that can call the launcher, gives the result the settings for that.
bool defer_to_ccache(Compilation *compilation); // ccache.c

// Does what the command asks, with this strategy and no other.
CompileStatus attempt(Compilation *compilation, const Strategy *strategy); // attempt.c
