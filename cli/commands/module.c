// `humigrate module [NAME HEADER...]`: write named modules, or check them.
#include "cli/commands/commands.h"
#include "cli/reports/report.h"
#include "cli/unit_cache.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/base/process.h"
#include "rewrite/edit/safe_write.h"

#include <string.h>

// A header is a file, a folder, or what an include would call one of those.
static const char *pattern_of(Project *project, const char *header, const char **word)
{
    Arena *arena = &project->arena;
    const char *path = path_resolve(arena, header);
    const char *name = path ? path_within(project->tree.root, path) : NULL;
    name = name ? name : path;
    *word = name ? name : path_normalize(arena, header);
    if (**word == '\0') {
        *word = ".";
        return "^[^/]";
    }
    const char *exact = pattern_for(arena, *word);
    bool is_folder = path ? file_is_folder(path) : *path_extension(*word) == '\0';
    return is_folder
               ? string_format(arena, "%.*s%s", (int)strlen(exact) - 1, exact, path ? "/" : "(/|$)")
               : exact;
}

// Puts the module of the command line into the policy. `patterns` takes those of its headers.
static int define_module(StringList *patterns, Project *project, Error *error)
{
    Arena *arena = &project->arena;
    Policy *policy = &project->config.policy;
    const StringList *operands = &project->options->operands;
    const char *name = operands->items[0];
    if (!is_module_name(arena, name)) {
        return error_set(error, "`%s` cannot be the name of a module", name);
    }
    ModuleSpec *module = vec_find(each, &policy->modules, string_equal(each->name, name));
    if (!module) {
        vec_push(arena, &policy->modules, (ModuleSpec){name});
        module = &vec_last(&policy->modules);
        module_set_output(module, arena, NULL);
    }
    patterns_free(&module->headers);
    module->headers = (PatternList){0};
    module->recipe = name;
    for (size_t index = 1; index < operands->count; index++) {
        const char *word = NULL;
        vec_push(arena, patterns, pattern_of(project, operands->items[index], &word));
        module->recipe = string_format(arena, "%s %s", module->recipe, shell_quote(arena, word));
        if (patterns_add(&module->headers, arena, vec_last(patterns), error) != 0) {
            return -1;
        }
    }
    return strpbrk(module->recipe, "\r\n")
               ? error_set(error, "the name of a header of %s has a line break", name)
               : 0;
}

static int wrap_all(GeneratedModuleList *generated_modules, Project *project, Error *error)
{
    const Options *options = project->options;
    const Policy *policy = project->settings.policy;
    const char *chosen = options->operands.count > 0 ? options->operands.items[0] : NULL;
    if (chosen ? !policy_module(policy, text_of(chosen)) : policy->modules.count == 0) {
        return error_set(
            error, "%s has no module%s%s. Add it there, or run: humigrate module %s HEADER...",
            policy->origin, chosen ? " " : "", chosen ? chosen : "", chosen ? chosen : "NAME");
    }

    Libclang libclang;
    Run *run = &project->run;
    run->wants_all_commands = true;
    if (libclang_load(&libclang, LIBCLANG_FOR_MODULES, error) != 0 ||
        selection_list_all(&run->files, &project->tree, error) != 0 ||
        run_start(run, READ_EVERYTHING, NULL, error) != 0) {
        return -1;
    }
    vec_each (module, &policy->modules) {
        if (chosen && !string_equal(chosen, module->name)) {
            continue;
        }
        vec_push(&project->arena, generated_modules, (GeneratedModule){0});
        if (generate_module(&vec_last(generated_modules),
                            (GeneratorInput){run, &libclang, options->check}, module, error) != 0) {
            return -1;
        }
    }
    return 0;
}

