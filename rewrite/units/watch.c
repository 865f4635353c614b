// What preprocessing found holds as long as every path that it looked at is as it was.
//
// Most of those paths are absent: a header is sought in each folder of the search path. So they are
// recorded by folder, and while that has its old stamp it has gained none of them.
#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/base/pointer_map.h"
#include "rewrite/units/compilation.h"

#include <sys/stat.h>

// The clock of file times ticks coarsely, so a stamp that is this new may stay the same over an
// edit.
static const double UNSETTLED_SECONDS = 0.05;

typedef struct {
    const char *path;
    bool exists;
    StringList absent; // names
} WatchedFolder;

typedef struct {
    Arena *arena;
    Map by_path;
    VEC(WatchedFolder *) folders;
} Absences;

static bool is_settled(const Compilation *compilation, const char *path)
{
    struct stat status;
    return stat(path, &status) != 0 ||
           (double)(compilation->started.tv_sec - status.st_ctim.tv_sec) +
                   ((double)(compilation->started.tv_nsec - status.st_ctim.tv_nsec) / 1e9) >
               UNSETTLED_SECONDS;
}

// A folder that is absent itself stands for all below it.
static void add_absence(Absences *absences, const char *path)
{
    Arena *arena = absences->arena;
    const char *name = path_name(path);
    Text above = {path, MAX((size_t)(name - path), (size_t)2) - 1};
    WatchedFolder *folder = map_value(&absences->by_path, arena, above, sizeof(WatchedFolder));
    if (!folder->path) {
        folder->path = string_copy(arena, above);
        folder->exists = file_is_folder(folder->path) || path[0] != '/';
        if (folder->exists) {
            vec_push(arena, &absences->folders, folder);
        } else {
            add_absence(absences, folder->path);
        }
    }
    if (folder->exists) {
        vec_push(arena, &folder->absent, name);
    }
}

static void add_absent_names(Buffer *record, const Compilation *compilation, const Worker *worker)
{
    Arena *arena = compilation->arena;
    Absences absences = {arena};
    vec_each (path, &worker->absent_paths) {
        add_absence(&absences, *path);
    }

    field_add_number(record, absences.folders.count);
    vec_each (each, &absences.folders) {
        WatchedFolder *folder = *each;
        strings_sort_unique(&folder->absent);
        field_add(record, folder->path);
        field_add(record,
                  is_settled(compilation, folder->path) ? cache_stamp(arena, folder->path) : NULL);
        field_add_list(record, &folder->absent);
    }
}

static StringList paths_found(Arena *arena, const Worker *worker, const Translation *read)
{
    PointerMap wanted = pointer_map_new(arena, read ? read->files.count : 0);
    for (size_t index = 0; read && index < read->files.count; index++) {
        pointer_map_add(&wanted, arena, read->files.items[index]);
    }

    StringList paths = {0};
    vec_each (path, &worker->found_paths) {
        const File *file = read ? shared_map_get(&worker->engine->files, text_of(*path)) : NULL;
        if (!file || !file->loaded || !string_equal(file->path, *path) ||
            pointer_map_find(&wanted, file)->key) {
            vec_push(arena, &paths, *path);
        }
    }
    strings_sort_unique(&paths);
    return paths;
}

bool watch_add(Buffer *record, const Compilation *compilation, const Reader *reader,
               const Translation *read)
{
    StringList paths = paths_found(compilation->arena, reader->worker, read);
    cache_add_stamps(record, &paths);
    add_absent_names(record, compilation, reader->worker);
    return !vec_any(path, &paths, !is_settled(compilation, *path));
}

bool watch_holds(Text *record, Arena *arena)
{
    if (!cache_stamps_hold(record, arena)) {
        return false;
    }
    for (uint64_t left = field_take_number(record); left > 0; left--) {
        const char *folder = field_take(record);
        bool is_same = string_equal(field_take(record), cache_stamp(arena, folder));
        StringList names = field_take_list(record, arena);
        struct stat status;
        if (!is_same &&
            vec_any(name, &names, lstat(path_join(arena, folder, *name), &status) == 0)) {
            return false;
        }
    }
    return true;
}
