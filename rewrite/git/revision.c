// Commits as snapshots, and the files in which a revision differs from its parents.
#include "rewrite/base/file.h"
#include "rewrite/git/internal.h"

// Git orders a tree so that this gives the names in the order of the index.
static int add_tree_entry(const char *folder, const git_tree_entry *entry, void *context)
{
    Snapshot *snapshot = context;
    Arena *arena = &snapshot->repository->arena;
    if (git_tree_entry_type(entry) != GIT_OBJECT_TREE) {
        const char *name =
            path_join(arena, folder, string_clone(arena, git_tree_entry_name(entry)));
        vec_push(arena, &snapshot->entries,
                 (SnapshotEntry){name, git_id_string(arena, git_tree_entry_id(entry)),
                                 git_tree_entry_filemode(entry)});
    }
    return 0;
}

// Lists a commit's files with libgit2, which is quicker than git. False if it refuses.
static bool walk_commit(Snapshot *snapshot, const char *commit_id)
{
    git_repository *handle = snapshot->repository->handle;
    git_oid id;
    git_commit *commit = NULL;
    git_tree *tree = NULL;
    bool is_read = handle && git_oid_fromstr(&id, commit_id) == 0 &&
                   git_commit_lookup(&commit, handle, &id) == 0 &&
                   git_commit_tree(&tree, commit) == 0 &&
                   git_tree_walk(tree, GIT_TREEWALK_PRE, add_tree_entry, snapshot) == 0;
    git_tree_free(tree);
    git_commit_free(commit);
    return is_read;
}

static int add_commit(SnapshotList *snapshots, Repository *repository, const char *commit_id,
                      Error *error)
{
    Arena *arena = &repository->arena;
    Snapshot *snapshot = arena_new(arena, Snapshot);
    snapshot->repository = repository;
    vec_reserve(arena, &snapshot->entries, repository->index.entries.count);
    vec_push(arena, snapshots, snapshot);
    if (walk_commit(snapshot, commit_id)) {
        return 0;
    }

    Text output;
    if (git_run(&output, repository, "ls-tree -r -z --full-tree", commit_id, (Text){0}, error) !=
        0) {
        return -1;
    }

    // Each record is "MODE TYPE ID\tNAME".
    snapshot->entries.count = 0;
    Text record;
    Text mode;
    Text id;
    while (text_split(&record, &output, '\0') && text_split(&mode, &record, ' ') &&
           text_split(&id, &record, ' ') && text_split(&id, &record, '\t')) {
        vec_push(arena, &snapshot->entries,
                 (SnapshotEntry){record.data, string_copy(arena, id),
                                 (uint32_t)strtoul(mode.data, NULL, 8)});
    }
    return 0;
}

// The id of the commit that `name` stands for, or NULL.
static const char *find_commit(Repository *repository, const char *name, Error *error)
{
    git_oid id;
    if (repository->handle && string_equal(name, "HEAD") &&
        git_reference_name_to_id(&id, repository->handle, name) == 0) {
        return git_id_string(&repository->arena, &id);
    }

    const char *peeled = string_format(&repository->arena, "%s^{commit}", name);
    const char *found =
        git_line(repository, "rev-parse --verify --quiet --end-of-options", peeled, error);
    if (!found) {
        error_write(error, "%s: no such commit", name);
    }
    return found;
}

int revision_staged(Revision *revision, Repository *repository, Error *error)
{
    // Before the first commit, HEAD names a branch that is not there.
    *revision = (Revision){&repository->index};
    const char *head = find_commit(repository, "HEAD", error);
    if (!head) {
        return git_line(repository, "symbolic-ref HEAD", NULL, error) ? 0 : -1;
    }
    int result = add_commit(&revision->parents, repository, head, error);

    Text others;
    Text line;
    const char *path = path_join(&repository->arena, repository->folder, "MERGE_HEAD");
    bool is_merging =
        file_read(&others, &repository->arena, path, LIMIT_FILE_SIZE, IGNORE_ERROR) == 0;
    while (result == 0 && is_merging && text_split(&line, &others, '\n')) {
        result = add_commit(&revision->parents, repository, string_copy(&repository->arena, line),
                            error);
    }
    return result;
}

// The merge base of two commits, or NULL on failure. Unrelated commits are compared as they are,
// but a shallow clone cannot tell that they are unrelated.
static const char *find_fork(Repository *repository, const char **ids, const char *base,
                             Error *error)
{
    const char *words = string_format(&repository->arena, "merge-base %s %s", ids[0], ids[1]);
    const char *fork = git_line(repository, words, NULL, error);
    if (fork) {
        return fork;
    }
    const char *is_shallow = git_line(repository, "rev-parse --is-shallow-repository", NULL, error);
    if (is_shallow && string_equal(is_shallow, "true")) {
        error_write(error,
                    "%s: this shallow clone lacks the commit where the change left it; fetch more, "
                    "as with `git fetch --unshallow`",
                    base);
        return NULL;
    }
    return is_shallow ? ids[0] : NULL;
}

int revision_between(Revision *revision, Repository *repository, const char *base, const char *tip,
                     Error *error)
{
    const char *ids[] = {find_commit(repository, base, error), find_commit(repository, tip, error)};
    const char *fork = ids[0] && ids[1] ? find_fork(repository, ids, base, error) : NULL;
    SnapshotList after = {0};
    if (!fork || add_commit(&after, repository, ids[1], error) != 0) {
        return -1;
    }
    *revision = (Revision){after.items[0]};
    return add_commit(&revision->parents, repository, fork, error);
}

static StringList differing_names(Arena *arena, const Snapshot *left, const Snapshot *right)
{
    StringList names = {0};
    size_t next = 0; // the first entry of `right` that the walk has not passed
    vec_each (entry, &left->entries) {
        const SnapshotEntry *others = right->entries.items;
        while (next < right->entries.count && strcmp(others[next].name, entry->name) < 0) {
            vec_push(arena, &names, others[next++].name);
        }
        bool is_in_both =
            next < right->entries.count && string_equal(others[next].name, entry->name);
        if (!is_in_both || !string_equal(others[next].id, entry->id)) {
            vec_push(arena, &names, entry->name);
        }
        next += is_in_both;
    }
    for (; next < right->entries.count; next++) {
        vec_push(arena, &names, right->entries.items[next].name);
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
