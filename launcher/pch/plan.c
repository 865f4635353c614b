#include "launcher/pch/plan.h"

#include "launcher/pch/usage.h"
#include "rewrite/toolchain/standard_library.h"

enum { FEWEST_STRING_USERS = 16 }; // that repay instantiating its common members

// A header that fewer sources use costs the others more than it saves, whatever its size.
static bool is_common(BuildSize build, SourceSet readers)
{
    return sources_in_build(build, readers) >=
           MAX(build.family->fewest_sharers, build.total / build.family->loading_divisor);
}

// Some headers read others under `#pragma GCC visibility`, which changes those that they are the
// first to read. C++'s do that to C's, as with `tm`, and <cmath> does it to C++'s.
static int rank_of(const char *header)
{
    return string_equal(header, "cmath") ? 2 : library_is_importable(text_of(header));
}

static int compare_headers(const void *left, const void *right)
{
    int order = ORDER_OF(rank_of(*(const char *const *)left), rank_of(*(const char *const *)right));
    return order != 0 ? order : string_compare(left, right);
}

// Chooses the standard headers, and returns the cost of reading them.
static uint64_t plan_union(PchPlan *plan, Arena *arena, const Usage *usage, BuildSize build)
{
    vec_each (header, &usage->standard_headers) {
        if (is_common(build, header->readers)) {
            vec_push(arena, &plan->standard_headers, header->name);
            plan->instantiates_strings |=
                string_equal(header->name, "string") &&
                sources_in_build(build, header->readers) >= FEWEST_STRING_USERS;
        }
    }
    vec_sort(&plan->standard_headers, compare_headers);

    return vec_sum(file, &usage->standard_files, is_common(build, file->readers) ? file->cost : 0);
}

static bool is_member(const Usage *usage, const HeaderSet *set, const SampledInclusion *reading)
{
    return set_has_header(set->readers, &usage->headers.items[reading->header]);
}

static bool is_member_with_includes(const Usage *usage, const HeaderSet *set,
                                    const SampledSource *source, const SampledInclusion *outer)
{
    const SampledInclusion *end = source->readings.items + source->readings.count;
    for (const SampledInclusion *inner = outer; inner < end && inner->step < outer->end_step;
         inner++) {
        if (!is_member(usage, set, inner)) {
            return false;
        }
    }
    return true;
}

// Adds the outermost of the set's headers, as one of its readers has them.
static void add_roots(PlannedSet *planned, Arena *arena, const Usage *usage, const HeaderSet *set,
                      const SampledSource *source, bool configures)
{
    uint32_t end_of_root = 0;
    vec_each (reading, &source->readings) {
        bool is_root = reading->step >= end_of_root &&
                       (configures ? reading->configures : reading->can_be_moved) &&
                       is_member_with_includes(usage, set, source, reading);
        if (is_root && !vec_contains(&planned->paths, reading->file->path)) {
            vec_push(arena, &planned->paths, reading->file->path);
            vec_push(arena, &planned->names, reading->name);
        }
        end_of_root = is_root ? reading->end_step : end_of_root;
    }
}

static uint64_t hash_order(const Usage *usage, const HeaderSet *set, const SampledSource *source)
{
    uint64_t hash = 0;
    vec_each (reading, &source->readings) {
        hash = is_member(usage, set, reading) ? hash_combine(hash, reading->header) : hash;
    }
    return hash;
}

// A set's headers come in the order that most of its readers have.
static PlannedSet plan_set(Arena *arena, const Usage *usage, const HeaderSet *set)
{
    PlannedSet planned = {0};
    Map votes = {0};
    const SampledSource *typical = usage->sources.items;
    size_t most = 0;
    for (size_t index = 0; index < usage->sources.count; index++) {
        if (sources_have(set->readers, index)) {
            const SampledSource *source = &usage->sources.items[index];
            uint64_t order = hash_order(usage, set, source);
            size_t count = ++*(size_t *)map_value(&votes, arena, KEY_OF(order), sizeof(size_t));
            typical = count > most ? source : typical;
            most = MAX(most, count);
            planned.first_reader = planned.first_reader ? planned.first_reader : source->path;
            vec_push(arena, &planned.targets, source->target);
        }
    }
    add_roots(&planned, arena, usage, set, typical, true);
    planned.configuring = planned.paths.count;
    add_roots(&planned, arena, usage, set, typical, false);
    strings_sort_unique(&planned.targets);
    return planned;
}

// The cost of a header to the sources that still read it as text.
static int64_t cost_as_text(const HeaderUsage *header, const HeaderSetList *sets, BuildSize build)
{
    SourceSet left = header->readers;
    vec_each (set, sets) {
        left &= set_has_header(set->readers, header) ? ~set->readers : left;
    }
    return (int64_t)(header->cost * (uint64_t)__builtin_popcountll(left) * build.total /
                     build.sampled);
}

// A pattern for the library that it would pay best to precompile whole, if that would save a third
// of all that is still text.
static const char *find_advice(Arena *arena, const Usage *usage, const HeaderSetList *sets,
                               BuildSize build)
{
    Map gains = {0};
    int64_t all = 0;
    vec_each (header, &usage->headers) {
        int64_t *gain = map_value(&gains, arena, text_of(header->library), sizeof(int64_t));
        all += cost_as_text(header, sets, build);
        *gain += cost_as_text(header, sets, build) -
                 (int64_t)((build.family->fewest_sharers - 1) * header->cost);
    }
    const char *best = NULL;
    int64_t most = MAX(all / 3, (int64_t)build.base);
    vec_each (header, &usage->headers) {
        int64_t gain = *(int64_t *)map_get(&gains, text_of(header->library));
        if (header->library[0] != '\0' && gain > most) {
            most = gain;
            best = pattern_for(arena, header->library);
        }
    }
    return best ? string_format(arena, "/%.*s/", (int)strlen(best) - 2, best + 1) : NULL;
}

PchPlan plan_make(Job *job, Worker *worker)
{
    Arena *arena = job->compilation.arena;
    const Family *family = job->compilation.family;
    Usage usage = usage_read(job, worker);
    PchPlan plan = {0};
    if (usage.sources.count < 2 || usage.total < family->fewest_sharers) {
        return plan;
    }

    BuildSize build = {usage.sources.count, usage.total, .family = family};
    build.base = plan_union(&plan, arena, &usage, build);
    HeaderSetList sets = choose_sets(arena, &usage.headers, build);
    vec_each (set, &sets) {
        PlannedSet planned = plan_set(arena, &usage, set);
        if (planned.paths.count > 0) {
            vec_push(arena, &plan.sets, planned);
        }
    }
    vec_append_each(arena, &plan.targets, source, &usage.sources, source->target);
    strings_sort_unique(&plan.targets);
    plan.accepted = usage.accepted;
    plan.advice = find_advice(arena, &usage, &sets, build);
    return plan;
}
