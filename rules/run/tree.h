// The tree that a command works on, and the files that the user has chosen in it.
#pragma once

#include "rewrite/git/repository.h"

typedef struct {
    Arena *arena;
    const char *directory; // the current one
    const char *root;
    Repository *repository; // NULL when there is none; the caller closes it, after a failure too
    StringList paths;       // what the user has given, relative to the root
} Tree;

// Finds the root. `paths` are as the user gave them; none means the current folder.
int tree_open(Tree *tree, Arena *arena, const StringList *paths, Error *error);

// Sorted names, relative to the root.
typedef struct {
    StringList selected; // under the paths that were given
    StringList named;    // given as files
    StringList all;      // all files of the tree, once `has_all` is set
    bool has_all;
    bool is_limited_to_named; // no other source is analysed
} Selection;

// Fills in `selected` and `named` from the disk.
int selection_read(Selection *selection, const Tree *tree, Error *error);

// Fills in `all`.
int selection_list_all(Selection *selection, const Tree *tree, Error *error);
