// How each source is compiled: as the databases say, as a neighbour is, or in the plainest way.
#include "cli/project.h"

#include "rewrite/base/path.h"
#include "rewrite/base/process.h"
#include "rewrite/project/database.h"
#include "rewrite/project/discover.h"
#include "rewrite/project/environment.h"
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
    strings_add_words(&command.arguments, arena,
                      file_kind_of(name) == FILE_C ? "cc -c" : "c++ -std=c++20 -c");
    vec_push(arena, &command.arguments, command.file);
    return command;
}

// The command of the source in the same language whose path is most like this one's.
static Command borrowed_command(Project *project, size_t known, const char *name)
{
    Command command = plain_command(project, name);
    const Command *nearest = NULL;
    size_t longest = 0;
    for (const Command *each = project->commands.items; each < project->commands.items + known;
         each++) {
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
    }
    return command;
}

// Tells which of some names the commands compile. Most commands are told apart by a last component.
typedef struct {
    Project *project;
    const StringList *names; // sorted
    Map last_components;
} Matcher;

static Matcher matcher_for(Project *project, const StringList *names)
{
    Matcher matcher = {project, names};
    vec_each (name, names) {
        map_add(&matcher.last_components, &project->arena, text_of(path_name(*name)));
    }
    return matcher;
}

// The name that the command compiles, or NULL if it is none of them.
static const char *match(const Matcher *matcher, const Command *command)
{
    Arena *arena = &matcher->project->arena;
    const char *last = path_name(command->file);
    if (!map_get(&matcher->last_components, text_of(last))) {
        return NULL;
    }

    // The file itself may be in git and not on disk.
    const char *folder = path_resolve(arena, path_folder(arena, command->file));
    const char *path =
        folder ? path_join(arena, folder, last) : path_normalize(arena, command->file);
    const char *name = path_within(matcher->project->root, path);
    return name && strings_contain(matcher->names, name) ? name : NULL;
}

// The sources among the sorted names that no command compiles.
static StringList find_unlisted(Project *project, const StringList *names)
{
    Matcher matcher = matcher_for(project, names);
    Map listed = {0};
    vec_each (command, &project->commands) {
        const char *name = match(&matcher, command);
        if (name) {
            map_add(&listed, &project->arena, text_of(name));
        }
    }

    StringList unlisted = {0};
    vec_each (name, names) {
        bool is_source = file_kind_is_source(file_kind_of(*name)) || file_is_foreign_source(*name);
        if (is_source && !map_get(&listed, text_of(*name))) {
            vec_push(&project->arena, &unlisted, *name);
        }
    }
    return unlisted;
}

static void borrow_commands(Project *project)
{
    Arena *arena = &project->arena;
    StringList wanted = {0};
    vec_append(arena, &wanted, &project->named);

    // A header that C includes must keep its includes, whether the database has the C file or not.
    for (size_t index = 0; project->config.policy.rewrites_headers && index < project->all.count;
         index++) {
        if (file_kind_of(project->all.items[index]) == FILE_C) {
            vec_push(arena, &wanted, project->all.items[index]);
        }
    }

    size_t known = project->commands.count;
    strings_sort_unique(&wanted);
    StringList unlisted = find_unlisted(project, &wanted);
    vec_each (name, &unlisted) {
        Command command = borrowed_command(project, known, *name);
        vec_push(arena, &project->commands, command);
    }
}

// A header that another language includes must keep its includes too. Such a source needs no flags,
// because the headers that it does not find are looked for all over the tree.
static int add_foreign_commands(Project *project, Error *error)
{
    StringList names = {0};
    if (discover_files(&names, &project->arena, project->root, "", project->repository,
                       file_is_foreign_source, error) != 0) {
        return -1;
    }

    strings_sort_unique(&names);
    StringList unlisted = find_unlisted(project, &names);
    vec_each (name, &unlisted) {
        vec_push(&project->arena, &project->commands, plain_command(project, *name));
    }
    return 0;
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
    Matcher matcher = matcher_for(project, &project->named);
    size_t count = 0;
    vec_each (command, &project->commands) {
        project->commands.items[count] = *command;
        count += match(&matcher, command) != NULL;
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
    vec_append(arena, flags, &options->macro_flags);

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
    environment_add_words(&arguments, arena, &line);
    vec_push(arena, &arguments, compiler ? compiler : line.compiler);
    vec_each (option, &line.options) {
        option_add_words(&arguments, arena, option);
    }
    vec_append(arena, &arguments, flags);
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
    if (project->config.policy.rewrites_headers && !project->is_limited_to_named &&
        add_foreign_commands(project, error) != 0) {
        return -1;
    }
    if (has_database && project->is_limited_to_named) {
        keep_named_commands(project);
    }
    return amend_commands(project, error);
}
