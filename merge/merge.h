// The three-way merge of a file in which one side has turned includes into imports, or back.
#pragma once

#include "rewrite/git/merge_text.h"

// Returns false where git's own merge is to stand. A NUL must follow each of the three texts.
// `reverted` counts the imports that have become includes again, to be safe.
bool merge_imports(MergedText *result, size_t *reverted, Arena *arena, const MergeInput *input);
