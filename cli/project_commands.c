// How each source is compiled: as the databases say, as a neighbour is, or in the plainest way.
#include "cli/project.h"

#include "rewrite/base/path.h"
#include "rewrite/base/process.h"
#include "rewrite/project/database.h"
#include "rewrite/project/kinds.h"

enum { MOST_NAMES_SOUGHT = 32 };

static int read_databases(Project *project, const StringList *file_names, Error *error)
{
    Arena *arena = &project->arena;
    project->commands = (CommandList){0};
    project->databases = project->options->databases;
    if (project->databases.count == 0) {
        vec_each (name, &project->config.databases) {
            vec_push(arena, &project->databases, path_join(arena, project->root, *name));
        }
    }
    const char *found = project->databases.count == 0 ? database_find(arena, project->root) : NULL;
    if (found) {
        vec_push(arena, &project->databases, found);
    }

    vec_each (path, &project->databases) {
        if (database_read(&project->commands, arena, *path, file_names, error) != 0) {
            return -1;
        }
    }
    return 0;
}

static Command plain_command(Project *project, const char *name)
{
    Arena *arena = &project->arena;
    Command command = {.directory = project->root, .file = path_join(arena, project->root, name)};
    arguments_add_words(&command.arguments, arena,
                        file_kind_of(name) == FILE_C ? "cc -c" : "c++ -std=c++20 -c");
    vec_push(arena, &command.arguments, command.file);
    return command;
}

static size_t shared_length(const char *left, const char *right)
{
    size_t length = 0;
    while (left[length] != '\0' && left[length] == right[length]) {
        length++;
    }
    return length;
}

// The command of the source in the same language whose path is most like this one's.
static Command borrowed_command(Project *project, size_t known, const char *name)
{
    Command command = plain_command(project, name);
    const Command *nearest = NULL;
    for (const Command *each = project->commands.items; each < project->commands.items + known;
         each++) {
        FileKind kind = file_kind_of(each->file);
        bool fits = file_kind_is_source(kind) && (kind == FILE_C) == (file_kind_of(name) == FILE_C);
        if (fits && (!nearest || shared_length(each->file, command.file) >
                                     shared_length(nearest->file, command.file))) {
            nearest = each;
        }
    }
    if (nearest) {
        command.directory = nearest->directory;
        command.arguments = nearest->arguments;
    }
    return command;
}

static bool compiles(Project *project, const Command *command, const char *name)
{
    Arena *arena = &project->arena;
    if (!string_equal(path_name(command->file), path_name(name))) {
        return false;
    }

    // The file itself may be in git and not on disk.
    const char *folder = path_resolve(arena, path_folder(arena, command->file));
    const char *path =
        folder ? path_join(arena, folder, path_name(name)) : path_normalize(arena, command->file);
    return string_equal(path, path_join(arena, project->root, name));
}

static StringList find_unlisted(Project *project, const StringList *names)
{
    StringList unlisted = {0};
    vec_each (name, names) {
        bool is_listed = !file_kind_is_source(file_kind_of(*name));
        for (size_t index = 0; index < project->commands.count && !is_listed; index++) {
            is_listed = compiles(project, &project->commands.items[index], *name);
        }
        if (!is_listed) {
            vec_push(&project->arena, &unlisted, *name);
        }
    }
    return unlisted;
}

static void borrow_commands(Project *project)
{
    Arena *arena = &project->arena;
    StringList wanted = {0};
    arguments_add_all(&wanted, arena, &project->named);

    // A header that C includes must keep its includes, whether the database has the C file or not.
    for (size_t index = 0; project->config.policy.rewrites_headers && index < project->all.count;
         index++) {
        if (file_kind_of(project->all.items[index]) == FILE_C) {
            vec_push(arena, &wanted, project->all.items[index]);
        }
    }

    size_t known = project->commands.count;
    StringList unlisted = find_unlisted(project, &wanted);
    vec_each (name, &unlisted) {
        Command command = borrowed_command(project, known, *name);
        vec_push(arena, &project->commands, command);
    }
}

