#include "rewrite/compile/compilation.h"

#include "rewrite/base/file.h"
#include "rewrite/compile/invocation.h"
#include "rewrite/project/discover.h"

void compilation_take_flags(Compilation *compilation, Flags flags)
{
    Arena *arena = compilation->arena;
    compilation->flags = flags;
    compilation->search_order = search_order_of(arena, &flags, compilation->toolchain);
    compilation->prelude =
        prelude_of(arena, &flags, compilation->toolchain, &compilation->search_order);
    compilation->setup = compilation->worker ? setup_for(compilation->worker, &flags) : NULL;
}

bool compilation_open(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const Command *command = compilation->command;
    clock_gettime(CLOCK_REALTIME, &compilation->started);
    compilation->store = (Store){arena, compilation->settings->cache};
    compilation->digests = arena_new(arena, Map);
    compilation->line = command_read(arena, command);
    compilation->flags = flags_of_line(arena, command, &compilation->line);
    if (compilation->flags.language != LANGUAGE_CXX) {
        return false;
    }

    // A compiler that could not be asked will say what is wrong when it is run.
    compilation->toolchain = toolchains_get(compilation->settings->toolchains, &compilation->flags);
    compilation->family = compilation->toolchain->family;
    compilation_take_flags(compilation, compilation->flags);
    compilation->mapper = compilation->family->has_mapper ? mapper_adopt(compilation) : MAPPER_NONE;
    compilation->root = project_root_of(arena, command->file, command->directory);
    return !compilation->toolchain->notice;
}

void compilation_close(Compilation *compilation)
{
    store_close(&compilation->store, compilation->settings->cache_limit);
    if (compilation->work_folder) {
        file_remove_tree(compilation->arena, compilation->work_folder);
    }
    if (compilation->worker) {
        engine_free(compilation->worker->engine);
    }
    if (compilation->full_worker) {
        engine_free(compilation->full_worker->engine);
    }
}

const char *compilation_path(const Compilation *compilation, const char *name)
{
    return path_join(compilation->arena, compilation->command->directory, name);
}

const char *compilation_cache_path(const Compilation *compilation, CacheSection section, Text key)
{
    return cache_path(compilation->arena, compilation->store.folder, section, key);
}

// The folder is in the cache, where eviction clears what a killed job has left.
const char *compilation_shown_path(const Compilation *compilation, const File *file)
{
    if (file_is_regular(file->path)) {
        return file->path;
    }
    Text key = text_concatenate(compilation->arena, text_of(file->path), file->bytes);
    return path_join(compilation->arena, compilation_cache_path(compilation, CACHE_MODULES, key),
                     path_name(file->path));
}

int compilation_make_work_folder(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    if (compilation->work_folder) {
        return 0;
    }
    const char *parent = cache_section(arena, compilation->store.folder, CACHE_WORK);
    cache_make_section(arena, parent);
    if (file_make_temporary_folder(&compilation->work_folder, arena, parent, compilation->error) !=
        0) {
        return -1;
    }
    vec_push(arena, &compilation->store.used, compilation->work_folder);
    return 0;
}
