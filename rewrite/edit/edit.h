// Replacements in a file's decoded text, and the bytes that they lead to.
#pragma once

#include "rewrite/base/text.h"
#include "rewrite/base/vec.h"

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

// With their texts.
EditList edits_copy(Arena *arena, const EditList *edits);

// A file, before and after, as it is saved.
typedef struct {
    const char *path; // resolved
    const char *name; // relative to the root
    Text before;
    Text after;
} Change;

typedef VEC(Change) ChangeList;
