#include "launcher/peers.h"

#include "rewrite/base/file.h"
#include "rewrite/base/watch.h"
#include "rewrite/command/database.h"
#include "rewrite/compile/options.h"
#include "rewrite/project/discover.h"

#include <fcntl.h>
#include <sys/file.h>

enum { BATCH_SIZE = 32 };

typedef struct {
    const char *path; // of the source, resolved; first, for string_compare
    const Command *command;
} Peer;

typedef VEC(Peer) PeerList;

// CMake's Makefiles compile in folders below the one that has the database.
static const char *find_database(Arena *arena, const char *folder)
{
    for (; !string_equal(folder, "/"); folder = path_folder(arena, folder)) {
        const char *path = database_file(arena, folder);
        if (file_is_regular(path)) {
            return path;
        }
    }
    return NULL;
}

static const char *flags_digest(Arena *arena, const CommandLine *line)
{
    StringList words = {0};
    add_unit_options(&words, arena, line, WITHOUT_WARNINGS);
    return cache_digest_list(arena, &words);
}

const char *target_digest(Arena *arena, const CommandLine *line)
{
    StringList words = {0};
    add_unit_options(&words, arena, line, WITH_WARNINGS);
    command_add_options(&words, arena, option, line,
                        option->kind == OPTION_DEFINE || option_is_for_search(option));
    return cache_digest_list(arena, &words);
}

// A source that the build generates counts too, and may not be there yet.
static PeerList read_peers(Arena *arena, const char *database, const char *flags)
{
    CommandList commands = {0};
    PeerList peers = {0};
    database_read(&commands, arena, database, (EntryFilter){0}, IGNORE_ERROR);
    vec_each (command, &commands) {
        CommandLine line = command_read(arena, command);
        if (file_kind_of(command->file) != FILE_C &&
            string_equal(flags_digest(arena, &line), flags)) {
            const char *real = path_resolve(arena, command->file);
            vec_push(arena, &peers, (Peer){real ? real : command->file, command});
        }
    }
    vec_sort(&peers, string_compare);
    return peers;
}

static const char *batch_path(Arena *arena, const char *summary, size_t batch)
{
    return string_format(arena, "%s-%zu", summary, batch);
}

// Returns the first source of each batch.
static StringList store_batches(Arena *arena, const PeerList *peers, const char *summary)
{
    StringList firsts = {0};
    for (size_t first = 0; first < peers->count; first += BATCH_SIZE) {
        Buffer record = {.arena = arena};
        for (size_t index = first; index < MIN(first + BATCH_SIZE, peers->count); index++) {
            const Command *command = peers->items[index].command;
            field_add(&record, command->directory);
            field_add(&record, command->file);
            field_add_list(&record, &command->arguments);
        }
        cache_store(arena, batch_path(arena, summary, firsts.count), buffer_text(&record));
        vec_push(arena, &firsts, peers->items[first].path);
    }
    return firsts;
}

// Stores the batches and their summary, which stays small because every job reads it.
static Text summarize(Arena *arena, const char *database, const char *flags, const char *path)
{
    Watch watch = {arena};
    vec_push(arena, &watch.files, (WatchedFile){database, cache_stamp(arena, database)});
    Buffer record = {.arena = arena};

    SCOPED_ARENA scratch = {0};
    PeerList peers = read_peers(&scratch, database, flags);
    StringList firsts = store_batches(&scratch, &peers, path);
    field_add_number(&record, peers.count);
    field_add_list(&record, &firsts);

    // The typical peer is the middle one of those outside the build folder. If they are fewer than
    // a quarter of all, the project is taken to be built in its own folder, and they to be
    // another's.
    size_t all = peers.count;
    const char *build = path_folder(&scratch, database);
    vec_keep(peer, &peers, !path_within(build, peer->path));
    bool has_typical = peers.count > 0 && 4 * (size_t)peers.count >= all;
    field_add(&record, has_typical ? peers.items[peers.count / 2].path : NULL);
    watch_store(&watch, path, buffer_text(&record));
    return buffer_text(&record);
}

Peers peers_find(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const char *database = find_database(arena, compilation->command->directory);
    if (!database) {
        return (Peers){0};
    }
    const char *flags = flags_digest(arena, &compilation->line);
    const char *key = string_format(arena, "%s %s", flags, database);
    const char *path = compilation_cache_path(compilation, CACHE_PEERS, text_of(key));
    Text summary;
    if (!watch_load(&summary, &(Watch){arena}, path)) {
        int lock = cache_lock(arena, path);
        if (!watch_load(&summary, &(Watch){arena}, path)) {
            summary = summarize(arena, database, flags, path);
        }
        cache_unlock(arena, path, lock);
    }

    Peers peers = {field_take_number(&summary), database, .record = path};
    StringList firsts = field_take_list(&summary, arena);
    peers.typical = field_take_optional(&summary);
    peers.batch_count = firsts.count;
    const char *source =
        path_resolve(arena, compilation_path(compilation, compilation->command->file));
    vec_keep(first, &firsts, source && strcmp(*first, source) <= 0);
    peers.batch = firsts.count > 0 ? firsts.count - 1 : 0;
    return peers.count > 0 ? peers : (Peers){0};
}

const char *peers_project_root(const Peers *peers, const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const char *root = compilation->root;
    return peers->typical && path_within(path_folder(arena, peers->database), root) &&
                   !folder_is_marked_as_root(arena, root)
               ? project_root_of(arena, peers->typical, compilation->command->directory)
               : root;
}

CommandList peers_read_batch(const Peers *peers, Arena *arena, size_t batch)
{
    CommandList commands = {0};
    Text record;
    bool is_there = cache_load(&record, arena, batch_path(arena, peers->record, batch));
    while (is_there && record.length > 0) {
        Command command = {field_take(&record)};
        command.file = field_take(&record);
        command.arguments = field_take_list(&record, arena);
        vec_push(arena, &commands, command);
    }
    return commands;
}

// A job that finds another at its batch takes the next, since it must read the headers anyway.
CommandList peers_claim_batch(const Peers *peers, Arena *arena)
{
    for (size_t passed = 0; passed < peers->batch_count; passed++) {
        size_t batch = (peers->batch + passed) % peers->batch_count;
        int claim = open(batch_path(arena, peers->record, batch), O_RDONLY | O_CLOEXEC);
        if (claim >= 0 && flock(claim, LOCK_EX | LOCK_NB) == 0) {
            return peers_read_batch(peers, arena, batch);
        }
        if (claim >= 0) {
            close(claim);
        }
    }
    return (CommandList){0};
}
