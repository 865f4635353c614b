// An outcome, for people and for programs.
#pragma once

#include "campaign/plan_report.h"
#include "cli/project.h"
#include "module_generator/generator.h"
#include "resolve/resolve.h"

// One finding, with its source line, its related places and its remedy. (text.c)
void report_finding(const Terminal *terminal, const Finding *finding);

typedef struct {
    Severity least; // the mildest finding to list, of note, warning and error
    bool fixes;
    bool repeats; // list every finding, and not one for each cause
} Listing;

void report_findings(const Terminal *terminal, const FindingList *findings, Listing listing);

typedef struct {
    bool was_written;
    bool was_verified;
    bool changes_lock;
    const Resolution *resolution; // NULL without --resolve
    bool reverses;
    bool has_database;
    size_t commits;
    bool repairs;
    size_t freed;              // by the repairs
    const char *apply_command; // that would write what this run did not
    const char *build_command; // NULL when no include was converted
    const char *editor_setting;
} SummaryFacts;

// Converted, kept by reason, and what to do next. (summary.c)
void report_summary(const Terminal *terminal, const Outcome *outcome, SummaryFacts facts);

// `patterns` are those of a module that the command line has defined. (modules.c)
void report_modules(Project *project, const Outcome *outcome,
                    const GeneratedModuleList *generated_modules, const StringList *patterns);
const char *fate_name(Fate fate);

// `wrappers` may be NULL. (json.c)
void report_json(FILE *stream, const Outcome *outcome,
                 const GeneratedModuleList *generated_modules);
void report_sarif(FILE *stream, const Outcome *outcome, const char *root); // sarif.c

// The one command that builds a migrated project. (build_hint.c)
const char *build_hint(Project *project, const Change *example);

// What an editor needs. (build_hint.c)
const char *editor_hint(Arena *arena);

// Such as "840", "12k" or "3.4M". (summary.c)
const char *spell_amount(Arena *arena, size_t amount);

// One page that needs nothing else. (plan_html.c)
Text plan_report_html(Arena *arena, const PlanReport *report, const char *title);
