// What a compiler's command line means to the preprocessor.
#pragma once

#include "rewrite/command/folder_options.h"

typedef struct {
    bool undefine;    // -U
    const char *text; // "NAME", "NAME=VALUE" or "NAME(A)=VALUE"
} MacroOption;

typedef VEC(MacroOption) MacroOptionList;

// Lists are in the order in which the preprocessor gets their options.
typedef struct {
    const char *directory; // where the command runs
    const char *compiler;  // as written, with ccache and its kin taken off; NULL for the default
    bool is_msvc;
    Language language;
    const char *standard; // the value of the last -std, or NULL
    const char *charset;  // the value of -finput-charset, or NULL

    FolderOptionList folders;
    const char *sysroot; // as written, or NULL
    MacroOptionList macros;
    StringList forced_macros;       // -imacros, as written
    StringList forced_includes;     // -include, as written
    const char *precompiled_header; // -include-pch, as written, or NULL

    // The options and variables that change predefined macros, built-in folders or __has_* answers.
    // Only a trusted command may give a compiler `trusted_flags`, or set `probe_variables`.
    StringList probe_flags;
    StringList trusted_flags;
    StringList probe_variables;  // as the `settings` of a Process
    const char *needs_trust;     // the first option or variable that needs trust, or NULL
    const char *compiler_proper; // the cc1plus or cc1 that -B chooses, or NULL

    // -W..., -w, -pedantic and -pedantic-errors, each in its short spelling.
    StringList warning_flags;

    const char *doubt; // why the compiler may preprocess otherwise than all this says, or NULL
} Flags;

// Strings point into `command` where they can.
Flags flags_read(Arena *arena, const Command *command);

// As flags_read, for a command that has been parsed already.
Flags flags_of_line(Arena *arena, const Command *command, const CommandLine *line);

// Adds bytes that are equal for flags which get the same answers from their compiler.
void flags_add_probe_key(Buffer *key, const Flags *flags);

// Adds bytes that are equal for flags which preprocess any file alike.
void flags_add_key(Buffer *key, const Flags *flags);

// Adds this process's values of some variables, whose names are separated by single spaces.
void flags_add_variables_key(Buffer *key, const char *names);

Text macro_option_name(const MacroOption *macro);

// The option as one word, with its -D or -U.
const char *macro_option_spell(Arena *arena, const MacroOption *macro);

// Which of a command's options its compiler is shown when it is asked about itself. (probe_flags.c)

// The variables that change a driver's options, or where it finds its programs and headers.
#define DRIVER_VARIABLES                                                                           \
    "CCC_OVERRIDE_OPTIONS CLANG_NO_DEFAULT_CONFIG COMPILER_PATH GCC_EXEC_PREFIX SDKROOT"

// Fills in the flags and variables for the probe, and notes a doubt at an option that no probe
// makes up for.
void probe_flags_choose(Flags *flags, Arena *arena, const CommandLine *line);

// Whether the word can be neither a path nor a response file.
bool is_plain_word(const char *word);

// Which warnings a command turns on, in GCC or in Clang. (warnings.c)

// Whether, under a command's `warning_flags`, either compiler may show a warning of the group
// `name`, such as "unused-parameter". A group that is not known to be off counts as on.
bool warning_is_on(const StringList *warning_flags, const char *name);

// As warning_is_on, for a group that the caller knows to be off by default.
bool warning_is_asked_for(const StringList *warning_flags, const char *name);

// Whether the flags allow any warning at all.
bool warnings_are_shown(const StringList *warning_flags);

// Whether the flags make some warning an error.
bool warnings_are_errors(const StringList *warning_flags);
