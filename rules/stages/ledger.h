// What the analysis has found so far, by file. Any thread may add to it.
//
// A place can be judged in many sources. The hazard that is kept is that of the first source in the
// order of the commands, so nothing depends on which thread came first.
#pragma once

#include "rules/analysis.h"
#include "rules/include/judge.h"
#include "rules/module/graph.h"

typedef struct {
    _Atomic(const Hazard *) hazard;
    atomic_size_t rank; // lower wins
} Ruling;

// About one #include.
typedef struct {
    Ruling ruling;
    _Atomic(const Action *) action; // NULL while no source has reached it
    _Atomic(File *) header;
    VEC(File *) other_headers; // that it names with other flags
} Verdict;

// About one import that the code has already.
typedef struct {
    const Action *action;
    atomic_bool is_in_fragment; // it then leaves, unless `departure` has a hazard
    Ruling departure;
    Ruling reversal; // why it cannot become an include
} ImportRecord;

// An import to write after another, because Clang would hide its unit.
typedef struct {
    const Action *after;
    const char *header; // with its quotes or brackets
} Addition;

// A finding that keeps no include.
typedef struct {
    uint32_t offset;
    RuleId rule;
    Severity severity;
    File *header;             // may be NULL
    EditList edits;           // of a fix
    atomic_size_t supporters; // the readings of the file that asked for just these edits
    Ruling ruling;
} Report;

typedef struct {
    File *file;
    Verdict *verdicts; // one for each directive
    VEC(Report *) reports;
    VEC(ImportRecord *) imports;
    VEC(Addition) additions;             // of the latest round
    _Atomic(const Action *) declaration; // of its module
    Ruling whole_file;                   // keeps every include in it
    Ruling contagion;                    // keeps every include of it
    atomic_bool is_reached;
    atomic_bool is_wanted; // some include of it could be converted
    atomic_bool is_malformed;
    atomic_bool has_plain_form; // its imports need no repair, unless macros make some
    atomic_size_t form_readings;
    bool defines_import_macro;
    bool is_excluded;
    bool is_selected;
    bool was_imported;         // in the round before
    unsigned changed_in_round; // its plan, or whether it is imported
} FileRecord;

typedef VEC(FileRecord *) RecordList;

// One source under one set of flags.
typedef struct {
    const Command *command;
    const Found *source; // NULL when it is not analysed
    const Setup *setup;
    bool needs_rehearsal;    // the planned program could read macros differently
    bool needs_clang_checks; // Clang could fail on it even if every include is converted
    bool has_once_files;
    bool imports_headers;
    bool imports_modules;
    RecordList rewritable; // its files whose includes were judged
    RecordList watched;    // those on which its last rehearsal depended; none before the first
} Job;

// A thread's own.
typedef struct {
    SystemNames system_names;
    Names source_names;
    Names unit_names;
    ReferrerIndexes indexes;
    Map decisions;
    RecordList records; // that it made
    VEC(struct Sighting *) sightings;
} Desk;

// One way in which some source reads a header. The first such source stands for all.
typedef struct Sighting {
    File *file;
    uint64_t closure;
    atomic_size_t job;
} Sighting;

struct Analysis {
    AnalysisInput input;
    Arena arena;
    Job *jobs;
    size_t job_count;
    atomic_size_t jobs_asked; // their compilers have been, or are being
    Desk *desks;
    SharedMap reports;
    SharedMap sightings;
    SharedMap seen;
    pthread_mutex_t lock; // for rulings and lists, which change seldom
    unsigned round;
    unsigned changed_in_round;
    ImportGraph graph;
};

// The file must be loaded.
FileRecord *ledger_record(Analysis *analysis, Worker *worker, File *file);

// Loads the file of this name, relative to the root. NULL when there is none.
FileRecord *ledger_named(Analysis *analysis, Worker *worker, const char *name);

// NULL when nothing was ever noted.
FileRecord *ledger_find(const File *file);

// Keeps a copy of the hazard, unless the ruling has one of a lower rank.
void ledger_rule(Analysis *analysis, Worker *worker, Ruling *ruling, const Hazard *hazard,
                 size_t rank);

// Notes that a source reaches an include.
Verdict *ledger_reach(Analysis *analysis, Worker *worker, const Site *site);

// Keeps the include at `site`, and if the hazard is contagious every include of its header.
void ledger_keep(Analysis *analysis, Worker *worker, const Site *site, const Hazard *hazard,
                 size_t rank);

// Only the second half of that.
void ledger_spread(Analysis *analysis, Worker *worker, const Site *site, const Hazard *hazard,
                   size_t rank);

// Notes a finding at a place, once for each rule, and returns the report that stands for it.
Report *ledger_report(Analysis *analysis, Worker *worker, File *file, Report report,
                      const Hazard *hazard, size_t rank);

// Notes each that has a hazard as an error.
void ledger_report_errors(Analysis *analysis, Worker *worker, PlacedHazardList errors, size_t rank);

// Whether this call is the first of the analysis with this key.
bool ledger_is_new(Analysis *analysis, Worker *worker, Text key);

// Whether there has been such a call.
bool ledger_has_seen(const Analysis *analysis, Text key);

ImportRecord *ledger_import(Analysis *analysis, Worker *worker, const Site *site);

// Why a reached include stays, or NULL when it is converted.
const Hazard *ledger_hazard(const Analysis *analysis, const FileRecord *record,
                            const Verdict *verdict);

Desk *analysis_desk(Analysis *analysis, const Worker *worker);
