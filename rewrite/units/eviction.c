#include "rewrite/units/eviction.h"

#include "rewrite/base/file.h"
#include "rewrite/base/path.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

typedef struct {
    const char *folder;
    uint64_t size;
    struct timespec used;
} Candidate;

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

// Removes old records, but none that a running job could be about to read.
static void remove_records(Arena *arena, const char *cache, time_t before)
{
    static const char *const SECTIONS[] = {"requests", "manifests", "verdicts", "work"};
    enum { GRACE_SECONDS = 3600 };

    time_t latest = time(NULL) - GRACE_SECONDS;
    for (size_t index = 0; index < COUNT_OF(SECTIONS); index++) {
        const char *section = path_join(arena, cache, SECTIONS[index]);
        StringList names = file_list_folder(arena, section);
        vec_each (name, &names) {
            struct stat status;
            const char *path = path_join(arena, section, *name);
            if (lstat(path, &status) == 0 && status.st_mtime < before && status.st_mtime < latest) {
                file_remove_tree(arena, path);
            }
        }
    }
}

void evict_units(Arena *arena, const char *cache, uint64_t limit)
{
    const char *section = path_join(arena, cache, UNITS_SECTION);
    StringList keys = file_list_folder(arena, section);
    VEC(Candidate) candidates = {0};
    uint64_t total = 0;
    vec_each (key, &keys) {
        vec_push(arena, &candidates, measure(arena, path_join(arena, section, *key)));
        total += vec_last(&candidates).size;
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
        remove_records(arena, cache, newest_evicted);
    }
}
