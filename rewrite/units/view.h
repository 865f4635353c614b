// A view shows the compiler a source with its header imports as includes. File names and line
// numbers stay the same.
#pragma once

#include "rewrite/units/compilation.h"

// The text that the compiler gets for one file.
typedef struct {
    const char *path;
    Text text; // before the edits
    EditList edits;
} Copy;

// It has a copy of each file with a header import, and is empty for a source as it is written.
typedef VEC(Copy) View;

// `precompiled` has the paths of the files that a prefix brings, and may be NULL.
View view_of(const Compilation *compilation, const Translation *textual, const Map *precompiled);

// Whether each copy is as long as its original.
bool view_keeps_sizes(const View *view);

// Why this compiler cannot be shown the view, or NULL.
const char *why_no_view(Compilation *compilation, const View *view);

// Writes the copies into `folder`, and has the invocation use them.
int view_show(Invocation *invocation, Compilation *compilation, const View *view,
              const char *folder);

// For a manifest. Taking reads the files again, and returns false if one cannot be read.
void view_add_fields(Buffer *record, const View *view);
bool view_take_fields(View *view, Text *record, Arena *arena);
