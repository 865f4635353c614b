// How many of a project's sources use each header. It is an estimate from the lines of the files
// alone, with no macros and no conditions, so every job of a build gets the same answer.
#pragma once

#include "rewrite/base/map.h"

enum { MARK_USER = 'x', MARK_OTHER = '-' };

typedef struct {
    const char *header;     // as it is written
    size_t users;           // of the project's headers, only those that import it
    size_t reachers;        // in any form
    const char *first_user; // by resolved path
    const char *marks;      // of a third party's: one for each source of the sample
    bool is_third_party;    // a public C++ header of another library, which the project names
    bool is_doubtful;       // each line that names it may be in a branch that is never taken
} Usage;

typedef struct {
    size_t importers;  // the sources that reach a header import or `import std`
    size_t sources;    // that were counted
    VEC(Usage) usages; // sorted by header
    const char *digest;
} Census;

// All paths are resolved. Without a `sample`, the sources are looked for in the project, and only
// the importers among them are counted.
typedef struct {
    const char *root;
    const char *source;
    StringList sample; // sorted
    size_t total;      // of the sources that it stands for
    StringList folders;
    const char *build; // a folder whose files do not count, or NULL
} CensusRequest;

// The top of a source's work tree, or else the highest folder with a build file.
const char *census_root(Arena *arena, const char *source, const char *directory);

// Whether it is the top of a work tree, or has a configuration.
bool census_is_marked_as_root(Arena *arena, const char *folder);

// Whether one of `count` sources belongs to their sample.
bool census_samples(size_t index, size_t count);

Census census_take(Arena *arena, const char *cache, CensusRequest request);

// NULL if no source reaches it.
const Usage *census_usage(const Census *census, const char *header);
size_t census_users(const Census *census, const char *header);

// The users of a third party's header that use none of some others of those.
size_t census_users_without(const Census *census, const char *header, const StringList *others);
