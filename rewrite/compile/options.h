// The options with which units and precompiled headers are built. A search folder counts only if it
// has led to a file, and a macro only if it is read, so targets and build folders share most units.
#pragma once

#include "rewrite/compile/source.h"

typedef enum { WITH_WARNINGS, WITHOUT_WARNINGS } WarningMode;

// Adds options, which are separated by single spaces, and then the value of the last.
void add_option(StringList *words, Arena *arena, const char *options, const char *value);

// Whether the option's name starts with one of these, which are separated by single spaces.
bool option_starts_with(const Option *option, const char *starts);

// Adds the options that can matter to a unit, but no macros, folders or prelude.
void add_unit_options(StringList *words, Arena *arena, const CommandLine *line, WarningMode mode);

// The compiler, followed by those options.
StringList unit_command(const Compilation *compilation, WarningMode mode);

// A system header that is compiled as the main file would no longer be silent.
static inline WarningMode warnings_for(const Compilation *compilation, const File *main_file)
{
    return compilation_is_system(compilation, main_file) ? WITHOUT_WARNINGS : WITH_WARNINGS;
}

// Adds the options that make the compiler read the prelude as text.
void add_prelude_options(StringList *words, const Compilation *compilation);

// These add the search folders, or the -D and -U options, that `read` can notice; with NULL, all.
void add_search_options(StringList *words, const Compilation *compilation, const Translation *read);
void add_macro_options(StringList *words, const Compilation *compilation, const Translation *read);

// A search folder that is among the words and has a relative path, or NULL.
const char *find_relative_folder(const Compilation *compilation, const StringList *words);

// Keys for the cache, made of all that a compiler's output depends on. (keys.c)

// The digest of a file as the preprocessor has read it.
const char *compilation_digest(Compilation *compilation, const File *file);

// Adds all the files that a translation has read, and the answers to its __has_include.
void key_add_files(Buffer *key, Compilation *compilation, const Translation *read);

// Starts a key with the compiler's identity, and the words.
Buffer key_of_command(const Compilation *compilation, const StringList *words);

// The key of a file that is compiled alone by these words. `more` is whatever else it depends on.
const char *key_of_build(Compilation *compilation, const Translation *read, const StringList *words,
                         const char *more);
