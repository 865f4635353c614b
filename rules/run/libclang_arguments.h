// The command line with which libclang reads what a compiler has read.
#pragma once

#include "rewrite/pp/translation.h"

// The options that are safe to give a compiler unasked (probe_flags.c), and the macros and
// folders of the command by which `translation` was made. They name no language.
StringList libclang_arguments(Arena *arena, const Command *command, const Translation *translation);
