// A merge driver that only one clone knows, with all its work trees: it is named in the
// repository's configuration, and given its files in info/attributes.
#pragma once

#include "rewrite/git/repository.h"

// `patterns` are those of gitattributes. A tracked file that has a `merge` attribute keeps it.
int merge_driver_register(Repository *repository, const char *command, const StringList *patterns,
                          Error *error);

int merge_driver_remove(bool *was_there, Repository *repository, Error *error);
