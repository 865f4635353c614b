// Changes as a patch that `git apply` takes. UTF-16 files get git's binary form.
#pragma once

#include "rewrite/git/repository.h"

int patch_write(Buffer *patch, const ChangeList *changes, Error *error);

// Gives each file that git filters or encodes anew the texts that git would store. (filters.c)
int changes_clean(ChangeList *changes, Repository *repository, Error *error);
