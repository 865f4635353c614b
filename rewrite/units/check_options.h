// How a compiler is run for a check.
#pragma once

#include "rewrite/units/compilation.h"

// All that differs between Clang and GCC in a check. Options are separated by single spaces.
typedef struct {
    bool has_overlay; // it can be shown other text for a file
    bool may_crash;   // and the launcher then falls back
    const char *message_options;
    const char *code_options;   // for the source and its units
    const char *output_options; // that make it print the program
    Program (*read)(Arena *arena, Text text, const StringList *file_names);
} CheckStyle;

const CheckStyle *check_style(const Compilation *compilation);

// Changes the command's options to those for a check. The preprocessor keeps its own flags.
void use_check_options(Compilation *compilation, CheckDepth depth);
