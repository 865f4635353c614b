// An entry is made again when its commands have changed, or a file that it read, or when a file has
// come or gone that has the name of one of those. All the rest that the sources looked at is
// watched as a whole: the compilers, the headers outside the tree, and each path at which there was
// nothing. A change there is rare, and starts a new ledger.
#include "hook/include_index_refresh.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/base/watch.h"
#include "rewrite/command/database.h"
#include "rewrite/command/probe_flags.h"

#define ABSENT "absent"
#define STRANGERS "?/"
#define NO_DATABASES "databases:"

// An entry that is being made.
typedef struct {
    const char *name;
    Buffer commands;
    NumberList reads;
    NumberList spoils;
    unsigned traits;
    size_t commands_left;
} Draft;

typedef struct {
    Arena *arena;
    IncludeIndex *ledger;
    Run *run;
    const Excerpt *excerpt;
    Watch watch;
    const char *roster; // stands for the commands; "" if only they themselves can tell
    bool has_changed;
    bool has_other_files;
    Draft **drafts;   // of each command of the run
    Map toolchains;   // that are watched
    NumberList by_id; // of the engine's files, their numbers plus 1
    Arena scratch;
} Refresh;

static const char *root_of(const Refresh *refresh)
{
    return refresh->run->settings->tree->root;
}

// "" for a file on disk that is too new to tell.
static const char *id_of(const Refresh *refresh, const char *name)
{
    const Snapshot *snapshot = refresh->excerpt->snapshot;
    if (snapshot && snapshot_has(snapshot, name)) {
        return snapshot_file_id(snapshot, name);
    }
    const char *path = path_join(refresh->arena, root_of(refresh), name);
    if (string_starts_with(name, STRANGERS) ||
        (snapshot ? overlay_presence(excerpt_overlay(refresh->excerpt), path) == PRESENCE_ABSENT
                  : !file_is_regular(path))) {
        return ABSENT;
    }
    const char *stamp = watch_stamp(&refresh->watch, path);
    return stamp ? stamp : "";
}

// Brings the ids up to date, and gives the sources that have read something else than is there
// now. Returns false if a file has come where some search found nothing.
static bool find_stale(StringList *stale, Refresh *refresh)
{
    IncludeIndex *ledger = refresh->ledger;
    size_t known = ledger->files.count;
    vec_each (name, &refresh->excerpt->names) {
        ledger_number(ledger, *name);
    }

    Marks marks = marks_new(ledger);
    for (size_t number = 0; number < ledger->files.count; number++) {
        IndexedFile *file = &ledger->files.items[number];
        const char *id = id_of(refresh, file->name);
        if (id[0] != '\0' && string_equal(id, file->id)) {
            continue;
        }
        bool has_come = number >= known || file->id[0] == '\0' || string_equal(file->id, ABSENT);
        if (has_come && known > 0 &&
            watch_expects_absent(&refresh->watch,
                                 path_join(refresh->arena, root_of(refresh), file->name))) {
            return false;
        }
        if (has_come || string_equal(id, ABSENT)) {
            marks_add_namesakes(&marks, file->name);
            refresh->has_other_files = true;
        }
        marks.is_marked[number] = refresh->has_changed = true;
        file->id = id;
    }
    *stale = ledger_readers(&marks, 0);
    return true;
}

// The stamps of the databases, or NULL if one is too new. Without any, the files are the commands.
static const char *stamp_databases(const Refresh *refresh)
{
    Arena *arena = refresh->arena;
    StringList databases = refresh->run->settings->databases;
    const char *found = databases.count == 0 ? database_find(arena, root_of(refresh)) : NULL;
    Buffer stamps = {.arena = arena};
    buffer_add_string(&stamps, NO_DATABASES);
    databases = found ? (StringList){&found, 1} : databases;
    vec_each (each, &databases) {
        const char *path = database_file(arena, *each);
        const char *stamp = watch_stamp(&refresh->watch, path);
        if (!stamp) {
            return NULL;
        }
        buffer_format(&stamps, "\n%s %s", path, stamp);
    }
    return buffer_string(&stamps);
}

// Adds all that a command says. Returns whether some of that comes from other files.
static bool describe_command(Buffer *text, Arena *scratch, const Command *command)
{
    field_add(text, command->directory);
    field_add_list(text, &command->arguments);
    bool has_configuration =
        vec_any(word, &command->arguments, string_starts_with(*word, "--config"));
    if (has_configuration) {
        CommandLine line = command_read(scratch, command);
        vec_each (option, &line.options) {
            field_add(text, option_spell(scratch, option));
        }
    }
    return has_configuration || command->has_response_files;
}

