// `humigrate plan [PATH...]`: the plan's report, as text or JSON.
#include "cli/commands/commands.h"
#include "cli/reports/json_writer.h"
#include "cli/reports/report.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"

enum {
    BAR_WIDTH = 20,
    MOST_BLOCKERS_LISTED = 15,
};

static void print_progress(const Terminal *terminal, const FolderProgress *folder)
{
    char bar[BAR_WIDTH + 1] = {0};
    size_t total = progress_total(folder);
    for (size_t cell = 0; cell < BAR_WIDTH; cell++) {
        size_t reached = cell * total / BAR_WIDTH;
        bar[cell] = (char)(reached < folder->imported                   ? '#'
                           : reached < folder->imported + folder->ready ? '+'
                                                                        : '.');
    }
    terminal_format(terminal, STYLE_PLAIN, "%8zu %7zu %7zu  %s  %s\n", folder->imported,
                    folder->ready, folder->blocked, bar, folder->name);
}

static void print_report(const Terminal *terminal, const PlanReport *report, bool lists_all)
{
    terminal_format(terminal, STYLE_BOLD, "imported   ready blocked  %-*s  folder\n", BAR_WIDTH,
                    "");
    vec_each (folder, &report->folders) {
        print_progress(terminal, folder);
    }
    print_progress(terminal, &report->total);

    terminal_format(terminal, STYLE_BOLD, "\n%s\n",
                    report->blockers.count > 0 ? "Blockers, by the includes that each holds back:"
                                               : "Nothing is blocked.");
    for (size_t index = 0; index < report->blockers.count; index++) {
        const Blocker *blocker = &report->blockers.items[index];
        if (index == MOST_BLOCKERS_LISTED && !lists_all) {
            terminal_format(terminal, STYLE_PLAIN, "and %zu more; -v lists them all\n",
                            report->blockers.count - index);
            break;
        }
        terminal_format(terminal, STYLE_BOLD, "%8zu  %s", blocker->includes, blocker->header);
        terminal_format(terminal, STYLE_PLAIN, " [%s]\n", rule_of(blocker->example->rule)->id);
        terminal_format(terminal, STYLE_PLAIN, "          %s\n", blocker->example->message);
        terminal_format(terminal, STYLE_PLAIN, "          remedy: %s\n", blocker->example->remedy);
    }
}

static void write_progress(Json *json, const char *key, const FolderProgress *folder)
{
    json_open(json, key, "{");
    json_word(json, "path", key ? NULL : folder->name);
    json_number(json, "imported", folder->imported);
    json_number(json, "ready", folder->ready);
    json_number(json, "blocked", folder->blocked);
    json_close(json, "}");
}

static void write_blocker(Json *json, const Blocker *blocker)
{
    const Finding *example = blocker->example;
    json_open(json, NULL, "{");
    json_word(json, "header", blocker->header);
    json_word(json, "rule", rule_of(example->rule)->id);
    json_number(json, "includes", blocker->includes);
    json_word(json, "message", example->message);
    json_word(json, "remedy", example->remedy);
    json_word(json, "path", example->place.path);
    json_number(json, "line", example->place.line);
    json_open(json, "folders", "[");
    vec_each (holding, &blocker->folders) {
        json_open(json, NULL, "{");
        json_word(json, "path", holding->folder);
        json_number(json, "includes", holding->includes);
        json_close(json, "}");
    }
    json_close(json, "]}");
}

static void write_report(FILE *stream, const PlanReport *report)
{
    Json json = {.stream = stream};
    json_open(&json, NULL, "{");
    json_number(&json, "version", 1);
    write_progress(&json, "summary", &report->total);
    json_open(&json, "folders", "[");
    vec_each (folder, &report->folders) {
        write_progress(&json, NULL, folder);
    }
    json_close(&json, "]");
    json_open(&json, "blockers", "[");
    vec_each (blocker, &report->blockers) {
        write_blocker(&json, blocker);
    }
    json_close(&json, "]}");
}

static int show_plan(Project *project, Error *error)
{
    const Options *options = project->options;
    Outcome outcome;
    if (project_analyse(&outcome, project, error) != 0) {
        return -1;
    }

    PlanReport report = plan_report_of(&project->arena, &outcome);
    if (options->html &&
        file_write(options->html,
                   plan_report_html(&project->arena, &report, path_name(project->tree.root)),
                   error) != 0) {
        return -1;
    }
    if (options_format_is(options, "json")) {
        write_report(stdout, &report);
    } else if (!options->quiet) {
        Terminal terminal = terminal_on(stdout, options->color);
        print_report(&terminal, &report, options->verbose);
    }
    return 0;
}

Status command_plan(const Options *options, Error *error)
{
    Project project;
    bool is_done = project_locate(&project, options, &options->operands, error) == 0 &&
                   project_start(&project, READ_EVERYTHING, error) == 0 &&
                   show_plan(&project, error) == 0;
    project_close(&project);
    return is_done ? STATUS_DONE : STATUS_FAILED;
}
