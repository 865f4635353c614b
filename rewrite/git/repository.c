#include "rewrite/git/repository.h"

#include "rewrite/base/path.h"
#include "rewrite/git/internal.h"

#include <git2/sys/repository.h>

typedef enum { WORK_TREE_FOUND, WORK_TREE_ABSENT, WORK_TREE_FAILED } WorkTreeSearch;

// Has git find the work tree around the root.
static WorkTreeSearch locate_with_git(Repository *repository, Error *error)
{
    const char *is_bare = git_line(repository, "rev-parse --is-bare-repository", NULL, error);
    if (!is_bare || string_equal(is_bare, "true")) {
        return is_bare ? WORK_TREE_ABSENT : WORK_TREE_FAILED;
    }
    const char *root = git_line(repository, "rev-parse --show-toplevel", NULL, error);
    repository->folder =
        root ? git_line(repository, "rev-parse --absolute-git-dir", NULL, error) : NULL;
    repository->root = root;
    return repository->folder ? WORK_TREE_FOUND : WORK_TREE_FAILED;
}

static bool lies_in_repository(const char *folder)
{
    git_buf path = {0};
    bool is_found = git_repository_discover(&path, folder, 0, NULL) == 0;
    git_buf_dispose(&path);
    return is_found;
}

static WorkTreeSearch locate_by_folder(Repository *repository, Error *error)
{
    strings_add_words(&repository->settings, &repository->arena, "GIT_DIR GIT_WORK_TREE");
    int status = git_repository_open_ext(&repository->handle, repository->root, 0, NULL);
    if (status == GIT_ENOTFOUND || status == GIT_EOWNER) {
        // libgit2 says either of another user's repository, which git opens if `safe.directory`
        // allows it.
        bool is_found = lies_in_repository(repository->root) &&
                        locate_with_git(repository, error) == WORK_TREE_FOUND;
        return is_found ? WORK_TREE_FOUND : WORK_TREE_ABSENT;
    }
    if (status != 0) {
        return locate_with_git(repository, error);
    }
    repository->root = git_repository_workdir(repository->handle);
    repository->folder = git_repository_path(repository->handle);
    return repository->root ? WORK_TREE_FOUND : WORK_TREE_ABSENT;
}

// The variables may be relative to the current folder, and git will be run in the root.
static WorkTreeSearch locate_by_variables(Repository *repository, Error *error)
{
    WorkTreeSearch search = locate_with_git(repository, error);
    if (search != WORK_TREE_FOUND) {
        return search;
    }
    strings_format(&repository->settings, &repository->arena, "GIT_DIR=%s", repository->folder);
    strings_format(&repository->settings, &repository->arena, "GIT_WORK_TREE=%s", repository->root);
    if (git_repository_open(&repository->handle, repository->folder) != 0) {
        return WORK_TREE_FOUND;
    }
    const char *assumed = git_repository_workdir(repository->handle);
    bool is_right =
        assumed && string_equal(path_normalize(&repository->arena, assumed), repository->root);
    if (!is_right && git_repository_set_workdir(repository->handle, repository->root, 0) != 0) {
        git_repository_free(repository->handle);
        repository->handle = NULL;
    }
    return WORK_TREE_FOUND;
}

static int finish_opening(Repository *repository, Error *error)
{
    const char *root = repository->root;
    repository->root = path_resolve(&repository->arena, root);
    if (!repository->root) {
        return error_from_errno(error, root, "open");
    }

    // Without an index of its own, libgit2 would read git's for ignore rules, and might refuse it.
    git_index *empty = NULL;
    if (repository->handle && git_index_new(&empty) == 0) {
        git_repository_set_index(repository->handle, empty);
        git_index_free(empty);
    }
    return snapshot_read_index(repository, error);
}

// The two extensions change nothing which is read here. Objects are not hashed again: git has
// checked them, and that would be slow.
static void start_libgit2(void)
{
    const char *extensions[] = {"worktreeconfig", "partialclone"};
    git_libgit2_init();
    git_libgit2_opts(GIT_OPT_SET_EXTENSIONS, extensions, COUNT_OF(extensions));
    git_libgit2_opts(GIT_OPT_ENABLE_STRICT_HASH_VERIFICATION, 0);
}

static int open_with(Repository **repository, const char *folder,
                     WorkTreeSearch (*locate)(Repository *, Error *), Error *error)
{
    *repository = NULL;
    start_libgit2();
    Arena arena = {0};
    Repository *opened = arena_new(&arena, Repository);
    *opened = (Repository){arena, folder};
    pthread_mutex_init(&opened->lock, NULL);

    WorkTreeSearch search = locate(opened, error);
    if (search == WORK_TREE_FOUND && finish_opening(opened, error) == 0) {
        *repository = opened;
        return 0;
    }
    repository_close(opened);
    return search == WORK_TREE_ABSENT ? 0 : error_set(error, "%s: %s", folder, error->message);
}

int repository_open(Repository **repository, const char *folder, Error *error)
{
    return open_with(repository, folder, locate_by_folder, error);
}

int repository_open_current(Repository **repository, const char *folder, Error *error)
{
    bool is_named = getenv("GIT_DIR") || getenv("GIT_WORK_TREE");
    return open_with(repository, folder, is_named ? locate_by_variables : locate_by_folder, error);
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

// Git lists a folder that is ignored as a whole with a slash, and without its files.
static bool is_listed_as_ignored(Repository *repository, const char *name)
{
    git_list_once(&repository->ignored, repository,
                  "ls-files -z --others --ignored --exclude-standard --directory");
    SCOPED_ARENA scratch = {0};
    const char *path = string_format(&scratch, "%s/", name);
    bool is_listed = strings_contain(&repository->ignored.names, name);
    for (const char *slash = path; !is_listed && (slash = strchr(slash, '/')); slash++) {
        Text folder = {path, (size_t)(slash - path) + 1};
        is_listed = strings_contain(&repository->ignored.names, string_copy(&scratch, folder));
    }
    return is_listed;
}

bool repository_ignores(Repository *repository, const char *name)
{
    if (!repository->handle) {
        return is_listed_as_ignored(repository, name);
    }
    int ignored = 0;
    return git_ignore_path_is_ignored(&ignored, repository->handle, name) == 0 && ignored;
}

// A file of a submodule is in that repository's index.
static const char *unsaved_in_submodule(Repository *repository, const Change *change)
{
    Repository *inner = NULL;
    const char *reason = "it is not tracked";
    if (repository_open(&inner, path_folder(&repository->arena, change->path), IGNORE_ERROR) == 0 &&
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
bool repository_is_clean(Repository *repository, const SnapshotEntry *entry)
{
    const SnapshotEntry *staged = snapshot_find(&repository->index, entry->name);
    return staged && !staged->is_assumed && string_equal(staged->id, entry->id) &&
           git_list_once(&repository->unstaged, repository, "diff --name-only -z") &&
           !strings_contain(&repository->unstaged.names, entry->name);
}

const char *repository_unsaved(Repository *repository, const Change *change)
{
    if (change_creates(change)) {
        return NULL;
    }
    const SnapshotEntry *entry = snapshot_find(&repository->index, change->name);
    if (!entry) {
        return unsaved_in_submodule(repository, change);
    }

    git_oid id;
    bool is_same =
        git_odb_hash(&id, change->before.data, change->before.length, GIT_OBJECT_BLOB) == 0 &&
        git_oid_streq(&id, entry->id) == 0;
    return is_same || repository_is_clean(repository, entry) ? NULL : "it has unstaged changes";
}
