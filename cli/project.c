#include "cli/project.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"
#include "rewrite/base/process.h"
#include "rewrite/project/discover.h"
#include "rewrite/project/kinds.h"

#include <string.h>
#include <unistd.h>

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

static int read_config(Project *project, Error *error)
{
    Arena *arena = &project->arena;
    const char *given = project->options->config;
    const char *path = given ? given : path_join(arena, project->root, CONFIG_NAME);
    project->config_name = given ? given : CONFIG_NAME;
    if (!given && access(path, F_OK) != 0) {
        return 0;
    }

    Text bytes;
    if (file_read(&bytes, arena, path, LIMIT_FILE_SIZE, error) != 0 ||
        config_parse(&project->config, arena, project->config_name, bytes, error) != 0) {
        return -1;
    }
    return 0;
}

static int select_path(Project *project, const char *path, Error *error)
{
    Arena *arena = &project->arena;
    const char *real = path_resolve(arena, path);
    if (!real) {
        return error_from_errno(error, path, "read");
    }
    const char *name = path_within(project->root, real);
    if (!name) {
        return error_set(error, "%s: leads outside the work tree %s", path, project->root);
    }

    if (file_is_folder(real)) {
        return discover_files(&project->selected, arena, project->root, name, project->repository,
                              error);
    }
    if (file_kind_of(name) != FILE_OTHER) {
        vec_push(arena, &project->selected, name);
        vec_push(arena, &project->named, name);
    }
    return 0;
}

static int select_files(Project *project, const StringList *paths, Error *error)
{
    vec_each (path, paths) {
        if (select_path(project, *path, error) != 0) {
            return -1;
        }
    }
    strings_sort_unique(&project->selected);
    strings_sort_unique(&project->named);
    return 0;
}

int project_list_all(Project *project, Error *error)
{
    if (discover_files(&project->all, &project->arena, project->root, "", project->repository,
                       error) != 0) {
        return -1;
    }
    arguments_add_all(&project->all, &project->arena, &project->selected);
    strings_sort_unique(&project->all);
    return 0;
}

// One command's -finput-charset holds for the tree, because a header is read once for all.
static DoubleByte find_code_page(const CommandList *commands)
{
    vec_each (command, commands) {
        vec_each (word, &command->arguments) {
            if ((*word)[0] == '-' && (*word)[1] == 'f' &&
                string_starts_with(*word, "-finput-charset=")) {
                return double_byte_of(strchr(*word, '=') + 1);
            }
        }
    }
    return DOUBLE_BYTE_NONE;
}

int project_open(Project *project, const Options *options, const StringList *paths,
                 ReadingDepth depth, Error *error)
{
    *project = (Project){.options = options};
    Arena *arena = &project->arena;
    project->directory = path_resolve(arena, ".");
    if (!project->directory) {
        return error_from_errno(error, "the current folder", "read");
    }

    StringList here = {0};
    vec_push(arena, &here, ".");
    paths = paths->count > 0 ? paths : &here;
    if (find_root(project, paths->items[0], error) != 0 || read_config(project, error) != 0) {
        return -1;
    }
    project->config.policy.ignore_missing = options->ignore_missing;
    project->config.policy.rewrites_headers |= options->headers;
    if (select_files(project, paths, error) != 0 || project_read_commands(project, error) != 0) {
        return -1;
    }

    // A compiler that the user names, or asks to have run, is the user's choice wherever it lies.
    project->toolchains = toolchains_new((ToolchainSettings){
        .root = options->compiler || options->verify ? NULL : project->root,
        .cache_folder = options->no_cache ? NULL : cache_folder(arena),
    });
    project->engine = engine_new((EngineSettings){
        .root = project->root,
        .depth = depth,
        .threads = options->threads,
        .toolchains = project->toolchains,
        .inferred_files = project->databases.count > 0 ? NULL : &project->all,
        .double_byte = find_code_page(&project->commands),
    });
    return 0;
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

void project_close(Project *project)
{
    if (project->analysis) {
        analysis_free(project->analysis);
    }
    if (project->engine) {
        engine_free(project->engine);
        toolchains_free(project->toolchains);
    }
    config_free(&project->config);
    repository_close(project->repository);
    arena_free(&project->arena);
}
