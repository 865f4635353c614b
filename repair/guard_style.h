// Guards in the style of a project's own.
#pragma once

#include "rewrite/pp/files.h"

typedef struct {
    const char *macro;   // NULL for #pragma once
    const char *closing; // the #endif line
} Guard;

// The guard that the nearest of `headers` suggest for a file. No file that the worker's engine has
// read spells its macro, and neither is it in `taken`, to which it is added.
Guard guard_for(Worker *worker, Arena *arena, const File *file, const FileList *headers, Map *taken,
                bool may_be_pragma);
