// compile_commands.json.
#pragma once

#include "rewrite/base/error.h"
#include "rewrite/project/command.h"

// The database in `root` or in a build folder of it, or NULL.
const char *database_find(Arena *arena, const char *root);

// `path` itself, or the database in that folder.
const char *database_file(Arena *arena, const char *path);

// Appends the commands in `path`, a database or the folder of one. With `file_names`, only those
// whose file has one of these names are needed, and others may be passed over unchecked.
int database_read(CommandList *commands, Arena *arena, const char *path,
                  const StringList *file_names, Error *error);
