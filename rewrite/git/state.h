// What the files of this folder share.
#pragma once

#include "rewrite/base/map.h"
#include "rewrite/base/process.h"
#include "rewrite/git/snapshot.h"

#include <git2.h>

typedef struct {
    const char *name;
    git_oid id;
    uint32_t mode;
    bool is_assumed; // git was told not to look at the file
} SnapshotEntry;

struct Snapshot {
    Repository *repository;
    const char *id;             // of its commit; NULL for the index
    VEC(SnapshotEntry) entries; // sorted by name
};

struct Repository {
    Arena arena;
    const char *root;
    git_repository *handle;
    pthread_mutex_t lock; // for the handle, when threads read a snapshot
    Snapshot index;
    bool has_unstaged_list;
    StringList unstaged;
};

// snapshot.c

int snapshot_read_index(Repository *repository, Error *error);
const SnapshotEntry *snapshot_find(const Snapshot *snapshot, const char *name);
bool snapshot_has_folder(const Snapshot *snapshot, const char *name);

// plumbing.c

// Runs git in the root. `words` are separated by single spaces, and `operands` follow as they are.
// It fails, with git's own message, unless git succeeds. `output` may be NULL.
int git_run(Text *output, Repository *repository, const char *words, const StringList *operands,
            Text input, Error *error);

// The names that a git command prints with -z, sorted.
int git_list(StringList *names, Repository *repository, const char *words, Error *error);

// Sets "SUBJECT: " and libgit2's message, and gives -1.
int git_failure(Error *error, const char *subject);

static inline StringList one_operand(const char **word)
{
    return (StringList){word, 1, 1};
}
