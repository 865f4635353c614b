#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"
#include "rewrite/git/state.h"

#include <string.h>

// Git orders a tree so that this gives the names in the order of the index.
static int add_tree_entry(const char *folder, const git_tree_entry *entry, void *context)
{
    Snapshot *snapshot = context;
    Arena *arena = &snapshot->repository->arena;
    if (git_tree_entry_type(entry) != GIT_OBJECT_TREE) {
        const char *name =
            path_join(arena, folder, string_clone(arena, git_tree_entry_name(entry)));
        vec_push(arena, &snapshot->entries,
                 (SnapshotEntry){name, *git_tree_entry_id(entry), git_tree_entry_filemode(entry)});
    }
    return 0;
}

static int add_commit(SnapshotList *snapshots, Repository *repository, const git_oid *id,
                      Error *error)
{
    Arena *arena = &repository->arena;
    Snapshot *snapshot = arena_new(arena, Snapshot);
    *snapshot = (Snapshot){repository, string_clone(arena, git_oid_tostr_s(id))};
    vec_reserve(arena, &snapshot->entries, repository->index.entries.count);
    vec_push(arena, snapshots, snapshot);

    git_commit *commit = NULL;
    git_tree *tree = NULL;
    bool is_read = git_commit_lookup(&commit, repository->handle, id) == 0 &&
                   git_commit_tree(&tree, commit) == 0 &&
                   git_tree_walk(tree, GIT_TREEWALK_PRE, add_tree_entry, snapshot) == 0;
    git_tree_free(tree);
    git_commit_free(commit);
    return is_read ? 0 : git_failure(error, snapshot->id);
}

int revision_staged(Revision *revision, Repository *repository, Error *error)
{
    *revision = (Revision){&repository->index};
    git_oid id;
    if (git_reference_name_to_id(&id, repository->handle, "HEAD") != 0) {
        return git_repository_head_unborn(repository->handle) == 1 ? 0 : git_failure(error, "HEAD");
    }
    int result = add_commit(&revision->parents, repository, &id, error);

    Text others;
    Text line;
    Error ignored;
    const char *path =
        path_join(&repository->arena, git_repository_path(repository->handle), "MERGE_HEAD");
    bool is_merging = file_read(&others, &repository->arena, path, LIMIT_FILE_SIZE, &ignored) == 0;
    while (result == 0 && is_merging && text_split(&line, &others, '\n')) {
        result = git_oid_fromstrn(&id, line.data, line.length) == 0
                     ? add_commit(&revision->parents, repository, &id, error)
                     : git_failure(error, path);
    }
    return result;
}

static int find_commit(git_oid *id, Repository *repository, const char *name, Error *error)
{
    git_object *object = NULL;
    git_object *commit = NULL;
    bool is_found = git_revparse_single(&object, repository->handle, name) == 0 &&
                    git_object_peel(&commit, object, GIT_OBJECT_COMMIT) == 0;
    if (is_found) {
        *id = *git_object_id(commit);
    }
    git_object_free(commit);
    git_object_free(object);
    return is_found ? 0 : error_set(error, "%s: no such commit", name);
}

int revision_since(Revision *revision, Repository *repository, const char *base, Error *error)
{
    git_oid head;
    git_oid other;
    if (find_commit(&head, repository, "HEAD", error) != 0 ||
        find_commit(&other, repository, base, error) != 0) {
        return -1;
    }

    // A shallow clone may lack the history that would show where they parted.
    git_oid fork;
    if (git_merge_base(&fork, repository->handle, &head, &other) != 0) {
        fork = other;
    }
    SnapshotList after = {0};
    *revision = (Revision){0};
    if (add_commit(&after, repository, &head, error) != 0) {
        return -1;
    }
    revision->after = after.items[0];
    return add_commit(&revision->parents, repository, &fork, error);
}

static StringList differing_names(Arena *arena, const Snapshot *left, const Snapshot *right)
{
    StringList names = {0};
    size_t at[] = {0, 0};
    while (at[0] < left->entries.count || at[1] < right->entries.count) {
        const SnapshotEntry *first =
            at[0] < left->entries.count ? &left->entries.items[at[0]] : NULL;
        const SnapshotEntry *second =
            at[1] < right->entries.count ? &right->entries.items[at[1]] : NULL;
        int order = first && second ? strcmp(first->name, second->name) : first ? -1 : 1;
        const SnapshotEntry *entry = order <= 0 ? first : second;
        if (entry && (order != 0 || !git_oid_equal(&first->id, &second->id))) {
            vec_push(arena, &names, entry->name);
        }
        at[0] += order <= 0;
        at[1] += order >= 0;
    }
    strings_sort_unique(&names);
    return names;
}

StringList revision_changed_names(Arena *arena, const Revision *revision)
{
    const SnapshotList *parents = &revision->parents;
    StringList names = differing_names(arena, revision->after,
                                       parents->count > 0 ? parents->items[0] : &(Snapshot){0});
    for (size_t index = 1; index < parents->count; index++) {
        StringList others = differing_names(arena, revision->after, parents->items[index]);
        vec_keep(name, &names, strings_contain(&others, *name));
    }
    return names;
}
