// Running the work of a stage on all threads.
#pragma once

#include "rules/state/state.h"

typedef void TaskFunction(Task *task);

// Runs `function` on all threads, and reports progress as `stage`. No task may keep a unit beyond
// its end.
void analysis_for_each(Analysis *analysis, const char *stage, size_t count, TaskFunction *function,
                       void *context);

// Makes a task for the main thread, to use between stages.
Task analysis_task(Analysis *analysis);

// Gives the task a job's rank. Hazards of a later round never displace an earlier one's.
SourceJob *task_take_job(Task *task, size_t job);

const Translation *task_translate(const Task *task, const Found *source, const Setup *setup,
                                  ReadingMode mode);
const Translation *job_translate(const Task *task, const SourceJob *job, ReadingMode mode);
RuleContext task_rule_context(const Task *task, const Translation *textual);

// The flags of the first C++20 source, or the plainest ones.
const Setup *task_any_setup(const Task *task);
