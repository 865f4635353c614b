// Changes as a patch that `git apply` takes. UTF-16 files get git's binary form.
#pragma once

#include "rewrite/base/error.h"
#include "rewrite/edit/edit.h"

int patch_write(Buffer *patch, const ChangeList *changes, Error *error);
