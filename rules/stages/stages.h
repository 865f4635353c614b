// The stages of an analysis, in their order. Each is run for all jobs before the next begins.
#pragma once

#include "rules/state/task.h"

// Loads a selected file. (prepare.c)
TaskFunction prepare_file;

// Runs survey_source. An index from the number of jobs on helps with that job again. (prepare.c)
TaskFunction prepare_and_survey;

// Judges every include and import that a source reaches. (survey.c)
TaskFunction survey_source;

typedef struct {
    SourceReadsTaker *take;
    void *context;
} SourceReadsReceiver;

// Runs prepare_and_survey, and gives the task's SourceReadsReceiver the result. (footprint.c)
TaskFunction survey_footprint;

// Checks the form of the imports in a translation's first `wanted` inclusions. (survey_forms.c)
void survey_forms(const Task *task, const Translation *translation, size_t wanted);

// Whether that has found nothing in any of its files, and never will.
bool forms_are_plain(const Task *task, const Translation *translation);

// Whether every reading of the file has asked for this repair.
bool forms_agree(const Analysis *analysis, const File *file, const Diagnostic *repair);

// Checks the imports that a source has already, and those of their units. (survey_imports.c)
void survey_imports(const Task *task, RuleContext *context, SourceJob *job);

// Of a hazard at an import that is there already. (survey_imports.c)
Severity severity_at_import(const Hazard *hazard);

// Keeps the includes of every file that a source could reach which is in another language, or
// whose command cannot be followed. (survey_foreign.c)
void survey_foreign_sources(Analysis *analysis);

// For a source in another language: its command's folders and macros, with the default compiler in
// place of its own. (survey_foreign.c)
const Setup *approximate_setup(Worker *worker, const Command *command);

// Forms and imports, for a selected file that no source reaches. (survey_imports.c)
TaskFunction survey_unreached;

// Gathers imports and module declarations, and reports what only all together show. `textual` is
// NULL for a header unit. (survey_graph.c)
void survey_add_to_graph(const Task *task, const Translation *written, const Translation *textual,
                         const Site *site);
void survey_import_graph(Analysis *analysis);

// Finds headers that read an includer's macro deep inside other headers. (contagion.c)
void contagion_note_readings(const Task *task, const Translation *textual);
void contagion_note_unit(const Task *task, uint64_t closure, const Setup *setup);
void contagion_spread(Analysis *analysis);

// The conversions and moves that no hazard stands against, without their edits. (planning.c)
Plan *plan_draw(Analysis *analysis);
void plan_free(Plan *plan);

// Preprocesses a source as it is planned, and keeps an include that changes it. (simulate.c)
TaskFunction simulate_source;

// Adds the imports that Clang would hide, or keeps the includes that hide them. (additions.c)
void satisfy_hidden_dependencies(AddedImportList *additions, const Task *task, RuleContext *written,
                                 const Translation *planned);

// Files the additions of all jobs under the files that get them. (additions.c)
void gather_additions(Analysis *analysis);
