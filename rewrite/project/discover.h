// The files of a work tree.
#pragma once

#include "rewrite/git/repository.h"

typedef bool FileFilter(const char *name);

// Appends the wanted files below `folder`, as names relative to `root`. Ignored files, symbolic
// links, other repositories and build folders below it are left out. `repository` may be NULL. When
// `folder` is itself ignored, naming it counts for all that it holds.
int discover_files(StringList *names, Arena *arena, const char *root, const char *folder,
                   Repository *repository, FileFilter *is_wanted, Error *error);
