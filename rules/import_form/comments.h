// The comments on a line, and those by which it speaks to humigrate.
#pragma once

#include "rewrite/edit/edit.h"
#include "rewrite/pp/passage.h"

// Appends the comments between two offsets.
void add_comments(TokenList *comments, Arena *arena, const File *file, uint32_t start,
                  uint32_t end);

// Whether a comment on the directive's line says `humigrate: keep`.
bool has_keep_mark(Arena *scratch, const File *file, const Directive *directive);

// The comment that says `humigrate: verified` after an import that ends at `end`, or NULL.
const Token *verified_mark(Arena *scratch, const File *file, uint32_t end);

// The edits that make an include of the plain import between two offsets. They take that comment
// away, if it directly follows the import and says nothing else.
EditList reverse_import(Arena *arena, const File *file, uint32_t start, uint32_t end);
