// A hook must answer at once, so it analyses only the sources that can change the answer: those
// that have changed, and those that read a changed header. The ledger tells which those are, and is
// asked only when a header has changed or is about to be imported. The parents are analysed only
// when there is an error to excuse.
#include "hook/check.h"

#include "hook/baseline.h"
#include "hook/include_index_refresh.h"
#include "rewrite/base/path.h"
#include "rewrite/project/file_kind.h"

typedef struct {
    Arena *arena;
    const Tree *tree;
    Revision revision;
    Text settings_key;
    StringList changed;
    StringList named;   // those of them that are there, and to be reported on
    StringList sources; // those that are analysed beside them
    StringList files;   // all that are reported on
    bool has_ledger;
    IncludeIndex ledger;
    Baseline baseline;
    Excerpt excerpt;
} Check;

static bool is_wanted(const Check *check, const char *name)
{
    bool is_under = vec_any(path, &check->tree->paths, path_within(*path, name) != NULL);
    return is_under && file_kind_of(name) != FILE_OTHER &&
           snapshot_has(check->revision.after, name);
}

static StringList joined(Arena *arena, const StringList *left, const StringList *right)
{
    StringList both;
    vec_copy(arena, &both, left);
    vec_append(arena, &both, right);
    strings_sort_unique(&both);
    return both;
}

