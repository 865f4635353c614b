// `humigrate plan [PATH...]`: the plan's report, as text or JSON.
#include "cli/commands/commands.h"
#include "cli/reports/report.h"
#include "rewrite/base/file.h"

enum {
    BAR_WIDTH = 20,
    MOST_BLOCKERS_LISTED = 5,
    MOST_FOLDERS_LISTED = 60,
};

static void print_progress(const Terminal *terminal, const FolderProgress *folder)
{
    char bar[BAR_WIDTH + 1] = {0};
    size_t total = progress_total(folder);
    for (size_t cell = 0; cell < BAR_WIDTH; cell++) {
        size_t reached = cell * total / BAR_WIDTH;
        int pending = reached < folder->imported + folder->ready ? '+' : '.';
        bar[cell] = (char)(reached < folder->imported ? '#' : pending);
    }
    terminal_print(terminal, "%8zu %7zu %7zu  %s  %s\n", folder->imported, folder->ready,
                   folder->blocked, bar, folder->name);
}

static void print_blocker(const Terminal *terminal, Arena *arena, const Blocker *blocker)
{
    terminal_styled(terminal, STYLE_BOLD, "%8s %7s %7zu  %s",
                    blocker->is_counted ? string_format(arena, "%zu", blocker->freed.includes)
                                        : "?",
                    blocker->is_counted ? spell_amount(arena, blocker->freed.tokens) : "?",
                    blocker->held.includes, blocker->header);
    terminal_print(terminal, " [%s]%s\n", rule_of(blocker->example->rule)->id,
                   blocker->is_repairable ? " (--repair does it)" : "");
    terminal_print(terminal, "%26s%s\n", "", blocker_reason(blocker));
    terminal_print(terminal, "%26sremedy: %s\n", "", blocker_remedy(arena, blocker));
}

static void print_next_steps(const Terminal *terminal, Arena *arena, const PlanReport *report,
                             bool lists_all)
{
    if (report->prospects.count > 0) {
        terminal_styled(terminal, STYLE_BOLD, "\n   frees  tokens  option\n");
    }
    vec_each (prospect, &report->prospects) {
        terminal_print(terminal, "%8zu %7s  %s%s\n", prospect->freed.includes,
                       spell_amount(arena, prospect->freed.tokens), prospect->options,
                       prospect->is_bound ? " (at most)" : "");
    }

    if (report->blockers.count == 0) {
        terminal_styled(terminal, STYLE_BOLD, "\nNothing is blocked.\n");
        return;
    }

    terminal_styled(terminal, STYLE_BOLD,
                    "\nBlockers: what each fix frees alone, and the includes that it holds back\n");
    terminal_styled(terminal, STYLE_BOLD, "   frees  tokens   holds  file to change\n");
    size_t listed = MIN(report->blockers.count, lists_all ? SIZE_MAX : MOST_BLOCKERS_LISTED);
    for (size_t index = 0; index < listed; index++) {
        print_blocker(terminal, arena, &report->blockers.items[index]);
    }
    if (listed < report->blockers.count) {
        terminal_print(terminal, "and %zu more; -v lists them all\n",
                       report->blockers.count - listed);
    }
}

static void print_report(const Terminal *terminal, Arena *arena, const PlanReport *report,
                         bool lists_all)
{
    const FolderProgress *total = &report->total;
    terminal_styled(terminal, STYLE_BOLD, "%zu imported, %zu ready to convert, %zu blocked.\n",
                    total->imported, total->ready, total->blocked);
    print_next_steps(terminal, arena, report, lists_all);

    terminal_styled(terminal, STYLE_BOLD, "\nimported   ready blocked  %-*s  folder\n", BAR_WIDTH,
                    "");
    FolderProgressList folders =
        roll_up_folders(arena, &report->folders, lists_all ? SIZE_MAX : MOST_FOLDERS_LISTED);
    vec_each (folder, &folders) {
        print_progress(terminal, folder);
    }
    print_progress(terminal, total);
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

static void write_blocker(Json *json, Arena *arena, const Blocker *blocker)
{
    const Finding *example = blocker->example;
    json_open(json, NULL, "{");
    json_word(json, "header", blocker->header);
    json_word(json, "rule", rule_of(example->rule)->id);
    json_number(json, "includes", blocker->held.includes);
    if (blocker->is_counted) {
        json_number(json, "frees", blocker->freed.includes);
        json_number(json, "tokens", blocker->freed.tokens);
    }
    json_flag(json, "repairable", blocker->is_repairable);
    json_word(json, "message", example->message);
    json_word(json, "remedy", blocker_remedy(arena, blocker));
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

static void write_report(Arena *arena, const PlanReport *report)
{
    Json json = {0};
    json_open(&json, NULL, "{");
    json_number(&json, "version", 1);
    write_progress(&json, "summary", &report->total);
    json_open(&json, "folders", "[");
    vec_each (folder, &report->folders) {
        write_progress(&json, NULL, folder);
    }
    json_close(&json, "]");
    json_open(&json, "options", "[");
    vec_each (prospect, &report->prospects) {
        json_open(&json, NULL, "{");
        json_word(&json, "options", prospect->options);
        json_number(&json, "frees", prospect->freed.includes);
        json_number(&json, "tokens", prospect->freed.tokens);
        json_flag(&json, "exact", !prospect->is_bound);
        json_close(&json, "}");
    }
    json_close(&json, "]");
    json_open(&json, "blockers", "[");
    vec_each (blocker, &report->blockers) {
        write_blocker(&json, arena, blocker);
    }
    json_close(&json, "]}");
}

// With --repair, the report is of the tree as the repairs would leave it.
static int make_report(PlanReport *report, Project *project, Error *error)
{
    Policy *policy = &project->config.policy;
    if (project_start(project, READ_EVERYTHING, error) != 0 ||
        project_resolve(project, error) != 0) {
        return -1;
    }

    // The survey for --resolve has not weighed the includes.
    project->is_surveyed = false;
    policy->weighs_includes = true;
    run_expect_more(&project->run);
    Outcome *outcome = arena_new(&project->arena, Outcome);
    if ((policy->repairs && project_repair(project, error) != 0) ||
        project_analyse(outcome, project, error) != 0) {
        return -1;
    }
    if (policy->repairs) {
        outcome_add_repairs(outcome, &project->repairs, policy);
    } else if (vec_any(finding, &outcome->findings, finding->is_repairable) &&
               repairs_find(&project->repairs, &project->run, error) != 0) {
        return -1;
    }

    int status = plan_report_make(report, &project->run, outcome, &project->repairs, error);
    progress_clear(&project->progress);
    return status;
}

int command_plan(Project *project, Error *error)
{
    const Options *options = project->options;
    PlanReport report;
    if (make_report(&report, project, error) != 0) {
        return -1;
    }
    if (options->html) {
        Text page = plan_report_html(&project->arena, &report, path_name(project->tree.root));
        if (file_write(options->html, page, error) != 0) {
            return -1;
        }
    }
    if (string_equal(options->format, "json")) {
        write_report(&project->arena, &report);
    } else if (!options->quiet) {
        print_report(&project->terminal, &project->arena, &report, options->verbose);
        report_database(project);
    }
    return 0;
}
