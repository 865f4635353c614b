// A hook must answer at once, so it analyses only the sources that can change the answer: those
// that have changed, and those that read a changed file. The include index tells which those are.
// It stays shut for a change to the database's own sources, unless a header is about to be
// imported. The parents are analysed only when there is an error that they may have had already.
#include "hook/check_revision.h"

#include "hook/baseline.h"
#include "hook/include_index.h"
#include "rewrite/base/path.h"

typedef struct {
    Arena *arena;
    const RunSettings *settings;
    const Revision *revision;
    Text settings_key;
    Baseline baseline;
    PartialRun partial;
    StringList named;    // the changed files that exist, and that the user has asked about
    StringList sources;  // all that are analysed: those, and others
    StringList reported; // all files that are reported on
    IncludeIndex index;  // empty until it is opened
} RevisionCheck;

static bool is_wanted(const RevisionCheck *check, const char *name)
{
    return vec_any(path, &check->settings->tree->paths, path_within(*path, name)) &&
           file_kind_of(name) != FILE_OTHER && snapshot_has(check->revision->after, name);
}

// The names that these files have in a snapshot. One that git does not track keeps its own.
static StringList names_in(RevisionCheck *check, const Snapshot *snapshot, StringList names)
{
    StringList there = {0};
    vec_each (name, &names) {
        const char *old = strings_contain(&check->baseline.changed, *name)
                              ? baseline_old_name(&check->baseline, snapshot, *name)
                              : *name;
        if (old) {
            vec_push(check->arena, &there, old);
        }
    }
    strings_sort_unique(&there);
    return there;
}

// The outcome lasts until another snapshot is analysed.
static int analyse(Outcome *outcome, RevisionCheck *check, const Snapshot *snapshot, Error *error)
{
    StringList sources = names_in(check, snapshot, check->sources);
    partial_run_switch(&check->partial, snapshot);
    if (partial_run_select(&check->partial, &sources, error) != 0) {
        return -1;
    }
    check->partial.run->files.selected = names_in(check, snapshot, check->reported);
    return run_analyse(outcome, check->partial.run, error);
}

static int open_index(RevisionCheck *check, Error *error)
{
    return include_index_refresh(&check->index, &check->partial, check->settings_key, check->named,
                                 error);
}

// Returns whether any of the sources that the query finds is new.
static bool add_sources(RevisionCheck *check, SourceQuery query)
{
    size_t count = check->sources.count;
    check->sources =
        sorted_union(check->arena, check->sources, include_index_find(&check->index, query));
    return check->sources.count > count;
}

// A changed header can break an import in any file of a source that reads it.
static void add_readers(RevisionCheck *check)
{
    const StringList *changed = &check->baseline.changed;
    StringList come_or_gone = {0};
    vec_each (name, changed) {
        bool has_come = vec_any(parent, &check->revision->parents, !snapshot_has(*parent, *name));
        if (has_come || !snapshot_has(check->revision->after, *name)) {
            vec_push(check->arena, &come_or_gone, *name);
        }
    }
    check->sources = sorted_union(check->arena, check->sources,
                                  include_index_affected(&check->index, *changed, come_or_gone));

    // Named modules are judged against each other, whatever they read.
    unsigned traits = include_index_summarize(&check->index, &check->sources).traits;
    if (traits & TRAIT_PROVIDES_MODULE) {
        add_sources(check, (SourceQuery){.traits = TRAIT_IMPORTS_MODULE});
    } else if (traits & TRAIT_IMPORTS_MODULE) {
        add_sources(check, (SourceQuery){.traits = TRAIT_PROVIDES_MODULE});
    }

    ReadsSummary read = include_index_summarize(&check->index, &check->sources);
    bool has_modules = (read.traits & TRAIT_IMPORTS_MODULE) ||
                       vec_any(name, changed, file_kind_of(*name) == FILE_MODULE);
    vec_append_if(check->arena, &read.files, name, &check->partial.all_files,
                  has_modules && file_kind_of(*name) == FILE_MODULE);
    vec_keep(name, &read.files, is_wanted(check, *name));
    check->reported = sorted_union(check->arena, check->reported, read.files);
    if (check->settings->policy->rewrites_headers) {
        add_sources(check, (SourceQuery){.traits = TRAIT_OPAQUE});
    }
}

// Whether only an analysis of the parents can tell if the finding is new. For any other finding,
// the text of its line tells.
static bool needs_parents(const Finding *finding)
{
    return finding->place.path && !finding->converts_include && !finding->keeps_include &&
           finding->severity != SEVERITY_NOTE;
}

static bool converts_new_project_include(RevisionCheck *check, const Finding *finding)
{
    return finding->converts_include && finding->header[0] != '/' && finding->header[0] != '<' &&
           baseline_lacks_line(&check->baseline, finding);
}

