// The paths that a reader has looked at, for the records that hold as long as those do.
#include "rewrite/base/pointer_map.h"
#include "rewrite/base/watch.h"
#include "rewrite/compile/compilation.h"

bool inputs_add(Buffer *record, const Compilation *compilation, const Reader *reader,
                const FileList *read)
{
    Arena *arena = record->arena;
    const Worker *worker = reader->worker;
    PointerMap wanted = pointer_map_new(arena, read ? read->count : 0);
    for (size_t index = 0; read && index < read->count; index++) {
        pointer_map_add(&wanted, arena, read->items[index]);
    }

    StringList found = {0};
    vec_each (path, &worker->found_paths) {
        const File *file = read ? shared_map_get(&worker->engine->files, text_of(*path)) : NULL;
        if (!file || !file->loaded || !string_equal(file->path, *path) ||
            pointer_map_has(&wanted, file)) {
            vec_push(arena, &found, *path);
        }
    }

    Watch watch = {arena, compilation->started};
    watch_add_found(&watch, &found);
    watch_add_absent(&watch, &worker->absent_paths);
    watch_write(record, &watch);
    return !watch.is_unsettled;
}

bool inputs_hold(Text *record, Arena *arena)
{
    return watch_take(&(Watch){arena}, record);
}
