// `humigrate explain FILE[:LINE]|RULE`: why an include is kept, or what a rule means.
#include "cli/commands/commands.h"
#include "cli/reports/report.h"
#include "hook/partial_run.h"
#include "rewrite/base/file.h"

static void explain_rule(const Terminal *terminal, const Rule *rule)
{
    terminal_styled(terminal, STYLE_BOLD, "%s", rule->id);
    terminal_print(terminal, " (%s)\n", severity_name(rule->severity));
    terminal_print(terminal, "\n%s\n", rule->summary);
    terminal_print(terminal, "%s\n", rule->reason);
    if (rule->remedy) {
        terminal_print(terminal, "\nRemedy: %s\n", rule->remedy);
    }
}

// Takes ":LINE" off the end of `path`, and returns that number, or 0 if there is none.
static unsigned take_line(const char **path, Arena *arena)
{
    const char *colon = strrchr(*path, ':');
    char *end = NULL;
    unsigned long line = colon && !file_is_regular(*path) ? strtoul(colon + 1, &end, 10) : 0;
    if (line == 0 || *end != '\0') {
        return 0;
    }
    *path = string_copy(arena, (Text){*path, (size_t)(colon - *path)});
    return (unsigned)line;
}

static void explain_file(const Terminal *terminal, const Outcome *outcome, const char *name,
                         unsigned line)
{
    size_t count = 0;
    vec_each (finding, &outcome->findings) {
        const Place *place = &finding->place;
        if (place->path && string_equal(place->path, name) && (line == 0 || place->line == line)) {
            report_finding(terminal, finding);
            count++;
        }
    }
    if (count == 0 && line > 0) {
        terminal_print(terminal, "%s:%u has no include, and nothing wrong with it.\n", name, line);
    } else if (count == 0 && file_kind_is_source(file_kind_of(name))) {
        terminal_print(terminal, "%s has no include, and nothing wrong with it.\n", name);
    }
}

static void explain_header(Project *project, const Outcome *outcome, const char *name)
{
    FindingList kept = {0};
    size_t converted = 0;
    vec_each (finding, &outcome->findings) {
        if (finding->header && string_equal(finding->header, name)) {
            converted += finding->converts_include;
            if (finding->rule != RULE_INCLUDE_TO_IMPORT) {
                vec_push(&project->arena, &kept, *finding);
            }
        }
    }

    terminal_styled(&project->terminal, STYLE_BOLD,
                    "%s: %zu include%s of it can become imports, and %u cannot.\n", name, converted,
                    plural(converted), kept.count);
    report_findings(
        &project->terminal, &kept,
        (FindingFilter){.warnings = true, .notes = true, .repeats = project->options->verbose});
}

static void print_macros(const Terminal *terminal, const char *heading,
                         const MacroPlaceList *macros)
{
    terminal_styled(terminal, STYLE_BOLD, "\n%s:%s\n", heading, macros->count > 0 ? "" : " none");
    vec_each (macro, macros) {
        terminal_print(terminal, "  %-32s %s:%u\n", macro->name, macro->place.path,
                       macro->place.line);
    }
}

static void explain_macros(const Terminal *terminal, MacroInterface interface)
{
    print_macros(terminal, "Macros that it takes in", &interface.takes);
    print_macros(terminal, "Macros that it gives out", &interface.gives);
    if (interface.system_macros > 0) {
        terminal_print(terminal, "  and %zu from system headers\n", interface.system_macros);
    }
    if (interface.loses.count > 0) {
        print_macros(terminal, "Macros that only an include of it defines or undefines",
                     &interface.loses);
    }
}

// `line` is 0 for the whole file.
static int explain_path(Project *project, const char *path, unsigned line, Error *error)
{
    Run *run = &project->run;
    Selection *files = &run->files;
    if (project_locate(project, &(StringList){&path, 1, 1}, error) != 0 ||
        project_configure(project, NULL, error) != 0 ||
        selection_read(files, &project->tree, error) != 0) {
        return -1;
    }
    if (files->named.count == 0) {
        return error_set(error, "%s: not a C or C++ file", path);
    }

    // What holds for a header is found in the files that include it.
    const char *name = files->named.items[0];
    bool is_header = line == 0 && !file_kind_is_source(file_kind_of(name));
    if (is_header) {
        if (selection_list_all(files, &project->tree, error) != 0) {
            return -1;
        }
        files->selected = files->all;
    }

    Outcome outcome;
    if (run_start_focused(run, name, project_settings_key(project), error) != 0 ||
        project_analyse(&outcome, project, error) != 0) {
        return -1;
    }
    if (is_header) {
        explain_header(project, &outcome, name);
        explain_macros(&project->terminal, analysis_macro_interface(run->analysis, name));
    } else {
        explain_file(&project->terminal, &outcome, name, line);
    }
    return 0;
}

int command_explain(Project *project, Error *error)
{
    if (project->options->operands.count != 1) {
        return error_set(error, "explain takes one FILE, FILE:LINE or RULE");
    }
    const char *subject = project->options->operands.items[0];
    RuleId rule;
    if (rule_find(&rule, subject)) {
        explain_rule(&project->terminal, rule_of(rule));
        return 0;
    }

    unsigned line = take_line(&subject, &project->arena);
    return file_is_regular(subject) ? explain_path(project, subject, line, error)
                                    : error_set(error, "%s: neither a file nor a rule", subject);
}
