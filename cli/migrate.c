// `humigrate [PATH...]`: rewrite, or show what a rewrite would do.
#include "cli/build_hint.h"
#include "cli/campaign.h"
#include "cli/commands.h"
#include "cli/project.h"
#include "cli/report.h"
#include "cli/staged.h"
#include "cli/verify.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/base/process.h"
#include "rewrite/edit/write.h"
#include "rewrite/git/patch.h"

static bool writes_sources(const Options *options)
{
    return !options->dry_run && !options->check && !options->patch;
}

static int refuse_unsaved(Project *project, const ChangeList *changes, Error *error)
{
    const Change *first = NULL;
    const char *reason = NULL;
    size_t count = 0;
    vec_each (change, changes) {
        const char *why = project->repository ? repository_unsaved(project->repository, change)
                                              : "it is not in a git repository";
        count += why != NULL;
        if (why && !first) {
            first = change;
            reason = why;
        }
    }
    if (!first) {
        return 0;
    }

    const char *others = count > 1 ? string_format(&project->arena, " (nor %zu more file%s)",
                                                   count - 1, plural(count - 1))
                                   : "";
    return error_set(error,
                     "%s: git could not restore this file%s, because %s. Nothing was written; "
                     "stage your work, or use --force",
                     first->name, others, reason);
}

static int write_sources(Project *project, const Outcome *outcome, Error *error)
{
    const ChangeList *changes = &outcome->changes;
    changes_clear_leftovers(&project->selected, project->root);
    if (changes->count == 0 || project->options->commit) {
        return changes->count > 0 ? campaign_commit(project, outcome, error) : 0;
    }
    if (!project->options->force && refuse_unsaved(project, changes, error) != 0) {
        return -1;
    }
    return changes_write(changes, project->root, error) == 0
               ? 0
               : error_set(error, "%s. Nothing was written", error->message);
}

static int write_patch(Project *project, const ChangeList *changes, Error *error)
{
    const Options *options = project->options;
    Buffer patch = {.arena = &project->arena};
    if (patch_write(&patch, changes, error) != 0) {
        return -1;
    }
    if (options->dry_run && options_format_is(options, "text")) {
        fwrite(buffer_string(&patch), 1, patch.length, stdout);
        fflush(stdout);
    }
    return options->patch ? file_write(options->patch, buffer_text(&patch), error) : 0;
}

// The user's own command, less what stops it from writing.
static const char *apply_command(Project *project, const Outcome *outcome)
{
    const Options *options = project->options;
    Buffer command = {.arena = &project->arena};
    if (options->patch) {
        return string_format(command.arena, "git apply %s",
                             shell_quote(command.arena, options->patch));
    }

    buffer_add_string(&command, "humigrate");
    vec_each (word, &options->repeatable) {
        buffer_format(&command, " %s", shell_quote(command.arena, *word));
    }
    if (options->staged || options->since) {
        Buffer paths = {.arena = command.arena};
        vec_each (change, &outcome->changes) {
            const char *path = path_relative(command.arena, project->directory, change->path);
            buffer_format(&paths, " %s%s", path[0] == '-' ? "./" : "",
                          shell_quote(command.arena, path));
        }
        const char *list = buffer_string(&paths);
        return string_format(command.arena, "%s%s%s%s", buffer_string(&command), list,
                             options->staged ? " && git add" : "", options->staged ? list : "");
    }
    vec_each (path, &options->operands) {
        buffer_format(&command, " %s%s", (*path)[0] == '-' ? "./" : "",
                      shell_quote(command.arena, *path));
    }
    return buffer_string(&command);
}

static void report(Project *project, const Outcome *outcome)
{
    const Options *options = project->options;
    if (options_format_is(options, "json")) {
        report_json(stdout, outcome);
        return;
    }

    if (options_format_is(options, "sarif")) {
        report_sarif(stdout, outcome, project->root);
        return;
    }

    Terminal terminal = terminal_on(options->dry_run ? stderr : stdout, options->color);
    Listing listing = {SEVERITY_WARNING, .fixes = options->check && !options->quiet};
    listing.least = options->quiet ? SEVERITY_ERROR : listing.least;
    report_findings(&terminal, &outcome->findings,
                    options->verbose ? (Listing){SEVERITY_NOTE, true, true} : listing);

    // A hook that has nothing to say says nothing.
    bool is_for_change = options->staged || options->since;
    if (is_for_change && outcome->changes.count > 0) {
        terminal_format(&terminal, STYLE_PLAIN, "To fix: %s\n", apply_command(project, outcome));
    }
    if (!options->quiet && !is_for_change) {
        bool needs_launcher = outcome->totals.converted > 0 && !options->to_include;
        report_summary(
            &terminal, outcome,
            (SummaryFacts){.was_written = writes_sources(options),
                           .reverses = options->to_include,
                           .has_database = project->databases.count > 0,
                           .commits = project->commits,
                           .apply_command = apply_command(project, outcome),
                           .build_command = needs_launcher
                                                ? build_hint(project, outcome->changes.items)
                                                : NULL});
    }
}

static int find_outcome(Outcome *outcome, Project *project, Error *error)
{
    const Options *options = project->options;
    if (options->staged || options->since) {
        return check_revision(outcome, project, error);
    }

    Shard shard;
    if (project_load(project, READ_EVERYTHING, error) != 0 ||
        project_analyse(outcome, project, error) != 0 ||
        shard_open(&shard, project, outcome, error) != 0 ||
        (options->verify && verify_project(outcome, project, &shard, error) != 0)) {
        return -1;
    }
    *outcome = shard_outcome(&shard, &project->arena, outcome);
    return 0;
}

static Status migrate(Project *project, Error *error)
{
    const Options *options = project->options;
    Outcome outcome;
    if (find_outcome(&outcome, project, error) != 0 ||
        (writes_sources(options) && write_sources(project, &outcome, error) != 0) ||
        ((options->dry_run || options->patch) &&
         write_patch(project, &outcome.changes, error) != 0)) {
        return STATUS_FAILED;
    }

    report(project, &outcome);
    return outcome.totals.errors > 0 || (options->check && outcome.changes.count > 0) ? STATUS_FOUND
                                                                                      : STATUS_DONE;
}

Status command_migrate(const Options *options, Error *error)
{
    // Resuming may change the index and the files, so the project is then located again.
    Project project;
    int result = project_locate(&project, options, &options->operands, error);
    result = result == 0 && options->commit ? campaign_resume(&project, error) : result;
    if (result == 0 && options->commit) {
        project_close(&project);
        result = project_locate(&project, options, &options->operands, error);
    }

    Status status = result == 0 ? migrate(&project, error) : STATUS_FAILED;
    project_close(&project);
    return status;
}
