// One source of a build, as the launcher knows it.
#pragma once

#include "launcher/peers.h"
#include "rules/include_checks/checks.h"

typedef struct PchPlan PchPlan;

// What the jobs on one engine have in common.
typedef struct {
    RuleMemory memory;
    Peers peers;
    Text configuration; // of the project
    HeaderPatterns patterns;
    Lock lock;               // read when it is first needed
    const PchPlan *plan;     // likewise
    Map precompiled_headers; // those that have been described
} Session;

typedef enum { COMMAND_WHOLE, COMMAND_PART } CommandExtent;

// It must not move once it is open.
typedef struct {
    Compilation compilation;
    Session *session;
    CommandExtent extent;
    bool is_forecast; // it is only looked ahead at, and nothing is compiled
    FileList watched; // what its strategy depends on, beyond the files that the source reads
    Policy policy;
    RuleContext context; // once the source has been read
} Job;

// job.c

// Finds the source, with a new engine. Returns false if the command is not one for the launcher.
// Close it either way.
bool job_open(Job *job, Session *session);
void job_close(Job *job);

// For another source of the same build, on the engine of `lead`. It needs no closing.
bool job_open_peer(Job *peer, const Job *lead, const Command *command);

// Preprocesses the source, unless that has been done.
void job_read_source(Job *job);

// Whether sources are analysed, so that they can be served otherwise than they say.
bool judges_sources(const CompileSettings *settings);

// isolation.c

// Why the source might mean something else with its header imports as includes, or NULL.
const char *why_isolated(Job *job);

// skim.c

typedef enum { SKIM_PROJECT, SKIM_LIBRARIES } SkimExtent;

// Whether it may have imports. Also adds to `named_imports` and `watched`.
bool skim_source(Job *job, SkimExtent extent);

// recorded.c

// Where the command asks to be recorded in the object file, adds what has the user's own written.
void add_recorded_command(StringList *arguments, const Compilation *compilation);

// ccache.c

// Whether the command runs ccache, and that can call the launcher.
bool may_defer_to_ccache(const Compilation *compilation);

// Gives the result the settings with which it does.
void defer_to_ccache(Compilation *compilation);
