// The root and the files of a work tree.
#pragma once

#include "rewrite/git/repository.h"

typedef bool FileFilter(const char *name);

typedef struct {
    const char *root;
    const char *folder;     // relative to the root. When it is ignored, all that it holds counts.
    Repository *repository; // may be NULL
    FileFilter *is_wanted;
    size_t most_entries; // the number of files and folders past which discovery fails, or 0
} Discovery;

// Appends the wanted files below the folder, as names relative to the root. Ignored files, symbolic
// links, other repositories, caches and build folders below it are left out.
int discover_files(StringList *names, Arena *arena, Discovery discovery, Error *error);

// Whether a folder between the root and this file is one that a build system has made.
bool lies_in_build_folder(Arena *arena, const char *root, const char *path);

// The top of the source's work tree, or else the highest folder above it with a build file.
const char *project_root_of(Arena *arena, const char *source, const char *directory);

// Whether the folder is the top of a work tree, or has humigrate's configuration file.
bool folder_is_marked_as_root(Arena *arena, const char *folder);
