// Replacements in a file's decoded text, and the bytes that they lead to.
#pragma once

#include "rewrite/base/overlay.h"

typedef struct {
    uint32_t start;
    uint32_t end;
    const char *text;
} Edit;

typedef VEC(Edit) EditList;

// Insertions at one place keep their order, and come before a replacement that starts there.
// Returns false if two edits overlap.
bool edits_apply(Text *result, Arena *arena, Text text, const EditList *edits);

bool edits_overlap(const Edit *left, const Edit *right);

// Copies the edits and their texts.
EditList edits_copy(Arena *arena, const EditList *edits);

// A file, before and after, as it is saved.
typedef struct {
    const char *path; // resolved
    const char *name; // relative to the root
    Text before;      // its `data` is NULL for a file that is to be made
    Text after;
} Change;

static inline bool change_creates(const Change *change)
{
    return !change->before.data;
}

// The functions below expect a list that is sorted by name, and so by path.
typedef VEC(Change) ChangeList;

// Returns NULL when the file does not change.
const Change *changes_find(const ChangeList *changes, const char *name);

void changes_sort(ChangeList *changes);

// The effect of both lists, where `second` starts from what `first` leaves.
ChangeList changes_compose(Arena *arena, const ChangeList *first, const ChangeList *second);

// Shows the tree as the changes would leave it. The list must outlive the overlay.
Overlay changes_overlay(const ChangeList *changes);

// Writes changes into the work tree: all of them, or none. (safe_write.c)

// Each file is replaced whole and keeps its mode; a new one gets its folders. It fails, and puts
// back what it had replaced, if a file no longer holds its `before`, or on a signal that asks the
// process to end. Only one thread may be running.
int changes_write(const ChangeList *changes, const char *root, Error *error);

// Removes the temporary files that a killed run left beside these files of the tree.
void changes_clear_leftovers(const StringList *names, const char *root);
