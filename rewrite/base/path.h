// File names. Only path_resolve looks at the disk.
#pragma once

#include "rewrite/base/arena.h"

#include <stdbool.h>

// Returns `name` itself when it is absolute.
const char *path_join(Arena *arena, const char *folder, const char *name);

// Removes ".", ".." and doubled slashes. The result is wrong where ".." follows a symbolic link.
const char *path_normalize(Arena *arena, const char *path);

// The absolute path without symbolic links. NULL, with errno set, when there is no such file.
const char *path_resolve(Arena *arena, const char *path);

const char *path_folder(Arena *arena, const char *path);

// These point into `path`. The extension has no dot, and is "" when there is none.
const char *path_name(const char *path);
const char *path_extension(const char *path);

const char *path_with_extension(Arena *arena, const char *path, const char *extension);

// The way from `folder` to `path`, with ".." where it is needed. Both are absolute and normal.
const char *path_relative(Arena *arena, const char *folder, const char *path);

// The rest of `path` below `folder`: "" for the folder itself, NULL when it is elsewhere.
// Both are normal. The folder "" holds every relative path.
const char *path_within(const char *folder, const char *path);
