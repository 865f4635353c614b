#include "cli/project.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"
#include "rewrite/base/process.h"
#include "rewrite/project/database.h"
#include "rewrite/project/discover.h"
#include "rewrite/project/kinds.h"
#include "rewrite/project/probe_flags.h"

#include <string.h>
#include <unistd.h>

// Kept whole, units would be over a third of a large run's memory.
enum { SPARE_MEMORY = 160 << 20 };

static const char *folder_of(Arena *arena, const char *path)
{
    return file_is_folder(path) ? path : path_folder(arena, path);
}

// The work tree that the user stands in, unless the first path lies elsewhere. A path is judged by
// where it is, not by where it leads, so that a link cannot move the root.
static int find_root(Project *project, const char *first, Error *error)
{
    Arena *arena = &project->arena;
    if (repository_open(&project->repository, project->directory, error) != 0) {
        return -1;
    }
    const char *place = path_normalize(arena, path_join(arena, project->directory, first));
    const char *real = path_resolve(arena, first);
    if (!real) {
        return error_from_errno(error, first, "read");
    }

    project->root = project->repository ? repository_root(project->repository) : project->directory;
    if (project->repository &&
        (path_within(project->root, place) || path_within(project->root, real))) {
        return 0;
    }

    project->root =
        path_within(project->directory, real) ? project->directory : folder_of(arena, real);
    repository_close(project->repository);
    if (repository_open(&project->repository, folder_of(arena, real), error) != 0) {
        return -1;
    }
    project->root = project->repository ? repository_root(project->repository) : project->root;
    return 0;
}

static int apply_options(Project *project, Error *error)
{
    const Options *options = project->options;
    Policy *policy = &project->config.policy;
    policy->ignore_missing = options->ignore_missing;
    policy->rewrites_headers |= options->headers;
    policy->reverses = options->to_include;
    policy->guard = options->guard ? options->guard : policy->guard;
    if (options->guard && !is_macro_name(options->guard)) {
        return error_set(error, "--guard takes the name of a macro, not '%s'", options->guard);
    }
    vec_each (pattern, &options->only) {
        if (patterns_add(&policy->only, &project->arena, *pattern, error) != 0) {
            return error_set(error, "--only: %s", error->message);
        }
    }
    return 0;
}

int project_read_config(Project *project, const Snapshot *snapshot, Error *error)
{
    Arena *arena = &project->arena;
    const char *given = project->options->config;
    const char *path = given ? given : path_join(arena, project->root, CONFIG_NAME);
    project->config_name = given ? given : CONFIG_NAME;
    project->config_text = text_of("");

    int result = 0;
    if (!given && snapshot && snapshot_has(snapshot, CONFIG_NAME)) {
        result = snapshot_read(&project->config_text, arena, snapshot, CONFIG_NAME, error);
    } else if (given || access(path, F_OK) == 0) {
        result = file_read(&project->config_text, arena, path, LIMIT_FILE_SIZE, error);
    }
    if (result != 0 || config_parse(&project->config, arena, project->config_name,
                                    project->config_text, error) != 0) {
        return -1;
    }
    return apply_options(project, error);
}

static int add_path(Project *project, const char *path, Error *error)
{
    const char *real = path_resolve(&project->arena, path);
    if (!real) {
        return error_from_errno(error, path, "read");
    }
    const char *name = path_within(project->root, real);
    if (!name) {
        return error_set(error, "%s: leads outside the work tree %s", path, project->root);
    }
    vec_push(&project->arena, &project->paths, name);
    return 0;
}

int project_locate(Project *project, const Options *options, const StringList *paths, Error *error)
{
    *project = (Project){.options = options};
    project->directory = path_resolve(&project->arena, ".");
    if (!project->directory) {
        return error_from_errno(error, "the current folder", "read");
    }

    int result = find_root(project, paths->count > 0 ? paths->items[0] : ".", error);
    for (size_t index = 0; index < paths->count && result == 0; index++) {
        result = add_path(project, paths->items[index], error);
    }

    // A change is judged whole, wherever in the tree the user stands.
    if (result == 0 && paths->count == 0) {
        result = add_path(project, options->staged || options->since ? project->root : ".", error);
    }
    return result;
}

static int select_files(Project *project, Error *error)
{
    Arena *arena = &project->arena;
    vec_each (name, &project->paths) {
        bool is_folder = file_is_folder(path_join(arena, project->root, *name));
        if (is_folder && discover_files(&project->selected, arena, project->root, *name,
                                        project->repository, file_is_native, error) != 0) {
            return -1;
        }
        if (!is_folder && file_kind_of(*name) != FILE_OTHER) {
            vec_push(arena, &project->selected, *name);
            vec_push(arena, &project->named, *name);
        }
    }
    strings_sort_unique(&project->selected);
    strings_sort_unique(&project->named);
    return 0;
}

