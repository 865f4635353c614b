#include "rewrite/base/watch.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"

#include <string.h>
#include <sys/stat.h>

// The clock of file times ticks coarsely, so a stamp that is this new may stay the same over an
// edit.
static const double UNSETTLED_SECONDS = 0.05;

struct WatchedFolder {
    const char *path;
    bool exists;
    const char *stamp; // NULL where its names must be looked at every time
    StringList absent; // names; a folder's ends in a slash, and stands for all below it
};

const char *watch_stamp(const Watch *watch, const char *path)
{
    struct stat status;
    bool is_settled = stat(path, &status) != 0 ||
                      (double)(watch->started.tv_sec - status.st_ctim.tv_sec) +
                              ((double)(watch->started.tv_nsec - status.st_ctim.tv_nsec) / 1e9) >
                          UNSETTLED_SECONDS;
    return is_settled ? cache_stamp(watch->arena, path) : NULL;
}

void watch_add_found(Watch *watch, const StringList *paths)
{
    Map known = {0};
    vec_each (path, &watch->found) {
        map_add(&known, watch->arena, text_of(*path));
    }
    vec_each (path, paths) {
        if (map_add(&known, watch->arena, text_of(*path))) {
            const char *stamp = watch_stamp(watch, *path);
            watch->is_unsettled |= !stamp;
            vec_push(watch->arena, &watch->found, string_clone(watch->arena, *path));
            vec_push(watch->arena, &watch->stamps, stamp);
        }
    }
}

static Text folder_above(const char *path)
{
    return (Text){path, MAX((size_t)(path_name(path) - path), (size_t)2) - 1};
}

// Whether the disk has it now. One that the overlay hides may come to light with no new stamp.
static bool has_appeared(const Watch *watch, WatchedFolder *folder, const char *name)
{
    const char *path = path_join(watch->arena, folder->path, name);
    bool wants_folder = text_ends_with(text_of(name), "/");
    struct stat status;
    if (stat(path, &status) != 0 || (S_ISDIR(status.st_mode) && !wants_folder)) {
        return false;
    }
    folder->stamp = NULL;
    return wants_folder || overlay_presence(watch->overlay, path) != PRESENCE_ABSENT;
}

// Its target can appear while the link's own folder keeps its stamp.
static bool is_link(const Watch *watch, const WatchedFolder *folder, const char *name)
{
    struct stat status;
    Text bare = {name, strcspn(name, "/")};
    return lstat(path_join(watch->arena, folder->path, string_copy(watch->arena, bare)), &status) ==
               0 &&
           S_ISLNK(status.st_mode);
}

static void add_absence(Watch *watch, const char *path, const char *suffix)
{
    Arena *arena = watch->arena;
    Text above = folder_above(path);
    WatchedFolder *folder = map_value(&watch->by_path, arena, above, sizeof(WatchedFolder));
    if (!folder->path) {
        folder->path = string_copy(arena, above);
        folder->exists = file_is_folder(folder->path) || path[0] != '/';
        if (folder->exists) {
            folder->stamp = watch_stamp(watch, folder->path);
            vec_push(arena, &watch->folders, folder);
        } else {
            add_absence(watch, folder->path, "/");
        }
    }
    if (!folder->exists) {
        return;
    }
    strings_format(&folder->absent, arena, "%s%s", path_name(path), suffix);
    if (folder->stamp && is_link(watch, folder, vec_last(&folder->absent))) {
        folder->stamp = NULL;
    } else if (watch->overlay) {
        has_appeared(watch, folder, vec_last(&folder->absent));
    }
}

void watch_add_absent(Watch *watch, const StringList *paths)
{
    vec_each (path, paths) {
        add_absence(watch, *path, "");
    }
    vec_each (folder, &watch->folders) {
        strings_sort_unique(&(*folder)->absent);
    }
}

bool watch_expects_absent(const Watch *watch, const char *path)
{
    for (const char *suffix = ""; !string_equal(path, "/"); suffix = "/") {
        const WatchedFolder *folder = map_get(&watch->by_path, folder_above(path));
        if (folder && strings_contain(&folder->absent, string_format(watch->arena, "%s%s",
                                                                     path_name(path), suffix))) {
            return true;
        }
        path = path_folder(watch->arena, path);
    }
    return false;
}

void watch_write(Buffer *record, const Watch *watch)
{
    field_add_list(record, &watch->found);
    field_add_list(record, &watch->stamps);
    field_add_number(record, watch->folders.count);
    vec_each (folder, &watch->folders) {
        field_add(record, (*folder)->path);
        field_add(record, (*folder)->stamp);
        field_add_list(record, &(*folder)->absent);
    }
}

static bool take_folder(Watch *watch, Text *record)
{
    Arena *arena = watch->arena;
    const char *path = field_take(record);
    const char *stamp = field_take(record);
    WatchedFolder *folder = map_value(&watch->by_path, arena, text_of(path), sizeof(WatchedFolder));
    *folder = (WatchedFolder){path, true, stamp, field_take_list(record, arena)};
    vec_push(arena, &watch->folders, folder);
    if (string_equal(stamp, cache_stamp(arena, path))) {
        return true;
    }
    bool has_link = vec_any(name, &folder->absent, is_link(watch, folder, *name));
    folder->stamp = has_link ? NULL : watch_stamp(watch, path);
    return !vec_any(name, &folder->absent, has_appeared(watch, folder, *name));
}

bool watch_take(Watch *watch, Text *record)
{
    watch->found = field_take_list(record, watch->arena);
    watch->stamps = field_take_list(record, watch->arena);
    bool holds = watch->found.count == watch->stamps.count;
    for (size_t index = 0; holds && index < watch->found.count; index++) {
        holds = string_equal(watch->stamps.items[index],
                             cache_stamp(watch->arena, watch->found.items[index]));
    }
    for (uint64_t left = field_take_number(record); holds && left > 0; left--) {
        holds = take_folder(watch, record);
    }
    return holds;
}
