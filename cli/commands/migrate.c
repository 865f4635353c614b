// `humigrate [PATH...]`: rewrite, or show what a rewrite would do.
#include "campaign/commits.h"
#include "cli/commands/commands.h"
#include "cli/lock_file.h"
#include "cli/pre_commit.h"
#include "cli/reports/report.h"
#include "cli/unit_cache.h"
#include "hook/check.h"
#include "rewrite/base/path.h"
#include "rewrite/base/process.h"
#include "rewrite/edit/safe_write.h"
#include "verify/verify.h"

static int refuse_unsaved(Project *project, const ChangeList *changes, Error *error)
{
    const Change *first = NULL;
    const char *reason = NULL;
    size_t count = 0;
    vec_each (change, changes) {
        const char *why = project->tree.repository
                              ? repository_unsaved(project->tree.repository, change)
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

// `all` has the lock file too, which is not the user's work.
static int write_sources(size_t *commits, Project *project, const Outcome *outcome,
                         const ChangeList *all, Error *error)
{
    changes_clear_leftovers(&project->run.files.selected, project->tree.root);
    if (all->count == 0) {
        return 0;
    }
    if (project->options->commit) {
        return campaign_commit(commits, &project->settings, project->options->campaign, outcome,
                               changes_find(all, LOCK_NAME), error);
    }
    if (!project->options->force && refuse_unsaved(project, &outcome->changes, error) != 0) {
        return -1;
    }
    return changes_write(all, project->tree.root, error) == 0
               ? 0
               : error_set(error, "%s. Nothing was written", error->message);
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
            const char *path = path_relative(command.arena, project->tree.directory, change->path);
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

static void report(Project *project, const Outcome *outcome, size_t commits, bool changes_lock)
{
    const Options *options = project->options;
    if (options_format_is(options, "json")) {
        report_json(stdout, outcome, NULL);
        return;
    }

    if (options_format_is(options, "sarif")) {
        report_sarif(stdout, outcome, project->tree.root);
        return;
    }

    Terminal terminal = terminal_on(options->dry_run ? stderr : stdout, options->color);
    Listing listing = {options->quiet ? SEVERITY_ERROR : SEVERITY_WARNING,
                       .fixes = options->check && !options->quiet};
    report_findings(&terminal, &outcome->findings,
                    options->verbose ? (Listing){SEVERITY_NOTE, true, true} : listing);

    // A hook that has nothing to say says nothing.
    bool is_for_change = options->staged || options->since;
    if (is_for_change && outcome->changes.count > 0) {
        terminal_format(&terminal, STYLE_PLAIN, "To fix: %s\n", apply_command(project, outcome));
    }
    if (!options->quiet && !is_for_change) {
        bool needs_launcher =
            !options->to_include &&
            vec_any(finding, &outcome->findings,
                    finding->converts_include && finding->rule != RULE_IMPORT_MODULE);
        report_summary(
            &terminal, outcome,
            (SummaryFacts){.was_written = options_write_files(options),
                           .was_verified = options->verify,
                           .changes_lock = changes_lock,
                           .resolution = project->has_resolved ? &project->resolution : NULL,
                           .reverses = options->to_include,
                           .has_database = project->run.databases.count > 0,
                           .commits = commits,
                           .repairs = project->settings.policy->repairs,
                           .freed = project->repairs.freed,
                           .editor_setting = editor_hint(&project->arena),
                           .apply_command = apply_command(project, outcome),
                           .build_command = needs_launcher
                                                ? build_hint(project, outcome->changes.items)
                                                : NULL});
    }
}

static int check_change(Outcome *outcome, Project *project, Error *error)
{
    const Options *options = project->options;
    Tree *tree = &project->tree;
    if (!tree->repository) {
        return error_set(error, "%s: not in a git repository, which %s needs", tree->root,
                         options->since ? "--since" : "--staged");
    }

    // A change is judged whole, wherever in the tree the user stands.
    if (options->operands.count == 0) {
        tree->paths.items[0] = "";
    }
    Revision revision;
    if ((options->since
             ? revision_between(&revision, tree->repository, options->since, options->until, error)
             : revision_staged(&revision, tree->repository, error)) != 0 ||
        project_configure(project, revision.after, error) != 0) {
        return -1;
    }

    project->config.policy.repairs = false;

    FindingList drift = {0};
    if (check_revision(outcome, &project->run, &revision, project_settings_key(project), error) !=
            0 ||
        find_drift(&drift, &project->settings, &revision, error) != 0) {
        return -1;
    }
    outcome_add_findings(outcome, &project->arena, project->settings.policy, &drift);
    return 0;
}

// `cache` is NULL without --verify.
static int repair(Project *project, const CompileSettings *cache, Error *error)
{
    int status = 1;
    while (status > 0) {
        status = project_repair(project, error);
        if (status == 0 && cache) {
            status = verify_repairs(&project->repairs, &project->run, cache, error);
        }
    }
    return status;
}

static int analyse(Outcome *outcome, Project *project, const CompileSettings *cache, Error *error)
{
    const Options *options = project->options;
    Policy *policy = &project->config.policy;
    if (policy->repairs &&
        (lock_file_resolve(project, error) != 0 || repair(project, cache, error) != 0)) {
        return -1;
    }
    FindingList drift = {0};
    if ((options->check || policy->imports_modules) && !policy->reverses &&
        find_drift(&drift, &project->settings, NULL, error) != 0) {
        return -1;
    }
    bool drops_modules =
        policy->imports_modules && vec_any(finding, &drift, finding->rule == RULE_STALE_MODULE);
    policy->imports_modules &= !drops_modules;
    policy->tries_doubts = options->verify;

    // The doubts that were resolved for the repairs are all there are, unless the code or the
    // policy has changed since.
    bool is_resolved = project->has_resolved && project->repairs.changes.count == 0 &&
                       !drops_modules && !policy->tries_doubts;
    if ((!is_resolved && lock_file_resolve(project, error) != 0) ||
        project_analyse(outcome, project, error) != 0) {
        return -1;
    }

    Shard shard = {options->shard_number - 1, options->shard_count};
    shard_group(&shard, &project->run, outcome);
    if (cache &&
        verify_outcome(outcome,
                       &(VerifyInput){&project->run, cache, &shard, &project->repairs.changes},
                       error) != 0) {
        return -1;
    }
    *outcome = shard_outcome(&shard, &project->arena, outcome);
    if (policy->repairs) {
        outcome_add_repairs(outcome, &project->repairs, policy);
    }
    outcome_add_findings(outcome, &project->arena, policy, &drift);
    return 0;
}

static int find_outcome(Outcome *outcome, Project *project, Error *error)
{
    const Options *options = project->options;
    if (options->staged || options->since) {
        return check_change(outcome, project, error);
    }
    if (project_start(project, READ_EVERYTHING, error) != 0) {
        return -1;
    }
    if (!options->verify) {
        return analyse(outcome, project, NULL, error);
    }

    CompileSettings cache;
    if (unit_cache_open(&cache, &project->arena, project->settings.cache, error) != 0) {
        return -1;
    }
    int result = analyse(outcome, project, &cache, error);
    unit_cache_close(&cache, &project->arena);
    return result;
}

static Status migrate(Project *project, Error *error)
{
    const Options *options = project->options;
    Outcome outcome;
    size_t commits = 0;
    if (find_outcome(&outcome, project, error) != 0) {
        return STATUS_FAILED;
    }
    ChangeList lock = lock_file_changes(project);
    ChangeList changes = changes_compose(&project->arena, &outcome.changes, &lock);
    if (options_write_files(options) &&
        write_sources(&commits, project, &outcome, &changes, error) != 0) {
        return STATUS_FAILED;
    }
    progress_clear(&project->progress);
    if ((options->dry_run || options->patch) &&
        project_write_patch(project, &outcome.changes, error) != 0) {
        return STATUS_FAILED;
    }

    report(project, &outcome, commits, lock.count > 0);
    return outcome.totals.errors > 0 || (options->check && outcome.changes.count > 0) ? STATUS_FOUND
                                                                                      : STATUS_DONE;
}

// Takes up a campaign. That may change the index and the files, so it opens its own project.
static int resume(const Options *options, Error *error)
{
    Project project;
    bool is_done = project_locate(&project, options, &options->operands, error) == 0 &&
                   campaign_resume(&project.tree, options->campaign, error) == 0;
    project_close(&project);
    return is_done ? 0 : -1;
}

static Status run(const Options *options, Error *error)
{
    if (options->commit && resume(options, error) != 0) {
        return STATUS_FAILED;
    }
    Project project;
    Status status = project_locate(&project, options, &options->operands, error) == 0
                        ? migrate(&project, error)
                        : STATUS_FAILED;
    project_close(&project);
    return status;
}

Status command_migrate(const Options *options, Error *error)
{
    Options chosen = *options;
    return pre_commit_choose(&chosen, error) == 0 ? run(&chosen, error) : STATUS_FAILED;
}
