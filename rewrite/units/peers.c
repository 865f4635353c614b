// A prefix serves only the sources that are compiled with the same flags. A compilation database
// tells which those are, so that a small target with flags of its own builds none.
#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/path.h"
#include "rewrite/project/database.h"
#include "rewrite/units/compilation.h"

#include <sys/stat.h>

// A project with a larger one repays any prefix, and reading it would take long.
enum { LARGEST_DATABASE = 16 << 20 };

// CMake's Makefiles compile in folders below the one that has it.
static const char *find_database(Arena *arena, const char *folder)
{
    for (; !string_equal(folder, "/"); folder = path_folder(arena, folder)) {
        const char *path = database_file(arena, folder);
        struct stat status;
        if (stat(path, &status) == 0) {
            return status.st_size <= LARGEST_DATABASE ? path : NULL;
        }
    }
    return NULL;
}

static Text flags_key(Arena *arena, const CommandLine *line)
{
    StringList words = {0};
    add_unit_options(&words, arena, line, QUIET);
    Buffer key = {.arena = arena};
    field_add_list(&key, &words);
    return buffer_text(&key);
}

static StringList read_peers(Arena *arena, const char *database, Text key)
{
    Arena scratch = {0};
    CommandList commands = {0};
    Error ignored;
    StringList peers = {0};
    database_read(&commands, &scratch, database, NULL, &ignored);
    vec_each (command, &commands) {
        CommandLine line = command_read(&scratch, command);
        const char *path =
            text_equal(flags_key(&scratch, &line), key) ? path_resolve(arena, command->file) : NULL;
        if (path) {
            vec_push(arena, &peers, path);
        }
    }
    arena_free(&scratch);
    vec_sort(&peers, string_compare);
    return peers;
}

StringList find_peers(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const char *database = find_database(arena, compilation->command->directory);
    if (!database) {
        return (StringList){0};
    }

    Text flags = flags_key(arena, &compilation->line);
    Buffer key = {.arena = arena};
    field_add(&key, database);
    buffer_add(&key, flags);
    const char *path = cache_path(arena, compilation->store.folder, "censuses", buffer_text(&key));
    const char *stamp = cache_stamp(arena, database);
    Text known;
    StringList peers;
    if (cache_load(&known, arena, path) && string_equal(field_take(&known), stamp)) {
        peers = field_take_list(&known, arena);
    } else {
        peers = read_peers(arena, database, flags);
        Buffer record = {.arena = arena};
        field_add(&record, stamp);
        field_add_list(&record, &peers);
        cache_store(arena, path, buffer_text(&record));
    }
    return strings_contain(&peers, compilation->source.found->file->path) ? peers : (StringList){0};
}
