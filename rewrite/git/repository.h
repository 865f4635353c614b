// A git work tree. This folder is the only place that calls libgit2.
#pragma once

#include "rewrite/edit/edit.h"

typedef struct Repository Repository;

// Opens the work tree around `folder`. When there is none, that is no failure and gives NULL.
int repository_open(Repository **repository, const char *folder, Error *error);

// As repository_open on the current folder, but GIT_DIR and GIT_WORK_TREE may name the repository.
int repository_open_current(Repository **repository, const char *folder, Error *error);

void repository_close(Repository *repository);

// The resolved path of the work tree.
const char *repository_root(const Repository *repository);

// Names are relative to the root. A folder is tracked when it holds a tracked file.
bool repository_tracks(const Repository *repository, const char *name);
bool repository_ignores(Repository *repository, const char *name);

// NULL when git could bring back the change's `before`; otherwise why it could not.
const char *repository_unsaved(Repository *repository, const Change *change);

// The rest go through the git program, so the user's identity, hooks and signing all apply.

// Fails when git does not know who the user is.
int repository_check_identity(Repository *repository, Error *error);

// The names that differ between HEAD and the index, sorted.
int repository_staged_names(StringList *names, Repository *repository, Error *error);

bool repository_has_branch(Repository *repository, const char *branch);

// Makes the branch at HEAD if it is not there, and checks it out.
int repository_switch(Repository *repository, const char *branch, Error *error);

// Commits these files as they are on disk, and nothing else that is staged.
int repository_commit(Repository *repository, const StringList *names, const char *message,
                      Error *error);

// A line for each commit up to HEAD whose message matches the extended regular expression: its id,
// a space and its subject. The oldest comes first, and merges are left out.
int repository_find_commits(Text *lines, Repository *repository, const char *pattern, Error *error);

// Runs `git add --intent-to-add` on new files, so that they can be committed or restored.
int repository_intend_to_add(Repository *repository, const StringList *names, Error *error);

// Makes these files, on disk and in the index, what they are in HEAD.
int repository_restore(Repository *repository, const StringList *names, Error *error);

// The absolute path that git uses for a name in its own folder, such as "hooks".
int repository_git_path(const char **path, Repository *repository, const char *name, Error *error);

// `patterns` are those of gitattributes. A tracked file that has a `merge` attribute keeps it.
int merge_driver_register(Repository *repository, const char *command, const StringList *patterns,
                          Error *error);
int merge_driver_remove(bool *was_there, Repository *repository, Error *error);
