// The analyses of a search for repairs, or of `humigrate plan`, share an engine and differ in a few
// files. A history has the answers that earlier ones got to a question about one source, each with
// the project files that were read for it. An answer holds while those files are the same.
#pragma once

#include "rules/context/rule_context.h"

typedef struct {
    SharedMap *histories; // NULL when nothing is remembered
    const void *topic;    // any address that is the caller's own
    const Found *source;
    const Setup *setup;
    const Policy *policy; // if not NULL, the same one of the files must count as mended
    const Plan *plan;     // if not NULL, the files must have the same fixes; it needs `policy`
} HistoryKey;

// Returns an answer that still holds, or NULL.
const void *history_recall(Worker *worker, const HistoryKey *key);

// The answer must be in the worker's own arena. The inputs are copied, and may repeat.
void history_add(Worker *worker, const HistoryKey *key, const FileList *inputs, const void *answer);

// These two depend on no project file, and so serve every analysis. `histories` may be NULL. A
// command has no setup unless it compiles C or C++.
const Setup *history_setup(Worker *worker, SharedMap *histories, const Command *command);
RuleMemory *history_rule_memory(Worker *worker, SharedMap *histories);