// The names that these files have in a snapshot. One that git does not look after keeps its own.
static StringList names_in(Check *check, const Snapshot *snapshot, const StringList *names)
{
    StringList there = {0};
    vec_each (name, names) {
        const char *old = strings_contain(&check->changed, *name)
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
static int analyse(Outcome *outcome, Check *check, const Snapshot *snapshot, Error *error)
{
    StringList sources = joined(check->arena, &check->named, &check->sources);
    sources = names_in(check, snapshot, &sources);
    excerpt_turn_to(&check->excerpt, snapshot);
    if (excerpt_prepare(&check->excerpt, &sources, error) != 0) {
        return -1;
    }
    check->excerpt.run->files.selected = names_in(check, snapshot, &check->files);
    return run_analyse(outcome, check->excerpt.run, error);
}

static int open_ledger(Check *check, Error *error)
{
    if (check->has_ledger) {
        return 0;
    }
    check->has_ledger = true;
    excerpt_turn_to(&check->excerpt, check->revision.after);
    return ledger_refresh(&check->ledger, &check->excerpt, check->settings_key, &check->named,
                          error);
}

// Returns whether any of them is new.
static bool add_sources(Check *check, StringList more)
{
    vec_keep(name, &more,
             !strings_contain(&check->named, *name) && !strings_contain(&check->sources, *name));
    check->sources = joined(check->arena, &check->sources, &more);
    return more.count > 0;
}

// Named modules are judged against each other, whatever they read.
static void add_module_units(Check *check)
{
    unsigned traits = 0;
    ledger_read_by(&traits, &check->ledger, &check->sources);
    if (traits & TRAIT_PROVIDES_MODULE) {
        add_sources(check, ledger_having(&check->ledger, TRAIT_IMPORTS_MODULE));
    } else if (traits & TRAIT_IMPORTS_MODULE) {
        add_sources(check, ledger_having(&check->ledger, TRAIT_PROVIDES_MODULE));
    }
}

// A changed header can break an import in any file of a source that reads it.
static void add_readers(Check *check)
{
    Marks marks = marks_new(&check->ledger);
    vec_each (name, &check->changed) {
        marks_add(&marks, *name);
        if (!snapshot_has(check->revision.after, *name) ||
            vec_any(parent, &check->revision.parents, !snapshot_has(*parent, *name))) {
            marks_add_namesakes(&marks, *name);
        }
    }
    check->sources = ledger_readers(&marks, 0);
    add_module_units(check);

    unsigned traits = 0;
    StringList read = ledger_read_by(&traits, &check->ledger, &check->sources);
    bool has_modules = (traits & TRAIT_IMPORTS_MODULE) ||
                       vec_any(name, &check->changed, file_kind_of(*name) == FILE_MODULE);
    for (size_t index = 0; has_modules && index < check->excerpt.names.count; index++) {
        if (file_kind_of(check->excerpt.names.items[index]) == FILE_MODULE) {
            vec_push(check->arena, &read, check->excerpt.names.items[index]);
        }
    }
    vec_keep(name, &read, is_wanted(check, *name));
    check->files = joined(check->arena, &check->named, &read);
    if (check->excerpt.run->settings->policy->rewrites_headers) {
        add_sources(check, ledger_having(&check->ledger, TRAIT_OPAQUE));
    }
}

static bool may_be_old(const Finding *finding)
{
    return finding->place.path && !finding->converts_include && !finding->keeps_include &&
           finding->severity != SEVERITY_NOTE;
}

static bool asks_for_project_header(Check *check, const Finding *finding)
{
    return finding->converts_include && finding->header[0] != '/' && finding->header[0] != '<' &&
           baseline_lacks_line(&check->baseline, finding);
}

// Adds the sources that may have more to say than the ledger has: about a header that is to be
// imported, or about one with an error that they may have had before. Returns whether there are
// any.
static bool add_witnesses(Check *check, const Outcome *outcome, const StringList *spoiled)
{
    const Policy *policy = check->excerpt.run->settings->policy;
    Marks wanted = marks_new(&check->ledger);
    Marks faulty = marks_new(&check->ledger);
    vec_each (finding, &outcome->findings) {
        if (asks_for_project_header(check, finding) && !policy->is_per_source &&
            !strings_contain(spoiled, finding->header)) {
            marks_add(&wanted, finding->header);
        } else if (may_be_old(finding) && !strings_contain(&check->named, finding->place.path)) {
            marks_add(&faulty, finding->place.path);
        }
    }
    StringList objectors =
        ledger_readers(&wanted, policy->rewrites_headers ? 0 : TRAIT_ORDER_SENSITIVE);
    StringList excusers = ledger_readers(&faulty, 0);
    return add_sources(check, joined(check->arena, &objectors, &excusers));
}

static Outcome keep_new(Check *check, const Outcome *all, const StringList *spoiled)
{
    bool *is_chosen = arena_array(check->arena, bool, all->findings.count + 1);
    vec_each (finding, &all->findings) {
        bool is_new = may_be_old(finding) ? baseline_lacks_finding(&check->baseline, finding)
                                          : baseline_lacks_line(&check->baseline, finding);
        is_chosen[finding - all->findings.items] =
            is_new && !finding->is_contagion &&
            !(finding->converts_include && strings_contain(spoiled, finding->header));
    }

    Outcome outcome = outcome_select(check->arena, all, is_chosen);
    outcome.totals.files = check->named.count;
    return outcome;
}

// Tells the baseline what the parents had, and then has the outcome again.
static int analyse_parents(Outcome *all, Check *check, Error *error)
{
    const SnapshotList *parents = &check->revision.parents;
    vec_each (parent, parents) {
        if (analyse(all, check, *parent, error) != 0) {
            return -1;
        }
        baseline_add_findings(&check->baseline, *parent, &all->findings);
    }
    return parents->count > 0 ? analyse(all, check, check->revision.after, error) : 0;
}

static int check_change(Outcome *outcome, Check *check, bool has_header, Error *error)
{
    if (has_header && open_ledger(check, error) != 0) {
        return -1;
    }
    if (has_header) {
        add_readers(check);
    }
    Outcome all;
    if (analyse(&all, check, check->revision.after, error) != 0) {
        return -1;
    }
    if (vec_any(finding, &all.findings, asks_for_project_header(check, finding)) &&
        open_ledger(check, error) != 0) {
        return -1;
    }

    StringList spoiled = check->has_ledger ? ledger_spoiled(&check->ledger) : (StringList){0};
    if (check->has_ledger && add_witnesses(check, &all, &spoiled) &&
        analyse(&all, check, check->revision.after, error) != 0) {
        return -1;
    }
    if (vec_any(finding, &all.findings, may_be_old(finding)) &&
        analyse_parents(&all, check, error) != 0) {
        return -1;
    }
    *outcome = keep_new(check, &all, &spoiled);
    return 0;
}

int check_revision(Outcome *outcome, Run *run, const Revision *revision, Text settings_key,
                   Error *error)
{
    // The engine goes on pointing at its overlay.
    const Tree *tree = run->settings->tree;
    Check *check = arena_new(tree->arena, Check);
    *check = (Check){tree->arena,
                     tree,
                     *revision,
                     settings_key,
                     revision_changed_names(tree->arena, revision),
                     .excerpt = {run}};
    check->baseline = (Baseline){tree->arena, &check->revision, &check->changed};
    clock_gettime(CLOCK_REALTIME, &check->excerpt.started);

    bool has_code = false;
    bool has_header = false;
    vec_each (name, &check->changed) {
        FileKind kind = file_kind_of(*name);
        has_code |= kind != FILE_OTHER;
        has_header |= kind == FILE_HEADER || kind == FILE_FRAGMENT || kind == FILE_MODULE;
        if (is_wanted(check, *name)) {
            vec_push(tree->arena, &check->named, *name);
        }
    }
    check->files = check->named;
    *outcome = (Outcome){0};
    return has_code ? check_change(outcome, check, has_header, error) : 0;
}
