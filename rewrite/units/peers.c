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

static const char *digest_of_twins(Arena *arena, const CommandLine *line)
{
    StringList words = {0};
    add_unit_options(&words, arena, line, WITH_WARNINGS);
    vec_each (option, &line->options) {
        if (option->kind == OPTION_DEFINE || option_is_for_search(option)) {
            option_add_words(&words, arena, option);
        }
    }
    Buffer key = {.arena = arena};
    field_add_list(&key, &words);
    return cache_digest(arena, buffer_text(&key));
}

// What the build's own folders hold may change as it goes.
static void add_folders(StringList *folders, Arena *arena, const Command *command,
                        const CommandLine *line, const char *build)
{
    vec_each (option, &line->options) {
        bool is_folder =
            option->kind == OPTION_INCLUDE_FOLDER || option->kind == OPTION_SYSTEM_FOLDER;
        const char *path =
            is_folder ? path_normalize(arena, path_join(arena, command->directory, option->value))
                      : NULL;
        if (path && !path_within(build, path)) {
            vec_push(arena, folders, path);
        }
    }
}

// Adds three lists: the sources whose flags have this key, their folders, and the digest of each
// one's twins.
static void read_peers(Buffer *record, const char *database, Text key)
{
    Arena scratch = {0};
    CommandList commands = {0};
    Error ignored;
    StringList sources = {0};
    StringList folders = {0};
    StringList digests = {0};
    database_read(&commands, &scratch, database, NULL, &ignored);
    vec_each (command, &commands) {
        CommandLine line = command_read(&scratch, command);
        const char *path = text_equal(flags_key(&scratch, &line), key)
                               ? path_resolve(&scratch, command->file)
                               : NULL;
        if (path) {
            vec_push(&scratch, &sources, path);
            vec_push(&scratch, &digests, digest_of_twins(&scratch, &line));
            add_folders(&folders, &scratch, command, &line, path_folder(&scratch, database));
        }
    }
    strings_sort_unique(&sources);
    strings_sort_unique(&folders);
    field_add_list(record, &sources);
    field_add_list(record, &folders);
    field_add_list(record, &digests);
    arena_free(&scratch);
}

static Text read_or_recall_peers(const Compilation *compilation, const char *database)
{
    Arena *arena = compilation->arena;
    Text flags = flags_key(arena, &compilation->line);
    Buffer key = {.arena = arena};
    field_add(&key, database);
    buffer_add(&key, flags);
    const char *path = cache_path(arena, compilation->store.folder, "censuses", buffer_text(&key));
    const char *stamp = cache_stamp(arena, database);
    Text known;
    if (cache_load(&known, arena, path) && string_equal(field_take(&known), stamp)) {
        return known;
    }

    Buffer record = {.arena = arena};
    field_add(&record, stamp);
    read_peers(&record, database, flags);
    known = buffer_text(&record);
    cache_store(arena, path, known);
    field_take(&known);
    return known;
}

Peers find_peers(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const char *database = find_database(arena, compilation->command->directory);
    Text record = database ? read_or_recall_peers(compilation, database) : (Text){0};
    Peers peers = {field_take_list(&record, arena)};
    if (!strings_contain(&peers.sources, compilation->source.found->file->path)) {
        return (Peers){0};
    }

    peers.folders = field_take_list(&record, arena);
    StringList digests = field_take_list(&record, arena);
    const char *own = digest_of_twins(arena, &compilation->line);
    vec_each (digest, &digests) {
        peers.twins += string_equal(*digest, own);
    }
    return peers;
}
