// `humigrate module [NAME HEADER...]`: write named modules, or check them.
#include "cli/commands/commands.h"
#include "cli/reports/report.h"
#include "rewrite/base/file.h"
#include "rewrite/project/discover.h"

// The pattern for a HEADER operand, which is a file, a folder, or what an include would call one of
// those. `word` takes the operand as it would be given in the root.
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

// Puts the module of the command line into the policy.
static int define_module(Project *project, Error *error)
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
        const char *pattern = pattern_of(project, operands->items[index], &word);
        vec_push(arena, &project->header_patterns, pattern);
        module->recipe = string_format(arena, "%s %s", module->recipe, shell_quote(arena, word));
        if (patterns_add(&module->headers, arena, pattern, error) != 0) {
            return -1;
        }
    }
    return strpbrk(module->recipe, "\r\n")
               ? error_set(error, "the name of a header of %s has a line break", name)
               : 0;
}

int generate_modules(GeneratedModuleList *modules, Project *project, Error *error)
{
    const Options *options = project->options;
    const Policy *policy = project->settings.policy;
    const char *chosen =
        options->operands.count > 0 && !options->project ? options->operands.items[0] : NULL;
    if (chosen ? !policy_module(policy, text_of(chosen)) : policy->modules.count == 0) {
        return error_set(
            error, "%s has no module%s%s. Add it there, or run: humigrate module %s HEADER...",
            policy->origin, chosen ? " " : "", chosen ? chosen : "", chosen ? chosen : "NAME");
    }

    Libclang libclang;
    Run *run = &project->run;
    run->wants_all_commands = true;
    if ((vec_any(module, &policy->modules, !module->exports_all) &&
         libclang_load(&libclang, LIBCLANG_FOR_MODULES, error) != 0) ||
        (!run->engine && (selection_list_all(&run->files, &project->tree, error) != 0 ||
                          run_start(run, READ_EVERYTHING, NULL, error) != 0))) {
        return -1;
    }
    GeneratorInput input = {run, &libclang, options->check && !options->project};
    vec_each (module, &policy->modules) {
        if (chosen && !string_equal(chosen, module->name)) {
            continue;
        }
        vec_push(&project->arena, modules, (GeneratedModule){0});
        if (generate_module(&vec_last(modules), input, module, error) != 0) {
            return -1;
        }
    }
    return 0;
}

int verify_modules(Project *project, const GeneratedModuleList *modules, Error *error)
{
    return vec_any(generated, modules,
                   !generated->handwritten_unit &&
                       generated_module_verify(generated, &project->run, &project->unwritten,
                                               &project->units, error) != 0)
               ? -1
               : 0;
}

static Outcome outcome_of(Project *project, const GeneratedModuleList *modules)
{
    Arena *arena = &project->arena;
    Outcome outcome = {.plan = {arena}};
    vec_each (generated, modules) {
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

// Generated files are not the user's work, so they are overwritten even if git cannot restore them.
static int write_files(Project *project, const GeneratedModuleList *modules, const Outcome *outcome,
                       Error *error)
{
    const Options *options = project->options;
    if (!options_write_files(options) || outcome->changes.count == 0) {
        return 0;
    }
    if (!options->commit) {
        return changes_write(&outcome->changes, project->tree.root, error);
    }
    Campaign campaign = options->campaign;
    campaign.message =
        modules->count == 1
            ? string_format(&project->arena, "Generate the module %s", modules->items->spec->name)
            : "Generate the modules";
    return campaign_commit(&project->commits, &project->settings, campaign, outcome, NULL, error);
}

static bool may_hold_header(Arena *arena, const char *path)
{
    StringList files = {0};
    Error no_folder;
    Discovery below = {path, "", NULL, file_is_native};
    if (discover_files(&files, arena, below, &no_folder) != 0) {
        vec_push(arena, &files, path);
    }
    return vec_any(name, &files, !file_kind_is_source(file_kind_of(*name)));
}

// Whether all the words are paths, and neither choose a module nor define one.
static bool means_folder(Options *options)
{
    const StringList *words = &options->operands;
    if (!file_is_folder("module") || vec_any(word, words, !file_exists(*word))) {
        return false;
    }

    Project project = {options};
    const Policy *policy = &project.config.policy;
    const char *name = words->count > 0 ? words->items[0] : NULL;
    bool may_define =
        name && is_module_name(&project.arena, name) &&
        vec_any(word, words, word > words->items && may_hold_header(&project.arena, *word));
    bool is_meant = !may_define && project_try_config(&project) &&
                    (name ? !policy_module(policy, text_of(name)) : policy->modules.count == 0);
    project_close(&project);
    return is_meant;
}

void command_module_or_folder(Options *options, Arena *arena)
{
    if (options->command == COMMAND_MODULE && !options->project && means_folder(options)) {
        StringList paths = {0};
        vec_push(arena, &paths, "module");
        vec_append(arena, &paths, &options->operands);
        options->operands = paths;
        options->command = COMMAND_MIGRATE;
    }
}

int command_module(Project *project, Error *error)
{
    const Options *options = project->options;
    if (options->project) {
        return command_module_project(project, error);
    }
    if (project_locate(project, NULL, error) != 0) {
        return -1;
    }

    GeneratedModuleList modules = {0};
    project->tree.paths.count = 0;
    if ((options->commit && campaign_resume(&project->tree, options->campaign, error) != 0) ||
        project_configure(project, NULL, error) != 0 ||
        (options->operands.count > 1 && define_module(project, error) != 0) ||
        generate_modules(&modules, project, error) != 0 ||
        (options->verify && verify_modules(project, &modules, error) != 0)) {
        return -1;
    }
    Outcome outcome = outcome_of(project, &modules);
    if (write_files(project, &modules, &outcome, error) != 0) {
        return -1;
    }
    return report_outcome(project, &outcome, &modules, error);
}
