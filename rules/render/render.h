// Turns fixes into text. Any subset of a plan's fixes can be rendered.
#pragma once

#include "rewrite/pp/plan.h"

// An include or import that leaves a global module fragment.
struct Move {
    Edit line;             // what it becomes, as if it stayed in its place
    const char *followers; // lines to follow it, each after a line ending
    uint32_t destination;  // the end of the module declaration's line, or of its repair
    bool splits_line;      // more follows the declaration there
};

// The edits that make these moves of one file together, which then share their conditionals. The
// moves are in the order of the file. (move_layout.c)
EditList lay_out_moves(Arena *arena, const FixList *moves);

// Applies these fixes of one file. The path is NULL if there are none, or if they overlap.
Change render_file(Arena *arena, Arena *scratch, const FixList *fixes);

// The changes are sorted by name.
ChangeList render_plan(Arena *arena, const Plan *plan);
