// Which of a command's options its compiler is shown when it is asked about itself.
#pragma once

#include "rewrite/command/flags.h"

// The variables that change a driver's options, or where it finds its programs and headers.
#define DRIVER_VARIABLES                                                                           \
    "CCC_OVERRIDE_OPTIONS CLANG_NO_DEFAULT_CONFIG COMPILER_PATH GCC_EXEC_PREFIX SDKROOT"

// Fills in the flags and variables for the probe, and notes a doubt at an option that no probe
// makes up for.
void probe_flags_choose(Flags *flags, Arena *arena, const CommandLine *line);

// Whether the word can be neither a path nor a response file.
bool is_plain_word(const char *word);
