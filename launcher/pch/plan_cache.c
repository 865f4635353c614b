// Keeps a build's plan in the cache, for as long as the files of its sample keep their directives.
// A record has a watch of those files, and then the plan.
#include "launcher/bounded.h"
#include "launcher/pch/plan.h"
#include "launcher/pch/usage.h"
#include "rewrite/base/file.h"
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
    *plan = (PchPlan){.digest = cache_digest(arena, *record)};
    plan->standard_headers = field_take_list(record, arena);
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
}

// The digest of all that the plan takes from a file.
static const char *digest_directives(Arena *arena, const char *path)
{
    SCOPED_ARENA scratch = {0};
    Text text = {0};
    bool is_read = file_read(&text, &scratch, path, LIMIT_FILE_SIZE, IGNORE_ERROR) == 0;
    Buffer lines = {.arena = &scratch};
    field_add_number(&lines, is_read ? size_class(text.length) + 1 : 0);
    bool continues = false;
    for (Text line; is_read && text_split(&line, &text, '\n');) {
        line = text_trim(line);
        continues |= text_starts_with(line, "#") || text_starts_with(line, "import");
        buffer_add(&lines, continues ? line : text_of(""));
        continues &= text_ends_with(line, "\\");
    }
    return cache_digest(arena, buffer_text(&lines));
}

static void make_and_store(void *context)
{
    const Planner *planner = context;
    EngineSettings settings = {
        .overlay = &planner->overlay, .lists_every_include = true, .depth = READ_DIRECTIVES};
    Worker *worker = compilation_new_worker(&planner->job->compilation, settings);
    PchPlan plan = plan_make(planner->job, worker);
    Watch watch = planner->watch;
    watch_add_absent(&watch, &worker->absent_paths);
    watch_add_found(&watch, &worker->found_paths);
    watch_store(&watch, planner->path, write_plan(watch.arena, &plan));
}

static bool recall(Text *plan, const Planner *planner)
{
    Watch watch = planner->watch;
    bool holds = watch_load(plan, &watch, planner->path);
    if (holds && watch.has_new_stamps) {
        watch_store(&watch, planner->path, *plan);
    }
    return holds;
}

static Text recall_or_make(Planner *planner)
{
    Arena *arena = planner->watch.arena;
    Text plan;
    if (recall(&plan, planner)) {
        return plan;
    }
    int lock = cache_lock(arena, planner->path);
    if (!recall(&plan, planner)) {
        // If memory is too little, an empty plan keeps every job of the build from trying again.
        if (!bounded_call(make_and_store, planner)) {
            cache_store(arena, planner->path, text_of(""));
        }
        plan = cache_load(&plan, arena, planner->path) ? plan : text_of("");
        watch_read(&(Watch){arena}, &plan);
    }
    cache_unlock(arena, planner->path, lock);
    return plan;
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

    Buffer key = sample_key(job);
    field_add(&key, compilation->root);
    buffer_add(&key, job_configuration(job));
    Planner planner = {job, compilation_cache_path(compilation, CACHE_PLANS, buffer_text(&key))};
    planner.overlay = (Overlay){&planner, hide_generated};
    planner.watch = (Watch){arena, compilation->started, &planner.overlay, digest_directives};
    const char *build = peers->count > 0 ? path_folder(arena, peers->database) : NULL;
    if (build && !path_within(build, compilation->root)) {
        planner.build = build;
        planner.configured = file_time(peers->database);
    }
    Text record = recall_or_make(&planner);
    take_plan(plan, &record, arena);
    return plan;
}
