// How many of a project's sources use each header. It is an estimate from the lines of
// the files alone, with no flags and no conditions, so every job of a build gets the same answer.
#pragma once

#include "rewrite/base/map.h"

typedef struct {
    bool is_partial;    // the project is so large that only the source's own folder was counted
    size_t importers;   // the project's sources that reach a header import or `import std`
    size_t sources;     // that were counted
    StringList headers; // their names as written, sorted
    Map users;
    const char *digest;
} Census;

typedef struct {
    const char *source;    // resolved, and in the project
    const char *directory; // of its command
    StringList peers;   // the sources to count, by resolved path and sorted; if none, the importers
    StringList folders; // absolute; where headers from outside the project are looked for
} CensusRequest;

Census census_take(Arena *arena, const char *cache, CensusRequest request);

// How many sources reach a library header in any way, or an import of any other header.
size_t census_users(const Census *census, const char *header);
