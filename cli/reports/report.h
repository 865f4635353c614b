// The reports, as text for people and in the formats for programs.
#pragma once

#include "campaign/plan_report.h"
#include "cli/project.h"
#include "cli/reports/json_writer.h"
#include "module_generator/generator.h"

// Writes the patch and the report that the options ask for, and sets the exit status. `modules` is
// NULL but for `humigrate module`. (report.c)
int report_outcome(Project *project, const Outcome *outcome, const GeneratedModuleList *modules,
                   Error *error);

// Prints one finding, with its source line, its related places and its remedy. (text.c)
void report_finding(const Terminal *terminal, const Finding *finding);

// Which findings are listed besides the errors.
typedef struct {
    bool warnings;
    bool notes;
    bool fixes;
    bool repeats; // every finding of a cause, and not only its first
} FindingFilter;

void report_findings(const Terminal *terminal, const FindingList *findings, FindingFilter filter);

// The text report of a rewrite or a check: the findings, the totals and the next step. (summary.c)
void report_migration(Project *project, const Outcome *outcome);

// Says which database was found, or that there is none, unless the user named one. (hints.c)
void report_database(Project *project);

// The text report of `humigrate module`. (modules.c)
void report_modules(Project *project, const Outcome *outcome, const GeneratedModuleList *modules);
const char *fate_name(Fate fate);

// `modules` may be NULL. (json.c)
void report_json(const Outcome *outcome, const GeneratedModuleList *modules);
void report_sarif(Project *project, const Outcome *outcome); // sarif.c

// What `deps` has found out about one command's source.
typedef struct {
    const Command *command;
    const Found *found;
    const Setup *setup;
    const char *object;
    const char *rule; // for make
    StringList faults;
} ScannedSource;

typedef struct {
    Project *project;
    VEC(ScannedSource) sources;
} DependencyScan;

void report_p1689(const DependencyScan *scan); // p1689.c

// The flags of the first C++ source, which the hints take for the project's. (hints.c)
Flags first_cxx_flags(Project *project);

// The command that would write what this run has not. For --staged it saves the fix. (hints.c)
const char *apply_hint(Project *project, const Outcome *outcome);

// The one command that builds a migrated project. (hints.c)
const char *build_hint(Project *project, const Change *example);

// How the launcher gets into the builds that CMake's ExternalProject starts, or NULL. (hints.c)
const char *superbuild_hint(Project *project);

// How the project could be built where humigrate is not installed; NULL if it can. (hints.c)
const char *fallback_hint(Project *project);

// What to change in an editor, so that its clangd accepts imports. (hints.c)
const char *editor_hint(Arena *arena);

// A rounded number, such as "840", "12k" or "3.4M". (summary.c)
const char *spell_amount(Arena *arena, size_t amount);

// A web page that needs no other file. (plan_html.c)
Text plan_report_html(Arena *arena, const PlanReport *report, const char *title);
