// How one source's imports are served, and the steps that decide it.
#pragma once

#include "rewrite/units/prefix.h"
#include "rules/include/checks.h"
#include "rules/launcher/tally.h"

typedef enum {
    VERDICT_SERVED,     // as the other fields say
    VERDICT_NO_IMPORTS, // by a skim, and no more is known
    VERDICT_OPEN,       // it is left to its own job
} Verdict;

// Either units, or a view with or without a prefix.
typedef struct {
    ProvisionList units;
    View view;
    const StoredUnit *prefix;
    const char *fallback_reason; // when the view is not known to mean the same
    const char *census;          // the digest of the one that was asked, or NULL
    StringList prerequisites;
    Tally tally;
    NamedImports imports;
    Verdict verdict;
} Service;

// The rules' view of a compilation's source. It must not move once it is open.
typedef struct {
    Compilation *compilation;
    Judge judge;
    Policy policy;
} Subject;

typedef enum { COMMAND_WHOLE, COMMAND_PART } CommandExtent;

// triage.c

// Whether sources are analysed, so that they can be served otherwise than they say.
bool judges_sources(const CompileSettings *settings);

// Whether the source may get a prefix even if it has no imports.
bool may_serve_includes(Compilation *compilation, CommandExtent extent);

// Whether it may get that, or have imports, after a skim for which the library was enough.
bool needs_reading(Compilation *compilation, SkimResult reach, CommandExtent extent);

// isolation.c

// All sources on one engine share its `memory`.
void subject_open(Subject *subject, Compilation *compilation, JudgeMemory *memory);
void subject_close(Subject *subject);

// Why the source might mean something else with its header imports as includes, or NULL.
const char *why_isolated(Subject *subject);

// What a third party's header in the prefix would lose of the project's text before it, or NULL.
const char *find_dependence(Subject *subject, const Contents *contents);

// clash_macros.c, clash_effects.c and clash_names.c

// Why the source might mean something else behind this prefix, or NULL. `first_steps` are from
// contents_first_steps.
const char *find_macro_clash(Subject *subject, const Prefix *prefix);
const char *find_moved_effect(Subject *subject, const Contents *contents,
                              const uint32_t *first_steps);
const char *find_name_clash(Subject *subject, const Contents *contents,
                            const uint32_t *first_steps);

// The macro's state before the source is read. (clash_macros.c)
const Macro *initial_definition(const Setup *setup, const Symbol *name);

// traces.c

// What the compiler would say or record otherwise with this prefix, or NULL. `import` is that of
// the header on top, and NULL without one.
const char *find_trace(Compilation *compilation, const Site *import, const Prefix *prefix);

// common.c

const Census *census_for(Compilation *compilation);

// Stands for all that the census can change about a source's service.
const char *census_digest(Compilation *compilation);

// Whether enough of the project is migrated for it to have a prefix.
bool project_shares(Compilation *compilation);

LibraryChoice common_library(Compilation *compilation);

// Returns how many sources use the commonest of them.
size_t add_common_third_parties(LibraryChoice *choice, Compilation *compilation);

// sharing.c

// Gives a service the prefix that pays best and changes nothing, if there is one. Returns -1 on
// failure, and the status of a compiler that a signal has ended.
int choose_prefix(Service *service, Subject *subject);

// manifest.c

// Its outputs do not count, so build folders share it.
const char *manifest_path(const Compilation *compilation);

bool manifest_recall(Service *service, Compilation *compilation);

// Whether it has one, and the project's files are still those that it was made from.
bool manifest_is_recent(const Compilation *compilation);

// Whether a source that has been read can be known again by its files alone.
bool may_be_remembered(const Compilation *compilation);

void manifest_remember(const Service *service, Compilation *compilation);

// `stamps` are from inputs_add or batch_inputs_add.
void manifest_store(Arena *arena, const char *path, const Service *service, Text stamps);

// ahead.c

// Call it before the compilation's own source is read.
void look_ahead(Compilation *lead, JudgeMemory *memory);

// attempt.c

// Does what the command asks, with this service. Returns as compilation_run. A warning that only
// the prefix may have brought counts as a refusal.
int attempt(Compilation *compilation, const Service *service);

// Whether the compiler has ended by itself, with an error.
static inline bool is_refusal(int status)
{
    return status > 0 && status < SIGNAL_STATUS;
}

// Counts each header import of the source as served in this way.
Tally tally_of(const Compilation *compilation, Way way, const char *obstacle);

#define USES_MODULES "it uses named modules"

void forget_attempts(Compilation *compilation);

// Leaves the command to be run as it is, or runs it with no more than the library's modules.
int pass_through(Compilation *compilation);

// serve.c

// These take a source that has been read, and return as compilation_run. One whose includes have
// all stayed still gains from the prefix that the others have.
int serve_imports(Subject *subject);
int serve_includes(Subject *subject);

// The service that those would try first, unless that takes units or there is none to give.
bool choose_service(Service *service, Subject *subject);

// Leaves a source without imports to the compiler, for a reason that the service has.
int decline(Compilation *compilation, const Service *service);

// ccache.c

// Whether the command runs ccache, and that can call the launcher.
bool may_defer_to_ccache(const Compilation *compilation);

// Gives the result the settings with which it does.
void defer_to_ccache(Compilation *compilation);

// launch.c

// As launch_command, for a command with one source, which is its `file`.
int launch_source(CompileResult *result, Arena *arena, const Command *command, CommandExtent extent,
                  const CompileSettings *settings, Error *error);
