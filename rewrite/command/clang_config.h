// Clang's configuration files. They are read here and never shown to a compiler that is only asked
// questions, since one can hold any option.
#pragma once

#include "rewrite/base/error.h"
#include "rewrite/command/command_line.h"

// Appends the options of one file, and of those that it names. `files` takes the path of each.
int clang_config_read(StringList *words, StringList *files, Arena *arena, const char *path,
                      Error *error);

// Appends the compiler and arguments that do what `line` does, without its --config options.
int clang_config_expand(StringList *arguments, Arena *arena, const CommandLine *line,
                        const char *directory, Error *error);
