// A precompiled header, which the compiler reads before the source. It has the standard headers
// that the build uses, and perhaps a set of others. Includes of its files are then skipped.
#pragma once

#include "launcher/pch/plan.h"
#include "launcher/pch/roles.h"
#include "rewrite/compile/recipe.h"

typedef struct {
    Recipe recipe;
    const Found *header; // its source, for the preprocessor
    Roles *roles;
    Map files;           // the paths of the files that it brings
    uint32_t step_count; // how many it takes of a translation that starts with it
    uint64_t token_count;
    bool has_warnings_on; // some of its files are no system headers
    const char *fault;    // why it cannot be built, or NULL
} Pch;

// What a precompiled header has besides the standard headers.
typedef struct {
    const PlannedSet *set; // may be NULL
    bool has_accepted;     // the headers that the key `precompile` names
} PchContents;

// Describes a precompiled header without building it.
const Pch *pch_describe(Job *job, PchContents contents);

static inline bool pch_has_file(const Pch *pch, const File *file)
{
    return map_get(&pch->files, text_of(file->path)) != NULL;
}

// Text that has the compiler instantiate what every source would. (exercises.c)
extern const char STRING_EXERCISE[];
extern const char FORMAT_EXERCISE[];

// Finds or builds a precompiled header; a forecast's has only its key. If the compiler has anything
// to say, there is none and the source must say that itself: `complaint` takes the first line.
CompileStatus pch_provide(const StoredUnit **unit, const char **complaint, Job *job,
                          const Pch *pch);

// Whether the command precompiles a header for the project, which must not depend on the cache.
bool is_precompiling(const Compilation *compilation);

// Whether a command must go without this option to have a precompiled header. GCC reads none with
// modules on, and CMake turns them on for every source that it scans.
bool is_in_way_of_pch(const Compilation *compilation, const Option *option);

// Adds the arguments for using a precompiled header. They must come before those of the prelude.
void add_pch_arguments(StringList *arguments, const Compilation *compilation,
                       const StoredUnit *unit);

// A header that the source knows by a relative path is included with this start before that path.
// The start is taken off again in __FILE__ and in messages.
const char *relative_root_start(const Compilation *compilation);

// Takes that start, and the unit's folder in the cache, out of the compiler's messages.
void pch_tidy_messages(Compilation *compilation, const StoredUnit *unit);
