// Physical lines, for places in reports and for edits that must match a file's habits.
#pragma once

#include "rewrite/base/text.h"

// The offset of each line's start.
typedef VEC(uint32_t) LineTable;

// In all of these, `text` must be followed by a NUL.
LineTable lines_index(Arena *arena, Text text);

// The number of the line of `offset`, counted from 1.
unsigned lines_number(const LineTable *lines, uint32_t offset);

uint32_t line_start(Text text, uint32_t offset);

// The offset of the line ending, or of the end of the text.
uint32_t line_end(Text text, uint32_t offset);

// The blanks that open the line of `offset`.
Text line_indentation(Text text, uint32_t offset);

// How the line of `offset` ends; for a last line without an ending, how the one before it does.
Text line_ending(Text text, uint32_t offset);

bool has_line_break(Text text);
