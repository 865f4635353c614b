#include "rewrite/unit_cache/eviction.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/unit_cache/store.h"

#include <fcntl.h>
#include <sys/file.h>
#include <time.h>

enum { GRACE_SECONDS = 3600 }; // for so long, a running job could still need its work folder

typedef struct {
    const char *folder;
    uint64_t size;
    double used; // when it was last found, in seconds
} UnitFolder;

typedef VEC(UnitFolder) UnitFolderList;

static int compare_use(const void *left, const void *right)
{
    return ORDER_OF(((const UnitFolder *)left)->used, ((const UnitFolder *)right)->used);
}

// A job locks the folder while it builds the unit, and the file while it uses it.
static bool evict(Arena *arena, const char *folder)
{
    const int locks[] = {open(folder, O_RDONLY | O_CLOEXEC),
                         open(path_join(arena, folder, UNIT_NAME), O_RDONLY | O_CLOEXEC)};
    bool is_idle = true;
    for (size_t index = 0; index < COUNT_OF(locks); index++) {
        is_idle = is_idle && (locks[index] < 0 || flock(locks[index], LOCK_EX | LOCK_NB) == 0);
    }
    if (is_idle) {
        unlink(path_join(arena, folder, RECORD_NAME));
        file_remove_tree(arena, folder);
    }
    for (size_t index = 0; index < COUNT_OF(locks); index++) {
        if (locks[index] >= 0) {
            close(locks[index]);
        }
    }
    return is_idle;
}

static UnitFolderList list_units(Arena *arena, const char *cache)
{
    const char *section = cache_section(arena, cache, CACHE_UNITS);
    StringList keys = file_list_folder(arena, section);
    UnitFolderList units = {0};
    vec_each (key, &keys) {
        const char *folder = path_join(arena, section, *key);
        struct stat status;
        bool is_there = stat(path_join(arena, folder, UNIT_NAME), &status) == 0;
        if (!string_equal(*key, CACHE_TAG_NAME)) {
            vec_push(arena, &units,
                     (UnitFolder){folder, is_there ? (uint64_t)status.st_size : 0,
                                  file_time(path_join(arena, folder, RECORD_NAME))});
        }
    }
    return units;
}

// Removes what is older than `before` from the sections that are retained in this way.
static void remove_records(Arena *arena, const char *cache, Retention retention, time_t before)
{
    for (CacheSection section = 0; section < CACHE_SECTION_COUNT; section++) {
        if (cache_retention(section) != retention) {
            continue;
        }
        const char *folder = cache_section(arena, cache, section);
        vec_each_of (name, file_list_folder(arena, folder)) {
            struct stat status;
            const char *path = path_join(arena, folder, *name);
            if (lstat(path, &status) == 0 && status.st_mtime < before) {
                file_remove_tree(arena, path);
            }
        }
    }
}

void evict_units(Arena *arena, const char *cache, uint64_t limit)
{
    UnitFolderList units = list_units(arena, cache);
    uint64_t total = vec_sum(unit, &units, unit->size);
    vec_sort(&units, compare_use);

    time_t newest_evicted = 0;
    vec_each (unit, &units) {
        if (total > limit && evict(arena, unit->folder)) {
            total -= unit->size;
            newest_evicted = (time_t)unit->used;
        }
    }
    if (newest_evicted > 0) {
        time_t before = MIN(newest_evicted, time(NULL) - GRACE_SECONDS);
        remove_records(arena, cache, RETAIN_BY_AGE, before);
        remove_records(arena, cache, RETAIN_FOR_JOB, before);
    }
}

static void remove_if_only_tagged(Arena *arena, const char *section)
{
    if (file_list_folder(arena, section).count == 1) {
        unlink(path_join(arena, section, CACHE_TAG_NAME));
    }
}

void evict_everything(Arena *arena, const char *cache)
{
    vec_each_of (unit, list_units(arena, cache)) {
        evict(arena, unit->folder);
    }
    remove_records(arena, cache, RETAIN_BY_AGE, time(NULL) + GRACE_SECONDS);
    remove_records(arena, cache, RETAIN_FOR_GOOD, time(NULL) + GRACE_SECONDS);
    remove_records(arena, cache, RETAIN_FOR_JOB, time(NULL) - GRACE_SECONDS);
    remove_if_only_tagged(arena, cache_section(arena, cache, CACHE_UNITS));
    remove_if_only_tagged(arena, cache_section(arena, cache, CACHE_WORK));
}

CacheContents cache_contents(Arena *arena, const char *cache)
{
    CacheContents holdings = {0};
    vec_each_of (unit, list_units(arena, cache)) {
        bool is_pch = file_is_regular(path_join(arena, unit->folder, PCH_HEADER_NAME));
        CacheUsage *holding = is_pch ? &holdings.precompiled : &holdings.units;
        holding->count += unit->size > 0;
        holding->bytes += unit->size;
    }
    return holdings;
}
