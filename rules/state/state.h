// What the analysis has found so far, by file. Any thread may add to it.
//
// A place can be judged in many sources. The hazard that is kept is that of the first source in the
// order of the commands, so nothing depends on which thread came first.
#pragma once

#include "rules/analysis.h"
#include "rules/include_checks/checks.h"
#include "rules/module_units/import_graph.h"
#include "rules/module_units/module_headers.h"

typedef struct {
    _Atomic(const Hazard *) hazard;
    atomic_size_t rank; // lower wins
} RankedHazard;

// About an include or import that a module could stand for, or about the import of that module.
typedef struct {
    _Atomic(File *) header;       // NULL for any other line
    _Atomic(const char *) module; // NULL for std
    StringList substitutes;       // see Fix; sorted for std
    bool has_substitutes;         // some source has given them
    atomic_bool is_doubted;
    atomic_bool stays; // of an import
    atomic_bool becomes_import;
    atomic_uint import_follows; // see Fix
} LibraryLine;

// About one #include.
typedef struct {
    RankedHazard kept;
    RankedHazard doubt;             // what would keep it, if --verify were not to decide
    _Atomic(const Action *) action; // NULL while no source has reached it
    _Atomic(File *) header;
    FileList other_headers; // that it names with other flags
    atomic_size_t tokens;   // that all sources read for it, if the policy weighs includes
    LibraryLine library;
} IncludeRecord;

// About one import that the code has already.
typedef struct {
    const Action *action;
    atomic_bool is_in_fragment;
    RankedHazard unmovable;    // why it cannot leave that
    RankedHazard doubt;        // what --verify is to decide
    _Atomic(File *) header;    // with that
    RankedHazard irreversible; // why it cannot become an include
    LibraryLine library;
} ImportRecord;

typedef VEC(ImportRecord *) ImportRecordList;

// A finding to be, which keeps no include.
typedef struct {
    uint32_t offset;
    Severity severity;
    File *header;             // may be NULL
    EditList edits;           // of a repair of form
    atomic_size_t supporters; // the readings of the file that asked for just these edits
    RankedHazard ranked;
} Diagnostic;

// What all sources together say of one file. A stage keeps what only it needs to itself.
typedef struct {
    File *file;
    bool is_excluded;
    bool is_selected;
    bool is_generated; // it says so, and is excluded for that alone; or it is in a build folder
    atomic_size_t first_reader; // the rank of the first C++20 source that reads it, or 0
    atomic_bool is_reached;
    atomic_bool is_reached_from_cxx;
    atomic_bool is_wanted; // some include of it could be converted
    atomic_bool is_malformed;
    atomic_bool is_unrepairable;         // a doubtful command, Objective-C or assembly may read it
    atomic_bool imports_module;          // std, or one of the configuration's
    atomic_bool declaration_gains_std;   // `import std` is to follow its module declaration
    atomic_bool has_fragment;            // a global module fragment
    _Atomic(const Action *) declaration; // of its module
    IncludeRecord *includes;             // one for each directive
    ImportRecordList imports;
    VEC(Diagnostic *) diagnostics;
    RankedHazard whole_file; // keeps every include in it
    RankedHazard contagion;  // keeps every include of it
} FileRecord;

typedef VEC(FileRecord *) RecordList;

// What the survey has seen in a source that the simulation must look into.
typedef struct {
    bool needs_simulation;      // the planned program could read macros differently
    bool needs_compiler_checks; // one could fail on it even if every include is converted
    bool has_premature_uses;
    bool has_once_files;
} SourceTraits;

// One source under one set of flags, and what the survey has seen of it.
typedef struct {
    const Command *command;
    const Found *source; // NULL when it is not analysed
    const Setup *setup;
    SourceTraits traits;
    bool imports_headers;
    bool imports_modules;
    bool imports_own_module; // one of the configuration's, now or by the plan
    bool drops_library;
    const Action *import_line; // that it counts on to become a module's import, or NULL
    RecordList rewritable;     // its files whose includes were judged
} SourceJob;

// One way in which some source reads a header. The first such source stands for all.
typedef struct {
    File *file;
    uint64_t closure;
    atomic_size_t job;
} HeaderReading;

