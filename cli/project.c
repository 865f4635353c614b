#include "cli/project.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/command/database.h"
#include "rewrite/pp/versions.h"

int project_locate(Project *project, const StringList *paths, Error *error)
{
    repository_close(project->tree.repository);
    project->run.settings = &project->settings;
    return tree_open(&project->tree, &project->arena, paths ? paths : &(StringList){0}, error);
}

// Reads a file of the root from the snapshot, or else from the disk. If neither has it, `text`
// stays as it is.
static int read_root_file(Text *text, Project *project, const Snapshot *snapshot, const char *name,
                          Error *error)
{
    Arena *arena = &project->arena;
    const Change *change = changes_find(&project->unwritten, name);
    if (change) {
        *text = change->after;
        return 0;
    }
    if (snapshot && snapshot_has(snapshot, name)) {
        return snapshot_read(text, arena, snapshot, name, error);
    }
    const char *path = path_join(arena, project->tree.root, name);
    return file_exists(path) ? file_read(text, arena, path, LIMIT_FILE_SIZE, error) : 0;
}

static int read_config(Project *project, const Snapshot *snapshot, Error *error)
{
    Arena *arena = &project->arena;
    Config *config = &project->config;
    const char *given = project->options->config;
    const char *name = given ? given : CONFIG_NAME;
    *config = (Config){.policy = {.origin = name}, .text = text_of("")};
    int result = given ? file_read(&config->text, arena, name, LIMIT_FILE_SIZE, error)
                       : read_root_file(&config->text, project, snapshot, name, error);
    return result == 0 ? config_parse(config, arena, name, config->text, error) : -1;
}

bool project_try_config(Project *project)
{
    return project_locate(project, NULL, IGNORE_ERROR) == 0 &&
           read_config(project, NULL, IGNORE_ERROR) == 0;
}

static int apply_options(Project *project, Error *error)
{
    const Options *options = project->options;
    Policy *policy = &project->config.policy;
    policy->ignore_missing = options->ignore_missing;
    policy->rewrites_headers |= options->headers;
    policy->repairs = (policy->repairs || options->repair) && !options->to_include;
    policy->imports_std =
        (policy->imports_std || options->import_std || policy->is_project) && !options->to_include;
    policy->imports_modules =
        (policy->imports_modules || options->import_modules || policy->is_project) &&
        !options->to_include;
    if (options->import_modules && policy->modules.count == 0) {
        return error_set(error, "%s: --import-modules needs a list `modules` there",
                         policy->origin);
    }
    policy->judges_third_party |= options->third_party;
    policy->is_per_source |= options->per_source;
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

// What the configuration and the command line add to every command. The last flag wins.
static int gather_extra_flags(StringList *flags, Project *project, Error *error)
{
    Arena *arena = &project->arena;
    const Options *options = project->options;
    vec_each (folder, &options->include_folders) {
        strings_format(flags, arena, "-I%s", path_join(arena, project->tree.directory, *folder));
    }
    vec_each (folder, &project->config.include_folders) {
        strings_format(flags, arena, "-I%s", path_join(arena, project->tree.root, *folder));
    }
    vec_each (define, &project->config.defines) {
        strings_format(flags, arena, "-D%s", *define);
    }
    vec_append(arena, flags, &options->macro_flags);

    const char *standard =
        options->standard ? standard_name(arena, options->standard) : project->config.standard;
    if (options->standard && !standard) {
        return error_set(error, "--std takes a C++ standard, such as c++20, not '%s'",
                         options->standard);
    }
    if (standard) {
        strings_format(flags, arena, "-std=%s", standard);
    }
    return 0;
}

int project_configure(Project *project, const Snapshot *snapshot, Error *error)
{
    const Options *options = project->options;
    Arena *arena = &project->arena;
    RunSettings *settings = &project->settings;
    *settings = (RunSettings){&project->tree, &project->config.policy, options->databases,
                              .cache = options->no_cache ? NULL : cache_folder(arena),
                              .threads = options->threads};
    project->lock = (Lock){arena};
    if (read_config(project, snapshot, error) != 0 || apply_options(project, error) != 0 ||
        read_root_file(&project->lock_text, project, snapshot, LOCK_NAME, error) != 0 ||
        lock_parse(&project->lock, project->lock_text, error) != 0 ||
        gather_extra_flags(&settings->flags, project, error) != 0) {
        return -1;
    }
    project->config.policy.lock = &project->lock;
    if (options->databases.count == 0) {
        vec_append_each(arena, &settings->databases, name, &project->config.databases,
                        path_join(arena, project->tree.root, *name));
    }
    const char *found =
        settings->databases.count > 0 ? NULL : database_find(arena, project->tree.root);
    if (found) {
        vec_push(arena, &settings->databases, found);
    }
    if (options->compiler) {
        settings->compiler = process_find(arena, options->compiler, project->tree.directory);
        if (!settings->compiler) {
            return error_set(error, "%s: no such compiler", options->compiler);
        }
    }

    // A compiler that the user names, or asks to have run, is the user's choice wherever it lies.
    settings->toolchains = toolchains_new((ToolchainSettings){
        .root = options->compiler || options->verify ? NULL : project->tree.root,
        .trusts_commands = options->verify,
        .has_stand_in = options->compiler != NULL,
        .cache_folder = settings->cache,
    });
    if (progress_start(&project->progress) && !options->quiet) {
        settings->progress = (Progress){progress_show, &project->progress};
    }
    return options->verify ? unit_cache_open(&project->units, arena, settings->cache, error) : 0;
}

Text project_settings_key(Project *project)
{
    Buffer key = {.arena = &project->arena};
    buffer_add(&key, project->config.text);
    vec_each (word, &project->options->repeatable) {
        buffer_format(&key, "\n%s", *word);
    }
    return buffer_text(&key);
}

int project_start(Project *project, ReadingDepth depth, Error *error)
{
    if (project_locate(project, &project->options->operands, error) != 0 ||
        project_configure(project, NULL, error) != 0 ||
        selection_read(&project->run.files, &project->tree, error) != 0) {
        return -1;
    }
    if (project->options->skips_unlisted) {
        project->run.files.named.count = 0;
    }
    project->overlay = changes_overlay(&project->unwritten);
    project->run.wants_all_commands = project->options->project;
    return run_start(&project->run, depth, project->unwritten.count > 0 ? &project->overlay : NULL,
                     error);
}

int project_repair(Project *project, Error *error)
{
    Run *run = &project->run;
    if (repairs_find(&project->repairs, run, error) != 0) {
        return -1;
    }
    engine_remap_files(run->engine, &project->repairs.changes);
    project->is_surveyed &= project->repairs.changes.count == 0;
    return 0;
}

int project_analyse(Outcome *outcome, Project *project, Error *error)
{
    if (!project->is_surveyed) {
        run_survey(&project->run);
    }
    int result = run_conclude(outcome, &project->run, error);
    progress_clear(&project->progress);
    return result;
}

void project_close(Project *project)
{
    progress_clear(&project->progress);
    run_stop(&project->run);
    repairs_free(&project->repairs);
    if (project->units.toolchains) {
        unit_cache_close(&project->units, &project->arena);
    }
    if (project->settings.toolchains) {
        toolchains_free(project->settings.toolchains);
    }
    config_free(&project->config);
    repository_close(project->tree.repository);
    arena_free(&project->arena);
}
