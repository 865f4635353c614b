// A hook must answer at once, so each step is taken only if it can change the answer. A change to
// sources alone is judged by those sources. The parents are analysed only when there is an error to
// excuse, and the whole tree only when a header has changed or is about to be asked for.
#include "rules/hook/check.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/path.h"
#include "rewrite/project/database.h"
#include "rewrite/project/kinds.h"
#include "rewrite/project/probe_flags.h"
#include "rules/hook/baseline.h"

typedef struct {
    Run *run;
    const Tree *tree;
    Revision revision;
    Text settings_key;
    StringList changed;
    bool is_whole; // a header has changed, which can break imports anywhere
    Baseline baseline;
    Overlay overlay;
} Check;

static bool is_wanted(const Check *check, const char *name)
{
    bool is_under = vec_any(path, &check->tree->paths, path_within(*path, name) != NULL);
    return is_under && file_kind_of(name) != FILE_OTHER;
}

// Analyses one snapshot: the whole of it, or the changed sources. The outcome lasts until the next
// call.
static int analyse(Outcome *outcome, Check *check, const Snapshot *snapshot, bool is_whole,
                   Error *error)
{
    Arena *arena = check->tree->arena;
    Selection files = {
        .all = snapshot_names(arena, snapshot), .has_all = true, .is_limited_to_named = !is_whole};
    vec_each (name, &check->changed) {
        const char *there = snapshot_has(check->revision.after, *name) && is_wanted(check, *name)
                                ? baseline_old_name(&check->baseline, snapshot, *name)
                                : NULL;
        if (there) {
            vec_push(arena, &files.named, there);
        }
    }
    strings_sort_unique(&files.named);

    files.selected = is_whole ? (StringList){0} : files.named;
    vec_each (name, &files.all) {
        if (is_whole && is_wanted(check, *name)) {
            vec_push(arena, &files.selected, *name);
        }
    }
    run_stop(check->run);
    check->run->files = files;
    check->overlay = snapshot_overlay(snapshot);
    if (run_start(check->run, READ_EVERYTHING, &check->overlay, error) != 0) {
        return -1;
    }
    return run_analyse(outcome, check->run, error);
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

// The headers that some source elsewhere makes textual. They are worked out once for each change.
static int find_textual_headers(StringList *headers, bool *has_analysed, Check *check, Error *error)
{
    Arena *arena = check->tree->arena;
    bool has_parent = check->revision.parents.count > 0;
    Buffer key = {.arena = arena};
    buffer_format(&key, "%s %s", check->tree->root,
                  has_parent ? snapshot_id(check->revision.parents.items[0]) : "");
    vec_each (name, &check->changed) {
        field_add(&key, *name);
        field_add(&key, snapshot_file_id(check->revision.after, *name));
    }
    buffer_add(&key, check->settings_key);
    flags_add_variables_key(&key, SEARCH_VARIABLES " " DRIVER_VARIABLES);
    vec_each (database, &check->run->databases) {
        buffer_format(&key, "\n%s", cache_stamp(arena, database_file(arena, *database)));
    }
    const char *folder = has_parent ? check->run->settings->cache : NULL;
    const char *path = cache_path(arena, folder, "verdicts", buffer_text(&key));

    Text names;
    if (!cache_load(&names, arena, path)) {
        Outcome whole;
        *has_analysed = true;
        if (analyse(&whole, check, check->revision.after, true, error) != 0) {
            return -1;
        }
        Buffer list = {.arena = arena};
        vec_each (name, &whole.textual_headers) {
            field_add(&list, *name);
        }
        names = buffer_text(&list);
        cache_store(arena, path, names);
    }
    for (Text name; text_split(&name, &names, '\0');) {
        vec_push(arena, headers, name.data);
    }
    return 0;
}

static Outcome keep_new(Check *check, const Outcome *all, const StringList *textual_headers)
{
    bool *is_chosen = arena_array(check->tree->arena, bool, all->findings.count + 1);
    vec_each (finding, &all->findings) {
        bool is_new = may_be_old(finding) ? baseline_lacks_finding(&check->baseline, finding)
                                          : baseline_lacks_line(&check->baseline, finding);
        is_chosen[finding - all->findings.items] =
            is_new &&
            !(finding->converts_include && strings_contain(textual_headers, finding->header));
    }

    Outcome outcome = outcome_select(check->tree->arena, all, is_chosen);
    outcome.totals.files = check->run->files.named.count;
    return outcome;
}

static int judge(Outcome *outcome, Check *check, Error *error)
{
    Outcome all;
    if (analyse(&all, check, check->revision.after, check->is_whole, error) != 0) {
        return -1;
    }
    bool needs_parents = false;
    bool needs_tree = false;
    vec_each (finding, &all.findings) {
        needs_parents |= may_be_old(finding);
        needs_tree = needs_tree || (!check->is_whole && asks_for_project_header(check, finding));
    }

    bool is_stale = needs_parents && check->revision.parents.count > 0;
    StringList textual_headers = {0};
    if (needs_tree && find_textual_headers(&textual_headers, &is_stale, check, error) != 0) {
        return -1;
    }
    for (size_t index = 0; needs_parents && index < check->revision.parents.count; index++) {
        if (analyse(&all, check, check->revision.parents.items[index], check->is_whole, error) !=
            0) {
            return -1;
        }
        baseline_add_findings(&check->baseline, check->revision.parents.items[index],
                              &all.findings);
    }
    if (is_stale && analyse(&all, check, check->revision.after, check->is_whole, error) != 0) {
        return -1;
    }
    *outcome = keep_new(check, &all, &textual_headers);
    return 0;
}

int check_revision(Outcome *outcome, Run *run, const Revision *revision, Text settings_key,
                   Error *error)
{
    // The engine goes on pointing at its overlay.
    const Tree *tree = run->settings->tree;
    Check *check = arena_new(tree->arena, Check);
    *check =
        (Check){run, tree, *revision, settings_key, revision_changed_names(tree->arena, revision)};
    check->baseline = (Baseline){tree->arena, &check->revision, &check->changed};

    bool has_code = false;
    vec_each (name, &check->changed) {
        FileKind kind = file_kind_of(*name);
        has_code |= kind != FILE_OTHER;
        check->is_whole |= kind == FILE_HEADER || kind == FILE_FRAGMENT || kind == FILE_MODULE;
    }
    *outcome = (Outcome){0};
    return has_code ? judge(outcome, check, error) : 0;
}
