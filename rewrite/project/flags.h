// What a compiler's command line means to the preprocessor.
#pragma once

#include "rewrite/base/text.h"
#include "rewrite/base/vec.h"
#include "rewrite/project/command.h"

typedef enum {
    LANGUAGE_OTHER, // assembly, Objective-C, CUDA and whatever else has no header units
    LANGUAGE_C,
    LANGUAGE_CXX,
} Language;

typedef struct {
    bool undefine;    // -U
    const char *text; // "NAME", "NAME=VALUE" or "NAME(A)=VALUE"
} MacroOption;

// Folders are absolute, and lists are in the order of the command line.
typedef struct {
    const char *directory; // where the command runs
    const char *compiler;  // as written, with ccache and its kin taken off; NULL for the default
    Language language;
    const char *standard; // the value of the last -std, or NULL
    const char *charset;  // the value of -finput-charset, or NULL

    StringList quote_folders;   // -iquote
    StringList include_folders; // -I
    StringList system_folders;  // -isystem
    StringList after_folders;   // -idirafter
    VEC(MacroOption) macros;
    StringList forced_includes; // -imacros, then -include; as written

    // The allow-listed flags that change predefined macros, built-in folders or __has_* answers.
    StringList probe_flags;

    // What turns warnings on, off or into errors: -W..., -w, -pedantic and -pedantic-errors, each
    // in its short spelling.
    StringList warning_flags;
} Flags;

// Strings point into `command` where they can.
Flags flags_read(Arena *arena, const Command *command);

// Adds bytes that are equal for flags which get the same answers from their compiler.
void flags_add_probe_key(Buffer *key, const Flags *flags);

// Adds bytes that are equal for flags which preprocess any file alike.
void flags_add_key(Buffer *key, const Flags *flags);
