// The C and C++ files of a work tree.
#pragma once

#include "rewrite/git/repository.h"

// Appends the files below `folder`, as names relative to `root`. Ignored files, symbolic links,
// other repositories and build folders below it are left out. `repository` may be NULL.
// When `folder` is itself ignored, naming it counts for all that it holds.
int discover_files(StringList *names, Arena *arena, const char *root, const char *folder,
                   Repository *repository, Error *error);
