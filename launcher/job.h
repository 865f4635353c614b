// One source of a build, as the launcher knows it.
#pragma once

#include "launcher/launch.h"
#include "launcher/peers.h"
#include "rewrite/compile/header_units.h"
#include "rewrite/compile/options.h"
#include "rules/context/rule_context.h"

typedef struct PchPlan PchPlan;

// What the jobs on one engine have in common.
typedef struct {
    RuleMemory memory;
    Peers peers;

    // Each of these is filled in when it is first needed.
    Text configuration;
    HeaderPatterns patterns;
    bool has_patterns;
    Lock lock;
    const PchPlan *plan;
    Map precompiled_headers; // those that have been described
} Session;

// A job must not move once it is open.
typedef struct {
    Compilation compilation;
    Session *session;
    CommandExtent extent;
    bool is_forecast;           // its strategy is chosen ahead of time, and nothing is compiled
    FileList watched;           // the files that its strategy depends on
    NamedImports named_imports; // of the source, and of any branch of the project's headers
    Policy policy;
    RuleContext context; // once the source has been read
} Job;

// Finds the source, with a new engine. Returns false if the command is not one for the launcher.
// Close the job either way.
bool job_open(Job *job);
void job_close(Job *job);

// Opens a forecast for another source of the build, on the engine of `lead`. It is not closed.
bool job_open_peer(Job *peer, const Job *lead, const Command *command);

// The text of the project's configuration, and the patterns in it.
Text job_configuration(Job *job);
const HeaderPatterns *job_patterns(Job *job);

// Preprocesses the source, unless that has been done.
void job_read_source(Job *job);

// Whether sources are analysed, so that they can be compiled otherwise than they are written.
static inline bool judges_sources(const CompileSettings *settings)
{
    return settings->units == UNITS_SHARED && settings->fallback != FALLBACK_ALWAYS;
}

typedef enum { SKIM_PROJECT, SKIM_LIBRARIES } SkimExtent;

// Whether the source may have imports in any branch. Adds to `named_imports` and `watched`.
bool skim_source(Job *job, SkimExtent extent);

// Whether the source may get a precompiled header even if it has no imports.
bool may_take_pch(Job *job);

// Whether the source may have imports, or get a precompiled header.
bool needs_reading(Job *job);
