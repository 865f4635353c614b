#include "launcher/manifest.h"

#include "launcher/pch/plan.h"
#include "rewrite/base/watch.h"
#include "rewrite/compile/recipe.h"

// The command's outputs do not count, so build folders share a manifest.
static const char *manifest_path(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    StringList words = {0};
    bool is_relative = false;
    vec_each (option, &compilation->line.options) {
        bool names_path = option->kind == OPTION_INPUT || option_locates_headers(option);
        is_relative |= names_path && option->value[0] != '/';
        if (option->kind != OPTION_OUTPUT && option->kind != OPTION_DEPFILE_DETAIL &&
            !string_is_one_of(option->name, "-MD -MMD -MF")) {
            option_add_words(&words, arena, option);
        }
    }
    vec_push(arena, &words, is_relative ? compilation->command->directory : "");
    vec_each (folder, &compilation->search_order.folders) {
        strings_format(&words, arena, "%d%s", folder->chain, folder->path);
    }
    add_prelude_options(&words, compilation);

    const CompileSettings *settings = compilation->settings;
    Buffer key = key_of_command(compilation, &words);
    buffer_format(&key, "%s %d %d %d %d %d", settings->cache, settings->units, settings->fallback,
                  compilation->prelude.is_precompiled, command_has(&compilation->line, "-MMD"),
                  compilation->has_wrapper);
    return compilation_cache_path(compilation, CACHE_MANIFESTS, buffer_text(&key));
}

bool manifest_is_fresh(const Compilation *compilation)
{
    Text record;
    return watch_load(&record, &(Watch){compilation->arena}, manifest_path(compilation));
}

static bool take_units(Strategy *strategy, Store *store, Text *record)
{
    for (uint64_t left = field_take_number(record); left > 0; left--) {
        const char *name = field_take(record);
        const StoredUnit *unit = store_find(store, field_take(record));
        if (!unit) {
            return false;
        }
        vec_push(store->arena, &strategy->units, (ModuleFile){name, unit->path, unit});
    }
    const char *pch = field_take_optional(record);
    strategy->pch = pch ? store_find(store, pch) : NULL;
    return !pch || (strategy->pch && recipe_messages(store->arena, strategy->pch).length == 0);
}

// The remapping's files are read before the watch is checked, so that an edit in between is seen.
bool manifest_recall(Strategy *strategy, Job *job)
{
    Arena *arena = job->compilation.arena;
    Text record;
    if (!cache_load(&record, arena, manifest_path(&job->compilation))) {
        return false;
    }
    Watch watch = {arena};
    watch_read(&watch, &record);
    bool has_strategy = record.length > 0;
    *strategy = (Strategy){.tally = tally_take_fields(&record)};
    strategy->fallback_reason = field_take_optional(&record);
    strategy->plan = field_take_optional(&record);
    strategy->prerequisites = field_take_list(&record, arena);
    strategy->imports = (NamedImports)field_take_number(&record);
    return has_strategy && remapping_take_fields(&strategy->remapping, &record, arena) &&
           watch_holds(&watch) &&
           (!strategy->plan || string_equal(strategy->plan, pch_plan_for(job)->digest)) &&
           take_units(strategy, &job->compilation.store, &record);
}

static void add_strategy(Buffer *record, const Strategy *strategy, NamedImports imports)
{
    tally_add_fields(record, &strategy->tally);
    field_add(record, strategy->fallback_reason);
    field_add(record, strategy->plan);
    field_add_list(record, &strategy->prerequisites);
    field_add_number(record, imports);
    remapping_add_fields(record, &strategy->remapping);
    field_add_number(record, strategy->units.count);
    vec_each (file, &strategy->units) {
        field_add(record, file->name);
        field_add(record, file->unit->key);
    }
    field_add(record, strategy->pch ? strategy->pch->key : NULL);
}

// The worker of a forecast has loaded other sources' files too, and those do not count.
static StringList found_for_forecast(Arena *arena, const Job *job)
{
    const Worker *worker = job->compilation.worker;
    PointerMap own = pointer_map_new(arena, job->watched.count);
    vec_each (file, &job->watched) {
        pointer_map_add(&own, arena, *file);
    }

    StringList found = {0};
    vec_each (path, &worker->found_paths) {
        const File *file = shared_map_get(&worker->engine->files, text_of(*path));
        if (!file || !file->loaded || !string_equal(file->path, *path) ||
            pointer_map_has(&own, file)) {
            vec_push(arena, &found, *path);
        }
    }
    return found;
}

void manifest_remember(const Strategy *strategy, Job *job)
{
    const Compilation *compilation = &job->compilation;
    const Translation *textual = compilation->source.textual;
    if (compilation->is_dated || compilation->setup->doubt ||
        (textual && textual->faults.count > 0)) {
        return;
    }

    // Reading the configuration adds its path to the watch, so the manifest lapses with it.
    job_configuration(job);
    SCOPED_ARENA scratch = {0};
    Watch watch = {&scratch, compilation->started};
    StringList found =
        job->is_forecast ? found_for_forecast(&scratch, job) : compilation->worker->found_paths;
    watch_add_found(&watch, &found);
    watch_add_absent(&watch, &compilation->worker->absent_paths);

    Buffer record = {.arena = &scratch};
    if (strategy) {
        add_strategy(&record, strategy, job->named_imports);
    }
    if (!watch.is_unsettled) {
        watch_store(&watch, manifest_path(compilation), buffer_text(&record));
    }
}
