// What the files of this folder share.
#pragma once

#include "rewrite/base/map.h"
#include "rewrite/git/repository.h"

#include <git2.h>

typedef struct {
    const char *name;
    git_oid id;
    uint32_t mode;
} IndexEntry;

struct Repository {
    Arena arena;
    const char *root;
    git_repository *handle;
    VEC(IndexEntry) index; // sorted by name
};

// The entry for `name`, or NULL.
const IndexEntry *index_find(const Repository *repository, const char *name);

// Sets "SUBJECT: " and libgit2's message, and gives -1.
int git_failure(Error *error, const char *subject);
