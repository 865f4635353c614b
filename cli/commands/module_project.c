// `humigrate module --project`. Each step is a run of its own, which sees the tree as the steps
// before it would leave it. Nothing is written until all have passed.
#include "cli/commands/commands.h"
#include "cli/reports/report.h"
#include "module_generator/project.h"
#include "rewrite/base/file.h"
#include "verify/verify.h"

static void take_as_made(Project *project, const ChangeList *changes)
{
    Arena *arena = &project->arena;
    ChangeList copies = {0};
    vec_each (change, changes) {
        Text before = change_creates(change) ? change->before
                                             : text_concatenate(arena, change->before, text_of(""));
        vec_push(arena, &copies,
                 (Change){string_clone(arena, change->path), string_clone(arena, change->name),
                          before, text_concatenate(arena, change->after, text_of(""))});
    }
    changes_sort(&copies);
    project->unwritten = changes_compose(arena, &project->unwritten, &copies);
}

static int start_step(Project *step, const Project *project, Error *error)
{
    *step = (Project){project->options, .unwritten = project->unwritten};
    return project_start(step, READ_EVERYTHING, error) == 0
               ? selection_list_all(&step->run.files, &step->tree, error)
               : -1;
}

// A header import needs the launcher, and a module can hold none.
static int turn_imports_back(Project *project, Error *error)
{
    Project step;
    Outcome outcome;
    int result = start_step(&step, project, error);
    Policy *policy = &step.config.policy;
    policy->reverses = policy->keeps_modules = true;
    policy->imports_std = policy->imports_modules = false;
    if (result == 0 && step.run.databases.count == 0) {
        result = error_set(error, "--project needs a compilation database. CMake writes one with "
                                  "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON");
    }
    result = result == 0 ? project_analyse(&outcome, &step, error) : result;
    if (result == 0) {
        take_as_made(project, &outcome.changes);
    }
    project_close(&step);
    return result;
}

// Modules that the configuration has already are the user's choice.
static int extend_configuration(Project *project, const StringList *banned, Error *error)
{
    Project step;
    int result = start_step(&step, project, error);
    const Policy *policy = &step.config.policy;
    Text old = step.config.text;
    Buffer text = {.arena = &step.arena};
    buffer_format(&text, "%.*s%s%s", TEXT_ARGS(old),
                  old.length > 0 && !text_ends_with(old, "\n") ? "\n" : "",
                  policy->is_project ? "" : "project: true\n");
    if (step.options->guard && !text_contains(old, "guard:")) {
        buffer_format(&text, "guard: %s\n", step.options->guard);
    }
    if (result == 0 && policy->modules.count == 0) {
        const char *modules = choose_modules(&step.run, banned);
        buffer_format(&text, "modules:\n%s", modules);
        result =
            *modules ? 0 : error_set(error, "too few sources share a header for a module to pay");
    }

    if (result == 0 && text.length > old.length) {
        const char *path = path_join(&step.arena, step.tree.root, CONFIG_NAME);
        Change change = {path, CONFIG_NAME, file_is_regular(path) ? old : (Text){0},
                         buffer_text(&text)};
        take_as_made(project, &(ChangeList){&change, 1});
    }
    project_close(&step);
    return result;
}

// Keeps the repairs of each header with which every source that reads it is the same program.
static int make_inline(Project *project, Project *step, const GeneratedModuleList *modules,
                       Error *error)
{
    FixList fixes = {0};
    vec_each (generated, modules) {
        vec_append(&step->arena, &fixes, &generated->inline_repairs);
    }
    VerifyInput input = {&step->run, &step->units, .repairs = &step->unwritten, MAY_BECOME_INLINE};
    BanList bans = {0};
    int result = 0;
    do {
        result = verify_header_fixes(&bans, &step->arena, &fixes, &input, error);
        vec_keep(fix, &fixes, !vec_any(ban, &bans, ban->file == (*fix)->file));
    } while (result > 0);

    vec_each (ban, &bans) {
        terminal_print(&project->terminal, "%s: %s\n", ban->file->name, ban->reason);
    }
    Plan plan = {&step->arena};
    vec_each (fix, &fixes) {
        plan_add(&plan, *fix);
    }
    ChangeList changes = render_plan(&step->arena, &plan);
    project->inlined_headers = changes.count;
    take_as_made(project, &changes);
    return result;
}

static int generate(GeneratedModuleList *modules, Project *step, Project *project, Error *error)
{
    project_close(step);
    *modules = (GeneratedModuleList){0};
    bool is_made =
        start_step(step, project, error) == 0 && generate_modules(modules, step, error) == 0;
    return is_made ? verify_modules(step, modules, error) : -1;
}

// `step` is left open, because the modules live in it. Each round leaves out one more header that
// does not compile in its module.
static int choose_and_generate(GeneratedModuleList *modules, Project *step, Project *project,
                               Error *error)
{
    ChangeList before = project->unwritten;
    StringList banned = {0};
    for (;;) {
        if (extend_configuration(project, &banned, error) != 0) {
            return -1;
        }
        if (generate(modules, step, project, error) == 0) {
            break;
        }
        const GeneratedModule *failed = vec_find(each, modules, each->failed_header);
        if (!failed || strings_contain(&banned, failed->failed_header)) {
            return -1;
        }
        vec_push(&project->arena, &banned, string_clone(&project->arena, failed->failed_header));
        strings_sort_unique(&banned);
        project->unwritten = before;
    }

    if (step->config.policy.repairs && (make_inline(project, step, modules, error) != 0 ||
                                        generate(modules, step, project, error) != 0)) {
        return -1;
    }
    ChangeList changes = {0};
    vec_each (generated, modules) {
        vec_append(&step->arena, &changes, &generated->changes);
    }
    int result = add_modules_cmake(&changes, &step->run, modules, error);
    take_as_made(project, &changes);
    return result;
}

int command_module_project(Project *project, Error *error)
{
    Options *options = project->options;
    options->verify = true;
    options->campaign.message = "Build the project from named modules";
    if (project_locate(project, NULL, error) != 0 ||
        (options->commit && campaign_resume(&project->tree, options->campaign, error) != 0)) {
        return -1;
    }
    vec_push(&project->arena, &options->operands,
             string_clone(&project->arena, project->tree.root));

    Project step = {options};
    GeneratedModuleList modules = {0};
    Outcome outcome;
    int result = turn_imports_back(project, error) == 0 &&
                         choose_and_generate(&modules, &step, project, error) == 0
                     ? migrate(&outcome, project, error)
                     : -1;
    if (result == 0) {
        vec_each (generated, &modules) {
            outcome_add_findings(&outcome, &project->arena, project->settings.policy,
                                 &generated->warnings);
        }
        result = report_outcome(project, &outcome, &modules, error);
    }
    project_close(&step);
    return result;
}