// Adds the sources about which the index knows too little: those that may object to the import of a
// header, and those that may have had an unchanged file's error before. Returns whether any is new.
static bool add_other_readers(RevisionCheck *check, const Outcome *outcome,
                              const StringList *textual)
{
    const Policy *policy = check->settings->policy;
    StringList to_import = {0};
    StringList faulty = {0};
    vec_each (finding, &outcome->findings) {
        if (converts_new_project_include(check, finding) && !policy->is_per_source &&
            !strings_contain(textual, finding->header)) {
            vec_push(check->arena, &to_import, finding->header);
        } else if (needs_parents(finding) && !strings_contain(&check->named, finding->place.path)) {
            vec_push(check->arena, &faulty, finding->place.path);
        }
    }
    unsigned traits = policy->rewrites_headers ? 0 : TRAIT_ORDER_SENSITIVE;
    bool has_added = add_sources(check, (SourceQuery){.reads = &to_import, .traits = traits});
    return add_sources(check, (SourceQuery){.reads = &faulty}) || has_added;
}

static Outcome keep_new(RevisionCheck *check, const Outcome *all, const StringList *textual)
{
    bool *is_chosen = arena_array(check->arena, bool, all->findings.count + 1);
    vec_each (finding, &all->findings) {
        bool is_new = needs_parents(finding) ? baseline_lacks_finding(&check->baseline, finding)
                                             : baseline_lacks_line(&check->baseline, finding);
        is_chosen[finding - all->findings.items] =
            is_new && !finding->is_contagion &&
            !(finding->converts_include && strings_contain(textual, finding->header));
    }

    Outcome outcome = outcome_select(check->arena, all, is_chosen);
    outcome.totals.files = check->named.count;
    return outcome;
}

// Gives the baseline the parents' findings. That ends the outcome `all`, so it is made again.
static int analyse_parents(Outcome *all, RevisionCheck *check, Error *error)
{
    const SnapshotList *parents = &check->revision->parents;
    vec_each (parent, parents) {
        if (analyse(all, check, *parent, error) != 0) {
            return -1;
        }
        baseline_add_findings(&check->baseline, *parent, &all->findings);
    }
    return parents->count > 0 ? analyse(all, check, check->revision->after, error) : 0;
}

// Any file may serve as a header, whatever its name, except a source that a database compiles.
static bool may_change_header(RevisionCheck *check)
{
    const Run *run = check->partial.run;
    const StringList *changed = &check->baseline.changed;
    return !strings_equal(changed, &check->named) ||
           vec_any(name, changed, file_kind_is_interface(file_kind_of(*name))) ||
           partial_run_select(&check->partial, changed, IGNORE_ERROR) != 0 ||
           run->databases.count == 0 || vec_any(command, &run->commands, command->is_borrowed);
}

static int check_change(Outcome *outcome, RevisionCheck *check, Error *error)
{
    partial_run_switch(&check->partial, check->revision->after);
    bool has_header = may_change_header(check);
    if (has_header) {
        // One who edits only the manual need not have a compilation database.
        bool has_code = vec_any(name, &check->baseline.changed, file_is_native(*name));
        if (open_index(check, error) != 0) {
            return has_code ? -1 : 0;
        }
        add_readers(check);
        if (check->reported.count == 0) {
            return 0;
        }
    }
    Outcome all;
    if (analyse(&all, check, check->revision->after, error) != 0) {
        return -1;
    }
    if (!has_header &&
        vec_any(finding, &all.findings, converts_new_project_include(check, finding)) &&
        open_index(check, error) != 0) {
        return -1;
    }

    StringList textual = include_index_textual_headers(&check->index);
    if (add_other_readers(check, &all, &textual) &&
        analyse(&all, check, check->revision->after, error) != 0) {
        return -1;
    }
    if (vec_any(finding, &all.findings, needs_parents(finding)) &&
        analyse_parents(&all, check, error) != 0) {
        return -1;
    }
    *outcome = keep_new(check, &all, &textual);
    return 0;
}

int check_revision(Outcome *outcome, Run *run, const Revision *revision, Text settings_key,
                   Error *error)
{
    // It is not on the stack, because the run's engine goes on pointing at the overlay in it.
    Arena *arena = run->settings->tree->arena;
    RevisionCheck *check = arena_new(arena, RevisionCheck);
    *check = (RevisionCheck){arena, run->settings, revision, settings_key, .index = {arena}};
    StringList changed = revision_changed_names(arena, revision);
    check->baseline = (Baseline){arena, revision, changed};
    check->partial.run = run;
    clock_gettime(CLOCK_REALTIME, &check->partial.started);

    vec_append_if(arena, &check->named, name, &changed, is_wanted(check, *name));
    check->sources = check->reported = check->named;
    *outcome = (Outcome){0};
    return changed.count > 0 ? check_change(outcome, check, error) : 0;
}
