// How many of a project's importing sources use each header. It is an estimate from the lines of
// the files alone, with no flags and no conditions, so every job of a build gets the same answer.
#pragma once

#include "rewrite/base/map.h"

typedef struct {
    bool is_partial;    // the project is so large that only the source's own folder was counted
    size_t sources;     // that reach a header import
    StringList headers; // their names as written, sorted
    Map users;
    const char *digest;
} Census;

// Of the project around `source`, which is absolute, as is the command's `directory`.
Census census_take(Arena *arena, const char *cache, const char *source, const char *directory);

// How many sources reach a library header in any way, or an import of any other header.
size_t census_users(const Census *census, const char *header);
