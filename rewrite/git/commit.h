// Commits, through the git program: so the user's identity, hooks and signing all apply.
#pragma once

#include "rewrite/git/repository.h"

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

// Runs `git add --intent-to-add` on new files, so that they can be committed or restored.
int repository_intend_to_add(Repository *repository, const StringList *names, Error *error);

// Makes these files, on disk and in the index, what they are in HEAD.
int repository_restore(Repository *repository, const StringList *names, Error *error);

// The absolute path that git uses for a name in its own folder, such as "hooks".
int repository_git_path(const char **path, Repository *repository, const char *name, Error *error);
