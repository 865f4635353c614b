// The stages of an analysis, in their order. Each is run for all jobs before the next begins.
#pragma once

#include "rules/state/task.h"

typedef struct {
    SourceReadsTaker *take;
    void *context;
} SourceReadsReceiver;

// Loads the selected files, and runs one of the next two functions for each job: the second if
// there is a receiver. (prepare.c)
void survey_sources(Analysis *analysis, const char *stage, SourceReadsReceiver *receiver);

// Judges every include and import that a source reaches. (survey.c)
TaskFunction survey_source;

// Surveys a source, and tells the receiver what it reads. (source_reads.c)
void survey_source_reads(Task *task, const SourceReadsReceiver *receiver);

// Adds the project files that a header reads alone, if they may differ from those that it read at
// this inclusion. Returns the header's unit. (survey.c)
const Unit *add_unit_inputs(FileList *inputs, Worker *worker, const Setup *setup,
                            const Inclusion *inclusion);

// Checks the form of the imports in a translation's first `wanted` inclusions. (survey_forms.c)
void survey_forms(const Task *task, const Translation *translation, size_t wanted);

// Checks the imports that a source has already, and those of their units. (survey_imports.c)
void survey_imports(const Task *task, RuleContext *context, SourceJob *job);

// The severity of a hazard at an import that is there already. (survey_imports.c)
Severity severity_at_import(const Hazard *hazard);

// Keeps the includes of every file that a source could reach which is in another language, or
// whose command cannot be followed. (survey_foreign.c)
void survey_foreign_sources(Analysis *analysis);

// For a source in another language: its command's folders and macros, with the default compiler in
// place of its own. (survey_foreign.c)
const Setup *approximate_setup(Worker *worker, const Command *command);

// Checks the imports of a selected file that no source reaches. (survey_imports.c)
TaskFunction survey_unreached;

// Reports cycles of imports, and the macros that named modules hold back. (survey_imports.c)
void survey_import_graph(Analysis *analysis);

// These find headers that read an includer's macro deep inside other headers. (contagion.c)
void contagion_note_variants(const Task *task, const Translation *textual);
void contagion_note_unit(const Task *task, uint64_t closure, const Setup *setup);
void contagion_spread(Analysis *analysis);

// Preprocesses a source as it is planned, and keeps an include that changes it. (simulate.c)
TaskFunction simulate_source;

// Adds the imports that Clang would hide, or keeps the includes that hide them. (added_imports.c)
void satisfy_hidden_dependencies(AddedImportList *imports, const Task *task, RuleContext *written,
                                 const Translation *planned);

// Sorts the added imports of all jobs by the files that get them. (added_imports.c)
void gather_added_imports(Analysis *analysis);
