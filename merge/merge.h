// The three-way merge of a file in which one side has turned includes into imports, or back.
#pragma once

#include "rewrite/git/merge_text.h"

typedef struct {
    MergedText merged;
    size_t reverted; // the imports that have become includes again, to be safe
} MergedFile;

// Returns false where git's own merge is to stand. A NUL must follow each of the three texts.
bool merge_imports(MergedFile *result, Arena *arena, const MergeInput *input);
