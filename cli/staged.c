// A hook must answer at once, so each step is taken only if it can change the answer. A change to
// sources alone is judged by those sources. The parents are analysed only when there is an error to
// excuse, and the whole tree only when a header has changed or is about to be asked for.
#include "cli/staged.h"

#include "cli/novelty.h"
#include "rewrite/base/cache.h"
#include "rewrite/base/path.h"
#include "rewrite/project/kinds.h"

typedef struct {
    Project *project;
    Revision revision;
    StringList changed;
    bool is_whole; // a header has changed, which can break imports anywhere
    Novelty novelty;
    Overlay overlay;
} Check;

static bool is_wanted(const Check *check, const char *name)
{
    bool is_under = false;
    vec_each (path, &check->project->paths) {
        is_under |= path_within(*path, name) != NULL;
    }
    return is_under && file_kind_of(name) != FILE_OTHER;
}

// The outcome lasts until the next call.
static int analyse(Outcome *outcome, Check *check, const Snapshot *snapshot, bool is_whole,
                   Error *error)
{
    Project *project = check->project;
    Arena *arena = &project->arena;
    project_stop(project);
    project->named = project->all = (StringList){0};
    vec_each (name, &check->changed) {
        const char *there = snapshot_has(check->revision.after, *name) && is_wanted(check, *name)
                                ? novelty_old_name(&check->novelty, snapshot, *name)
                                : NULL;
        if (there) {
            vec_push(arena, &project->named, there);
        }
    }
    strings_sort_unique(&project->named);

    StringList names = snapshot_names(arena, snapshot);
    project->selected = is_whole ? (StringList){0} : project->named;
    vec_each (name, &names) {
        if (is_whole && is_wanted(check, *name)) {
            vec_push(arena, &project->selected, *name);
        }
    }
    project->all = names;
    project->has_all = true;
    project->is_limited_to_named = !is_whole;
    check->overlay = snapshot_overlay(snapshot);
    return project_start(project, READ_EVERYTHING, &check->overlay, error) == 0
               ? project_analyse(outcome, project, error)
               : -1;
}

static bool may_be_old(const Finding *finding)
{
    return finding->place.path && !finding->converts_include && !finding->keeps_include &&
           finding->severity != SEVERITY_NOTE;
}

static bool asks_for_project_header(Check *check, const Finding *finding)
{
    return finding->converts_include && finding->header[0] != '/' && finding->header[0] != '<' &&
           novelty_is_new_line(&check->novelty, finding);
}

// The headers that some source elsewhere makes textual. They are worked out once for each parent.
static int find_textual_headers(StringList *headers, bool *has_analysed, Check *check, Error *error)
{
    Project *project = check->project;
    Arena *arena = &project->arena;
    Buffer key = {.arena = arena};
    buffer_format(&key, "%s %s", project->root,
                  check->revision.parents.count > 0 ? snapshot_id(check->revision.parents.items[0])
                                                    : "");
    project_add_settings_key(&key, project);
    const char *folder = project->options->no_cache || check->revision.parents.count == 0
                             ? NULL
                             : cache_folder(arena);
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
            buffer_add_string(&list, *name);
            buffer_add_char(&list, '\0');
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
    Arena *arena = &check->project->arena;
    FindingList fresh = {0};
    vec_each (finding, &all->findings) {
        bool is_new = may_be_old(finding) ? novelty_is_new_finding(&check->novelty, finding)
                                          : novelty_is_new_line(&check->novelty, finding);
        if (is_new &&
            !(finding->converts_include && strings_contain(textual_headers, finding->header))) {
            vec_push(arena, &fresh, *finding);
        }
    }

    Outcome outcome = outcome_with_findings(arena, all, &fresh);
    outcome.totals.files = check->project->named.count;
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
        novelty_add_old_findings(&check->novelty, check->revision.parents.items[index],
                                 &all.findings);
    }
    if (is_stale && analyse(&all, check, check->revision.after, check->is_whole, error) != 0) {
        return -1;
    }
    *outcome = keep_new(check, &all, &textual_headers);
    return 0;
}

int check_revision(Outcome *outcome, Project *project, Error *error)
{
    const char *since = project->options->since;
    if (!project->repository) {
        return error_set(error, "%s: not in a git repository, which %s needs", project->root,
                         since ? "--since" : "--staged");
    }

    // The engine goes on pointing at its overlay.
    Check *check = arena_new(&project->arena, Check);
    check->project = project;
    if ((since ? revision_since(&check->revision, project->repository, since, error)
               : revision_staged(&check->revision, project->repository, error)) != 0 ||
        project_read_config(project, check->revision.after, error) != 0) {
        return -1;
    }
    check->changed = revision_changed_names(&project->arena, &check->revision);
    check->novelty = (Novelty){&project->arena, &check->revision, &check->changed};

    bool has_code = false;
    vec_each (name, &check->changed) {
        FileKind kind = file_kind_of(*name);
        has_code |= kind != FILE_OTHER;
        check->is_whole |= kind == FILE_HEADER || kind == FILE_FRAGMENT || kind == FILE_MODULE;
    }
    *outcome = (Outcome){0};
    return has_code ? judge(outcome, check, error) : 0;
}
