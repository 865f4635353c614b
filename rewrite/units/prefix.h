// A prefix is a precompiled header that the compiler reads before the source. It holds library
// headers, perhaps third parties' after them, and perhaps one more header on top. Includes of its
// files are then skipped.
#pragma once

#include "rewrite/units/contents.h"
#include "rewrite/units/recipe.h"

typedef struct {
    Recipe recipe;
    Contents contents;       // of one with a header on top: what that reaches
    const Translation *read; // of that header; NULL without one
    MacroList macros;        // see LibraryChoice
    bool has_warnings_on;    // some of its files are no system headers
} Prefix;

typedef struct {
    StringList headers;
    bool instantiates_strings;
    StringList third_party;
    StringList shunned; // the paths of files that none of those may bring
    MacroList macros;   // the project's, under which all are read

    size_t fewest_users; // of one of the third parties' headers
    const Census *census;
} LibraryChoice;

// The compiler and its options, as unit_options gives them.
StringList prefix_options(const Compilation *compilation, Loudness loudness);

// `origin` is the key of the prefix whose text the recipe starts with, or "".
const char *prefix_key(Compilation *compilation, const Recipe *recipe, const Translation *read,
                       const char *origin);

// Where the cache keeps what was learnt from reading `subject` with the command's options.
const char *reading_path(Compilation *compilation, Loudness loudness, Text subject);

// Whether the header's first user includes it in a branch that these options take. True as well
// where that cannot be told. (witness.c)
bool usage_is_real(Compilation *compilation, const Usage *usage);

// These describe a prefix without building it. The first returns why there can be none, or NULL.
// A header comes after the text of `base`, which may be NULL.
const char *prefix_of_library(Prefix *prefix, Compilation *compilation,
                              const LibraryChoice *choice);
bool prefix_of_header(Prefix *prefix, Compilation *compilation, const Site *import,
                      const Prefix *base);

// Finds or builds it. Returns -1 on failure, and 1 when the compiler has anything to say about it:
// `complaint` then takes the first line of that, and the source must say the rest itself. For a
// source that is only looked ahead at, nothing is built, and the unit has only its key.
int prefix_provide(const StoredUnit **unit, const char **complaint, Compilation *compilation,
                   const Prefix *prefix);

// Whether a command must go without this option to have a prefix. GCC reads none with modules on,
// and CMake turns them on for every source that it scans.
bool is_in_way_of_prefix(const Compilation *compilation, const Option *option);

// The arguments that make the compiler use it. They must come before those of the prelude.
void add_prefix_arguments(StringList *arguments, const Compilation *compilation,
                          const StoredUnit *unit);

// The messages of a compilation that has used it, without the folder in the cache.
Text prefix_hide_folder(Arena *arena, const StoredUnit *unit, Text messages);

// Whether those have a warning in a precompiled file, and the compiler is one that forgets the
// pragmas which silence warnings there.
bool prefix_may_have_warned(const Compilation *compilation, Text messages);
