// Git's three-way merge of lines.
#pragma once

#include "rewrite/base/text.h"

typedef struct {
    Text base;
    Text ours;
    Text theirs;
    unsigned short marker_size;
    const char *style; // the value of merge.conflictStyle
} MergeInput;

typedef struct {
    Text text; // followed by a NUL
    bool has_conflicts;
} MergedText;

// Returns false if libgit2 fails.
bool merge_text(MergedText *merged, Arena *arena, const MergeInput *input);
