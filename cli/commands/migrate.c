// `humigrate [PATH...]`: rewrite, or show what a rewrite would do.
#include "cli/commands/commands.h"
#include "cli/reports/report.h"
#include "hook/check_revision.h"
#include "verify/verify.h"

// The pre-commit framework runs in the root, so its names of files are git's.
static int are_all_staged(bool *answer, const StringList *names, Error *error)
{
    Repository *repository = NULL;
    StringList staged = {0};
    int result = repository_open_current(&repository, ".", error);
    if (result == 0 && repository) {
        result = repository_staged_names(&staged, repository, error);
    }
    *answer = !vec_any(name, names, !strings_contain(&staged, *name));
    repository_close(repository);
    return result;
}

// The pre-commit framework runs one command in all its modes. This finds out whether it asks about
// a range of commits, the staged change or just some files, and sets the options for that.
static int choose_pre_commit_mode(Options *options, Error *error)
{
    // A configuration that pins an older entry has --staged in place of --pre-commit.
    const char *base = getenv("PRE_COMMIT_FROM_REF");
    const char *tip = getenv("PRE_COMMIT_TO_REF");
    if (base && tip && (options->pre_commit || options->staged)) {
        options->staged = false;
        options->since = base;
        options->until = tip;
    } else if (options->pre_commit || (getenv("PRE_COMMIT") && options->operands.count > 0)) {
        bool are_staged = false;
        if (are_all_staged(&are_staged, &options->operands, error) != 0) {
            return -1;
        }
        options->staged |= options->pre_commit && are_staged;
        options->skips_unlisted = !are_staged;
    }

    // A change is checked whole. The named files count only in other modes, such as --all-files.
    if (options->pre_commit && (options->staged || options->since)) {
        options->operands.count = 0;
    }
    return 0;
}

static int refuse_unsaved(Project *project, const ChangeList *changes, Error *error)
{
    Repository *repository = project->tree.repository;
    ChangeList unsaved = vec_clone(&project->arena, changes);
    vec_keep(change, &unsaved,
             !change_creates(change) && (!repository || repository_unsaved(repository, change)));
    if (unsaved.count == 0) {
        return 0;
    }

    size_t more = unsaved.count - 1;
    const char *others =
        string_format(&project->arena, " (nor %zu more file%s)", more, plural(more));
    const char *reason = repository ? repository_unsaved(repository, unsaved.items)
                                    : "it is not in a git repository";
    return error_set(error,
                     "%s: git could not restore this file%s, because %s. Nothing was written; "
                     "stage your work, or use --force",
                     unsaved.items->name, more > 0 ? others : "", reason);
}

static int write_sources(Project *project, const Outcome *outcome, Error *error)
{
    ChangeList all = changes_compose(&project->arena, &outcome->changes, &project->lock_changes);
    changes_clear_leftovers(&project->run.files.selected, project->tree.root);
    if (all.count == 0 && !project->options->campaign.ignores_blame) {
        return 0;
    }
    if (project->options->commit) {
        return campaign_commit(&project->commits, &project->settings, project->options->campaign,
                               outcome, changes_find(&all, LOCK_NAME), error);
    }

    // The lock file is not the user's work, so it may be overwritten.
    if (!project->options->force && refuse_unsaved(project, &outcome->changes, error) != 0) {
        return -1;
    }
    return changes_write(&all, project->tree.root, error) == 0
               ? 0
               : error_set(error, "%s. Nothing was written", error->message);
}

static int check_change(Outcome *outcome, Project *project, Error *error)
{
    const Options *options = project->options;
    Tree *tree = &project->tree;
    if (project_locate(project, &options->operands, error) != 0) {
        return -1;
    }
    if (!tree->repository) {
        return error_set(error, "%s: not in a git repository, which %s needs", tree->root,
                         options->since ? "--since" : "--staged");
    }

    // A change is checked whole, wherever in the tree the user stands.
    if (options->operands.count == 0) {
        tree->paths.items[0] = "";
    }
    Revision revision;
    int result = options->since ? revision_between(&revision, tree->repository, options->since,
                                                   options->until, error)
                                : revision_staged(&revision, tree->repository, error);
    if (result != 0 || project_configure(project, revision.after, error) != 0) {
        return -1;
    }

    project->config.policy.repairs = false;
    FindingList drift = {0};
    Text key = project_settings_key(project);
    if (check_revision(outcome, &project->run, &revision, key, error) != 0 ||
        find_stale_modules(&drift, &project->settings, &revision, error) != 0) {
        return -1;
    }
    outcome_add_findings(outcome, &project->arena, project->settings.policy, &drift);
    return 0;
}

