// A precompiled header, which the compiler reads before the source. It has the union of the
// standard headers that the build uses, and perhaps a set of other headers. Includes of its files
// are then skipped.
#pragma once

#include "launcher/pch/plan.h"
#include "launcher/pch/roles.h"
#include "rewrite/compile/recipe.h"

typedef struct {
    Recipe recipe;
    const Found *header; // its text, for the preprocessor
    Roles *roles;
    Map files;           // their paths
    uint32_t step_count; // in a translation that starts with it
    uint64_t token_count;
    bool has_warnings_on; // some of its files are no system headers
    const char *fault;    // why it cannot be built, or NULL
} Pch;

typedef enum { WITH_ACCEPTED, WITHOUT_ACCEPTED } Acceptance;

// description.c

// Describes one without building it. `set` may be NULL.
const Pch *pch_describe(Job *job, const PlannedSet *set, Acceptance acceptance);

static inline bool pch_has_file(const Pch *pch, const File *file)
{
    return map_get(&pch->files, text_of(file->path)) != NULL;
}

// Text that has the compiler instantiate what every source would. (exercises.c)
extern const char STRING_EXERCISE[];
extern const char FORMAT_EXERCISE[];

// pch.c

// Finds or builds it. Returns -1 on failure, and 1 when the compiler has anything to say about it:
// `complaint` then takes the first line of that, and the source must say the rest itself. For a
// forecast nothing is built, and the unit has only its key.
int pch_provide(const StoredUnit **unit, const char **complaint, Job *job, const Pch *pch);

// Whether the command builds one of the project's own, which must not depend on the cache.
bool is_precompiling(const Compilation *compilation);

// Whether a command must go without this option to have one. GCC reads none with modules on, and
// CMake turns them on for every source that it scans.
bool is_in_way_of_pch(const Compilation *compilation, const Option *option);

// Adds the macro that such an option defines, which stays.
void add_modules_macro(StringList *words, const Compilation *compilation);

// The arguments that make the compiler use it. They must come before those of the prelude.
void add_pch_arguments(StringList *arguments, const Compilation *compilation,
                       const StoredUnit *unit);

// A header that the source knows by a relative path is included by this, and then that path. It is
// taken off again in __FILE__ and in messages.
const char *relative_root_start(const Compilation *compilation);

// The messages of a compilation that has used it, without that and the folder in the cache.
Text pch_tidy_messages(const Compilation *compilation, const StoredUnit *unit, Text messages);

// Whether those have a warning in a precompiled file, and the compiler is one that forgets the
// pragmas which silence warnings there.
bool pch_may_have_warned(const Compilation *compilation, Text messages);
