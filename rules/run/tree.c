#include "rules/run/tree.h"

#include "rewrite/base/file.h"
#include "rewrite/project/discover.h"
#include "rewrite/project/file_kind.h"

static const char *folder_of(Arena *arena, const char *path)
{
    return file_is_folder(path) ? path : path_folder(arena, path);
}

// The work tree that the user stands in, unless the first path lies elsewhere. A path is judged by
// where it is, not by where it leads, so that a link cannot move the root.
static int find_root(Tree *tree, const char *first, Error *error)
{
    Arena *arena = tree->arena;
    if (repository_open_current(&tree->repository, tree->directory, error) != 0) {
        return -1;
    }
    const char *place = path_normalize(arena, path_join(arena, tree->directory, first));
    const char *real = path_resolve(arena, first);
    if (!real) {
        return error_from_errno(error, first, "read");
    }

    tree->root = tree->repository ? repository_root(tree->repository) : tree->directory;
    if (tree->repository && (path_within(tree->root, place) || path_within(tree->root, real))) {
        return 0;
    }

    tree->root = path_within(tree->directory, real) ? tree->directory : folder_of(arena, real);
    repository_close(tree->repository);
    if (repository_open(&tree->repository, folder_of(arena, real), error) != 0) {
        return -1;
    }
    if (tree->repository) {
        tree->root = repository_root(tree->repository);
    }
    return 0;
}

static int add_path(Tree *tree, const char *path, Error *error)
{
    const char *real = path_resolve(tree->arena, path);
    if (!real) {
        return error_from_errno(error, path, "read");
    }
    const char *name = path_within(tree->root, real);
    if (!name) {
        return error_set(error, "%s: leads outside the work tree %s", path, tree->root);
    }
    vec_push(tree->arena, &tree->paths, name);
    return 0;
}

int tree_open(Tree *tree, Arena *arena, const StringList *paths, Error *error)
{
    *tree = (Tree){arena, path_resolve(arena, ".")};
    if (!tree->directory) {
        return error_from_errno(error, "the current folder", "read");
    }
    if (find_root(tree, paths->count > 0 ? paths->items[0] : ".", error) != 0) {
        return -1;
    }
    vec_each (path, paths) {
        if (add_path(tree, *path, error) != 0) {
            return -1;
        }
    }
    return paths->count > 0 ? 0 : add_path(tree, ".", error);
}

int selection_read(Selection *selection, const Tree *tree, Error *error)
{
    Arena *arena = tree->arena;
    vec_each (name, &tree->paths) {
        bool is_folder = file_is_folder(path_join(arena, tree->root, *name));
        if (is_folder &&
            discover_files(&selection->selected, arena,
                           (Discovery){tree->root, *name, tree->repository, file_is_native},
                           error) != 0) {
            return -1;
        }
        if (!is_folder && file_kind_of(*name) != FILE_OTHER) {
            vec_push(arena, &selection->selected, *name);
            vec_push(arena, &selection->named, *name);
        }
    }
    strings_sort_unique(&selection->selected);
    strings_sort_unique(&selection->named);
    return 0;
}

int selection_list_all(Selection *selection, const Tree *tree, Error *error)
{
    bool is_all_selected = tree->paths.count > 0 && tree->paths.items[0][0] == '\0';
    if (selection->has_all) {
        return 0;
    }
    if (!is_all_selected &&
        discover_files(&selection->all, tree->arena,
                       (Discovery){tree->root, "", tree->repository, file_is_native}, error) != 0) {
        return -1;
    }
    vec_append(tree->arena, &selection->all, &selection->selected);
    strings_sort_unique(&selection->all);
    selection->has_all = true;
    return 0;
}
