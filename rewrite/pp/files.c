#include "rewrite/pp/files.h"

#include "rewrite/base/path.h"

#include <string.h>
#include <sys/stat.h>

const Folder *folder_find(Worker *worker, const char *path)
{
    SharedMap *folders = &worker->engine->folders;
    Folder *folder = shared_map_get(folders, text_of(path));
    if (folder) {
        return folder;
    }

    const char *real = path_resolve(&worker->arena, path);
    folder = arena_new(&worker->arena, Folder);
    *folder = (Folder){real ? real : path_normalize(&worker->arena, path), real != NULL};
    if (real && worker->engine->settings.logs_paths &&
        !string_equal(real, path_normalize(&worker->arena, path))) {
        vec_push(&worker->arena, &worker->found_paths, string_clone(&worker->arena, path));
    }
    if (real) {
        folder = shared_map_add(folders, &worker->arena, text_of(real), folder);
    }
    return shared_map_add(folders, &worker->arena, text_of(path), folder);
}

static File *new_file(Worker *worker, const char *path, const Folder *folder)
{
    Engine *engine = worker->engine;
    File *file = arena_new(&worker->arena, File);
    file->path = string_clone(&worker->arena, path);
    const char *inside = path_within(engine->settings.root, file->path);
    if (vec_any(outside, &engine->settings.outside, path_within(*outside, file->path))) {
        inside = NULL;
    }
    file->name = inside && !string_equal(engine->settings.root, "/") ? inside : file->path;
    file->in_tree = inside != NULL;
    file->folder = folder;
    file->id = engine->file_count++;
    file->kind = file_kind_of(path);
    file->original = file->shown = file;
    pthread_mutex_init(&file->lock, NULL);
    return file;
}

static void log_path(Worker *worker, const char *path, bool exists)
{
    if (worker->engine->settings.logs_paths) {
        StringList *log = exists ? &worker->found_paths : &worker->absent_paths;
        vec_push(&worker->arena, log, string_clone(&worker->arena, path));
    }
}

// `path` has a resolved folder.
static File *find_resolved(Worker *worker, const char *path, const Folder *folder)
{
    SharedMap *files = &worker->engine->files;
    File *file = shared_map_get(files, text_of(path));
    if (file) {
        return file;
    }

    Presence presence = overlay_presence(worker->engine->settings.overlay, path);
    struct stat status = {0};
    if (presence != PRESENCE_REPLACED) {
        bool exists = presence == PRESENCE_ON_DISK && folder->exists && lstat(path, &status) == 0 &&
                      !S_ISDIR(status.st_mode);
        log_path(worker, path, exists);
        if (!exists) {
            return NULL;
        }
    }

    if (S_ISLNK(status.st_mode)) {
        const char *target = path_resolve(&worker->scratch, path);
        file = target ? file_find(worker, target) : NULL;
    } else {
        file = new_file(worker, path, folder);
    }
    return file ? shared_map_add(files, &worker->arena, text_of(path), file) : NULL;
}

File *file_find_in(const Folder **reached, Worker *worker, const Folder *folder, const char *name)
{
    Arena *scratch = &worker->scratch;
    if (strchr(name, '/')) {
        folder = folder_find(worker, path_join(scratch, folder->path, path_folder(scratch, name)));
    }
    *reached = folder;
    File *file = find_resolved(worker, path_join(scratch, folder->path, path_name(name)), folder);
    return file ? file->original->shown : NULL;
}

File *file_find(Worker *worker, const char *path)
{
    const Folder *reached = NULL;
    return file_find_in(&reached, worker, &(Folder){"/", true}, path);
}

File *file_with_bytes(Worker *worker, File *original, Text bytes)
{
    File *file = new_file(worker, original->path, original->folder);
    file->original = original;
    file->bytes = bytes;
    file_take_bytes(worker, file, NULL);
    return file;
}

File *file_from_text(Worker *worker, const char *name, Text text)
{
    File *file = new_file(worker, name, folder_find(worker, "/"));
    file->bytes = text;
    file_take_bytes(worker, file, NULL);
    return file;
}
