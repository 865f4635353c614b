// An outcome, for people and for programs.
#pragma once

#include "cli/terminal.h"
#include "rules/analysis.h"

// One finding, with its source line, its related places and its remedy. (report_text.c)
void report_finding(const Terminal *terminal, const Finding *finding);

typedef struct {
    Severity least; // the mildest finding to list, of note, warning and error
    bool fixes;
    bool repeats; // list every finding, and not one for each cause
} Listing;

void report_findings(const Terminal *terminal, const FindingList *findings, Listing listing);

typedef struct {
    bool was_written;
    bool reverses;
    bool has_database;
    size_t commits;
    const char *apply_command; // that would write what this run did not
    const char *build_command; // NULL when no include was converted
} SummaryFacts;

// Converted, kept by reason, and what to do next. (report_summary.c)
void report_summary(const Terminal *terminal, const Outcome *outcome, SummaryFacts facts);

void report_json(FILE *stream, const Outcome *outcome);                    // report_json.c
void report_sarif(FILE *stream, const Outcome *outcome, const char *root); // report_sarif.c
