// The stages of an analysis. Each is run for all jobs before the next begins.
#pragma once

#include "rules/stages/ledger.h"

typedef void Task(Analysis *analysis, Worker *worker, size_t index, void *context);

// Loads a selected file. (prepare.c)
Task prepare_file;

// Runs survey_source. An index from the number of jobs on helps with that job again. (prepare.c)
Task prepare_and_survey;

// Judges every include and import that a source reaches. (survey.c)
Task survey_source;

// Keeps the includes of every file that a source could reach which is in another language, or
// whose command cannot be followed. (survey_foreign.c)
void survey_foreign_sources(Analysis *analysis);

// Checks the form of the imports in a translation's first `wanted` entries. (survey_forms.c)
void survey_forms(Analysis *analysis, Worker *worker, const Translation *translation, size_t wanted,
                  size_t rank);

// Checks the imports that a source has already, and those of their units. (survey_imports.c)
void survey_imports(Analysis *analysis, Judge *judge, Job *job, size_t rank);

// Judges whether each header import could be an include. (reversal.c)
void survey_reversals(Analysis *analysis, Judge *judge, const Translation *written, size_t rank);

// Forms and imports, for a selected file that no source reaches. (survey_imports.c)
Task survey_unreached;

// Gathers imports and module declarations, and reports what only all together show. `pasted` is
// NULL for a header unit. (survey_graph.c)
void survey_add_to_graph(Analysis *analysis, Worker *worker, const Translation *written,
                         const Translation *pasted, const Site *site);
void survey_import_graph(Analysis *analysis);

// Finds headers that read an includer's macro deep inside other headers. (contagion.c)
void contagion_note_sightings(Analysis *analysis, Worker *worker, size_t job,
                              const Translation *pasted);
void contagion_note_unit(Analysis *analysis, Worker *worker, const Unit *unit);
void contagion_spread(Analysis *analysis);

// Preprocesses a source as it is planned, and keeps an include that changes a macro. (rehearse.c)
Task rehearse_source;

// analysis.c

// Runs `task` on all threads, and reports progress as `stage`. No task may keep a unit beyond its
// end.
void analysis_for_each(Analysis *analysis, const char *stage, size_t count, Task *task,
                       void *context);

Judge analysis_judge(Analysis *analysis, Worker *worker, const Translation *pasted);

// The flags of the first C++20 source, or the plainest ones.
const Setup *analysis_any_setup(Analysis *analysis, Worker *worker);

// The rank of a job's hazards. Those of a later round never displace an earlier one's.
size_t analysis_rank(const Analysis *analysis, size_t job);
