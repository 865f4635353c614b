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
