// What Clang has bound the names in some files to, in a form in which two parses can be compared.
#pragma once

#include "rewrite/base/map.h"

typedef struct BoundCode BoundCode;

// A declaration of one of those files, or something that it has had instantiated.
struct BoundCode {
    uint64_t id;      // equal for the same thing in any parse
    uint64_t meaning; // equal if each name in it means the same, and each constant is the same
    const char *path; // the file that has its text
    unsigned line;
    bool is_written;          // it stands in one of the files, and is no instantiation
    StringList named_files;   // the files that declare what it names
    const BoundCode *same_id; // another with this id, as for two lambdas; or NULL
};

typedef struct {
    VEC(BoundCode *) all;
    Map by_id;
    Map candidates; // see bindings_have_candidate
} Bindings;

// Whether a template in `file` leaves a call of `name` to its instantiation, and has bound a
// function of `provider` as a candidate for that call; of any file if `provider` is NULL. The paths
// are resolved.
bool bindings_have_candidate(const Bindings *bindings, const char *file, const char *name,
                             const char *provider);
