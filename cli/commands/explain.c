// `humigrate explain FILE[:LINE]|RULE`.
#include "cli/commands/commands.h"
#include "cli/reports/report.h"
#include "hook/focus.h"
#include "rewrite/base/file.h"
#include "rewrite/project/file_kind.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *path;
    unsigned line; // 0 for the whole file
} Subject;

static void explain_rule(const Terminal *terminal, const Rule *rule)
{
    terminal_format(terminal, STYLE_BOLD, "%s", rule->id);
    terminal_format(terminal, STYLE_PLAIN, " (%s)\n", severity_name(rule->severity));
    terminal_format(terminal, STYLE_PLAIN, "\n%s\n", rule->summary);
    terminal_format(terminal, STYLE_PLAIN, "%s\n", rule->reason);
    if (rule->remedy) {
        terminal_format(terminal, STYLE_PLAIN, "\nRemedy: %s\n", rule->remedy);
    }
}

static Subject read_subject(Arena *arena, const char *word)
{
    const char *colon = strrchr(word, ':');
    char *end = NULL;
    unsigned long line = colon && !file_is_regular(word) ? strtoul(colon + 1, &end, 10) : 0;
    if (line == 0 || *end != '\0') {
        return (Subject){word, 0};
    }
    return (Subject){string_copy(arena, (Text){word, (size_t)(colon - word)}), (unsigned)line};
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
        terminal_format(terminal, STYLE_PLAIN, "%s:%u has no include, and nothing wrong with it.\n",
                        name, line);
    } else if (count == 0 && file_kind_is_source(file_kind_of(name))) {
        terminal_format(terminal, STYLE_PLAIN, "%s has no include, and nothing wrong with it.\n",
                        name);
    }
}

static void explain_header(const Terminal *terminal, Project *project, const Outcome *outcome,
                           const char *name)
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

    terminal_format(terminal, STYLE_BOLD,
                    "%s: %zu include%s of it can become imports, and %u cannot.\n", name, converted,
                    plural(converted), kept.count);
    report_findings(terminal, &kept,
                    (Listing){SEVERITY_NOTE, .repeats = project->options->verbose});
}

static void print_macros(const Terminal *terminal, const char *heading,
                         const MacroPlaceList *macros)
{
    terminal_format(terminal, STYLE_BOLD, "\n%s:%s\n", heading, macros->count > 0 ? "" : " none");
    vec_each (macro, macros) {
        terminal_format(terminal, STYLE_PLAIN, "  %-32s %s:%u\n", macro->name, macro->place.path,
                        macro->place.line);
    }
}

static void explain_macros(const Terminal *terminal, MacroInterface interface)
{
    print_macros(terminal, "Macros that it takes in", &interface.takes);
    print_macros(terminal, "Macros that it gives out", &interface.gives);
    if (interface.system_macros > 0) {
        terminal_format(terminal, STYLE_PLAIN, "  and %zu from system headers\n",
                        interface.system_macros);
    }
    if (interface.loses.count > 0) {
        print_macros(terminal, "Macros that only an include of it defines or undefines",
                     &interface.loses);
    }
}

static int explain_subject(const Terminal *terminal, Project *project, Subject subject,
                           Error *error)
{
    Run *run = &project->run;
    Selection *files = &run->files;
    if (selection_read(files, &project->tree, error) != 0) {
        return -1;
    }
    const char *name = files->named.count > 0 ? files->named.items[0] : NULL;
    if (!name) {
        return error_set(error, "%s: not a C or C++ file", subject.path);
    }

    // What holds for a header is found in the files that include it.
    bool is_header = subject.line == 0 && !file_kind_is_source(file_kind_of(name));
    if (is_header && selection_list_all(files, &project->tree, error) != 0) {
        return -1;
    }
    if (is_header) {
        files->selected = files->all;
    }
    if (run_start_focused(run, name, project_settings_key(project), error) != 0) {
        return -1;
    }

    Outcome outcome;
    if (project_analyse(&outcome, project, error) != 0) {
        return -1;
    }
    if (is_header) {
        explain_header(terminal, project, &outcome, name);
        explain_macros(terminal, analysis_macro_interface(project->run.analysis, name));
    } else {
        explain_file(terminal, &outcome, name, subject.line);
    }
    return 0;
}

Status command_explain(const Options *options, Error *error)
{
    if (options->operands.count != 1) {
        error_write(error, "explain takes one FILE, FILE:LINE or RULE");
        return STATUS_FAILED;
    }

    Terminal terminal = terminal_on(stdout, options->color);
    RuleId rule;
    if (rule_find(&rule, options->operands.items[0])) {
        explain_rule(&terminal, rule_of(rule));
        return STATUS_DONE;
    }

    Arena arena = {0};
    Subject subject = read_subject(&arena, options->operands.items[0]);
    bool is_done = false;
    if (file_is_regular(subject.path)) {
        Project project;
        is_done =
            project_locate(&project, options, &(StringList){&subject.path, 1, 1}, error) == 0 &&
            project_configure(&project, NULL, error) == 0 &&
            explain_subject(&terminal, &project, subject, error) == 0;
        project_close(&project);
    } else {
        error_write(error, "%s: neither a file nor a rule", subject.path);
    }
    arena_free(&arena);
    return is_done ? STATUS_DONE : STATUS_FAILED;
}
