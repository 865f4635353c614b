// The options of GCC and Clang: how each is spelled, whether it takes a value, and what it is for.
#pragma once

#include <stdbool.h>
#include <stddef.h>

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

// Who reads an option. The preprocessor gets them in this order, whatever that of the command.
typedef enum {
    ROUTE_DRIVER,
    ROUTE_PREPROCESSOR, // -Wp, and -Xpreprocessor
    ROUTE_FRONT_END,    // -Xclang
    ROUTE_COUNT,
} OptionRoute;

typedef struct {
    OptionKind kind;
    OptionEffect effect;
    OptionRoute route;
    ValueForm form;
    const char *name;  // the usual name, such as "-isystem"; for OPTION_OTHER, with a joined value
    const char *value; // "" when the option takes none
    const char *const *words; // arguments that give a compiler this option and no other
    size_t word_count;
} Option;

// Only these four predicates depend on the order of OptionKind.
static inline bool option_is_for_search(const Option *option)
{
    return option->kind >= OPTION_QUOTE_FOLDER && option->kind <= OPTION_AFTER_FOLDER;
}

// Whether the option names something that is read before the source.
static inline bool option_is_for_prelude(const Option *option)
{
    return option->kind >= OPTION_FORCED_INCLUDE && option->kind <= OPTION_PRECOMPILED_HEADER;
}

// Whether the value is the path of a header, or of a folder in which headers are sought.
static inline bool option_locates_headers(const Option *option)
{
    return option->kind >= OPTION_QUOTE_FOLDER && option->kind <= OPTION_SYSROOT;
}

static inline bool option_is_for_depfile(const Option *option)
{
    return option->kind >= OPTION_DEPFILE_WANTED;
}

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
