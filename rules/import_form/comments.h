// The comments on a line, and those by which it speaks to humigrate.
#pragma once

#include "rewrite/pp/passage.h"

// Appends the comments between two offsets.
void add_comments(TokenList *comments, Arena *arena, const File *file, uint32_t start,
                  uint32_t end);

// Whether a comment on the directive's line says `humigrate: keep`.
bool has_keep_mark(Arena *scratch, const File *file, const Directive *directive);

// Whether a comment after the import says `humigrate: verified`.
bool has_verified_mark(Arena *scratch, const File *file, const Action *import);

// Where that comment ends, if it directly follows the import and says nothing else; or else the
// import's end.
uint32_t end_of_verified_mark(Arena *scratch, const File *file, const Action *import);
