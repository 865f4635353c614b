#include "rewrite/base/watch.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"

// The clock of file times ticks coarsely, so a stamp this new may stay the same over an edit.
static const double UNSETTLED_SECONDS = 0.05;

struct WatchedFolder {
    const char *path;
    bool exists;
    const char *stamp; // NULL where its names must be looked at every time
    StringList absent; // names; a folder's ends in a slash, and stands for all below it
};

static double seconds_between(struct timespec start, struct timespec end)
{
    return (double)(end.tv_sec - start.tv_sec) + ((double)(end.tv_nsec - start.tv_nsec) / 1e9);
}

const char *watch_stamp(const Watch *watch, const char *path)
{
    struct stat status;
    bool is_settled = stat(path, &status) != 0 ||
                      seconds_between(status.st_ctim, watch->started) > UNSETTLED_SECONDS;
    return is_settled ? cache_stamp(watch->arena, path) : NULL;
}

void watch_add_found(Watch *watch, const StringList *paths)
{
    Map known = {0};
    vec_each (file, &watch->files) {
        map_add(&known, watch->arena, text_of(file->path));
    }
    vec_each (path, paths) {
        if (map_add(&known, watch->arena, text_of(*path))) {
            WatchedFile file = {string_clone(watch->arena, *path), watch_stamp(watch, *path)};
            file.digest = watch->digest ? watch->digest(watch->arena, *path) : NULL;
            watch->is_unsettled |= !file.stamp;
            vec_push(watch->arena, &watch->files, file);
        }
    }
}

static Text folder_above(const char *path)
{
    return (Text){path, MAX((size_t)(path_name(path) - path), (size_t)2) - 1};
}

// Whether an absent name is there now. A file that the overlay hides may come to light with no new
// stamp, so the folder's stamp is no longer trusted once the disk has the name.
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

// A link's target can appear while the link's own folder keeps its stamp.
static bool is_link(const Watch *watch, const WatchedFolder *folder, const char *name)
{
    struct stat status;
    const char *bare = string_copy(watch->arena, (Text){name, strcspn(name, "/")});
    const char *path = path_join(watch->arena, folder->path, bare);
    return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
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
    field_add_number(record, watch->files.count);
    vec_each (file, &watch->files) {
        field_add(record, file->path);
        field_add(record, file->stamp);
        field_add(record, file->digest);
    }
    field_add_number(record, watch->folders.count);
    vec_each (folder, &watch->folders) {
        field_add(record, (*folder)->path);
        field_add(record, (*folder)->stamp);
        field_add_list(record, &(*folder)->absent);
    }
}

void watch_read(Watch *watch, Text *record)
{
    Arena *arena = watch->arena;
    for (uint64_t left = field_take_number(record); left > 0 && record->length > 0; left--) {
        WatchedFile file = {field_take(record)};
        file.stamp = field_take(record);
        file.digest = field_take(record);
        vec_push(arena, &watch->files, file);
    }
    for (uint64_t left = field_take_number(record); left > 0 && record->length > 0; left--) {
        const char *path = field_take(record);
        WatchedFolder *folder = map_value(&watch->by_path, arena, text_of(path), sizeof(*folder));
        *folder = (WatchedFolder){path, true, field_take(record)};
        folder->absent = field_take_list(record, arena);
        vec_push(arena, &watch->folders, folder);
    }
}

bool watch_file_holds(Watch *watch, WatchedFile *file)
{
    bool has_old_stamp = string_equal(file->stamp, cache_stamp(watch->arena, file->path));
    if (has_old_stamp || !watch->digest) {
        return has_old_stamp;
    }
    file->stamp = watch_stamp(watch, file->path);
    watch->has_new_stamps |= file->stamp != NULL;
    const char *digest = watch->digest(watch->arena, file->path);
    return string_equal(file->digest, digest ? digest : "");
}

static bool folder_holds(const Watch *watch, WatchedFolder *folder)
{
    if (string_equal(folder->stamp, cache_stamp(watch->arena, folder->path))) {
        return true;
    }
    bool has_link = vec_any(name, &folder->absent, is_link(watch, folder, *name));
    folder->stamp = has_link ? NULL : watch_stamp(watch, folder->path);
    return !vec_any(name, &folder->absent, has_appeared(watch, folder, *name));
}

bool watch_holds(Watch *watch)
{
    return !vec_any(file, &watch->files, !watch_file_holds(watch, file)) &&
           !vec_any(folder, &watch->folders, !folder_holds(watch, *folder));
}

bool watch_take(Watch *watch, Text *record)
{
    watch_read(watch, record);
    return watch_holds(watch);
}

bool watch_load(Text *rest, Watch *watch, const char *path)
{
    return cache_load(rest, watch->arena, path) && watch_take(watch, rest);
}

void watch_store(const Watch *watch, const char *path, Text rest)
{
    Buffer record = {.arena = watch->arena};
    watch_write(&record, watch);
    buffer_add(&record, rest);
    cache_store(watch->arena, path, buffer_text(&record));
}
