// A whole run of the rules: from compile commands to findings and changed files.
#pragma once

#include "rules/outcome.h"

// How long work says how far it has come. Any thread may call `show`. A zeroed Progress shows
// nothing.
typedef struct {
    void (*show)(void *context, const char *stage, size_t done, size_t total);
    void *context;
} Progress;

static inline void progress_tell(Progress progress, const char *stage, size_t done, size_t total)
{
    if (progress.show) {
        progress.show(progress.context, stage, done, total);
    }
}

typedef struct {
    Engine *engine;
    const Policy *policy;
    const CommandList *commands; // the sources to analyse
    const StringList *selected;  // sorted names of the files to report on and to rewrite
    Progress progress;
    StringList named; // the files and folders that the user has given

    // What earlier analyses with this engine, these commands and this selection have found; see
    // history.h. It may be NULL.
    SharedMap *histories;

    // The commands in which module_command looks for the flags of a module. It may be NULL.
    const CommandList *all_commands;
} AnalysisInput;

typedef struct Analysis Analysis;

// Judges each include by itself. The result is the same for any number of threads.
Analysis *analysis_survey(AnalysisInput input);

// Decides which includes stay when all fixes are taken together. Call it after the survey, and
// again after refusals. Returns whether the plan has changed.
bool analysis_settle(Analysis *analysis);

// The outcome lives as long as the engine.
Outcome analysis_outcome(Analysis *analysis);

void analysis_free(Analysis *analysis);

// How many fixes the survey has left to be settled.
size_t analysis_count_candidates(Analysis *analysis);

// The tokens of the sources that the survey has read, and could not take from a history.
size_t analysis_effort(const Analysis *analysis);

// The project files that a command's source reads, in order. Threads must differ in `thread`.
FileList analysis_files_of(Analysis *analysis, Arena *arena, size_t command, unsigned thread);

typedef struct {
    const char *name;
    Place place;
} MacroPlace;

typedef VEC(MacroPlace) MacroPlaceList;

// The macros that a header takes in and gives out. Each list is sorted by name, and leaves out
// include guards.
typedef struct {
    MacroPlaceList takes; // read by the header, and not defined by it
    MacroPlaceList gives; // defined by the header or by a project file that it includes
    MacroPlaceList loses; // defined or undefined by an include of it, and not by an import
    size_t system_macros; // the number that it passes on from system headers
} MacroInterface;

// The command with which one database builds a generated module, or NULL if that is not known.
const Command *analysis_module_command(const Analysis *analysis, const ModuleSpec *module,
                                       unsigned database);

// `name` is that of an existing file, relative to the root.
MacroInterface analysis_macro_interface(Analysis *analysis, const char *name);

enum {
    TRAIT_ORDER_SENSITIVE = 1, // only its simulation finds all its hazards
    TRAIT_OPAQUE = 2,          // it is not known which files it reads
    TRAIT_PROVIDES_MODULE = 4,
    TRAIT_IMPORTS_MODULE = 8,
};

// What one source reads, whatever the other sources do. The hook's include index is made of these.
typedef struct {
    FileList files;           // the project files that it reads
    SymbolList outside_names; // the header names in those files that lead to no project file
    FileList made_textual;    // the headers that it makes textual everywhere
    unsigned traits;
    const Toolchain *toolchain; // may be NULL
} SourceReads;

// Is called from any thread, but by one at a time. The lists last only for the call.
typedef void SourceReadsTaker(void *context, size_t command, const SourceReads *reads);

// Only surveys the sources, and calls `take` for each.
void analysis_take_source_reads(AnalysisInput input, SourceReadsTaker *take, void *context);

// The rest takes the results of --verify into the analysis and into the policy's lock file.

// Takes back one conversion, or every conversion of its header.
typedef enum { REFUSE_ONE, REFUSE_HEADER } RefusalScope;
void analysis_refuse(Analysis *analysis, size_t command, const Fix *conversion, RefusalScope scope,
                     const char *message);

// Notes that a command's source has passed with these conversions.
void analysis_accept(Analysis *analysis, size_t command, const FixList *conversions);

// Warns that a command's source could not be verified in full.
void analysis_note_unverified(Analysis *analysis, size_t command, const char *message);

// An import that is there already, and that a comment calls verified or a rule doubts.
typedef struct {
    File *file;
    const Action *action;
    bool is_compared; // the program was compared with one that has an include in its place
    const char *harm; // what the import changes, or NULL
} DoubtedImport;

typedef VEC(DoubtedImport) DoubtedImportList;

// Looks only in those of the files that are selected.
DoubtedImportList analysis_doubted_imports(const Analysis *analysis, Arena *arena,
                                           const FileList *files);

// Reports or accepts a doubted import, once a compiler has been asked.
void analysis_rule_on_import(Analysis *analysis, size_t command, const DoubtedImport *import);
