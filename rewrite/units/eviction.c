#include "rewrite/units/eviction.h"

#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/units/recipe.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

// The sections of small records. The cache's folder may hold other things than humigrate's.
#define UNIT_RECORDS "requests manifests verdicts prefixes refusals censuses tallies"
#define OTHER_RECORDS "compilers notices"

enum { GRACE_SECONDS = 3600 }; // in which a running job could still need its work folder

typedef struct {
    const char *folder;
    uint64_t size;
    struct timespec used;
} Candidate;

typedef VEC(Candidate) CandidateList;

static int compare_use(const void *left_item, const void *right_item)
{
    struct timespec left = ((const Candidate *)left_item)->used;
    struct timespec right = ((const Candidate *)right_item)->used;
    if (left.tv_sec != right.tv_sec) {
        return ORDER_OF(left.tv_sec, right.tv_sec);
    }
    return ORDER_OF(left.tv_nsec, right.tv_nsec);
}

static Candidate measure(Arena *arena, const char *folder)
{
    Candidate candidate = {folder};
    struct stat status;
    if (stat(path_join(arena, folder, UNIT_NAME), &status) == 0) {
        candidate.size = (uint64_t)status.st_size;
    }
    if (stat(path_join(arena, folder, RECORD_NAME), &status) == 0) {
        candidate.used = status.st_mtim;
    }
    return candidate;
}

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

static CandidateList list_units(Arena *arena, const char *cache)
{
    const char *section = path_join(arena, cache, UNITS_SECTION);
    StringList keys = file_list_folder(arena, section);
    CandidateList candidates = {0};
    vec_each (key, &keys) {
        if (!string_equal(*key, CACHE_TAG_NAME)) {
            vec_push(arena, &candidates, measure(arena, path_join(arena, section, *key)));
        }
    }
    return candidates;
}

// Removes what is older than `before` from some sections, whose names are separated by spaces.
static void remove_records(Arena *arena, const char *cache, const char *sections, time_t before)
{
    StringList list = {0};
    strings_add_words(&list, arena, sections);
    vec_each (section, &list) {
        const char *folder = path_join(arena, cache, *section);
        StringList names = file_list_folder(arena, folder);
        vec_each (name, &names) {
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
    CandidateList candidates = list_units(arena, cache);
    uint64_t total = 0;
    vec_each (candidate, &candidates) {
        total += candidate->size;
    }
    vec_sort(&candidates, compare_use);

    time_t newest_evicted = 0;
    vec_each (candidate, &candidates) {
        if (total > limit && evict(arena, candidate->folder)) {
            total -= candidate->size;
            newest_evicted = candidate->used.tv_sec;
        }
    }
    if (newest_evicted > 0) {
        remove_records(arena, cache, UNIT_RECORDS " work",
                       MIN(newest_evicted, time(NULL) - GRACE_SECONDS));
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
    CandidateList candidates = list_units(arena, cache);
    vec_each (candidate, &candidates) {
        evict(arena, candidate->folder);
    }
    remove_records(arena, cache, UNIT_RECORDS " " OTHER_RECORDS, time(NULL) + GRACE_SECONDS);
    remove_records(arena, cache, "work", time(NULL) - GRACE_SECONDS);
    remove_if_only_tagged(arena, path_join(arena, cache, UNITS_SECTION));
    remove_if_only_tagged(arena, path_join(arena, cache, "work"));
}

Holdings count_holdings(Arena *arena, const char *cache)
{
    Holdings holdings = {0};
    CandidateList candidates = list_units(arena, cache);
    vec_each (candidate, &candidates) {
        bool is_prefix = file_is_regular(path_join(arena, candidate->folder, PREFIX_NAME));
        Holding *holding = is_prefix ? &holdings.prefixes : &holdings.units;
        holding->count += candidate->size > 0;
        holding->bytes += candidate->size;
    }
    return holdings;
}
