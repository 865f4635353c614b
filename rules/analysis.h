// A whole run of the rules: from compile commands to findings and changed files.
#pragma once

#include "rewrite/pp/translation.h"
#include "rules/outcome.h"
#include "rules/policy.h"

// Told, from any thread, how many of a stage's steps are done. Zeroed, it tells nobody.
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
    const CommandList *commands; // all are analysed
    const StringList *selected;  // sorted names of the files to report on and to rewrite
    Progress progress;
    StringList named; // the files and folders that the user has given

    // Of earlier analyses with this engine, these commands and this selection; see history.h. May
    // be NULL.
    SharedMap *histories;

    // Among which the flags of the policy's modules are found; see module_command. May be NULL.
    const CommandList *all_commands;
} AnalysisInput;

typedef struct Analysis Analysis;

// Judges each include by itself. analysis_settle then decides what stays when they are taken
// together. The result is the same for any number of threads.
Analysis *analysis_survey(AnalysisInput input);

// How many fixes the survey has left to be settled.
size_t analysis_count_candidates(Analysis *analysis);

// The tokens of the sources that the survey has read, and could not take from a history.
size_t analysis_effort(const Analysis *analysis);

enum {
    TRAIT_ORDER_SENSITIVE = 1, // only its simulation tells all that it has against a header
    TRAIT_OPAQUE = 2,          // it is not known what it reads
    TRAIT_PROVIDES_MODULE = 4,
    TRAIT_IMPORTS_MODULE = 8,
};

// What one command's source reads and says, whatever the others do.
typedef struct {
    FileList files;       // the project's
    SymbolList strangers; // the header names in those that lead to no project file
    FileList spoiled;     // the headers that it makes textual everywhere
    unsigned traits;
    const Toolchain *toolchain; // may be NULL
} SourceReads;

// Surveys the sources and no more, and tells `take` of each, from any thread but one at a time. The
// lists last for that call.
typedef void SourceReadsTaker(void *context, size_t command, const SourceReads *footprint);
void analysis_take_footprints(AnalysisInput input, SourceReadsTaker *take, void *context);

// It lives as long as the engine.
Outcome analysis_outcome(Analysis *analysis);

// The project files that a command's source reads, in order. Threads must differ in `thread`.
FileList analysis_files_of(Analysis *analysis, Arena *arena, size_t command, unsigned thread);

// Takes back one conversion, or every include of its header. This and the other results of --verify
// go into the policy's lock.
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
    bool is_compared; // with its include
    const char *harm; // what it changes, or NULL
} DoubtedImport;

typedef VEC(DoubtedImport) DoubtedImportList;

// Those in the selected ones of these files.
DoubtedImportList analysis_doubted_imports(const Analysis *analysis, Arena *arena,
                                           const FileList *files);

// Reports or accepts one, once a compiler has been asked.
void analysis_rule_on_import(Analysis *analysis, size_t command, const DoubtedImport *import);

// Works out what follows from the survey, and from refusals. Returns whether the plan has changed.
bool analysis_settle(Analysis *analysis);

typedef struct {
    const char *name;
    Place place;
} MacroPlace;

typedef VEC(MacroPlace) MacroPlaceList;

// Each list is sorted by name, and leaves out include guards.
typedef struct {
    MacroPlaceList takes; // read by the header, and not defined by it
    MacroPlaceList gives; // by the project's files in it
    MacroPlaceList loses; // given or undefined by an include of it, and not by an import
    size_t system_macros; // that it gives too
} MacroInterface;

// `name` is that of an existing file, relative to the root.
MacroInterface analysis_macro_interface(Analysis *analysis, const char *name);

void analysis_free(Analysis *analysis);
