// Changes as a patch that `git apply` takes. UTF-16 files get git's binary form.
#pragma once

#include "rewrite/git/repository.h"

int patch_write(Buffer *patch, const ChangeList *changes, Error *error);

// Where git filters or re-encodes a file, replaces its texts by those that git would store.
// `git apply` cleans a file before it patches it, so a patch must be between the cleaned texts.
int changes_clean(ChangeList *changes, Repository *repository, Error *error);
