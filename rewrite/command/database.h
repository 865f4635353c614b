// compile_commands.json.
#pragma once

#include "rewrite/base/error.h"
#include "rewrite/base/map.h"
#include "rewrite/command/command_line.h"

// The database in `root` or in a build folder of it, or NULL.
const char *database_find(Arena *arena, const char *root);

// `path` itself, or the database in that folder.
const char *database_file(Arena *arena, const char *path);

// Which entries are needed. Others may be passed over unchecked. Zeroed, it asks for all.
typedef struct {
    const Map *file_names; // those whose file has one of these last components
    const char *mention;   // those that have this text
} EntryFilter;

// Appends the commands in `path`, a database or the folder of one.
int database_read(CommandList *commands, Arena *arena, const char *path, EntryFilter filter,
                  Error *error);
