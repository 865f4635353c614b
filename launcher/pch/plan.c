// Keeps a build's plan in the cache, for as long as the files of its sample keep their directives.
// A record has the plan, the paths that were absent, and those that were found.
#include "launcher/pch/plan.h"

#include "launcher/bounded.h"
#include "launcher/pch/usage.h"
#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"
#include "rewrite/base/watch.h"

typedef struct {
    Job *job;
    const char *path;  // of the record
    const char *build; // a folder in which the build generates files, or NULL
    double configured; // when the database was written
    Overlay overlay;
    Watch watch; // an empty one, to start from
} Planner;

// What the build generates must not change the plan midway, so it is hidden.
static Presence hide_generated(void *context, const char *path)
{
    const Planner *planner = context;
    return planner->build && path_within(planner->build, path) &&
                   file_time(path) > planner->configured
               ? PRESENCE_ABSENT
               : PRESENCE_ON_DISK;
}

static Text write_plan(Arena *arena, const PchPlan *plan)
{
    Buffer record = {.arena = arena};
    field_add_list(&record, &plan->standard_headers);
    field_add_number(&record, plan->instantiates_strings);
    field_add_list(&record, &plan->accepted);
    field_add_list(&record, &plan->targets);
    field_add(&record, plan->advice);
    field_add_number(&record, plan->sets.count);
    vec_each (set, &plan->sets) {
        field_add_list(&record, &set->targets);
        field_add(&record, set->first_reader);
        field_add_list(&record, &set->paths);
        field_add_list(&record, &set->names);
        field_add_number(&record, set->configuring);
    }
    return buffer_text(&record);
}

static void take_plan(PchPlan *plan, Text *record, Arena *arena)
{
    Text whole = *record;
    *plan = (PchPlan){field_take_list(record, arena)};
    plan->instantiates_strings = field_take_number(record);
    plan->accepted = field_take_list(record, arena);
    plan->targets = field_take_list(record, arena);
    plan->advice = field_take_optional(record);
    for (uint64_t sets = field_take_number(record); sets > 0; sets--) {
        PlannedSet set = {.targets = field_take_list(record, arena)};
        set.first_reader = field_take(record);
        set.paths = field_take_list(record, arena);
        set.names = field_take_list(record, arena);
        set.configuring = field_take_number(record);
        vec_push(arena, &plan->sets, set);
    }
    plan->has_any = plan->standard_headers.count + plan->accepted.count + plan->sets.count > 0;
    plan->digest = cache_digest(arena, text_slice(whole, 0, whole.length - record->length));
}

// All that the plan takes from a file.
static const char *digest_directives(Arena *arena, const char *path)
{
    Arena scratch = {0};
    Text text = {0};
    Error ignored;
    bool is_read = file_read(&text, &scratch, path, LIMIT_FILE_SIZE, &ignored) == 0;
    Buffer lines = {.arena = &scratch};
    field_add_number(&lines, is_read ? size_class(text.length) + 1 : 0);
    bool continues = false;
    for (Text line; is_read && text_split(&line, &text, '\n');) {
        line = text_trim(line);
        continues |= text_starts_with(line, "#") || text_starts_with(line, "import");
        buffer_add(&lines, continues ? line : text_of(""));
        continues &= text_ends_with(line, "\\");
    }
    const char *digest = cache_digest(arena, buffer_text(&lines));
    arena_free(&scratch);
    return digest;
}

static void make_and_store(void *context)
{
    bound_this_process();
    Planner *planner = context;
    Compilation *compilation = &planner->job->compilation;
    Arena *arena = compilation->arena;
    Reader reader = reader_open_with(compilation, (EngineSettings){.overlay = &planner->overlay,
                                                                   .lists_every_include = true,
                                                                   .depth = READ_DIRECTIVES});
    PchPlan plan = plan_make(planner->job, &reader);
    Buffer record = {.arena = arena};
    buffer_add(&record, write_plan(arena, &plan));
    Watch watch = planner->watch;
    watch_add_absent(&watch, &reader.worker->absent_paths);
    watch_write(&record, &watch);
    strings_sort_unique(&reader.worker->found_paths);
    vec_each (path, &reader.worker->found_paths) {
        field_add(&record, *path);
        field_add(&record, watch_stamp(&watch, *path));
        field_add(&record, digest_directives(arena, *path));
    }
    cache_store(arena, planner->path, buffer_text(&record));
}

// A file with a new stamp is read, and if the plan holds, the record gets that stamp.
static bool recall(PchPlan *plan, const Planner *planner)
{
    Arena *arena = planner->job->compilation.arena;
    Text whole;
    if (!cache_load(&whole, arena, planner->path)) {
        return false;
    }
    Text rest = whole;
    Watch watch = planner->watch;
    take_plan(plan, &rest, arena);
    if (!watch_take(&watch, &rest)) {
        return false;
    }

    Buffer renewed = {.arena = arena};
    buffer_add(&renewed, text_slice(whole, 0, whole.length - rest.length));
    while (rest.length > 0) {
        const char *path = field_take(&rest);
        const char *stamp = field_take(&rest);
        const char *digest = field_take(&rest);
        if (!string_equal(stamp, cache_stamp(arena, path))) {
            stamp = watch_stamp(&watch, path);
            if (!string_equal(digest, digest_directives(arena, path))) {
                return false;
            }
        }
        field_add(&renewed, path);
        field_add(&renewed, stamp);
        field_add(&renewed, digest);
    }
    if (!text_equal(buffer_text(&renewed), whole)) {
        cache_store(arena, planner->path, buffer_text(&renewed));
    }
    return true;
}

static void find_plan(PchPlan *plan, Planner *planner)
{
    Arena *arena = planner->job->compilation.arena;
    if (recall(plan, planner)) {
        return;
    }
    int lock = cache_lock(arena, planner->path);
    if (!recall(plan, planner)) {
        // Were there too little memory, every job of the build would try again.
        if (!process_call(make_and_store, planner, sizeof(*planner))) {
            cache_store(arena, planner->path, text_of(""));
        }
        Text record = text_of("");
        take_plan(plan, cache_load(&record, arena, planner->path) ? &record : &(Text){"", 0},
                  arena);
    }
    cache_unlock(arena, planner->path, lock);
}

const PchPlan *pch_plan_for(Job *job)
{
    const Compilation *compilation = &job->compilation;
    const Peers *peers = &job->session->peers;
    Arena *arena = compilation->arena;
    if (job->session->plan) {
        return job->session->plan;
    }
    PchPlan *plan = arena_copy(arena, &(PchPlan){.digest = "none"}, sizeof(PchPlan));
    job->session->plan = plan;
    if (compilation->settings->is_cache_temporary ||
        (peers->count > 0 && peers->count < compilation->family->fewest_sharers)) {
        return plan;
    }

    Buffer key = {.arena = arena};
    field_add(&key, compilation->root);
    sample_add_key(&key, job);
    buffer_add(&key, job->session->configuration);
    Planner planner = {
        job, cache_path(arena, compilation->store.folder, CACHE_PLANS, buffer_text(&key))};
    planner.overlay = (Overlay){&planner, hide_generated};
    planner.watch = (Watch){arena, compilation->started, &planner.overlay};
    const char *build = peers->count > 0 ? path_folder(arena, peers->database) : NULL;
    if (build && !path_within(build, compilation->root)) {
        planner.build = build;
        planner.configured = file_time(peers->database);
    }
    find_plan(plan, &planner);
    return plan;
}