typedef struct {
    RuleMemory *rule_memory;
    RecordList records; // that it made
    RecordList by_id;   // of their files: those that it has looked up
    VEC(struct FormRecord *) forms_by_id;
    VEC(HeaderReading *) readings;
} ThreadState;

// An import to write after another, because Clang would hide its unit.
typedef struct {
    const File *file;
    const Action *after;
    const char *header; // with its quotes or brackets
    const File *hider;  // the header with the conversion that would hide it, and where
    uint32_t hider_offset;
} AddedImport;

typedef VEC(AddedImport) AddedImportList;

// What the last simulation of a job has left.
typedef struct {
    FileList watched;                       // the files on which it depended
    VEC(const AddedImportList *) additions; // of the source, and of each unit that it imports
} Simulated;

// The state of simulate.c.
typedef struct {
    unsigned round;
    Plan *plan;
    Plan *previous; // of the round before, while a round runs
    Simulated *jobs;
    SharedMap units; // each state of a unit that has been simulated, to its AddedImportList
    Map additions;   // once it has settled: a file to its AddedImportList
} Simulation;

struct Analysis {
    AnalysisInput input;
    Arena arena;
    SourceJob *jobs;
    size_t job_count;
    size_t candidate_count;        // of the first plan that was simulated
    atomic_size_t tokens_surveyed; // see analysis_effort
    ModuleBuildList modules;       // of the policy, if sources are to import them or to stop
    atomic_size_t jobs_asked;      // their compilers have been, or are being
    ThreadState *threads;
    SharedMap files; // a file to its FileRecord
    SharedMap diagnostics;
    SharedMap seen;
    pthread_mutex_t lock; // for ranked hazards and lists, which change seldom

    SharedMap forms;    // survey_forms.c
    ImportGraph graph;  // survey_graph.c
    SharedMap readings; // contagion.c
    Simulation simulation;
};

// One step of a stage, on one thread.
typedef struct {
    Analysis *analysis;
    Worker *worker;
    size_t index;
    void *context;     // the stage's
    FileList *spoiled; // if not NULL, it takes the headers that a hazard would spread to
    size_t rank;       // of the hazards that it finds; 0, the best, for those of no one source
} Task;

ThreadState *task_thread(const Task *task);

// The file must be loaded.
FileRecord *state_file(const Task *task, File *file);

// Loads the file of this name, relative to the root. NULL when there is none.
FileRecord *state_file_named(const Task *task, const char *name);

// NULL when nothing was ever noted.
FileRecord *state_find_file(const Analysis *analysis, const File *file);

ImportRecord *state_import(const Task *task, const Site *site);

// Adds standard headers, by their names.
void state_add_substitutes(const Task *task, LibraryLine *line, const StringList *headers);

// For a module of the project, the order matters. Returns false if another source has given others.
bool state_set_substitutes(const Task *task, LibraryLine *line, const StringList *headers);

// Keeps a copy of the hazard, unless `ranked` has one of a lower rank.
void state_rank(const Task *task, RankedHazard *ranked, const Hazard *hazard);

// Notes that a source reaches an include.
IncludeRecord *state_reach(const Task *task, const Site *site);

// Keeps the include at `site`, and if the hazard is contagious every include of its header.
void state_keep(const Task *task, const Site *site, const Hazard *hazard);

// Notes a hazard that is left to the compiler. Returns false for any other.
bool state_doubt(const Task *task, const RuleContext *context, const Site *site,
                 const Hazard *hazard);

// Keeps every include of the project header at `site`.
void state_spread(const Task *task, const Site *site, const Hazard *hazard);

// Notes a finding at a place, once for each rule, and returns the one that stands for it.
Diagnostic *state_diagnose(const Task *task, File *file, Diagnostic diagnostic,
                           const Hazard *hazard);

// Notes each that has a hazard as an error.
void state_diagnose_errors(const Task *task, PlacedHazardList errors);

// Whether this call is the first of the analysis with this key.
bool state_is_new(const Task *task, Text key);

// Why a reached include stays, or NULL when it is converted.
const Hazard *state_hazard(const Analysis *analysis, const FileRecord *record,
                           const IncludeRecord *include);

// The same with its rank.
const RankedHazard *state_ranked_hazard(const Analysis *analysis, const FileRecord *record,
                                        const IncludeRecord *include);
