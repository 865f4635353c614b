// Shows the compiler a source with its header imports as includes, by remapping each file that has
// one to a copy. File names and line numbers stay the same.
#pragma once

#include "rewrite/compile/compilation.h"

// The text that the compiler gets for one file.
typedef struct {
    const char *path;
    Text text; // before the edits
    EditList edits;
} RemappedFile;

// It has a copy of each file with a header import, and is empty for a source as it is written.
typedef VEC(RemappedFile) Remapping;

// `precompiled` has the paths of the files that a precompiled header brings, and may be NULL.
Remapping remap_imports(const Compilation *compilation, const Translation *textual,
                        const Map *precompiled);

// Whether each copy is as long as its original.
bool remapping_keeps_sizes(const Remapping *remapping);

// Why this compiler cannot be shown the remapping, or NULL.
const char *why_no_remapping(Compilation *compilation, const Remapping *remapping);

// Writes the copies into `folder`, and has the invocation use them.
int remapping_apply(Invocation *invocation, Compilation *compilation, const Remapping *remapping,
                    const char *folder);

// For a manifest. Taking reads the files again, and returns false if one cannot be read.
void remapping_add_fields(Buffer *record, const Remapping *remapping);
bool remapping_take_fields(Remapping *remapping, Text *record, Arena *arena);
