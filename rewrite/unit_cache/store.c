// A record has the unit's digest and stamp, each base's key and digest, and a watch of its inputs.
#include "rewrite/unit_cache/store.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/base/watch.h"
#include "rewrite/unit_cache/eviction.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/statvfs.h>

enum {
    MOST_HELD = 512, // descriptors
    LARGE_UNIT_SIZE = 1 << 28,
};

static const char *path_in(const Store *store, const char *key, const char *name)
{
    return string_format(store->arena, "%s/%s/%s",
                         cache_section(store->arena, store->folder, CACHE_UNITS), key, name);
}

// Locks a unit against eviction. With no descriptor to spare, it is used unprotected.
static void hold(Store *store, const char *path)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0 && descriptor < MOST_HELD && flock(descriptor, LOCK_SH) == 0) {
        vec_push(store->arena, &store->held, descriptor);
    } else if (descriptor >= 0) {
        close(descriptor);
    }
}

// Takes the rest of the record, and gathers the inputs of the unit and of its bases.
static bool ingredients_hold(StringList *inputs, Store *store, Watch *watch, Text record)
{
    for (uint64_t left = field_take_number(&record); left > 0; left--) {
        const StoredUnit *base = store_find(store, field_take(&record));
        if (!base || !string_equal(field_take(&record), base->digest)) {
            return false;
        }
        vec_append(store->arena, inputs, &base->inputs);
    }

    watch_read(watch, &record);
    vec_append_each(store->arena, inputs, file, &watch->files, file->path);
    strings_sort_unique(inputs);
    return watch_holds(watch);
}

const StoredUnit *store_find(Store *store, const char *key)
{
    Arena *arena = store->arena;
    StoredUnit *unit = map_get(&store->found, text_of(key));
    Text record;
    if (unit || !cache_load(&record, arena, path_in(store, key, RECORD_NAME))) {
        return unit;
    }

    // The stamp saves reading the file. It differs in a cache that was copied, as CI services do.
    StoredUnit found = {key, path_in(store, key, UNIT_NAME), field_take(&record)};
    WatchedFile file = {found.path, field_take(&record), found.digest};
    Watch watch = {arena, .digest = cache_digest_file};
    hold(store, found.path);
    if (!watch_file_holds(&watch, &file) ||
        !ingredients_hold(&found.inputs, store, &watch, record)) {
        return NULL;
    }

    utimensat(AT_FDCWD, path_in(store, key, RECORD_NAME), NULL, 0);
    vec_push(arena, &store->used, found.path);
    unit = arena_copy(arena, &found, sizeof(found));
    map_put(&store->found, arena, text_of(key), unit);
    return unit;
}

static int lock_folder(Arena *arena, const char *folder)
{
    // Eviction may remove the folder while this waits for it.
    for (;;) {
        int lock = file_make_folders(arena, folder) == 0
                       ? open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC)
                       : -1;
        if (lock < 0 && errno == ENOTDIR && unlink(folder) == 0) {
            continue;
        }
        if (lock < 0) {
            return -1;
        }

        struct stat locked;
        struct stat named;
        flock(lock, LOCK_EX);
        if (fstat(lock, &locked) == 0 && stat(folder, &named) == 0 &&
            locked.st_ino == named.st_ino) {
            return lock;
        }
        close(lock);
    }
}

int store_claim(Claim *claim, Store *store, const char *key, Error *error)
{
    Arena *arena = store->arena;
    const char *folder = path_folder(arena, path_in(store, key, UNIT_NAME));
    cache_make_section(arena, path_folder(arena, folder));
    *claim = (Claim){key, folder, string_format(arena, "%s/partial-%d", folder, gettid()),
                     lock_folder(arena, folder)};
    if (claim->lock >= 0 && access(folder, W_OK) != 0) {
        close(claim->lock);
        claim->lock = -1;
    }
    if (claim->lock < 0) {
        return error_from_errno(error, folder, "write");
    }

    vec_push(arena, &store->used, folder);
    vec_each_of (name, file_list_folder(arena, folder)) {
        if (string_starts_with(*name, "partial-") || string_starts_with(*name, RECORD_NAME ".")) {
            unlink(path_join(arena, folder, *name));
        }
    }
    return 0;
}

const StoredUnit *store_publish(Store *store, const Claim *claim, Ingredients ingredients,
                                Error *error)
{
    Arena *arena = store->arena;
    const char *path = path_in(store, claim->key, UNIT_NAME);
    const char *digest = cache_digest_file(arena, claim->partial);
    if (!digest || rename(claim->partial, path) != 0) {
        (void)error_from_errno(error, path, "write");
        return NULL;
    }

    Buffer record = {.arena = arena};
    field_add(&record, digest);
    field_add(&record, cache_stamp(arena, path));
    field_add_number(&record, ingredients.bases.count);
    vec_each (base, &ingredients.bases) {
        field_add(&record, (*base)->key);
        field_add(&record, (*base)->digest);
    }

    // With no time of starting, the watch trusts no stamp, and inputs are known by their content.
    Watch watch = {arena, .digest = cache_digest_file};
    watch_add_found(&watch, &ingredients.inputs);
    watch_write(&record, &watch);
    cache_store(arena, path_in(store, claim->key, RECORD_NAME), buffer_text(&record));
    store->has_grown = true;

    const StoredUnit *unit = store_find(store, claim->key);
    if (!unit) {
        error_write(error, "%s: cannot be recorded in the cache", path);
    }
    return unit;
}

void store_release(const Claim *claim)
{
    unlink(claim->partial);
    flock(claim->lock, LOCK_UN);
    close(claim->lock);
}

bool store_is_disturbed(const Store *store)
{
    struct statvfs disk;
    return statvfs(store->folder, &disk) != 0 ||
           (disk.f_blocks > 0 && (uint64_t)disk.f_bavail * disk.f_frsize < LARGE_UNIT_SIZE) ||
           vec_any(path, &store->used, access(*path, F_OK) != 0);
}

void store_close(Store *store, uint64_t limit)
{
    vec_each (descriptor, &store->held) {
        flock(*descriptor, LOCK_UN);
        close(*descriptor);
    }
    if (store->has_grown) {
        evict_units(store->arena, store->folder, limit);
    }
}
