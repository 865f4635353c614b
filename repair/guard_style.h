// New include guards, in the style of the project's own.
#pragma once

#include "rewrite/pp/files.h"

typedef struct {
    const char *macro;   // NULL for #pragma once
    const char *closing; // the #endif line
} IncludeGuard;

// The guard that the nearest of `headers` suggest for a file. Its macro is in no file that the
// worker's engine has read, and not in `taken`. It is then added to `taken`.
IncludeGuard guard_for(Worker *worker, Arena *arena, const File *file, const FileList *headers,
                       Map *taken, bool may_be_pragma);
