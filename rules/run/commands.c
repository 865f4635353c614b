// How each source is compiled: as the databases say, as a neighbour is, or in the plainest way.
#include "rules/run/run.h"

#include "rewrite/base/path.h"
#include "rewrite/command/database.h"
#include "rewrite/project/discover.h"

static Arena *arena_of(const Run *run)
{
    return run->settings->tree->arena;
}

static bool edits_headers(const Run *run)
{
    return run->settings->policy->rewrites_headers || run->settings->policy->repairs;
}

static int read_databases(Run *run, const Map *file_names, Error *error)
{
    Arena *arena = arena_of(run);
    run->commands = (CommandList){0};
    run->databases = run->settings->databases;
    vec_each (path, &run->databases) {
        size_t first = run->commands.count;
        if (database_read(&run->commands, arena, *path, (EntryFilter){file_names}, error) != 0) {
            return -1;
        }
        for (size_t index = first; index < run->commands.count; index++) {
            run->commands.items[index].database = (unsigned)(path - run->databases.items);
        }
    }
    return 0;
}

static Command plain_command(Run *run, const char *name)
{
    Arena *arena = arena_of(run);
    Command command = {.directory = run->settings->tree->root,
                       .file = path_join(arena, run->settings->tree->root, name)};
    strings_add_words(&command.arguments, arena,
                      file_kind_of(name) == FILE_C ? "cc -c" : "c++ -std=c++20 -c");
    vec_push(arena, &command.arguments, command.file);
    return command;
}

// The command of the source in the same language whose path is most like this one's.
static Command borrowed_command(Run *run, size_t known, const char *name)
{
    Command command = plain_command(run, name);
    command.is_borrowed = true;
    const Command *nearest = NULL;
    size_t longest = 0;
    for (const Command *each = run->commands.items; each < run->commands.items + known; each++) {
        size_t length = string_shared_length(each->file, command.file);
        FileKind kind = length > longest ? file_kind_of(each->file) : FILE_OTHER;
        if (file_kind_is_source(kind) && (kind == FILE_C) == (file_kind_of(name) == FILE_C)) {
            nearest = each;
            longest = length;
        }
    }
    if (nearest) {
        command.directory = nearest->directory;
        command.arguments = nearest->arguments;
        command.database = nearest->database;
    }
    return command;
}

const char *source_name(Arena *arena, const char *root, const Command *command)
{
    // The file itself may be in git and not on disk.
    const char *folder = path_resolve(arena, path_folder(arena, command->file));
    const char *path = folder ? path_join(arena, folder, path_name(command->file))
                              : path_normalize(arena, command->file);
    const char *name = path_within(root, path);
    return name ? name : path;
}

static Map last_components(Arena *arena, const StringList *names)
{
    Map components = {0};
    vec_each (name, names) {
        map_add(&components, arena, text_of(path_name(*name)));
    }
    return components;
}

// The name of the command's source, or "" if its last component is none of these. That saves
// resolving most paths.
static const char *name_if_among(const Run *run, const Command *command, const Map *components)
{
    return map_get(components, text_of(path_name(command->file)))
               ? source_name(arena_of(run), run->settings->tree->root, command)
               : "";
}

// The sources among the names that no command compiles, sorted.
static StringList find_unlisted(Run *run, const StringList *names)
{
    Map components = last_components(arena_of(run), names);
    Map listed = {0};
    vec_each (command, &run->commands) {
        map_add(&listed, arena_of(run), text_of(name_if_among(run, command, &components)));
    }

    StringList unlisted = {0};
    vec_each (name, names) {
        bool is_source = file_kind_is_source(file_kind_of(*name)) || file_is_foreign_source(*name);
        if (is_source && !map_get(&listed, text_of(*name))) {
            vec_push(arena_of(run), &unlisted, *name);
        }
    }
    strings_sort_unique(&unlisted);
    return unlisted;
}

static void add_unlisted(Run *run, const StringList *names)
{
    size_t known = run->commands.count;
    vec_each_of (name, find_unlisted(run, names)) {
        Command command = file_is_foreign_source(*name) ? plain_command(run, *name)
                                                        : borrowed_command(run, known, *name);
        vec_push(arena_of(run), &run->commands, command);
    }
}