int project_list_all(Project *project, Error *error)
{
    bool is_all_selected = project->paths.count > 0 && project->paths.items[0][0] == '\0';
    if (project->has_all) {
        return 0;
    }
    if (!is_all_selected && discover_files(&project->all, &project->arena, project->root, "",
                                           project->repository, file_is_native, error) != 0) {
        return -1;
    }
    vec_append(&project->arena, &project->all, &project->selected);
    strings_sort_unique(&project->all);
    project->has_all = true;
    return 0;
}

static bool mentions_charset(const Command *command)
{
    vec_each (word, &command->arguments) {
        if (strstr(*word, "-finput-charset=")) {
            return true;
        }
    }
    return false;
}

// One command's -finput-charset holds for the tree, because a header is read once for all.
static DoubleByte find_code_page(Project *project)
{
    vec_each (command, &project->commands) {
        if (mentions_charset(command)) {
            return double_byte_of(flags_read(&project->arena, command).charset);
        }
    }
    return DOUBLE_BYTE_NONE;
}

int project_start(Project *project, ReadingDepth depth, const Overlay *overlay, Error *error)
{
    const Options *options = project->options;
    if (project_read_commands(project, error) != 0) {
        return -1;
    }

    // A compiler that the user names, or asks to have run, is the user's choice wherever it lies.
    if (!project->toolchains) {
        project->toolchains = toolchains_new((ToolchainSettings){
            .root = options->compiler || options->verify ? NULL : project->root,
            .trusts_commands = options->verify,
            .has_stand_in = options->compiler != NULL,
            .cache_folder = options->no_cache ? NULL : cache_folder(&project->arena),
        });
    }
    project->engine = engine_new((EngineSettings){
        .root = project->root,
        .overlay = overlay,
        .depth = depth,
        .threads = options->threads,
        .spare_memory = SPARE_MEMORY,
        .toolchains = project->toolchains,
        .inferred_files = project->databases.count > 0 ? NULL : &project->all,
        .double_byte = find_code_page(project),
    });
    return 0;
}

int project_load(Project *project, ReadingDepth depth, Error *error)
{
    bool is_ready =
        project_read_config(project, NULL, error) == 0 && select_files(project, error) == 0;
    return is_ready ? project_start(project, depth, NULL, error) : -1;
}

int project_open(Project *project, const Options *options, const StringList *paths,
                 ReadingDepth depth, Error *error)
{
    return project_locate(project, options, paths, error) == 0 ? project_load(project, depth, error)
                                                               : -1;
}

void project_add_settings_key(Buffer *key, Project *project)
{
    buffer_add(key, project->config_text);
    flags_add_variables_key(key, SEARCH_VARIABLES " " DRIVER_VARIABLES);
    vec_each (word, &project->options->repeatable) {
        buffer_format(key, "\n%s", *word);
    }
    vec_each (path, &project->databases) {
        buffer_format(key, "\n%s",
                      cache_stamp(&project->arena, database_file(&project->arena, *path)));
    }
}

void project_show_progress(void *context, const char *stage, size_t done, size_t total)
{
    Project *project = context;
    if (project->shows_progress) {
        progress_show(&project->progress, stage, done, total);
    }
}

Outcome project_outcome(Project *project)
{
    Outcome outcome = analysis_outcome(project->analysis);
    progress_clear(&project->progress);
    return outcome;
}

int project_analyse(Outcome *outcome, Project *project, Error *error)
{
    project->shows_progress = progress_start(&project->progress) && !project->options->quiet;
    project->analysis = analysis_run((AnalysisInput){
        .engine = project->engine,
        .policy = &project->config.policy,
        .commands = &project->commands,
        .selected = &project->selected,
        .progress = project->shows_progress ? project_show_progress : NULL,
        .progress_context = project,
    });
    *outcome = project_outcome(project);
    return config_check(&project->config, project->config_name, error);
}

void project_stop(Project *project)
{
    if (project->analysis) {
        analysis_free(project->analysis);
    }
    if (project->engine) {
        engine_free(project->engine);
    }
    project->analysis = NULL;
    project->engine = NULL;
    project->commands = (CommandList){0};
}

void project_close(Project *project)
{
    project_stop(project);
    if (project->toolchains) {
        toolchains_free(project->toolchains);
    }
    config_free(&project->config);
    repository_close(project->repository);
    arena_free(&project->arena);
}
