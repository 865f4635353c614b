// The files of git's index, or of a commit. A snapshot lives as long as its repository.
#pragma once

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

// The commit `tip`, with its merge base with `base` as the parent.
int revision_between(Revision *revision, Repository *repository, const char *base, const char *tip,
                     Error *error);

// The sorted names of the files that differ from every parent, including deleted files.
StringList revision_changed_names(Arena *arena, const Revision *revision);

// The sorted names of the snapshot's regular files.
StringList snapshot_names(Arena *arena, const Snapshot *snapshot);

bool snapshot_has(const Snapshot *snapshot, const char *name);

// The id of a file's blob; NULL if the snapshot has no such file.
const char *snapshot_file_id(const Snapshot *snapshot, const char *name);

// A NUL follows the bytes. Any thread may call it.
int snapshot_read(Text *bytes, Arena *arena, const Snapshot *snapshot, const char *name,
                  Error *error);

// Shows the snapshot in place of the work tree. What git does not look after, like a build folder
// or a submodule, still comes from the disk.
Overlay snapshot_overlay(const Snapshot *snapshot);
