#include "cli/lock_file.h"

#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"

#include <unistd.h>

int lock_file_read(Project *project, const Snapshot *snapshot, Error *error)
{
    Arena *arena = &project->arena;
    const char *path = path_join(arena, project->tree.root, LOCK_NAME);
    project->lock = (Lock){arena};
    project->config.policy.lock = &project->lock;

    int result = 0;
    if (snapshot && snapshot_has(snapshot, LOCK_NAME)) {
        result = snapshot_read(&project->lock_text, arena, snapshot, LOCK_NAME, error);
    } else if (access(path, F_OK) == 0) {
        result = file_read(&project->lock_text, arena, path, LIMIT_FILE_SIZE, error);
    }
    return result == 0 ? lock_parse(&project->lock, project->lock_text, error) : -1;
}

int lock_file_resolve(Project *project, Error *error)
{
    const Options *options = project->options;
    Libclang libclang;
    if (!options->resolve && !options->verify) {
        return 0;
    }
    if (libclang_load(&libclang, LIBCLANG_FOR_BINDINGS, error) != 0) {
        return options->resolve ? -1 : 0;
    }

    // A repair has changed the code that the earlier rulings were about.
    vec_each (entry, &project->lock.entries) {
        (*entry)->is_current = false;
    }
    project->resolution = resolve_doubts(&project->run, &project->config.policy, &libclang);
    project->has_resolved = true;
    project->is_surveyed = project->resolution.rulings == 0;
    return 0;
}

// A run over the whole tree has met all that is still of use, of the kinds that it looks for. But a
// refusal may be of an include that only other options would convert.
static bool is_obsolete(Project *project, const LockEntry *entry)
{
    const Options *options = project->options;
    const Tree *tree = &project->tree;
    bool is_whole = !options->shard && project->config.policy.only.count == 0 &&
                    vec_any(path, &tree->paths, **path == '\0');
    bool is_looked_for = ruling_is_of_doubt(entry->ruling)
                             ? project->has_resolved
                             : entry->ruling == RULING_VERIFIED && options->verify;
    return !entry->is_current &&
           ((is_whole && is_looked_for) ||
            (entry->ruling == RULING_REFUSED && !string_equal(entry->file, "*") &&
             access(path_join(&project->arena, tree->root, entry->file), F_OK) != 0));
}

ChangeList lock_file_changes(Project *project)
{
    Arena *arena = &project->arena;
    ChangeList changes = {0};
    if (!project->options->resolve && !project->options->verify) {
        return changes;
    }

    lock_drop_superseded(&project->lock);
    vec_each (entry, &project->lock.entries) {
        if (is_obsolete(project, *entry)) {
            (*entry)->ruling = RULING_NONE;
        }
    }
    Text before = project->lock_text;
    Text after = lock_render(arena, &project->lock, text_contains(before, "\r\n") ? "\r\n" : "\n");
    bool has_entries = vec_any(entry, &project->lock.entries, (*entry)->ruling != RULING_NONE);
    if (before.data ? !text_equal(before, after) : has_entries) {
        vec_push(
            arena, &changes,
            (Change){path_join(arena, project->tree.root, LOCK_NAME), LOCK_NAME, before, after});
    }
    return changes;
}
