#include "rewrite/git/repository.h"

#include "rewrite/base/path.h"
#include "rewrite/git/state.h"

#include <git2/sys/repository.h>

// Starts libgit2, with two extensions that change nothing which is read here. It does not hash
// objects again: git has checked them, and that would be slow.
static void start_libgit2(void)
{
    const char *extensions[] = {"worktreeconfig", "partialclone"};
    git_libgit2_init();
    git_libgit2_opts(GIT_OPT_SET_EXTENSIONS, extensions, COUNT_OF(extensions));
    git_libgit2_opts(GIT_OPT_ENABLE_STRICT_HASH_VERIFICATION, 0);
}

static int finish_opening(Repository *repository, Error *error)
{
    pthread_mutex_init(&repository->lock, NULL);
    repository->root = path_resolve(&repository->arena, git_repository_workdir(repository->handle));
    if (!repository->root) {
        return error_from_errno(error, git_repository_workdir(repository->handle), "open");
    }

    // Or libgit2 would read the index again for ignore rules, and might refuse it.
    git_index *empty = NULL;
    if (git_index_new(&empty) == 0) {
        git_repository_set_index(repository->handle, empty);
        git_index_free(empty);
    }
    return snapshot_read_index(repository, error);
}

int repository_open(Repository **repository, const char *folder, Error *error)
{
    *repository = NULL;
    start_libgit2();
    git_repository *handle = NULL;
    int status = git_repository_open_ext(&handle, folder, 0, NULL);
    if (status != 0 || git_repository_is_bare(handle)) {
        int result = status == 0 || status == GIT_ENOTFOUND ? 0 : git_failure(error, folder);
        git_repository_free(handle);
        git_libgit2_shutdown();
        return result;
    }

    Arena arena = {0};
    Repository *opened = arena_new(&arena, Repository);
    opened->handle = handle;
    opened->arena = arena;
    if (finish_opening(opened, error) != 0) {
        repository_close(opened);
        return -1;
    }
    *repository = opened;
    return 0;
}

void repository_close(Repository *repository)
{
    if (repository) {
        git_repository_free(repository->handle);
        git_libgit2_shutdown();
        Arena arena = repository->arena;
        arena_free(&arena);
    }
}

const char *repository_root(const Repository *repository)
{
    return repository->root;
}

bool repository_tracks(const Repository *repository, const char *name)
{
    return snapshot_find(&repository->index, name) || snapshot_has_folder(&repository->index, name);
}

bool repository_ignores(Repository *repository, const char *name)
{
    int ignored = 0;
    return git_ignore_path_is_ignored(&ignored, repository->handle, name) == 0 && ignored;
}

// A file of a submodule is in that repository's index.
static const char *unsaved_in_submodule(Repository *repository, const Change *change)
{
    Repository *inner = NULL;
    Error ignored;
    const char *reason = "it is not tracked";
    if (repository_open(&inner, path_folder(&repository->arena, change->path), &ignored) == 0 &&
        inner && !string_equal(inner->root, repository->root)) {
        Change within = *change;
        within.name = path_within(inner->root, change->path);
        if (within.name) {
            reason = repository_unsaved(inner, &within);
        }
    }
    repository_close(inner);
    return reason;
}

// Line endings, encodings and other filters make a saved file differ from its blob. Git knows them
// all.
static bool is_same_after_filters(Repository *repository, const char *name)
{
    Error ignored;
    if (!repository->has_unstaged_list) {
        repository->has_unstaged_list =
            git_list(&repository->unstaged, repository, "diff --name-only -z", &ignored) == 0;
    }
    return repository->has_unstaged_list && !strings_contain(&repository->unstaged, name);
}

const char *repository_unsaved(Repository *repository, const Change *change)
{
    const SnapshotEntry *entry = snapshot_find(&repository->index, change->name);
    if (!entry) {
        return unsaved_in_submodule(repository, change);
    }

    git_oid id;
    bool is_same =
        git_odb_hash(&id, change->before.data, change->before.length, GIT_OBJECT_BLOB) == 0 &&
        git_oid_equal(&id, &entry->id);
    return is_same || (!entry->is_assumed && is_same_after_filters(repository, change->name))
               ? NULL
               : "it has unstaged changes";
}
