// One engine can read a tree with one set of changes after another. Each text of a file is a File
// of its own, so all that was recorded of the other files, and of earlier texts, still holds.
#pragma once

#include "rewrite/pp/translation.h"

// From now on the engine reads the tree with these changes, and with no earlier ones. No worker may
// be running.
void engine_remap_files(Engine *engine, const ChangeList *changes);

// Whether this version of the file is the one that the engine reads now.
static inline bool file_is_current(const File *file)
{
    return file->original->shown == file;
}
