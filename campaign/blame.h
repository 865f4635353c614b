// --blame-ignore: the list of commits that `git blame` looks past.
#pragma once

#include "rules/run/tree.h"

// Reads the list, into a change that changes nothing yet.
int blame_list_read(Change *list, const Tree *tree, Error *error);

// Appends the migration's commits that it lacks. They are known by their messages, so those of an
// earlier or interrupted run count too, and so do commits that were rebased.
int blame_list_extend(Change *list, const Tree *tree, Error *error);
