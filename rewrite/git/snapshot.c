// The index as a snapshot, and looking up and reading the files of any snapshot.
#include "rewrite/base/file.h"
#include "rewrite/git/internal.h"

#include <limits.h>
#include <stdio.h>

// libgit2 1.5 refuses a split or a sparse index. Each record is "TAG MODE ID STAGE\tNAME".
static int list_index_with_git(Repository *repository, Error *error)
{
    Text output;
    if (git_run(&output, repository, "ls-files --stage -v -z", NULL, (Text){0}, error) != 0) {
        return -1;
    }
    text_each (record, output, '\0') {
        SnapshotEntry entry = {.is_assumed = record.data[0] != 'H'};
        Text tag;
        Text mode;
        Text id;
        Text stage;
        if (!text_split(&tag, &record, ' ') || !text_split(&mode, &record, ' ') ||
            !text_split(&id, &record, ' ') || !text_split(&stage, &record, '\t')) {
            return error_set(error, "git lists the index in an unknown form");
        }
        entry.name = record.data;
        entry.id = string_copy(&repository->arena, id);
        entry.mode = (uint32_t)strtoul(mode.data, NULL, 8);
        vec_push(&repository->arena, &repository->index.entries, entry);
    }
    return 0;
}

int snapshot_read_index(Repository *repository, Error *error)
{
    Arena *arena = &repository->arena;
    const char *named = getenv("GIT_INDEX_FILE");
    const char *path = named && named[0] != '\0' ? path_join(arena, repository->root, named)
                                                 : path_join(arena, repository->folder, "index");
    git_index *index = NULL;
    repository->index = (Snapshot){repository};
    if (!repository->handle || git_index_open(&index, path) != 0) {
        return list_index_with_git(repository, error);
    }

    // `git add -N` promises a file, and commits nothing.
    vec_reserve(arena, &repository->index.entries, git_index_entrycount(index));
    for (size_t position = 0; position < git_index_entrycount(index); position++) {
        const git_index_entry *entry = git_index_get_byindex(index, position);
        bool is_assumed = (entry->flags & GIT_INDEX_ENTRY_VALID) ||
                          (entry->flags_extended & GIT_INDEX_ENTRY_SKIP_WORKTREE);
        if (!(entry->flags_extended & GIT_INDEX_ENTRY_INTENT_TO_ADD)) {
            vec_push(arena, &repository->index.entries,
                     (SnapshotEntry){string_clone(arena, entry->path),
                                     git_id_string(arena, &entry->id), entry->mode, is_assumed});
        }
    }
    git_index_free(index);
    return 0;
}

// The first entry that does not sort before `name`, or NULL.
static const SnapshotEntry *entry_from(const Snapshot *snapshot, const char *name)
{
    size_t index = vec_partition_point(entry, &snapshot->entries, strcmp(entry->name, name) < 0);
    return index < snapshot->entries.count ? &snapshot->entries.items[index] : NULL;
}

const SnapshotEntry *snapshot_find(const Snapshot *snapshot, const char *name)
{
    const SnapshotEntry *entry = entry_from(snapshot, name);
    return entry && string_equal(entry->name, name) ? entry : NULL;
}

bool snapshot_has(const Snapshot *snapshot, const char *name)
{
    const SnapshotEntry *entry = snapshot_find(snapshot, name);
    return entry && S_ISREG(entry->mode);
}

bool snapshot_has_folder(const Snapshot *snapshot, const char *name)
{
    char folder[PATH_MAX + 1];
    snprintf(folder, sizeof(folder), "%s/", name);
    const SnapshotEntry *entry = entry_from(snapshot, folder);
    return entry && string_starts_with(entry->name, folder);
}

const char *snapshot_file_id(const Snapshot *snapshot, const char *name)
{
    const SnapshotEntry *entry = snapshot_find(snapshot, name);
    return entry ? entry->id : NULL;
}