// Searches again until --verify bans no more headers. `cache` is NULL without that option.
static int repair(Project *project, const CompileSettings *cache, Error *error)
{
    int banned = 0;
    do {
        if (project_repair(project, error) != 0) {
            return -1;
        }
        banned = cache ? verify_repairs(&project->repairs, &project->run, cache, error) : 0;
    } while (banned > 0);
    return banned;
}

static int analyse(Outcome *outcome, Project *project, Error *error)
{
    const Options *options = project->options;
    const CompileSettings *cache = options->verify ? &project->units : NULL;
    Policy *policy = &project->config.policy;
    policy->repairs &= !options->project;
    if (policy->repairs &&
        (project_resolve(project, error) != 0 || repair(project, cache, error) != 0)) {
        return -1;
    }
    FindingList drift = {0};
    if ((options->check || policy->imports_modules) && !policy->reverses && !options->project &&
        find_stale_modules(&drift, &project->settings, NULL, error) != 0) {
        return -1;
    }
    bool drops_modules =
        policy->imports_modules && vec_any(finding, &drift, finding->rule == RULE_STALE_MODULE);
    policy->imports_modules &= !drops_modules;
    policy->tries_doubts = options->verify;

    // Resolving again is of use only if a repair or the policy has changed what the survey asks.
    bool is_resolved = project->has_resolved && project->repairs.changes.count == 0 &&
                       !drops_modules && !policy->tries_doubts;
    if ((!is_resolved && project_resolve(project, error) != 0) ||
        project_analyse(outcome, project, error) != 0) {
        return -1;
    }

    Shard shard = {options->shard_number - 1, options->shard_count};
    shard_group(&shard, &project->run, outcome);
    VerifyInput input = {&project->run, cache, &shard,
                         options->project ? &project->unwritten : &project->repairs.changes,
                         policy->is_project ? MAY_BECOME_INLINE : SAME_LINKAGE};
    if (cache && verify_outcome(outcome, &input, error) != 0) {
        return -1;
    }
    *outcome = shard_outcome(&shard, &project->arena, outcome);
    if (policy->repairs) {
        outcome_add_repairs(outcome, &project->repairs, policy);
    }
    outcome_add_findings(outcome, &project->arena, policy, &drift);

    // A check runs again and again, so it is spared the search of the tree and its warnings.
    bool is_check = options->check || options->pre_commit;
    return is_check ? 0 : add_include_readers(outcome, &project->settings, error);
}

static int find_outcome(Outcome *outcome, Project *project, Error *error)
{
    const Options *options = project->options;
    if (options->staged || options->since) {
        return check_change(outcome, project, error);
    }
    return project_start(project, READ_EVERYTHING, error) == 0 ? analyse(outcome, project, error)
                                                               : -1;
}

int migrate(Outcome *outcome, Project *project, Error *error)
{
    if (find_outcome(outcome, project, error) != 0) {
        return -1;
    }
    if (project->unwritten.count > 0 && outcome->totals.converted == 0 &&
        !vec_any(file, &outcome->files, file->imports > 0)) {
        const Finding *reason = vec_find(each, &outcome->findings,
                                         each->keeps_include && each->rule != RULE_BESIDE_MODULE &&
                                             each->rule != RULE_IN_HEADER);
        return error_set(error, "no source can import the modules, so nothing was written%s%s",
                         reason ? ". The first is " : "", reason ? reason->message : "");
    }
    outcome->changes = changes_compose(&project->arena, &project->unwritten, &outcome->changes);
    if (project_update_lock(project, error) != 0) {
        return -1;
    }
    return options_write_files(project->options) ? write_sources(project, outcome, error) : 0;
}

int command_migrate(Project *project, Error *error)
{
    const Options *options = project->options;
    if (options->merges_locks) {
        return project_merge_locks(project, error);
    }
    if (choose_pre_commit_mode(project->options, error) != 0) {
        return -1;
    }

    // Resuming a campaign may change the index and the files, so the run opens the tree again.
    if (options->commit && (project_locate(project, &options->operands, error) != 0 ||
                            campaign_resume(&project->tree, options->campaign, error) != 0)) {
        return -1;
    }

    Outcome outcome;
    return migrate(&outcome, project, error) == 0 ? report_outcome(project, &outcome, NULL, error)
                                                  : -1;
}
