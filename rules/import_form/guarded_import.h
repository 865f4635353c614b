// The form of a module's import that builds both ways: `#ifdef MACRO`, the imports and perhaps
// an #else with includes. In a project of modules, the first branch may start with includes.
// Further includes stand under `#ifndef MACRO`.
#pragma once

#include "rules/policy.h"

// Whether an import starts with its keyword, has a line to itself, and has no attribute.
bool import_is_plain(Arena *scratch, const File *file, const Action *action);

// The MACRO of a file that has this form, or NULL.
const Symbol *module_guard_of(const Policy *policy, const File *file);

// Whether the directive opens one of those conditionals.
bool directive_guards_module(const Policy *policy, const File *file, const Directive *directive,
                             const Symbol *guard);

// The names of the modules that such a conditional imports: std, and those of the configuration.
StringList guarded_modules(Arena *arena, const Policy *policy, const File *file,
                           const Directive *opening);

bool include_is_guarded_for_module(const Policy *policy, const File *file, int32_t index);