static void borrow_commands(Run *run)
{
    Arena *arena = arena_of(run);
    StringList wanted = {0};
    vec_append(arena, &wanted, &run->files.named);

    // A header that C includes must keep its includes, whether the database has the C file or not.
    for (size_t index = 0; edits_headers(run) && index < run->files.all.count; index++) {
        if (file_kind_of(run->files.all.items[index]) == FILE_C) {
            vec_push(arena, &wanted, run->files.all.items[index]);
        }
    }
    add_unlisted(run, &wanted);
}

// A header that another language includes must keep its includes too. Such a source needs no flags,
// because the headers that it does not find are looked for all over the tree.
static int add_foreign_commands(Run *run, Error *error)
{
    const Tree *tree = run->settings->tree;
    Discovery discovery = {tree->root, "", tree->repository, file_is_foreign_source};
    StringList names = {0};
    if (discover_files(&names, tree->arena, discovery, error) != 0) {
        return -1;
    }
    add_unlisted(run, &names);
    return 0;
}

// Of a large database only a few entries are parsed, unless a neighbour must be found among the
// rest.
static int read_needed_entries(Run *run, Error *error)
{
    if (run->files.is_limited_to_named && !run->wants_all_commands) {
        Map file_names = last_components(arena_of(run), &run->files.named);
        if (read_databases(run, &file_names, error) != 0) {
            return -1;
        }
        if (find_unlisted(run, &run->files.named).count == 0) {
            return 0;
        }
    }
    return read_databases(run, NULL, error);
}

void run_keep_named_commands(Run *run)
{
    Map components = last_components(arena_of(run), &run->files.named);
    vec_keep(command, &run->commands,
             strings_contain(&run->files.named, name_if_among(run, command, &components)));
}

// Gives each command the compiler and the extra flags of the settings.
static void amend_all(CommandList *commands, const RunSettings *settings)
{
    if (!settings->compiler && settings->flags.count == 0) {
        return;
    }

    Arena *arena = settings->tree->arena;
    vec_each (command, commands) {
        CommandLine line = command_parse(arena, &command->arguments);
        StringList arguments = {0};
        environment_add_words(&arguments, arena, &line);
        vec_push(arena, &arguments, settings->compiler ? settings->compiler : line.compiler);
        strings_add_words(&arguments, arena, line.is_msvc ? MSVC_MODE_OPTION : "");
        command_add_options(&arguments, arena, option, &line, true);
        vec_append(arena, &arguments, &settings->flags);
        command->arguments = arguments;
    }
}

int run_read_commands(Run *run, Error *error)
{
    const RunSettings *settings = run->settings;
    run->wants_all_commands |= settings->policy->modules.count > 0 &&
                               (settings->policy->imports_modules || settings->policy->reverses);
    if (read_needed_entries(run, error) != 0) {
        return -1;
    }
    if (run->wants_all_commands) {
        vec_copy(arena_of(run), &run->all_commands, &run->commands);
        vec_push(arena_of(run), &run->all_commands, plain_command(run, "module.cpp"));
        amend_all(&run->all_commands, settings);
    }
    bool has_database = run->databases.count > 0;
    if ((!has_database || edits_headers(run)) &&
        selection_list_all(&run->files, run->settings->tree, error) != 0) {
        return -1;
    }

    const StringList *names = run->files.is_limited_to_named ? &run->files.named : &run->files.all;
    for (size_t index = 0; !has_database && index < names->count; index++) {
        if (file_kind_is_source(file_kind_of(names->items[index]))) {
            vec_push(arena_of(run), &run->commands, plain_command(run, names->items[index]));
        }
    }
    if (has_database) {
        borrow_commands(run);
    }
    if (edits_headers(run) && !run->files.is_limited_to_named &&
        add_foreign_commands(run, error) != 0) {
        return -1;
    }
    if (has_database && run->files.is_limited_to_named) {
        run_keep_named_commands(run);
    }
    if (!has_database && !settings->compiler) {
        toolchains_guess(settings->toolchains);
    }
    amend_all(&run->commands, settings);
    return 0;
}
