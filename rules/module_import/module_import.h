// The import of a module in place of a source's includes of its headers, and the way back. The
// module is std (--import-std) or a generated one (--import-modules). A "replaceable line" is an
// include or a header import that such a module could replace.
#pragma once

#include "rules/state/task.h"

// Decides which of a source's lines `import std` replaces, and which headers stay or are added.
void survey_import_std(const Task *task, RuleContext *context, SourceJob *job);

// Decides the same for the generated modules. Returns whether the source imports one, or is to.
bool survey_import_modules(const Task *task, RuleContext *context, SourceJob *job);

// For --to-include, these find the headers that replace each import of std or a generated module.
void survey_std_reversal(const Task *task, RuleContext *context);
void survey_module_reversal(const Task *task, const RuleContext *context, const SourceJob *job);

// Whether `import std` could replace this include or import.
bool is_std_line(const RuleContext *context, const Site *site);

// The generated module that could replace this include or import, or NULL.
const ModuleBuild *module_for_line(const Task *task, const RuleContext *context,
                                   const SourceJob *job, const Site *site);

// Keeps every replaceable line of a source.
void keep_replaceable_lines(const Task *task, FileRecord *record, const Hazard *hazard);

// Adds a fix to the plan for each replaceable line of a source that is not kept.
void plan_replaceable_lines(Plan *plan, const Analysis *analysis, const FileRecord *record);

// Returns a hazard if the toolchain has no module std.
Hazard *check_has_std_module(Arena *arena, const Setup *setup);
