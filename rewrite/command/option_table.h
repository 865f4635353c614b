// The options of GCC and Clang: how each is spelled, whether it takes a value, and what it is for.
#pragma once

#include <stdbool.h>

typedef enum {
    OPTION_OTHER, // an option that only its OptionEffect describes
    OPTION_INPUT,
    OPTION_OUTPUT,
    OPTION_COMPILE,    // -c, -S, -fsyntax-only
    OPTION_PREPROCESS, // -E, -M, -MM
    OPTION_LANGUAGE,
    OPTION_STANDARD,
    OPTION_CONFIGURATION, // --config
    OPTION_DEFINE,
    OPTION_UNDEFINE,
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

// Only these four predicates depend on the order of OptionKind.
static inline bool option_kind_is_for_search(OptionKind kind)
{
    return kind >= OPTION_QUOTE_FOLDER && kind <= OPTION_AFTER_FOLDER;
}

static inline bool option_kind_is_for_prelude(OptionKind kind)
{
    return kind >= OPTION_FORCED_INCLUDE && kind <= OPTION_PRECOMPILED_HEADER;
}

static inline bool option_kind_names_header_path(OptionKind kind)
{
    return kind >= OPTION_QUOTE_FOLDER && kind <= OPTION_SYSROOT;
}

static inline bool option_kind_is_for_depfile(OptionKind kind)
{
    return kind >= OPTION_DEPFILE_WANTED;
}

// What an option does to predefined macros, built-in folders and the answers to __has_*.
typedef enum {
    EFFECT_NONE,
    EFFECT_PROBED,      // the compiler is asked about the effect
    EFFECT_PROBED_PATH, // probed, and the value names a file or folder that is only read
    EFFECT_RUNS_CODE,   // probed if trusted: the value can choose a program for the compiler to run
    EFFECT_UNSUPPORTED, // a change of preprocessing that is not imitated
    EFFECT_UNKNOWN,
} OptionEffect;

typedef enum {
    VALUE_NONE,
    VALUE_JOINED,   // -std=c++20; also a family of options that start alike
    VALUE_SEPARATE, // -Xlinker WORD
    VALUE_EITHER,   // -Ifolder or -I folder
    VALUE_LONG,     // --sysroot=folder or --sysroot folder
    VALUE_BOTH,     // -Xarch_arm64 WORD
    VALUE_TWO,      // -segaddr WORD WORD
    VALUE_THREE,    // -segprot WORD WORD WORD
} ValueForm;

typedef struct {
    ValueForm form;
    const char *name;
    OptionKind kind;
    OptionEffect effect;
    const char *alias_of; // the name of the usual spelling, or NULL
} Spelling;

typedef enum {
    SYNTAX_GNU,
    SYNTAX_MSVC, // the options that only cl and clang-cl have
} DriverSyntax;

// The spelling with the longest name that can start `word`, as the compilers choose. NULL if none.
const Spelling *spelling_find(const char *word, DriverSyntax syntax);
