// Brings the stored include index up to date. A source is read again when its commands have
// changed, or a file that it read, or when a file has come or gone that has the name of one of
// those. All the rest that the sources looked at is watched as a whole: the compilers, the headers
// outside the tree, and each path at which there was nothing. A change there is rare, and starts a
// new index.
#include "hook/include_index.h"
#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/base/watch.h"
#include "rewrite/command/database.h"

#define ABSENT "absent"
#define OUTSIDE_FOLDER "?/"
#define NO_DATABASES "databases:"

// An IndexedSource that is being made.
typedef struct {
    const char *name;
    Buffer commands;
    size_t commands_left; // those whose reads have not been taken yet
    FileNumberList reads;
    FileNumberList makes_textual;
    unsigned traits;
} PendingSource;

typedef struct {
    Arena *arena;
    const char *root;
    IncludeIndex *index;
    Run *run;
    const PartialRun *partial;
    Watch watch;
    const char *database_stamps; // "" if they cannot tell whether the commands have changed
    StringList stale;            // the sources that have read something else than is there now
    bool has_changed;
    bool has_other_files;  // some file has come or gone
    bool has_all_commands; // the run has read them, because they may have changed

    Arena scratch;
    Map pending;                     // a source's name to its PendingSource
    VEC(PendingSource *) by_command; // for each command of the run
    Map watched_toolchains;
} IndexRefresh;

// Returns "" for a file on disk that is too new to tell.
static const char *id_of(const IndexRefresh *refresh, const char *name)
{
    const Snapshot *snapshot = refresh->partial->snapshot;
    if (snapshot && snapshot_has(snapshot, name)) {
        return snapshot_file_id(snapshot, name);
    }
    const char *path = path_join(refresh->arena, refresh->root, name);
    if (string_starts_with(name, OUTSIDE_FOLDER) ||
        (snapshot ? overlay_presence(refresh->watch.overlay, path) == PRESENCE_ABSENT
                  : !file_is_regular(path))) {
        return ABSENT;
    }
    const char *stamp = watch_stamp(&refresh->watch, path);
    return stamp ? stamp : "";
}

// Brings the files' ids up to date, and finds the stale sources. Returns false if a file has come
// where some search found nothing.
static bool find_stale(IndexRefresh *refresh)
{
    Arena *arena = refresh->arena;
    IncludeIndex *index = refresh->index;
    bool was_stored = index->files.count > 0;
    vec_each (name, &refresh->partial->all_files) {
        include_index_number(index, *name);
    }

    StringList edited = {0};
    StringList come_or_gone = {0};
    vec_each (file, &index->files) {
        const char *id = id_of(refresh, file->name);
        if (id[0] != '\0' && string_equal(id, file->id)) {
            continue;
        }
        bool has_come = file->id[0] == '\0' || string_equal(file->id, ABSENT);
        if (has_come && was_stored &&
            watch_expects_absent(&refresh->watch, path_join(arena, refresh->root, file->name))) {
            return false;
        }
        StringList *names = has_come || string_equal(id, ABSENT) ? &come_or_gone : &edited;
        vec_push(arena, names, file->name);
        file->id = id;
    }
    refresh->has_other_files = come_or_gone.count > 0;
    refresh->has_changed = refresh->has_other_files || edited.count > 0;
    refresh->stale = include_index_affected(index, edited, come_or_gone);
    return true;
}

// Returns "" if a database is too new to be known by its stamp.
static const char *stamp_databases(const IndexRefresh *refresh)
{
    const char *stamps = NO_DATABASES;
    vec_each (each, &refresh->run->settings->databases) {
        const char *path = database_file(refresh->arena, *each);
        const char *stamp = watch_stamp(&refresh->watch, path);
        if (!stamp) {
            return "";
        }
        stamps = string_format(refresh->arena, "%s\n%s %s", stamps, path, stamp);
    }
    return stamps;
}

