// A compiler's command line, taken apart into options as its driver does.
#pragma once

#include "rewrite/base/error.h"
#include "rewrite/command/option_table.h"

typedef struct {
    const char *directory; // absolute
    const char *file;      // the source, absolute
    StringList arguments;  // with response files expanded
    bool has_response_files;
    unsigned database; // the index of the database that it came from
    bool is_borrowed;  // the databases lack the file
} Command;

typedef VEC(Command) CommandList;
typedef VEC(Option) OptionList;

typedef struct {
    const char *compiler;   // without ccache, env and the like in front; NULL for an empty command
    StringList environment; // the variables set before the compiler, as the `settings` of a Process
    OptionList options;
    const char *fault; // why options may be missing, or NULL
    bool is_msvc;      // the options are those of cl and clang-cl
} CommandLine;

#define MSVC_NAMES "cl CL"
#define MSVC_MODE_OPTION "--driver-mode=cl"

// Whether the program has one of these names, apart from a target before it and a version or a
// variant after it, as x86_64-w64-mingw32-g++-12-posix has the name g++.
bool program_is_named(const char *program, const char *names);

CommandLine command_parse(Arena *arena, const StringList *arguments);

// As command_parse, with the options of Clang's configuration files in place of each --config.
CommandLine command_read(Arena *arena, const Command *command);

// The last option of that kind, or NULL.
const Option *command_find(const CommandLine *line, OptionKind kind);

// The input with the file name of `source`. NULL in a command that is borrowed from another source.
const Option *command_find_input(const CommandLine *line, const char *source);

// Whether the command has one of the options in `names`, which are separated by single spaces.
bool command_has(const CommandLine *line, const char *names);

// The value of the last -x before an input, or in the whole command if `input` is NULL.
const char *command_language_at(const CommandLine *line, const Option *input);

// The object file that a command compiles `source` to: the one that it names, or the default.
const char *command_object(Arena *arena, const CommandLine *line, const char *source);

// Appends the option's words.
void option_add_words(StringList *arguments, Arena *arena, const Option *option);

// Appends the words of each option of `line` for which the condition, which names `option`, holds.
#define command_add_options(arguments, arena, option, line, ...)                                   \
    vec_each (option, &(line)->options) {                                                          \
        if (__VA_ARGS__) {                                                                         \
            option_add_words(arguments, arena, option);                                            \
        }                                                                                          \
    }

// Appends a word so that it takes this route.
void option_add_routed(StringList *arguments, Arena *arena, OptionRoute route, const char *word);

// Whether the option turns warnings on, off or into errors.
bool option_is_for_warnings(const Option *option);

// Whether the option is -fmodules or -fmodules-ts, which in GCC turn the standard's modules on.
bool option_enables_modules(const Option *option);

// The option's words, joined for a message.
const char *option_spell(Arena *arena, const Option *option);

// Clang's configuration files. They are read here and never shown to a compiler that is only asked
// questions, since one can hold any option. (clang_config.c)

// Appends the options of one file, and of those that it names. `files` takes the path of each.
int clang_config_read(StringList *words, StringList *files, Arena *arena, const char *path,
                      Error *error);

// Appends the compiler and arguments that do what `line` does, without its --config options.
int clang_config_expand(StringList *arguments, Arena *arena, const CommandLine *line,
                        const char *directory, Error *error);

// Command lines as text: the `command` of a database, and response files. (words.c)

// Splits as a POSIX shell does, but expands nothing. Returns false at a quote that never closes.
bool words_split(StringList *words, Arena *arena, Text line);

// Replaces each @FILE with the words in FILE, which is relative to `directory`.
int words_expand_responses(StringList *words, Arena *arena, const char *directory, Error *error);

// What stands before the compiler in a command: launchers, and variables for it. (environment.c)

// Fills in the line's compiler and environment, and returns how many arguments that took.
size_t environment_read(CommandLine *line, Arena *arena, const StringList *arguments);

// A variable as the compiler would see it: the command's, or else this process's. NULL if unset.
const char *environment_get(const CommandLine *line, const char *name);

// Appends the words that give a program the same environment.
void environment_add_words(StringList *arguments, Arena *arena, const CommandLine *line);

// Whether `path` names ccache, distcc or another program that stands in front of a compiler.
bool program_is_launcher(const char *path);
