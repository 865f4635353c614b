// A whole run of the rules: from compile commands to findings and changed files.
#pragma once

#include "rewrite/pp/engine.h"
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
    Engine *engine; // it serves one analysis
    const Policy *policy;
    const CommandList *commands; // all are analysed
    const StringList *selected;  // sorted names of the files to report on and to rewrite
    Progress progress;
    StringList named; // the files and folders that the user has given
} AnalysisInput;

typedef struct Analysis Analysis;

// Decides every include. The result is the same for any number of threads.
Analysis *analysis_run(AnalysisInput input);

// It lives as long as the engine.
Outcome analysis_outcome(Analysis *analysis);

// The project files that a command's source reads, in order. Threads must differ in `thread`.
FileList analysis_files_of(Analysis *analysis, Arena *arena, size_t command, unsigned thread);

// Takes back one conversion, or every include of its header.
typedef enum { REFUSE_ONE, REFUSE_HEADER } RefusalScope;
void analysis_refuse(Analysis *analysis, const Fix *conversion, RefusalScope scope,
                     const char *message);

// Warns that a command's source could not be verified in full.
void analysis_note_unverified(Analysis *analysis, size_t command, const char *message);

// Works out what follows from refusals. Returns whether any include was taken back.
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