// Gives each command of the run the draft of its source. Returns whether any depends on more than
// its database.
static bool start_drafts(Map *by_name, Refresh *refresh)
{
    Arena *scratch = &refresh->scratch;
    const CommandList *commands = &refresh->run->commands;
    refresh->drafts = arena_array(scratch, Draft *, commands->count + 1);
    bool is_indirect = false;
    for (size_t index = 0; index < commands->count; index++) {
        const char *name = source_name(scratch, root_of(refresh), &commands->items[index]);
        Draft *draft = map_value(by_name, scratch, text_of(name), sizeof(Draft));
        draft->name = name;
        draft->commands.arena = scratch;
        draft->commands_left++;
        is_indirect |= describe_command(&draft->commands, scratch, &commands->items[index]);
        refresh->drafts[index] = draft;
    }
    return is_indirect;
}

static const char *digest_of(const Refresh *refresh, const Draft *draft)
{
    return cache_digest(refresh->arena, buffer_text(&draft->commands));
}

// Leaves the run only the commands whose entries are lacking. `is_whole` says that it has all.
static void withdraw(Refresh *refresh, const StringList *stale, bool is_whole)
{
    IncludeIndex *ledger = refresh->ledger;
    Map by_name = {0};
    if (start_drafts(&by_name, refresh)) {
        refresh->roster = "";
    }

    size_t count = ledger->entries.count;
    uint32_t kept = 0;
    vec_each (entry, &ledger->entries) {
        const char *name = ledger->files.items[entry->source].name;
        Draft *draft = map_get(&by_name, text_of(name));
        bool holds =
            !strings_contain(stale, name) &&
            (!is_whole || (draft && string_equal(entry->commands, digest_of(refresh, draft))));
        if (holds && draft) {
            draft->commands_left = 0;
        }
        ledger->entries.items[kept] = *entry;
        kept += holds;
    }
    ledger->entries.count = kept;

    CommandList *commands = &refresh->run->commands;
    uint32_t lacking = 0;
    for (size_t index = 0; index < commands->count; index++) {
        Draft *draft = refresh->drafts[index];
        commands->items[lacking] = commands->items[index];
        refresh->drafts[lacking] = draft;
        lacking += draft->commands_left > 0 && (is_whole || strings_contain(stale, draft->name));
    }
    commands->count = lacking;
    refresh->has_changed |= kept < count || lacking > 0;
}

static void add_files(NumberList *numbers, Refresh *refresh, Arena *arena, const FileList *files)
{
    vec_each (file, files) {
        vec_extend(&refresh->scratch, &refresh->by_id, (size_t)(*file)->id + 1);
        uint32_t *known = &refresh->by_id.items[(*file)->id];
        *known = *known != 0 ? *known : ledger_number(refresh->ledger, (*file)->name) + 1;
        vec_push(arena, numbers, *known - 1);
    }
}

static void watch_toolchain(Refresh *refresh, const Toolchain *toolchain)
{
    if (toolchain && toolchain->program &&
        map_add(&refresh->toolchains, &refresh->scratch, POINTER_KEY(toolchain))) {
        watch_add_found(&refresh->watch, &(StringList){&(const char *){toolchain->program}, 1});
        watch_add_found(&refresh->watch, &toolchain->inputs);
    }
}

static void take_footprint(void *context, size_t command, const SourceReads *footprint)
{
    Refresh *refresh = context;
    IncludeIndex *ledger = refresh->ledger;
    Draft *draft = refresh->drafts[command];
    Arena brief = {0};
    Arena *arena =
        --draft->commands_left > 0 || draft->reads.count > 0 ? &refresh->scratch : &brief;
    uint32_t source = ledger_number(ledger, draft->name);
    vec_push(arena, &draft->reads, source);
    add_files(&draft->reads, refresh, arena, &footprint->files);
    add_files(&draft->spoils, refresh, arena, &footprint->spoiled);
    vec_each (name, &footprint->strangers) {
        const char *stranger = string_format(&brief, STRANGERS "%s", path_name((*name)->name));
        vec_push(arena, &draft->reads, ledger_number(ledger, stranger));
    }
    draft->traits |= footprint->traits;
    watch_toolchain(refresh, footprint->toolchain);

    if (draft->commands_left == 0) {
        vec_push(ledger->arena, &ledger->entries,
                 (IndexedSource){source, digest_of(refresh, draft),
                                 ledger_set(ledger, &draft->reads),
                                 ledger_set(ledger, &draft->spoils), draft->traits});
    }
    arena_free(&brief);
}

