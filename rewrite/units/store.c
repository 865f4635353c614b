// A record is the unit's digest and stamp on a line each, and then the key and digest of each base.
#include "rewrite/units/store.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"
#include "rewrite/units/eviction.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_HELD = 512 }; // descriptors

static const char *path_in(const Store *store, const char *key, const char *name)
{
    return string_format(store->arena, "%s/" UNITS_SECTION "/%s/%s", store->folder, key, name);
}

// NULL when the file cannot be read.
static const char *digest_of(Arena *arena, const char *path)
{
    Arena scratch = {0};
    Text bytes;
    Error ignored;
    const char *digest = file_read(&bytes, &scratch, path, ANY_FILE_SIZE, &ignored) == 0
                             ? cache_digest(arena, bytes)
                             : NULL;
    arena_free(&scratch);
    return digest;
}

// Locks a unit against eviction. With no descriptor to spare, it is used unprotected.
static void hold(Store *store, const char *path)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0 && (descriptor >= MOST_HELD || flock(descriptor, LOCK_SH) != 0)) {
        close(descriptor);
    } else if (descriptor >= 0) {
        vec_push(store->arena, &store->held, descriptor);
    }
}

static bool has_bases(Store *store, Text lines)
{
    Text line;
    Text key;
    while (text_split(&line, &lines, '\n') && text_split(&key, &line, ' ')) {
        const StoredUnit *base = store_find(store, string_copy(store->arena, key));
        if (!base || !text_is(line, base->digest)) {
            return false;
        }
    }
    return true;
}

const StoredUnit *store_find(Store *store, const char *key)
{
    Arena *arena = store->arena;
    StoredUnit *unit = map_get(&store->found, text_of(key));
    Text record;
    Text digest;
    Text stamp;
    if (unit || !cache_load(&record, arena, path_in(store, key, RECORD_NAME)) ||
        !text_split(&digest, &record, '\n') || !text_split(&stamp, &record, '\n')) {
        return unit;
    }

    // The stamp saves reading the file. It differs in a cache that was copied, as CI services do.
    const char *path = path_in(store, key, UNIT_NAME);
    hold(store, path);
    const char *actual = text_is(stamp, cache_stamp(arena, path)) ? string_copy(arena, digest)
                                                                  : digest_of(arena, path);
    if (!actual || !text_is(digest, actual) || !has_bases(store, record)) {
        return NULL;
    }

    utimensat(AT_FDCWD, path_in(store, key, RECORD_NAME), NULL, 0);
    unit = arena_new(arena, StoredUnit);
    *unit = (StoredUnit){key, path, actual};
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
    *claim = (Claim){key, folder, string_format(arena, "%s/partial-%d", folder, gettid()),
                     lock_folder(arena, folder)};
    if (claim->lock < 0) {
        return error_from_errno(error, folder, "write");
    }

    StringList names = file_list_folder(arena, folder);
    vec_each (name, &names) {
        if (string_starts_with(*name, "partial-") || string_starts_with(*name, RECORD_NAME ".")) {
            unlink(path_join(arena, folder, *name));
        }
    }
    return 0;
}

const StoredUnit *store_publish(Store *store, const Claim *claim, const StoredUnitList *bases,
                                Error *error)
{
    Arena *arena = store->arena;
    const char *path = path_in(store, claim->key, UNIT_NAME);
    const char *digest = digest_of(arena, claim->partial);
    if (!digest || rename(claim->partial, path) != 0) {
        error_write_errno(error, path, "write");
        return NULL;
    }

    Buffer record = {.arena = arena};
    buffer_format(&record, "%s\n%s\n", digest, cache_stamp(arena, path));
    vec_each (base, bases) {
        buffer_format(&record, "%s %s\n", (*base)->key, (*base)->digest);
    }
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
