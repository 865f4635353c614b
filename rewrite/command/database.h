// Finding and reading a compilation database, compile_commands.json.
#pragma once

#include "rewrite/base/map.h"
#include "rewrite/command/command_line.h"

// The database in `root` or in a build folder of it, or NULL.
const char *database_find(Arena *arena, const char *root);

// The source folder for which CMake has made the database at `path`, or "".
const char *database_cmake_source(Arena *arena, const char *path);

// `path` itself, or the database in that folder.
const char *database_file(Arena *arena, const char *path);

// Says which entries are needed; the others may be passed over unchecked. A zeroed filter takes
// all.
typedef struct {
    const Map *file_names; // the last path components of the wanted entries' files
    const char *mention;   // a text that the wanted entries contain
} EntryFilter;

// Appends the commands in `path`, a database or the folder of one.
int database_read(CommandList *commands, Arena *arena, const char *path, EntryFilter filter,
                  Error *error);
