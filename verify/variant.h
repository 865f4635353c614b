// A source's files with some of their includes converted, and the others left as they are.
#pragma once

#include "rules/outcome.h"

// The part of a plan that one source reads.
typedef struct {
    FixList conversions; // in the order in which it reads their files
    FixList others;
} SourceRewrite;

// `files` are those that the source reads, in order.
SourceRewrite rewrite_of_source(Arena *arena, const Outcome *outcome, const FileList *files);

// The edit if `is_made`, or else none, with the blank lines that make the two equally long.
Edit even_out(Arena *arena, const File *file, Edit edit, bool is_made);

// The changes with each conversion for which `is_made` is true, and with all other fixes. Lines
// have the same numbers in every variant, so that __LINE__ and warnings can be compared.
ChangeList rewrite_variant(Arena *arena, const SourceRewrite *rewrite, const bool *is_made);
