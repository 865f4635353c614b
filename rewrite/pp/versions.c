#include "rewrite/pp/versions.h"

#include "rewrite/base/cache.h"

static File *version_of(Worker *worker, File *original, Text bytes)
{
    Map *versions = &worker->engine->versions;
    Text key = text_of(
        string_format(&worker->job, "%s %s", cache_digest(&worker->job, bytes), original->path));
    File *version = map_get(versions, key);
    if (!version) {
        Text copy = {string_copy(&worker->arena, bytes), bytes.length};
        version = file_from_text(worker, original->path, copy);
        version->folder = original->folder;
        version->original = original;
        map_put(versions, &worker->arena, key, version);
    }
    return version;
}

void engine_remap_files(Engine *engine, const ChangeList *changes)
{
    Worker *worker = engine->workers;
    vec_each (original, &engine->changed) {
        (*original)->shown = *original;
    }
    engine->changed.count = 0;
    vec_each (change, changes) {
        File *original = file_find(worker, change->path);
        if (original) {
            original->shown = version_of(worker, original, change->after);
            vec_push(&worker->arena, &engine->changed, original);
        }
    }
    worker_end_job(worker);

    for (unsigned thread = 0; thread < engine->settings.threads; thread++) {
        vec_each (found, &engine->workers[thread].found_in_tree) {
            (*found)->file = (*found)->file->original->shown;
        }
    }
}