StringList snapshot_names(Arena *arena, const Snapshot *snapshot)
{
    StringList names = {0};
    vec_each (entry, &snapshot->entries) {
        // A file in conflict is in the index up to three times.
        if (S_ISREG(entry->mode) &&
            (names.count == 0 || !string_equal(vec_last(&names), entry->name))) {
            vec_push(arena, &names, entry->name);
        }
    }
    return names;
}

bool repository_reads_blob(Repository *repository, const char *name)
{
    const char *filter = NULL;
    return repository->handle &&
           git_attr_get(&filter, repository->handle, 0, name, "filter") == 0 &&
           git_attr_value(filter) != GIT_ATTR_VALUE_STRING;
}

// Reads a blob with libgit2; or else from the disk, if it is the same there; or else with git,
// which alone runs filters, and fetches in a partial clone.
static int read_entry(Text *bytes, Arena *arena, Repository *repository, const SnapshotEntry *entry,
                      Error *error)
{
    git_oid id;
    git_blob *blob = NULL;
    if (repository_reads_blob(repository, entry->name) && git_oid_fromstr(&id, entry->id) == 0 &&
        git_blob_lookup(&blob, repository->handle, &id) == 0) {
        *bytes = (Text){git_blob_rawcontent(blob), git_blob_rawsize(blob)};
    } else if (repository_is_clean(repository, entry)) {
        return file_read(bytes, arena, path_join(arena, repository->root, entry->name),
                         LIMIT_FILE_SIZE, error);
    } else {
        const char *words = string_format(arena, "cat-file --filters %s --path", entry->id);
        if (git_run(bytes, repository, words, entry->name, (Text){0}, error) != 0) {
            return -1;
        }
    }

    bool fits = bytes->length <= LIMIT_FILE_SIZE;
    bytes->data = fits ? string_copy(arena, *bytes) : NULL;
    git_blob_free(blob);
    return fits ? 0 : error_set(error, "larger than the limit of %d MiB", LIMIT_FILE_SIZE >> 20);
}

int snapshot_read(Text *bytes, Arena *arena, const Snapshot *snapshot, const char *name,
                  Error *error)
{
    Repository *repository = snapshot->repository;
    const SnapshotEntry *entry = snapshot_find(snapshot, name);
    pthread_mutex_lock(&repository->lock);
    int result =
        entry ? read_entry(bytes, arena, repository, entry, error) : error_set(error, "not in git");
    pthread_mutex_unlock(&repository->lock);
    return result == 0 ? 0 : error_set(error, "%s/%s: %s", repository->root, name, error->message);
}

// A file that is not in the snapshot is missing from it, if it stands among tracked ones and is not
// ignored: someone has forgotten to add it, or it came later.
static Presence find_in_overlay(void *context, const char *path)
{
    const Snapshot *snapshot = context;
    Repository *repository = snapshot->repository;
    const char *name = path_within(repository->root, path);
    const SnapshotEntry *entry = name ? snapshot_find(snapshot, name) : NULL;
    if (!name || entry) {
        return entry && S_ISREG(entry->mode) ? PRESENCE_REPLACED : PRESENCE_ON_DISK;
    }
    if (!file_exists(path)) {
        return PRESENCE_ABSENT;
    }

    pthread_mutex_lock(&repository->lock);
    bool is_among_tracked =
        !strchr(name, '/') || snapshot_has_folder(snapshot, path_folder(&repository->arena, name));
    bool is_missing = snapshot_find(&repository->index, name) ||
                      (is_among_tracked && !repository_ignores(repository, name));
    pthread_mutex_unlock(&repository->lock);
    return is_missing ? PRESENCE_ABSENT : PRESENCE_ON_DISK;
}

static int read_in_overlay(Text *bytes, void *context, Arena *arena, const char *path, Error *error)
{
    const Snapshot *snapshot = context;
    return snapshot_read(bytes, arena, snapshot, path_within(snapshot->repository->root, path),
                         error);
}

Overlay snapshot_overlay(const Snapshot *snapshot)
{
    return (Overlay){(void *)snapshot, find_in_overlay, read_in_overlay};
}
