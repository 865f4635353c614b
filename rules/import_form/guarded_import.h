// The form that builds both ways:
//
//     #ifdef MACRO
//     import "h";
//     #else
//     #include "h"
//     #endif
//
// The include keeps its line as it was, so taking the rest away gives back the original.
#pragma once

#include "rewrite/edit/edit.h"
#include "rewrite/pp/passage.h"
#include "rules/policy.h"

// Whether the include at this index is the second half of that form, for any macro.
bool include_is_guarded(Arena *scratch, const File *file, int32_t index);

// Whether the import at this offset is its first half.
bool import_is_guarded(Arena *scratch, const File *file, uint32_t offset);

// `imports` is the line or lines for the first branch.
EditList guard_include(Arena *arena, const File *file, int32_t index, const char *macro,
                       const char *imports);

EditList unguard_include(Arena *arena, const File *file, int32_t index);

// Whether an import starts with its keyword, has a line to itself, and has no attribute.
bool import_is_plain(Arena *scratch, const File *file, const Action *action);

// For std and the modules of the configuration, the form is `#ifdef MACRO`, `import NAME;` and
// perhaps an #else with includes. Further includes stand under `#ifndef MACRO`.

// The MACRO of a file that has this form, or NULL.
const Symbol *module_guard_of(const Policy *policy, const File *file);

// Whether the directive opens one of those conditionals.
bool directive_guards_module(const Policy *policy, const File *file, const Directive *directive,
                             const Symbol *guard);

// The module of the configuration that such a conditional imports, or NULL.
const ModuleSpec *guarded_module(const Policy *policy, const File *file, const Directive *opening);

bool include_is_guarded_for_module(const Policy *policy, const File *file, int32_t index);
