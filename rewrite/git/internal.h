// What the files of this folder share. libgit2 is the quick way to read a repository. Where it
// refuses one, or a part of one, the git program reads it.
#pragma once

#include "rewrite/base/process.h"
#include "rewrite/git/snapshot.h"

#include <git2.h>
#include <pthread.h>

typedef struct {
    const char *name;
    const char *id; // in hexadecimal digits, of SHA-1 or SHA-256
    uint32_t mode;
    bool is_assumed; // git was told not to look at the file
} SnapshotEntry;

struct Snapshot {
    Repository *repository;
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
    const char *folder;     // the .git folder
    StringList settings;    // for the git program, as those of a Process
    git_repository *handle; // NULL where libgit2 has refused
    pthread_mutex_t lock;   // guards the whole repository while threads read a snapshot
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

// Whether the blob can stand for the file. One that a filter has cleaned may be a mere pointer.
bool repository_reads_blob(Repository *repository, const char *name);

// Runs git in the root. `words` are separated by single spaces, and `operand` follows as it is.
// It fails, with git's own message, unless git succeeds. `output` and `operand` may be NULL.
int git_run(Text *output, Repository *repository, const char *words, const char *operand,
            Text input, Error *error);

// As git_run, for a command that prints one line. NULL on failure.
const char *git_line(Repository *repository, const char *words, const char *operand, Error *error);

// The names that a git command prints with -z, sorted.
int git_list(StringList *names, Repository *repository, const char *words, Error *error);

// Fills the list with git_list on the first call. Returns false if git has failed.
bool git_list_once(NameList *list, Repository *repository, const char *words);

const char *git_id_string(Arena *arena, const git_oid *id);