// Adds all that a command says to the PendingSource of its file.
static void add_command(IndexRefresh *refresh, const Command *command)
{
    Arena *scratch = &refresh->scratch;
    const char *name = source_name(scratch, refresh->root, command);
    PendingSource *source = map_value(&refresh->pending, scratch, text_of(name), sizeof(*source));
    source->name = name;
    source->commands.arena = scratch;
    source->commands_left++;
    vec_push(scratch, &refresh->by_command, source);

    field_add(&source->commands, command->directory);
    field_add_list(&source->commands, &command->arguments);
    bool has_config = vec_any(word, &command->arguments, string_starts_with(*word, "--config"));
    if (has_config) {
        CommandLine line = command_read(scratch, command);
        vec_each (option, &line.options) {
            field_add(&source->commands, option_spell(scratch, option));
        }
    }

    // Such a command can change while its database does not.
    if (has_config || command->has_response_files) {
        refresh->database_stamps = "";
    }
}

static const char *digest_of(const IndexRefresh *refresh, const PendingSource *source)
{
    return cache_digest(refresh->arena, buffer_text(&source->commands));
}

static bool is_current(const IndexRefresh *refresh, const IndexedSource *source)
{
    const PendingSource *pending = map_get(&refresh->pending, text_of(source->name));
    return !strings_contain(&refresh->stale, source->name) &&
           (!refresh->has_all_commands ||
            (pending && string_equal(source->commands_digest, digest_of(refresh, pending))));
}

// Drops the outdated sources from the index, and leaves the run only the commands of those that are
// to be read. Returns the names of the latter.
static StringList drop_outdated(IndexRefresh *refresh)
{
    IncludeIndex *index = refresh->index;
    size_t old_count = index->sources.count;
    vec_keep(source, &index->sources, is_current(refresh, source));
    StringList current = include_index_find(index, (SourceQuery){0});

    CommandList *commands = &refresh->run->commands;
    StringList unread = {0};
    for (size_t each = 0; each < refresh->by_command.count; each++) {
        PendingSource *source = refresh->by_command.items[each];
        if (refresh->has_all_commands ? !strings_contain(&current, source->name)
                                      : strings_contain(&refresh->stale, source->name)) {
            commands->items[unread.count] = commands->items[each];
            refresh->by_command.items[unread.count] = source;
            vec_push(&refresh->scratch, &unread, source->name);
        }
    }
    commands->count = unread.count;
    refresh->has_changed |= index->sources.count < old_count || unread.count > 0;
    strings_sort_unique(&unread);
    return unread;
}

static void take_reads(void *context, size_t command, const SourceReads *reads)
{
    IndexRefresh *refresh = context;
    IncludeIndex *index = refresh->index;
    PendingSource *source = refresh->by_command.items[command];

    // Most sources have one command, and their long lists need not outlive this call.
    SCOPED_ARENA brief = {0};
    Arena *arena =
        --source->commands_left > 0 || source->reads.count > 0 ? &refresh->scratch : &brief;
    vec_push(arena, &source->reads, include_index_number(index, source->name));
    vec_append_each(arena, &source->reads, file, &reads->files,
                    include_index_number(index, (*file)->name));
    vec_each (name, &reads->outside_names) {
        const char *outside = string_format(&brief, OUTSIDE_FOLDER "%s", path_name((*name)->name));
        vec_push(arena, &source->reads, include_index_number(index, outside));
    }
    vec_append_each(arena, &source->makes_textual, file, &reads->made_textual,
                    include_index_number(index, (*file)->name));
    source->traits |= reads->traits;
    if (source->commands_left == 0) {
        IndexedSource done = {string_clone(index->arena, source->name), digest_of(refresh, source)};
        done.reads = include_index_encode(index, &source->reads, &brief);
        done.makes_textual = include_index_encode(index, &source->makes_textual, &brief);
        done.traits = source->traits;
        vec_push(index->arena, &index->sources, done);
    }

    const Toolchain *toolchain = reads->toolchain;
    if (toolchain && toolchain->program &&
        map_add(&refresh->watched_toolchains, &refresh->scratch, POINTER_KEY(toolchain))) {
        watch_add_found(&refresh->watch, &(StringList){&(const char *){toolchain->program}, 1});
        watch_add_found(&refresh->watch, &toolchain->inputs);
    }
}

// A file in the index has an id of its own, and needs no watching.
static bool is_indexed(const IndexRefresh *refresh, const char *path)
{
    const char *name = path_within(refresh->root, path);
    return name && map_get(&refresh->index->numbers, text_of(name));
}

