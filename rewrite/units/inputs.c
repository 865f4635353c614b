// The paths that a reader has looked at, for the records that hold as long as those do.
#include "rewrite/base/pointer_map.h"
#include "rewrite/base/watch.h"
#include "rewrite/units/compilation.h"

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
    return paths;
}

bool inputs_write(Buffer *record, const Compilation *compilation, const StringList *found,
                  const StringList *absent)
{
    Watch watch = {compilation->arena, compilation->started};
    watch_add_found(&watch, found);
    watch_add_absent(&watch, absent);
    watch_write(record, &watch);
    return !watch.is_unsettled;
}

bool inputs_add(Buffer *record, const Compilation *compilation, const Reader *reader,
                const Translation *read)
{
    StringList found = paths_found(compilation->arena, reader->worker, read);
    return inputs_write(record, compilation, &found, &reader->worker->absent_paths);
}

bool inputs_hold(Text *record, Arena *arena)
{
    return watch_take(&(Watch){arena}, record);
}
