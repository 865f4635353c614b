// The compiler launcher: it serves each source's header imports, and runs the compiler.
#pragma once

#include "rewrite/compile/compile.h"

// Set for a ccache that is to call this program as the launcher. ccache takes each word of a prefix
// for a program, so it cannot pass `cc`.
#define UNDER_CCACHE "HUMIGRATE_UNDER_CCACHE"

// Does what `command` would do if its compiler built header units itself, depfile included.
// The command's directory is the current one. (split.c)
int launch_command(CompileResult *result, Arena *arena, const Command *command,
                   const CompileSettings *settings, Error *error);

// Whether a command is all that the user gave, or was split off one with several sources.
typedef enum { COMMAND_WHOLE, COMMAND_PART } CommandExtent;

// As launch_command, for a command with one source, which is its `file`.
int launch_source(CompileResult *result, Arena *arena, const Command *command, CommandExtent extent,
                  const CompileSettings *settings, Error *error);