static void read_sources(IndexRefresh *refresh, StringList sources)
{
    Run *run = refresh->run;
    IncludeIndex *index = refresh->index;
    size_t old_count = index->files.count;

    // With --headers a header's includes would depend on all that read it.
    Policy policy = *run->settings->policy;
    policy.rewrites_headers = policy.imports_std = policy.imports_modules = false;
    AnalysisInput input = {run->engine, &policy, &run->commands, &sources, run->settings->progress};
    analysis_take_source_reads(input, take_reads, refresh);

    for (size_t number = old_count; number < index->files.count; number++) {
        index->files.items[number].id = id_of(refresh, index->files.items[number].name);
    }
    for (unsigned thread = 0; thread < run->engine->settings.threads; thread++) {
        const Worker *worker = &run->engine->workers[thread];
        StringList found = vec_clone(&refresh->scratch, &worker->found_paths);
        vec_keep(path, &found, !is_indexed(refresh, *path));
        watch_add_found(&refresh->watch, &found);
        watch_add_absent(&refresh->watch, &worker->absent_paths);
    }
}

static const char *record_path(const IndexRefresh *refresh, Text settings_key)
{
    const RunSettings *settings = refresh->run->settings;
    Buffer key = {.arena = refresh->arena};
    field_add(&key, refresh->root);
    field_add(&key, settings->tree->directory);
    field_add_number(&key, refresh->partial->snapshot != NULL);
    buffer_add(&key, settings_key);
    flags_add_variables_key(&key, "PATH " SEARCH_VARIABLES " " DRIVER_VARIABLES);
    return cache_path(refresh->arena, settings->cache, CACHE_INCLUDE_INDEXES, buffer_text(&key));
}

// Takes the stored index if it still holds, or else an empty one. Returns its database stamps.
static const char *load(IndexRefresh *refresh, const char *path)
{
    const PartialRun *partial = refresh->partial;
    Watch empty = {refresh->arena, partial->started, partial->snapshot ? &partial->overlay : NULL};
    refresh->watch = empty;
    Text record;
    if (watch_load(&record, &refresh->watch, path)) {
        const char *stamps = field_take(&record);
        include_index_take(refresh->index, &record);
        if (find_stale(refresh)) {
            return stamps;
        }
    }

    refresh->watch = empty;
    *refresh->index = (IncludeIndex){refresh->arena};
    find_stale(refresh);
    return "";
}

int include_index_refresh(IncludeIndex *index, PartialRun *partial, Text settings_key,
                          StringList needed, Error *error)
{
    Run *run = partial->run;
    Arena *arena = run->settings->tree->arena;
    *index = (IncludeIndex){arena};
    IndexRefresh refresh = {arena, run->settings->tree->root, index, run, partial};
    const char *path = record_path(&refresh, settings_key);
    const char *old_stamps = load(&refresh, path);

    // Without a database, and with --headers, commands are made up for the files of the tree.
    const char *stamps = stamp_databases(&refresh);
    refresh.database_stamps = stamps;
    bool makes_up_commands =
        string_equal(stamps, NO_DATABASES) || run->settings->policy->rewrites_headers;
    refresh.has_all_commands = stamps[0] == '\0' || !string_equal(old_stamps, stamps) ||
                               (refresh.has_other_files && makes_up_commands);
    needed = sorted_union(arena, needed, refresh.stale);
    if (partial_run_select(partial, refresh.has_all_commands ? NULL : &needed, error) != 0) {
        return -1;
    }

    vec_each (command, &run->commands) {
        add_command(&refresh, command);
    }
    read_sources(&refresh, drop_outdated(&refresh));
    refresh.has_changed |= !string_equal(refresh.database_stamps, old_stamps);
    if (path && refresh.has_changed && !refresh.watch.is_unsettled) {
        Buffer record = {.arena = &refresh.scratch};
        field_add(&record, refresh.database_stamps);
        include_index_write(&record, index);
        watch_store(&refresh.watch, path, buffer_text(&record));
    }
    arena_free(&refresh.scratch);
    return 0;
}
