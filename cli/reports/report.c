#include "cli/reports/report.h"

#include "rewrite/base/file.h"
#include "rewrite/git/patch.h"

static int write_patch(Project *project, const ChangeList *changes, Error *error)
{
    const Options *options = project->options;
    Buffer patch = {.arena = &project->arena};

    // A file from a revision has been through git's clean filters already.
    ChangeList cleaned = vec_clone(&project->arena, changes);
    bool is_from_disk = project->tree.repository && !options->staged && !options->since;
    if ((is_from_disk && changes_clean(&cleaned, project->tree.repository, error) != 0) ||
        patch_write(&patch, &cleaned, error) != 0) {
        return -1;
    }

    // A patch has standard output to itself, so the text report moves to standard error.
    if (options->dry_run && string_equal(options->format, "text")) {
        fwrite(buffer_string(&patch), 1, patch.length, stdout);
        fflush(stdout);
        project->terminal = terminal_on(stderr, options->color);
    }
    return options->patch ? file_write(options->patch, buffer_text(&patch), error) : 0;
}

int report_outcome(Project *project, const Outcome *outcome, const GeneratedModuleList *modules,
                   Error *error)
{
    const Options *options = project->options;
    progress_clear(&project->progress);
    if ((options->dry_run || options->patch) &&
        write_patch(project, &outcome->changes, error) != 0) {
        return -1;
    }

    if (string_equal(options->format, "json")) {
        report_json(outcome, modules);
    } else if (string_equal(options->format, "sarif")) {
        report_sarif(project, outcome);
    } else if (modules) {
        report_modules(project, outcome, modules);
    } else {
        report_migration(project, outcome);
    }
    bool has_found = outcome->totals.errors > 0 || (options->check && outcome->changes.count > 0);
    project->status = has_found ? STATUS_FOUND : STATUS_DONE;
    return 0;
}
