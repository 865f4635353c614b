// Changes as a patch that `git apply` takes. UTF-16 files get git's binary form.
#pragma once

#include "rewrite/git/repository.h"

int patch_write(Buffer *patch, const ChangeList *changes, Error *error);

// Where git filters or re-encodes a file, replaces its texts by those that git would store.
// `git apply` cleans a file before it patches it, so a patch must be between the cleaned texts.
int changes_clean(ChangeList *changes, Repository *repository, Error *error);

// Keeps changes to the index's files in git's folder, because that index may not outlast the hook.
int patch_save(Repository *repository, const ChangeList *changes, Error *error);

// Patches the index and the disk apart, so that no other edit is staged or lost, and forgets the
// changes. `unchanged` takes the names of the files on disk that they do not fit.
int patch_apply_saved(StringList *unchanged, Repository *repository, Error *error);