static int verify_all(Project *project, const GeneratedModuleList *generated_modules, Error *error)
{
    CompileSettings cache;
    if (unit_cache_open(&cache, &project->arena, project->settings.cache, error) != 0) {
        return -1;
    }
    bool has_failed =
        vec_any(generated, generated_modules,
                !generated->own_unit &&
                    generated_module_verify(generated, &project->run, &cache, error) != 0);
    unit_cache_close(&cache, &project->arena);
    return has_failed ? -1 : 0;
}

static Outcome outcome_of(Project *project, const GeneratedModuleList *generated_modules)
{
    Arena *arena = &project->arena;
    Outcome outcome = {.plan = {arena}};
    vec_each (generated, generated_modules) {
        outcome_add_findings(&outcome, arena, project->settings.policy, &generated->warnings);
        if (project->options->check) {
            outcome_add_findings(&outcome, arena, project->settings.policy, &generated->staleness);
        }
        vec_append(arena, &outcome.changes, &generated->changes);
        outcome.totals.files += generated->headers.count;
    }
    changes_sort(&outcome.changes);
    return outcome;
}

// Its own files need no protection from it, so they may have changes that git does not have.
static int write_files(Project *project, const GeneratedModuleList *generated_modules,
                       const Outcome *outcome, Error *error)
{
    const Options *options = project->options;
    if (options->dry_run || options->patch) {
        return project_write_patch(project, &outcome->changes, error);
    }
    if (options->check || outcome->changes.count == 0) {
        return 0;
    }
    if (!options->commit) {
        return changes_write(&outcome->changes, project->tree.root, error);
    }
    Campaign campaign = options->campaign;
    campaign.message = generated_modules->count == 1
                           ? string_format(&project->arena, "Generate the module %s",
                                           generated_modules->items->spec->name)
                           : "Generate the modules";
    size_t commits = 0;
    return campaign_commit(&commits, &project->settings, campaign, outcome, NULL, error);
}

static Status run(Project *project, Error *error)
{
    const Options *options = project->options;
    StringList patterns = {0};
    GeneratedModuleList generated_modules = {0};
    project->tree.paths.count = 0;
    if ((options->commit && campaign_resume(&project->tree, options->campaign, error) != 0) ||
        project_configure(project, NULL, error) != 0 ||
        (options->operands.count > 1 && define_module(&patterns, project, error) != 0) ||
        wrap_all(&generated_modules, project, error) != 0 ||
        (options->verify && verify_all(project, &generated_modules, error) != 0)) {
        return STATUS_FAILED;
    }
    Outcome outcome = outcome_of(project, &generated_modules);
    if (write_files(project, &generated_modules, &outcome, error) != 0) {
        return STATUS_FAILED;
    }

    if (options_format_is(options, "json")) {
        report_json(stdout, &outcome, &generated_modules);
    } else if (options_format_is(options, "sarif")) {
        report_sarif(stdout, &outcome, project->tree.root);
    } else {
        report_modules(project, &outcome, &generated_modules, &patterns);
    }
    return outcome.totals.errors > 0 || (options->check && outcome.changes.count > 0) ? STATUS_FOUND
                                                                                      : STATUS_DONE;
}

// Where there is no module to write, the word is still the name of a folder to rewrite.
static bool means_folder(const Options *options)
{
    if (options->operands.count > 0 || !file_is_folder("module")) {
        return false;
    }
    Project project;
    Error ignored;
    bool has_none = project_locate(&project, options, &(StringList){0}, &ignored) == 0 &&
                    project_read_config(&project, NULL, &ignored) == 0 &&
                    project.config.policy.modules.count == 0;
    project_close(&project);
    return has_none;
}

Status command_module(const Options *options, Error *error)
{
    if (means_folder(options)) {
        Options rewrite = *options;
        rewrite.command = COMMAND_MIGRATE;
        rewrite.operands = (StringList){&(const char *){"module"}, 1, 1};
        return command_migrate(&rewrite, error);
    }

    Project project;
    Status status = project_locate(&project, options, &(StringList){0}, error) == 0
                        ? run(&project, error)
                        : STATUS_FAILED;
    project_close(&project);
    return status;
}
