// The files of git's index, or of a commit. A snapshot lives as long as its repository.
#pragma once

#include "rewrite/base/overlay.h"
#include "rewrite/git/repository.h"

typedef struct Snapshot Snapshot;
typedef VEC(const Snapshot *) SnapshotList;

// A change that is to be judged, and what it was made on.
typedef struct {
    const Snapshot *after;
    SnapshotList parents; // none for a first commit, and several in a merge
} Revision;

// What `git commit` would commit now. It honours GIT_INDEX_FILE.
int revision_staged(Revision *revision, Repository *repository, Error *error);

// `tip`, on the commit where it left `base`.
int revision_between(Revision *revision, Repository *repository, const char *base, const char *tip,
                     Error *error);

// The names, sorted, in which it differs from every parent. Deleted files are among them.
StringList revision_changed_names(Arena *arena, const Revision *revision);

// The names of its regular files, sorted.
StringList snapshot_names(Arena *arena, const Snapshot *snapshot);

bool snapshot_has(const Snapshot *snapshot, const char *name);

// The id of a file's content; NULL if it has no such file.
const char *snapshot_file_id(const Snapshot *snapshot, const char *name);

// A NUL follows the bytes. Any thread may call it.
int snapshot_read(Text *bytes, Arena *arena, const Snapshot *snapshot, const char *name,
                  Error *error);

// Shows the snapshot in place of the work tree. What git does not look after, like a build folder
// or a submodule, still comes from the disk.
Overlay snapshot_overlay(const Snapshot *snapshot);
