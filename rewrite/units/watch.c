// What preprocessing found holds as long as every path that it looked at is as it was.
#include "rewrite/base/cache.h"
#include "rewrite/base/path.h"
#include "rewrite/units/compilation.h"

#include <sys/stat.h>

// The clock of file times ticks coarsely, so a stamp that is this new may stay the same over an
// edit.
static const double UNSETTLED_SECONDS = 0.05;

static bool is_settled(const Compilation *compilation, const char *path)
{
    struct stat status;
    return stat(path, &status) != 0 ||
           (double)(compilation->started.tv_sec - status.st_ctim.tv_sec) +
                   ((double)(compilation->started.tv_nsec - status.st_ctim.tv_nsec) / 1e9) >
               UNSETTLED_SECONDS;
}

// The compiler's own folders change seldom, so each stands for all the names that it lacks.
static StringList paths_looked_at(Arena *arena, const Worker *worker)
{
    StringList paths = {0};
    vec_append(arena, &paths, &worker->found_paths);
    vec_each (path, &worker->absent_paths) {
        bool is_outside =
            vec_any(folder, &worker->engine->settings.outside, path_within(*folder, *path) != NULL);
        vec_push(arena, &paths, is_outside ? path_folder(arena, *path) : *path);
    }
    strings_sort_unique(&paths);
    return paths;
}

bool watch_add(Buffer *record, const Compilation *compilation, const Reader *reader)
{
    Arena *arena = compilation->arena;
    StringList paths = paths_looked_at(arena, reader->worker);
    cache_add_stamps(record, &paths);
    return !vec_any(path, &paths, !is_settled(compilation, *path));
}
