#include "launcher/pch/sets.h"

#include "rewrite/base/map.h"

enum {
    MOST_SETS = 32,
    STARTING_COST = 150000, // of the compiler, and of writing another file
    LEAST_SAVING = 60000,   // that is worth a source's taking another set
};

typedef VEC(const HeaderUsage *) UsageSums;

// Headers with the same readers are in the same candidates, and count as one.
static UsageSums merge_by_readers(Arena *arena, const HeaderUsageList *headers)
{
    UsageSums merged = {0};
    Map by_readers = {0};
    vec_each (header, headers) {
        HeaderUsage *sum =
            map_value(&by_readers, arena, KEY_OF(header->readers), sizeof(HeaderUsage));
        if (sum->readers == 0) {
            vec_push(arena, &merged, sum);
        }
        *sum = (HeaderUsage){header->readers, sum->cost + header->cost,
                             sum->configures || header->configures};
    }
    return merged;
}

static HeaderSetList list_candidates(Arena *arena, const HeaderUsageList *headers, BuildSize build)
{
    UsageSums merged = merge_by_readers(arena, headers);
    HeaderSetList candidates = {0};
    vec_each (seed, &merged) {
        uint64_t size = 0;
        bool configures = false;
        vec_each (header, &merged) {
            bool is_member = set_has_header((*seed)->readers, *header);
            size += is_member ? (*header)->cost : 0;
            configures |= is_member && (*header)->configures;
        }
        uint64_t saving =
            size - (size / build.family->loading_divisor) + (configures ? build.base : 0);
        vec_push(arena, &candidates, (HeaderSet){(*seed)->readers, saving, size});
    }
    return candidates;
}

size_t sources_in_build(BuildSize build, SourceSet sources)
{
    size_t count = (size_t)__builtin_popcountll(sources);
    return count > 0 ? 1 + ((count - 1) * build.total / build.sampled) : 0;
}

// `saved` is what each source has from the sets so far.
static int64_t gain_of(const HeaderSet *candidate, const uint64_t *saved, BuildSize build)
{
    uint64_t sum = 0;
    SourceSet users = 0;
    for (size_t source = 0; source < build.sampled; source++) {
        if (sources_have(candidate->readers, source) &&
            candidate->saving >= saved[source] + LEAST_SAVING) {
            sum += candidate->saving - saved[source];
            users |= UINT64_C(1) << source;
        }
    }
    if (users == 0) {
        return 0;
    }

    uint64_t average = sum / (uint64_t)__builtin_popcountll(users);
    uint64_t building = (build.family->fewest_sharers - 1) * (candidate->cost + build.base);
    return (int64_t)(average * sources_in_build(build, users)) -
           (int64_t)(building + STARTING_COST);
}

static int compare_savings(const void *left, const void *right)
{
    return ORDER_OF(((const HeaderSet *)right)->saving, ((const HeaderSet *)left)->saving);
}

HeaderSetList choose_sets(Arena *arena, const HeaderUsageList *headers, BuildSize build)
{
    HeaderSetList candidates = list_candidates(arena, headers, build);
    uint64_t saved[LARGEST_SAMPLE] = {0};
    HeaderSetList sets = {0};
    while (sets.count < MOST_SETS) {
        const HeaderSet *best = NULL;
        int64_t most = 0;
        vec_each (candidate, &candidates) {
            int64_t gain = gain_of(candidate, saved, build);
            best = gain > most ? candidate : best;
            most = MAX(gain, most);
        }
        if (!best) {
            break;
        }
        vec_push(arena, &sets, *best);
        for (size_t source = 0; source < build.sampled; source++) {
            saved[source] =
                MAX(saved[source], sources_have(best->readers, source) ? best->saving : 0);
        }
    }
    vec_sort(&sets, compare_savings);
    return sets;
}
