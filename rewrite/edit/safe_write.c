// First every new file is written beside its original. Then each pair is exchanged, and the file
// that came out is checked: an editor that saved at any time before the exchange is noticed.
// The originals are deleted last, so any failure can be undone by exchanging again.
#include "rewrite/edit/edit.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/file.h>

static const int ENDING_SIGNALS[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

typedef struct {
    const ChangeList *changes;
    Arena arena;
    Arena scratch;
    StringList spares; // for each change so far, the temporary file beside its path
    size_t exchanged;
} Transaction;

// The name depends only on the file's, so a run clears away what a killed one left.
static const char *spare_path(Arena *arena, const char *path)
{
    return string_format(arena, "%s/.humigrate-%.16s.tmp", path_folder(arena, path),
                         cache_digest(arena, text_of(path_name(path))));
}

static int check_signals(Error *error)
{
    sigset_t pending;
    sigpending(&pending);
    return vec_any(each, ITEMS_OF(ENDING_SIGNALS), sigismember(&pending, *each) == 1)
               ? error_set(error, "interrupted")
               : 0;
}

static int fill_spare(int descriptor, const Change *change, const struct stat *status)
{
    if (change_creates(change)) {
        return file_write_all(descriptor, change->after);
    }

    // Only root may give a file away. Anyone else keeps the group where that is allowed.
    if (fchown(descriptor, status->st_uid, status->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, status->st_gid) != 0 && errno != EPERM && errno != EINVAL) {
        return -1;
    }
    return file_write_all(descriptor, change->after) == 0
               ? fchmod(descriptor, status->st_mode & 07777)
               : -1;
}

// The path was resolved when it was read. If it no longer is, a link could lead anywhere.
static int check_path(struct stat *status, Arena *arena, const Change *change, Error *error)
{
    const char *path = change_creates(change) ? path_folder(arena, change->path) : change->path;
    while (change_creates(change) && lstat(path, status) != 0 && errno == ENOENT) {
        path = path_folder(arena, path);
    }
    const char *real = path_resolve(arena, path);
    if (!real || stat(path, status) != 0 || access(path, W_OK) != 0) {
        return error_from_errno(error, change->name, "write");
    }
    if (!string_equal(real, path)) {
        return error_set(error,
                         change_creates(change) ? "%s: its folder is a symbolic link"
                                                : "%s: became a symbolic link during the run",
                         change->name);
    }
    return change_creates(change) && file_make_folders(arena, path_folder(arena, change->path)) != 0
               ? error_from_errno(error, change->name, "make its folder")
               : 0;
}

static int write_spare(Transaction *transaction, const Change *change, Error *error)
{
    struct stat status;
    if (check_path(&status, &transaction->scratch, change, error) != 0) {
        return -1;
    }

    const char *spare = spare_path(&transaction->arena, change->path);
    unlink(spare);
    int descriptor =
        open(spare, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, change_creates(change) ? 0666 : 0600);
    if (descriptor < 0) {
        return error_from_errno(error, change->name, "write in its folder");
    }
    vec_push(&transaction->arena, &transaction->spares, spare);

    bool is_written = fill_spare(descriptor, change, &status) == 0;
    if (close(descriptor) != 0 || !is_written) {
        return error_from_errno(error, change->name, "write");
    }
    return 0;
}

// Where the file system cannot exchange two files, the path still always names a whole one.
static int exchange(Arena *arena, const char *spare, const char *path)
{
    if (renameat2(AT_FDCWD, spare, AT_FDCWD, path, RENAME_EXCHANGE) == 0) {
        return 0;
    }
    if (errno != EINVAL && errno != ENOSYS && errno != ENOTSUP) {
        return -1;
    }

    Text bytes;
    struct stat status;
    if (file_read(&bytes, arena, path, LIMIT_FILE_SIZE, IGNORE_ERROR) != 0 ||
        stat(path, &status) != 0 || rename(spare, path) != 0) {
        return -1;
    }
    return file_write(spare, bytes, IGNORE_ERROR) == 0 ? chmod(spare, status.st_mode & 07777) : -1;
}

// Both renameat2 and link fail if the path has come to exist.
static int create(const char *spare, const char *path)
{
    return renameat2(AT_FDCWD, spare, AT_FDCWD, path, RENAME_NOREPLACE) == 0 ? 0
                                                                             : link(spare, path);
}

static bool holds(Arena *arena, const char *path, Text expected)
{
    Text bytes;
    return file_read(&bytes, arena, path, ANY_FILE_SIZE, IGNORE_ERROR) == 0 &&
           text_equal(bytes, expected);
}

static int replace_file(Transaction *transaction, Error *error)
{
    const Change *change = &transaction->changes->items[transaction->exchanged];
    const char *spare = transaction->spares.items[transaction->exchanged];
    arena_reset(&transaction->scratch);
    if ((change_creates(change) ? create(spare, change->path)
                                : exchange(&transaction->scratch, spare, change->path)) != 0) {
        return error_from_errno(error, change->name, change_creates(change) ? "create" : "replace");
    }

    transaction->exchanged++;
    if (!change_creates(change) && !holds(&transaction->scratch, spare, change->before)) {
        return error_set(error, "%s: changed during the run; run again", change->name);
    }
    return 0;
}

static int apply(Transaction *transaction, Error *error)
{
    vec_each (change, transaction->changes) {
        arena_reset(&transaction->scratch);
        if (write_spare(transaction, change, error) != 0 || check_signals(error) != 0) {
            return -1;
        }
    }
    while (transaction->exchanged < transaction->changes->count) {
        if (replace_file(transaction, error) != 0) {
            return -1;
        }
    }
    return 0;
}

// Puts the old files back. One that someone has saved since its exchange stays theirs.
static void undo(Transaction *transaction)
{
    for (size_t index = 0; index < transaction->exchanged; index++) {
        const Change *change = &transaction->changes->items[index];
        arena_reset(&transaction->scratch);
        if (!holds(&transaction->scratch, change->path, change->after)) {
            continue;
        }
        if (change_creates(change)) {
            unlink(change->path);
        } else {
            rename(transaction->spares.items[index], change->path);
        }
    }
}

// Runs in one tree take turns, because they use the same spare names.
static int lock_tree(const char *root)
{
    int lock = open(root, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (lock >= 0) {
        flock(lock, LOCK_EX);
    }
    return lock;
}

void changes_clear_leftovers(const StringList *names, const char *root)
{
    int lock = lock_tree(root);
    if (lock < 0) {
        return;
    }

    SCOPED_ARENA arena = {0};
    vec_each (name, names) {
        arena_reset(&arena);
        unlink(spare_path(&arena, path_join(&arena, root, *name)));
    }
    close(lock);
}

int changes_write(const ChangeList *changes, const char *root, Error *error)
{
    int lock = lock_tree(root);
    if (lock < 0) {
        return error_from_errno(error, root, "open");
    }

    sigset_t blocked;
    sigset_t before;
    sigemptyset(&blocked);
    for (size_t index = 0; index < COUNT_OF(ENDING_SIGNALS); index++) {
        sigaddset(&blocked, ENDING_SIGNALS[index]);
    }
    sigprocmask(SIG_BLOCK, &blocked, &before);

    Transaction transaction = {.changes = changes};
    int result = apply(&transaction, error);
    if (result != 0) {
        undo(&transaction);
    }
    vec_each (spare, &transaction.spares) {
        unlink(*spare);
    }

    arena_free(&transaction.arena);
    arena_free(&transaction.scratch);
    close(lock);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return result;
}
