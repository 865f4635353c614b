#include "rewrite/git/repository.h"

#include "rewrite/base/path.h"
#include "rewrite/git/state.h"

#include <string.h>

int git_failure(Error *error, const char *subject)
{
    const git_error *last = git_error_last();
    return error_set(error, "%s: %s", subject, last ? last->message : "libgit2 failed");
}

static int read_index(Repository *repository, Error *error)
{
    git_index *index = NULL;
    if (git_repository_index(&index, repository->handle) != 0) {
        return git_failure(error, repository->root);
    }

    for (size_t position = 0; position < git_index_entrycount(index); position++) {
        const git_index_entry *entry = git_index_get_byindex(index, position);
        vec_push(&repository->arena, &repository->index,
                 (IndexEntry){string_copy(&repository->arena, text_of(entry->path)), entry->id,
                              entry->mode});
    }
    git_index_free(index);
    vec_sort(&repository->index, string_compare);
    return 0;
}

int repository_open(Repository **repository, const char *folder, Error *error)
{
    *repository = NULL;
    git_libgit2_init();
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
    opened->root = path_resolve(&arena, git_repository_workdir(handle));
    opened->arena = arena;
    if (!opened->root ? error_from_errno(error, folder, "open") : read_index(opened, error)) {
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

// The first entry that does not sort before `name`, or NULL.
static const IndexEntry *index_from(const Repository *repository, const char *name)
{
    size_t low = 0;
    size_t high = repository->index.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (strcmp(repository->index.items[middle].name, name) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < repository->index.count ? &repository->index.items[low] : NULL;
}

const IndexEntry *index_find(const Repository *repository, const char *name)
{
    const IndexEntry *entry = index_from(repository, name);
    return entry && string_equal(entry->name, name) ? entry : NULL;
}

bool repository_tracks(const Repository *repository, const char *name)
{
    if (index_find(repository, name)) {
        return true;
    }

    Arena arena = {0};
    const char *folder = string_format(&arena, "%s/", name);
    const IndexEntry *entry = index_from(repository, folder);
    bool tracks = entry && string_starts_with(entry->name, folder);
    arena_free(&arena);
    return tracks;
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
        reason = within.name ? repository_unsaved(inner, &within) : reason;
    }
    repository_close(inner);
    return reason;
}

const char *repository_unsaved(Repository *repository, const Change *change)
{
    const IndexEntry *entry = index_find(repository, change->name);
    if (!entry) {
        return unsaved_in_submodule(repository, change);
    }

    // The second try applies line-ending filters.
    git_oid id;
    bool saved =
        (git_odb_hash(&id, change->before.data, change->before.length, GIT_OBJECT_BLOB) == 0 &&
         git_oid_equal(&id, &entry->id)) ||
        (git_repository_hashfile(&id, repository->handle, change->name, GIT_OBJECT_BLOB, NULL) ==
             0 &&
         git_oid_equal(&id, &entry->id));
    return saved ? NULL : "it has unstaged changes";
}
