// Has Clang add its rulings to .humigrate.lock, and brings that file up to date.
#include "cli/project.h"
#include "rewrite/base/file.h"

int project_resolve(Project *project, Error *error)
{
    const Options *options = project->options;
    Libclang libclang;
    if (!options->resolve && !options->verify) {
        return 0;
    }
    if (libclang_load(&libclang, LIBCLANG_FOR_BINDINGS, error) != 0) {
        return options->resolve ? -1 : 0;
    }

    // A repair may have changed the code that the rulings of an earlier call were about.
    vec_each (entry, &project->lock.entries) {
        (*entry)->is_current = false;
    }
    project->resolution = resolve_doubts(&project->run, &project->config.policy, &libclang);
    project->has_resolved = true;
    project->is_surveyed = project->resolution.rulings == 0;
    return 0;
}

// An entry is obsolete if a run over the whole tree has looked for its kind and has not met it. A
// refusal lasts as long as its file, because only other options may convert its include. A part may
// drop what another shard meets, because the merge puts that back.
static bool is_obsolete(Project *project, const LockEntry *entry)
{
    const Options *options = project->options;
    const Tree *tree = &project->tree;
    bool is_whole = (!options->shard || options->lock_part) &&
                    project->config.policy.only.count == 0 &&
                    vec_any(path, &tree->paths, **path == '\0');
    bool is_looked_for = ruling_is_of_doubt(entry->ruling)
                             ? project->has_resolved
                             : entry->ruling == RULING_VERIFIED && options->verify;
    return !entry->is_current &&
           ((is_whole && is_looked_for) ||
            (entry->ruling == RULING_REFUSED && !string_equal(entry->file, "*") &&
             !file_exists(path_join(&project->arena, tree->root, entry->file))));
}

static void draft_lock_change(Project *project)
{
    Arena *arena = &project->arena;
    Text before = project->lock_text;
    const char *newline = text_contains(before, "\r\n") ? "\r\n" : "\n";
    Text after = lock_render(arena, &project->lock, newline);
    bool has_entries = vec_any(entry, &project->lock.entries, (*entry)->ruling != RULING_NONE);
    if (before.data ? !text_equal(before, after) : has_entries) {
        const char *path = path_join(arena, project->tree.root, LOCK_NAME);
        vec_push(arena, &project->lock_changes, (Change){path, LOCK_NAME, before, after});
    }
}

int project_update_lock(Project *project, Error *error)
{
    const Options *options = project->options;
    if (!options->resolve && !options->verify) {
        return 0;
    }

    lock_drop_superseded(&project->lock);
    vec_each (entry, &project->lock.entries) {
        if (is_obsolete(project, *entry)) {
            (*entry)->ruling = RULING_NONE;
        }
    }
    if (options->lock_part) {
        project->lock.part = options->lock_part;
        return file_write(options->lock_part, lock_render(&project->arena, &project->lock, "\n"),
                          error);
    }
    draft_lock_change(project);
    return 0;
}

int project_merge_locks(Project *project, Error *error)
{
    if (project_locate(project, NULL, error) != 0 || project_configure(project, NULL, error) != 0) {
        return -1;
    }
    vec_each (path, &project->options->operands) {
        Text text;
        project->lock.part = *path;
        if (file_read(&text, &project->arena, *path, LIMIT_FILE_SIZE, error) != 0 ||
            lock_parse(&project->lock, text, error) != 0) {
            return -1;
        }
    }
    project->lock.part = NULL;
    draft_lock_change(project);
    return changes_write(&project->lock_changes, project->tree.root, error);
}
