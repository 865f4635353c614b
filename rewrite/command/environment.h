// What stands before the compiler in a command: launchers, and variables for it.
#pragma once

#include "rewrite/command/command_line.h"

// Fills in the line's compiler and environment, and returns how many arguments that took.
size_t environment_read(CommandLine *line, Arena *arena, const StringList *arguments);

// A variable as the compiler would see it: the command's, or else this process's. NULL if unset.
const char *environment_get(const CommandLine *line, const char *name);

// Appends the words that give a program the same environment.
void environment_add_words(StringList *arguments, Arena *arena, const CommandLine *line);

// Whether `path` names ccache, distcc or another program that stands in front of a compiler.
bool program_is_launcher(const char *path);
