// What the files of this folder share. libgit2 is the quick way to read a repository. Where it
// refuses one, or a part of one, the git program reads it.
#pragma once

#include "rewrite/base/map.h"
#include "rewrite/base/process.h"
#include "rewrite/git/snapshot.h"

#include <git2.h>
#include <git2/sys/repository.h>

typedef struct {
    const char *name;
    const char *id; // in hexadecimal digits, of SHA-1 or SHA-256
    uint32_t mode;
    bool is_assumed; // git was told not to look at the file
} SnapshotEntry;

struct Snapshot {
    Repository *repository;
    const char *id;             // of its commit; NULL for the index
    VEC(SnapshotEntry) entries; // sorted by name
};

// The sorted names that one command of git's gives. It is run when they are first needed.
typedef struct {
    bool is_asked;
    bool is_known;
    StringList names;
} NameList;

struct Repository {
    Arena arena;
    const char *root;
    const char *folder;     // git's own
    StringList settings;    // for the git program, as those of a Process
    git_repository *handle; // NULL where libgit2 has refused
    pthread_mutex_t lock;   // for all of this, when threads read a snapshot
    Snapshot index;
    NameList unstaged;
    NameList ignored;
};

// repository.c

// Whether the file on disk is what git would make of the index's.
bool repository_is_clean(Repository *repository, const SnapshotEntry *entry);

// snapshot.c

int snapshot_read_index(Repository *repository, Error *error);
const SnapshotEntry *snapshot_find(const Snapshot *snapshot, const char *name);
bool snapshot_has_folder(const Snapshot *snapshot, const char *name);

// plumbing.c

// Runs git in the root. `words` are separated by single spaces, and `operands` follow as they are.
// It fails, with git's own message, unless git succeeds. `output` may be NULL.
int git_run(Text *output, Repository *repository, const char *words, const StringList *operands,
            Text input, Error *error);

// The same for a command that prints one line. NULL on failure.
const char *git_line(Repository *repository, const char *words, const StringList *operands,
                     Error *error);

// The names that a git command prints with -z, sorted.
int git_list(StringList *names, Repository *repository, const char *words, Error *error);

// Fills the list with those, the first time. Returns false if git has failed.
bool git_list_once(NameList *list, Repository *repository, const char *words);

const char *git_id_string(Arena *arena, const git_oid *id);

// Sets "SUBJECT: " and libgit2's message, and gives -1.
int git_failure(Error *error, const char *subject);

static inline StringList one_operand(const char **word)
{
    return (StringList){word, 1, 1};
}
