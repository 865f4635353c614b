// Where a source's project starts, for a command that names nothing but the source.
#pragma once

#include "rewrite/base/text.h"

// The top of the source's work tree, or else the highest folder above it with a build file.
const char *project_root_of(Arena *arena, const char *source, const char *directory);

// Whether the folder is the top of a work tree, or has humigrate's configuration file.
bool folder_is_marked_as_root(Arena *arena, const char *folder);