// A file in the ledger has an id of its own.
static void watch_paths(Refresh *refresh, const Worker *worker)
{
    StringList found;
    vec_copy(&refresh->scratch, &found, &worker->found_paths);
    vec_keep(
        path, &found,
        !path_within(root_of(refresh), *path) ||
            !map_get(&refresh->ledger->numbers, text_of(path_within(root_of(refresh), *path))));
    watch_add_found(&refresh->watch, &found);
    watch_add_absent(&refresh->watch, &worker->absent_paths);
}

static void make_entries(Refresh *refresh)
{
    Run *run = refresh->run;
    IncludeIndex *ledger = refresh->ledger;
    size_t known = ledger->files.count;
    StringList sources = {0};
    for (size_t index = 0; index < run->commands.count; index++) {
        vec_push(&refresh->scratch, &sources, refresh->drafts[index]->name);
    }
    strings_sort_unique(&sources);

    // With --headers a header's includes would depend on all that read it.
    Policy policy = *run->settings->policy;
    policy.rewrites_headers = policy.imports_std = policy.imports_modules = false;
    analysis_take_footprints(
        (AnalysisInput){run->engine, &policy, &run->commands, &sources, run->settings->progress},
        take_footprint, refresh);
    for (size_t number = known; number < ledger->files.count; number++) {
        ledger->files.items[number].id = id_of(refresh, ledger->files.items[number].name);
    }
    for (unsigned thread = 0; thread < run->engine->settings.threads; thread++) {
        watch_paths(refresh, &run->engine->workers[thread]);
    }
}

static const char *record_path(const Refresh *refresh, Text settings_key)
{
    Buffer key = {.arena = refresh->arena};
    field_add(&key, root_of(refresh));
    field_add(&key, refresh->run->settings->tree->directory);
    field_add_number(&key, refresh->excerpt->snapshot != NULL);
    buffer_add(&key, settings_key);
    flags_add_variables_key(&key, "PATH " SEARCH_VARIABLES " " DRIVER_VARIABLES);
    return cache_path(refresh->arena, refresh->run->settings->cache, CACHE_INCLUDE_INDEXES,
                      buffer_text(&key));
}

// Takes what still holds of the stored ledger, and gives the sources that are to be read again.
static StringList load(Refresh *refresh, const char *path)
{
    Watch empty = refresh->watch;
    StringList stale = {0};
    Text record;
    if (cache_load(&record, refresh->arena, path) && watch_take(&refresh->watch, &record)) {
        refresh->roster = field_take(&record);
        ledger_take(refresh->ledger, &record);
        if (find_stale(&stale, refresh)) {
            return stale;
        }
    }

    refresh->watch = empty;
    refresh->roster = "";
    *refresh->ledger = (IncludeIndex){refresh->arena};
    find_stale(&stale, refresh);
    return stale;
}

static void store(Refresh *refresh, const char *path)
{
    if (path && refresh->has_changed && !refresh->watch.is_unsettled) {
        Buffer record = {.arena = &refresh->scratch};
        watch_write(&record, &refresh->watch);
        field_add(&record, refresh->roster);
        ledger_write(&record, refresh->ledger);
        cache_store(refresh->arena, path, buffer_text(&record));
    }
}

// Whether the files of the tree add to the commands.
static bool has_made_up_commands(const Refresh *refresh, const char *databases)
{
    return string_equal(databases, NO_DATABASES) ||
           refresh->run->settings->policy->rewrites_headers;
}

int ledger_refresh(IncludeIndex *ledger, Excerpt *excerpt, Text settings_key,
                   const StringList *also, Error *error)
{
    Arena *arena = excerpt->run->settings->tree->arena;
    *ledger = (IncludeIndex){arena};
    Refresh refresh = {arena, ledger, excerpt->run, excerpt};
    refresh.watch = (Watch){arena, excerpt->started, excerpt_overlay(excerpt)};
    const char *path = record_path(&refresh, settings_key);
    StringList stale = load(&refresh, path);

    const char *databases = stamp_databases(&refresh);
    bool is_whole = !databases || !string_equal(refresh.roster, databases) ||
                    (refresh.has_other_files && has_made_up_commands(&refresh, databases));
    const char *old_roster = refresh.roster;
    refresh.roster = databases ? databases : "";

    StringList wanted;
    vec_copy(arena, &wanted, &stale);
    vec_append(arena, &wanted, also);
    strings_sort_unique(&wanted);
    int status = excerpt_prepare(excerpt, is_whole ? NULL : &wanted, error);
    if (status == 0) {
        withdraw(&refresh, &stale, is_whole);
        make_entries(&refresh);
        refresh.has_changed |= !string_equal(refresh.roster, old_roster);
        store(&refresh, path);
    }
    arena_free(&refresh.scratch);
    return status;
}
