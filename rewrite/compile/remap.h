// Shows the compiler a source with its header imports as includes, by remapping each file that has
// one to a copy. File names and line numbers stay the same. Clang has an option for that, and GCC
// gets a preloaded library.
#pragma once

#include "rewrite/compile/invocation.h"

// The text that the compiler gets for one file.
typedef struct {
    const char *path;
    Text text; // before the edits
    EditList edits;
} RemappedFile;

// A copy of each file that has a header import.
typedef VEC(RemappedFile) Remapping;

// `precompiled` has the paths of the files that a precompiled header brings, and may be NULL.
Remapping remap_imports(const Compilation *compilation, const Translation *textual,
                        const Map *precompiled);

// Why the preloaded library has no effect on this compiler, or NULL. It is tried once.
const char *why_no_preload(Compilation *compilation);

// Writes the text for the file at `path` into `folder`, where the preloaded library finds it.
int preload_write_copy(const char *folder, const char *path, Text text, Error *error);

// Why this compiler cannot be shown the remapping, or NULL.
const char *why_no_remapping(Compilation *compilation, const Remapping *remapping);

// Writes the copies into `folder`, and has the invocation use them.
int remapping_apply(Invocation *invocation, Compilation *compilation, const Remapping *remapping,
                    const char *folder);

// A remapping as fields of a record. Taking reads the files again, and is false if that fails.
void remapping_add_fields(Buffer *record, const Remapping *remapping);
bool remapping_take_fields(Remapping *remapping, Text *record, Arena *arena);
