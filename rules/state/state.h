// What an analysis has found so far. Any thread may add to it.
#pragma once

#include "rules/analysis.h"
#include "rules/import_form/import_guard.h"
#include "rules/include_checks/checks.h"
#include "rules/module_units/import_graph.h"
#include "rules/module_units/module_headers.h"
#include "rules/state/records.h"

typedef struct {
    RuleMemory *rule_memory;
    RecordList by_id; // the records that the thread has looked up, by the id of their files
} ThreadState;

typedef struct {
    unsigned round;
    Plan *plan;
    Plan *previous;    // the plan of the round before, while a round runs
    SharedMap units;   // each state of a unit that has been simulated, to its AddedImportList
    Map added_imports; // once the plan has settled: a file to its AddedImportList
} Simulation;

struct Analysis {
    AnalysisInput input;
    Arena arena;
    SourceJob *jobs;
    size_t job_count;
    size_t candidate_count;        // the fixes of the first plan that was simulated
    atomic_size_t tokens_surveyed; // see analysis_effort
    ModuleBuildList modules;       // the policy's, if sources are to gain or lose their imports
    atomic_size_t jobs_asked;      // how many jobs have had their compilers probed, or begun to
    ThreadState *threads;
    SharedMap files;    // a file to its FileRecord
    SharedMap seen;     // the keys of state_is_new
    SharedMap closures; // a closure to its HeaderVariant, or to what source_reads.c knows of it
    Simulation simulation;
    Indentation directive_step; // for new guards

    pthread_mutex_t lock; // for the fields below, and for the ranked hazards and lists of records
    RecordList records;
    Map diagnostics;
    ImportGraph graph;
};

// One step of a stage, on one thread.
typedef struct {
    Analysis *analysis;
    Worker *worker;
    size_t index;
    void *context;          // what the stage passes to all its tasks
    FileList *made_textual; // if not NULL, it takes the headers that a hazard would spread to
    size_t rank;            // for the hazards that it finds; 0, the best, if they are no source's
} Task;

ThreadState *task_thread(const Task *task);

// The file must be loaded.
FileRecord *state_file(const Task *task, File *file);

// Loads the file of this name, relative to the root. Returns NULL when there is none.
FileRecord *state_file_named(const Task *task, const char *name);

// Returns NULL when nothing was ever noted about the file.
FileRecord *state_find_file(const Analysis *analysis, const File *file);

// Notes that a source reaches an include.
IncludeRecord *state_reach(const Task *task, const Site *site);

ImportRecord *state_import(const Task *task, const Site *site);

// Adds standard headers, by their names, to those that take the line's place.
void state_add_substitutes(const Task *task, LibraryLine *line, const StringList *headers);

// For a module of the project, the order matters. Returns false if another source has given others.
bool state_set_substitutes(const Task *task, LibraryLine *line, const StringList *headers);

// Keeps a copy of the hazard, unless `ranked` has one of a lower rank.
void state_rank(const Task *task, RankedHazard *ranked, const Hazard *hazard);

// Sets `first_reader` to the task's rank, if it is 0 or higher than that.
void state_note_reader(const Task *task, atomic_size_t *first_reader);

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

// Notes an error for each entry that has a hazard.
void state_diagnose_errors(const Task *task, PlacedHazardList errors);

// Whether this call is the first of the analysis with this key.
bool state_is_new(const Task *task, Text key);

// These say why a reached include stays, or return NULL when it is converted.
const Hazard *state_hazard(const Analysis *analysis, const FileRecord *record,
                           const IncludeRecord *include);
const RankedHazard *state_ranked_hazard(const Analysis *analysis, const FileRecord *record,
                                        const IncludeRecord *include);
