// What Clang has bound the names in some files to, in a form in which two parses can be compared.
#pragma once

#include "rewrite/base/map.h"

typedef struct BoundCode BoundCode;

// A declaration of one of those files, or something that it has had instantiated.
struct BoundCode {
    uint64_t id;      // equal for the same thing in any parse
    uint64_t meaning; // equal if each name in it means the same, and each constant is the same
    const char *path; // of its text
    unsigned line;
    bool is_written;       // in one of the files, and not instantiated
    StringList homes;      // the files that declare what it names
    const BoundCode *twin; // with the same id, as instances for two lambdas have; or NULL
};

typedef struct {
    VEC(BoundCode *) all;
    Map by_id;
    Map candidates; // see bindings_have_candidate
} Bindings;

// Whether a template in `file` leaves a call of `name` to its instantiation, and has taken along a
// function of `home` for that, or any function if that is NULL. The paths are resolved.
bool bindings_have_candidate(const Bindings *bindings, const char *file, const char *name,
                             const char *home);
