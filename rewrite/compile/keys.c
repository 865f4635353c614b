#include "rewrite/compile/options.h"

#include "rewrite/base/fields.h"

const char *compilation_digest(Compilation *compilation, const File *file)
{
    Map *digests = compilation->digests;
    const char *digest = map_get(digests, POINTER_KEY(file));
    if (!digest) {
        digest = cache_digest(compilation->arena, file->bytes);
        map_put(digests, compilation->arena, POINTER_KEY(file), (void *)digest);
    }
    return digest;
}

void key_add_files(Buffer *key, Compilation *compilation, const Translation *read)
{
    vec_each (file, &read->files) {
        buffer_add_string(key, (*file)->path);
        buffer_add_string(
            key, (*file)->in_tree && compilation_is_system(compilation, *file) ? " system " : " ");
        buffer_add_string(key, (*file)->loaded ? compilation_digest(compilation, *file) : "");
        buffer_add_char(key, '\n');
    }
    vec_each (passage, &read->steps) {
        for (size_t index = 0; (*passage)->extras && index < (*passage)->extras->queries.count;
             index++) {
            buffer_add_char(key, (*passage)->extras->queries.items[index].file ? 'y' : 'n');
        }
    }
}

Buffer key_of_command(const Compilation *compilation, const StringList *words)
{
    Buffer key = {.arena = compilation->arena};
    field_add(&key, cache_stamp(key.arena, compilation->toolchain->program));
    field_add(&key, cache_digest(key.arena, compilation->toolchain->predefined));
    field_add_list(&key, &compilation->toolchain->configuration);
    field_add_list(&key, &compilation->flags.probe_variables);
    field_add_list(&key, words);
    return key;
}

const char *key_of_build(Compilation *compilation, const Translation *read, const StringList *words,
                         const char *more)
{
    Buffer key = key_of_command(compilation, words);
    field_add(&key, HUMIGRATE_VERSION);
    field_add(&key, more);
    key_add_files(&key, compilation, read);

    // The compiler records a file that it finds through a relative folder as below its directory.
    bool is_relative = find_relative_folder(compilation, words) != NULL;
    field_add(&key, is_relative ? compilation->command->directory : NULL);
    return cache_digest(compilation->arena, buffer_text(&key));
}
