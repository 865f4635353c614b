// Lists of changed files.
#include "rewrite/edit/edit.h"

#include <stdlib.h>
#include <string.h>

static int compare_names(const void *left, const void *right)
{
    return strcmp(((const Change *)left)->name, ((const Change *)right)->name);
}

const Change *changes_find(const ChangeList *changes, const char *name)
{
    return changes->count > 0 ? bsearch(&(Change){.name = name}, changes->items, changes->count,
                                        sizeof(Change), compare_names)
                              : NULL;
}

const Change *changes_find_path(const ChangeList *changes, const char *path)
{
    return changes->count > 0 ? bsearch(&(Change){.path = path}, changes->items, changes->count,
                                        sizeof(Change), string_compare)
                              : NULL;
}

void changes_sort(ChangeList *changes)
{
    vec_sort(changes, compare_names);
}

ChangeList changes_compose(Arena *arena, const ChangeList *first, const ChangeList *second)
{
    ChangeList both = {0};
    vec_each (change, first) {
        const Change *later = changes_find(second, change->name);
        vec_push(arena, &both,
                 (Change){change->path, change->name, change->before,
                          later ? later->after : change->after});
    }
    vec_each (change, second) {
        if (!changes_find(first, change->name)) {
            vec_push(arena, &both, *change);
        }
    }
    changes_sort(&both);
    return both;
}

static Presence find_changed(void *changes, const char *path)
{
    return changes_find_path(changes, path) ? PRESENCE_REPLACED : PRESENCE_ON_DISK;
}

static int read_changed(Text *bytes, void *changes, Arena *arena, const char *path, Error *error)
{
    (void)error;
    Text after = changes_find_path(changes, path)->after;
    *bytes = (Text){string_copy(arena, after), after.length};
    return 0;
}

Overlay changes_overlay(const ChangeList *changes)
{
    return (Overlay){(void *)changes, find_changed, read_changed};
}
