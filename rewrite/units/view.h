// A view shows the compiler a source with its header imports as includes. File names and line
// numbers stay the same.
#pragma once

#include "rewrite/units/compilation.h"

// The text that the compiler gets for one file.
typedef struct {
    const char *path;
    const char *spelling;
    const char *name;        // of the copy
    const char *forced_name; // by which the prelude has it, or NULL
    bool is_system;
    Text text; // before the edits
    EditList edits;
} Copy;

typedef struct {
    bool is_remapped;      // the compiler takes each copy for its original
    bool replaces_prelude; // so the command's own options for that must be left out
    VEC(Copy) copies;
    StringList options;
} View;

#define VIEW_AS_WRITTEN ((View){.is_remapped = true})

// `precompiled` has the paths of the files that a prefix brings, and may be NULL.
View view_of(Compilation *compilation, const Source *source, const Map *precompiled);

// Whether each copy is as long as its original.
bool view_keeps_sizes(const View *view);

// Writes the copies into `folder`, and changes `arguments` to use them.
int view_show(StringList *arguments, Compilation *compilation, const View *view,
              const char *folder);

// What the compiler has printed, with the originals' names for those of the copies.
Text view_restore_names(Arena *arena, const View *view, const char *folder, Text printed);

// For a manifest. Taking reads the files again, and returns false if one cannot be read.
void view_add_fields(Buffer *record, const View *view);
bool view_take_fields(View *view, Text *record, Arena *arena);

// Adds a line that names a file, after a `start` such as "#line 1 ".
void add_line_marker(Buffer *text, const char *start, const char *name);
