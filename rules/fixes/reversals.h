// How a header import is written as an include again.
#pragma once

#include "rewrite/edit/edit.h"
#include "rewrite/pp/passage.h"

// The edits for a plain import, of which only `offset` and `end` are read.
EditList reverse_import(Arena *arena, const File *file, const Action *import);
