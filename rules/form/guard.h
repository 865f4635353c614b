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

// With --import-std, the form is `#ifdef MACRO`, `import std;` and perhaps an #else with includes.
// Further includes stand under `#ifndef MACRO`.

// The macro of a file that has that form, or NULL.
const Symbol *std_guard_of(const File *file);

// Whether the directive opens one of those conditionals.
bool directive_guards_std(const File *file, const Directive *directive, const Symbol *guard);

bool include_is_guarded_for_std(const File *file, int32_t index);
