// The options of GCC and Clang: how each is spelled, whether it takes a value, and what it is for.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    OPTION_OTHER, // its effect says the rest
    OPTION_INPUT,
    OPTION_OUTPUT,
    OPTION_COMPILE,    // -c, -S, -fsyntax-only
    OPTION_PREPROCESS, // -E, -M, -MM
    OPTION_LANGUAGE,
    OPTION_STANDARD,
    OPTION_CONFIGURATION, // --config
    OPTION_DEFINE,
    OPTION_UNDEFINE,

    // Those that make the search path, from the first to the last.
    OPTION_QUOTE_FOLDER,
    OPTION_INCLUDE_FOLDER,
    OPTION_PREFIX,
    OPTION_PREFIXED_INCLUDE_FOLDER, // -iwithprefixbefore
    OPTION_PREFIXED_FOLDER,         // -iwithprefix
    OPTION_SYSTEM_FOLDER,
    OPTION_SYSROOT_FOLDER,
    OPTION_C_FOLDER,
    OPTION_CXX_FOLDER,
    OPTION_INTERNAL_FOLDER,
    OPTION_AFTER_FOLDER,

    OPTION_FORCED_INCLUDE,
    OPTION_FORCED_MACROS,
    OPTION_PRECOMPILED_HEADER,
    OPTION_SYSROOT,
    OPTION_TARGET,
    OPTION_CHARSET,
    OPTION_DEPFILE_WANTED, // -MD, -MMD
    OPTION_DEPFILE_PATH,
    OPTION_DEPFILE_DETAIL, // -MT, -MQ, -MP
} OptionKind;

// What an option does to predefined macros, built-in folders and the answers to __has_*.
typedef enum {
    EFFECT_NONE,
    EFFECT_PROBED,      // the compiler is asked
    EFFECT_PROBED_PATH, // the same, and the value names a file or folder that is only read
    EFFECT_RUNS_CODE,   // the same, but the value can choose a program for the compiler to run
    EFFECT_UNSUPPORTED, // it changes preprocessing in a way that is not imitated
    EFFECT_UNKNOWN,
} OptionEffect;

typedef enum {
    VALUE_NONE,
    VALUE_JOINED,   // -std=c++20; also a family of options that start alike
    VALUE_SEPARATE, // -Xlinker WORD
    VALUE_EITHER,   // -Ifolder or -I folder
    VALUE_LONG,     // --sysroot=folder or --sysroot folder
    VALUE_BOTH,     // -Xarch_arm64 WORD
    VALUE_TWO,      // separate words
    VALUE_THREE,
} ValueForm;

typedef struct {
    const char *name;
    ValueForm form;
    OptionKind kind;
    OptionEffect effect;
    const char *alias_of; // the name of the usual spelling, or NULL
} Spelling;

// The spelling with the longest name that can start `word`, as the compilers choose. NULL if none.
const Spelling *spelling_find(const char *word);

// The same among those that only cl and clang-cl have.
const Spelling *spelling_find_msvc(const char *word);