// Of a large database only a few entries are parsed, unless a neighbour must be found among the
// rest.
static int read_needed_entries(Project *project, Error *error)
{
    StringList file_names = {0};
    vec_each (name, &project->named) {
        vec_push(&project->arena, &file_names, path_name(*name));
    }
    if (project->is_limited_to_named && file_names.count <= MOST_NAMES_SOUGHT) {
        if (read_databases(project, &file_names, error) != 0) {
            return -1;
        }
        if (find_unlisted(project, &project->named).count == 0) {
            return 0;
        }
    }
    return read_databases(project, NULL, error);
}

static void keep_named_commands(Project *project)
{
    size_t count = 0;
    vec_each (command, &project->commands) {
        bool is_named = false;
        vec_each (name, &project->named) {
            is_named = is_named || compiles(project, command, *name);
        }
        project->commands.items[count] = *command;
        count += is_named;
    }
    project->commands.count = count;
}

// What the configuration and the command line add to every command. The last flag wins.
static int gather_extra_flags(StringList *flags, Project *project, Error *error)
{
    Arena *arena = &project->arena;
    const Options *options = project->options;
    vec_each (folder, &options->include_folders) {
        vec_push(arena, flags,
                 string_format(arena, "-I%s", path_join(arena, project->directory, *folder)));
    }
    vec_each (folder, &project->config.include_folders) {
        vec_push(arena, flags,
                 string_format(arena, "-I%s", path_join(arena, project->root, *folder)));
    }
    vec_each (define, &project->config.defines) {
        vec_push(arena, flags, string_format(arena, "-D%s", *define));
    }
    arguments_add_all(flags, arena, &options->macro_flags);

    const char *standard =
        options->standard ? standard_name(arena, options->standard) : project->config.standard;
    if (options->standard && !standard) {
        return error_set(error, "--std takes a C++ standard, such as c++20, not '%s'",
                         options->standard);
    }
    if (standard) {
        vec_push(arena, flags, string_format(arena, "-std=%s", standard));
    }
    return 0;
}

static void amend(Command *command, Arena *arena, const char *compiler, const StringList *flags)
{
    CommandLine line = command_parse(arena, &command->arguments);
    StringList arguments = {0};
    vec_push(arena, &arguments, compiler ? compiler : line.compiler);
    vec_each (option, &line.options) {
        option_add_words(&arguments, arena, option);
    }
    arguments_add_all(&arguments, arena, flags);
    command->arguments = arguments;
}

static int amend_commands(Project *project, Error *error)
{
    const char *name = project->options->compiler;
    const char *compiler = name ? process_find(&project->arena, name, project->directory) : NULL;
    if (name && !compiler) {
        return error_set(error, "%s: no such compiler", name);
    }

    StringList flags = {0};
    if (gather_extra_flags(&flags, project, error) != 0) {
        return -1;
    }
    for (size_t index = 0; (compiler || flags.count > 0) && index < project->commands.count;
         index++) {
        amend(&project->commands.items[index], &project->arena, compiler, &flags);
    }
    return 0;
}

int project_read_commands(Project *project, Error *error)
{
    if (read_needed_entries(project, error) != 0) {
        return -1;
    }
    bool has_database = project->databases.count > 0;
    if ((!has_database || project->config.policy.rewrites_headers) &&
        project_list_all(project, error) != 0) {
        return -1;
    }

    const StringList *names = project->is_limited_to_named ? &project->named : &project->all;
    for (size_t index = 0; !has_database && index < names->count; index++) {
        if (file_kind_is_source(file_kind_of(names->items[index]))) {
            vec_push(&project->arena, &project->commands,
                     plain_command(project, names->items[index]));
        }
    }
    if (has_database) {
        borrow_commands(project);
    }
    if (has_database && project->is_limited_to_named) {
        keep_named_commands(project);
    }
    return amend_commands(project, error);
}
