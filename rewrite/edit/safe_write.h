// Writes changes into the work tree: all of them, or none.
#pragma once

#include "rewrite/edit/edit.h"

// Each file is replaced whole and keeps its mode; a new one gets its folders. It fails, and puts
// back what it had replaced, if a file no longer holds its `before`, or on a signal that asks the
// process to end. Only one thread may be running.
int changes_write(const ChangeList *changes, const char *root, Error *error);

// Removes the temporary files that a killed run left beside these files of the tree.
void changes_clear_leftovers(const StringList *names, const char *root);
