// A compiler's command line, taken apart into options. This is the one place that knows which
// options take a value, and what each is for.
#pragma once

#include "rewrite/base/vec.h"

#include <stdbool.h>

typedef struct {
    const char *directory; // absolute
    const char *file;      // the source, absolute
    StringList arguments;  // with response files expanded
} Command;

typedef VEC(Command) CommandList;

typedef enum {
    OPTION_OTHER,
    OPTION_INPUT,
    OPTION_OUTPUT,
    OPTION_COMPILE,    // -c, -S, -fsyntax-only
    OPTION_PREPROCESS, // -E, -M, -MM
    OPTION_LANGUAGE,
    OPTION_STANDARD,
    OPTION_DEFINE,
    OPTION_UNDEFINE,
    OPTION_QUOTE_FOLDER,
    OPTION_INCLUDE_FOLDER,
    OPTION_SYSTEM_FOLDER,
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

typedef struct {
    OptionKind kind;
    const char *name;  // as in the table, such as "-isystem"; the whole word for any other option
    const char *value; // "" when it takes none
    const char *const *words; // the arguments that it was read from
    size_t word_count;
} Option;

typedef struct {
    const char *compiler; // without ccache, env and the like in front; NULL for an empty command
    VEC(Option) options;
} CommandLine;

CommandLine command_parse(Arena *arena, const StringList *arguments);

// The last option of that kind, or NULL.
const Option *command_find(const CommandLine *line, OptionKind kind);

// Whether it has one of the options in `names`, which are separated by single spaces.
bool command_has(const CommandLine *line, const char *names);

// The object file that a command compiles `source` to: the one that it names, or the default.
const char *command_object(Arena *arena, const CommandLine *line, const char *source);

// Appends the option as it was written.
void option_add_words(StringList *arguments, Arena *arena, const Option *option);
