// A command that was compiled before needs no preprocessing, as long as every path that was looked
// at then is as it was. Its manifest is its strategy, and then the state of those paths.
#include "launcher/pch/plan.h"
#include "launcher/strategy.h"
#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/compile/recipe.h"

// The command's outputs do not count, so build folders share it.
static const char *manifest_path(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    StringList words = {0};
    bool is_relative = false;
    vec_each (option, &compilation->line.options) {
        bool names_path = option->kind == OPTION_INPUT ||
                          (option->kind >= OPTION_QUOTE_FOLDER && option->kind <= OPTION_SYSROOT);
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
    Buffer key = {.arena = arena};
    buffer_format(&key, "%s %d %d %d %d", settings->cache, settings->units, settings->fallback,
                  compilation->prelude.is_precompiled, command_has(&compilation->line, "-MMD"));
    key_add_command(&key, compilation, &words);
    return cache_path(arena, compilation->store.folder, CACHE_MANIFESTS, buffer_text(&key));
}

static bool take_units(Strategy *strategy, Compilation *compilation, Text *record)
{
    for (uint64_t left = field_take_number(record); left > 0; left--) {
        Provision provision = {field_take(record)};
        provision.unit = store_find(&compilation->store, field_take(record));
        if (!provision.unit) {
            return false;
        }
        vec_push(compilation->arena, &strategy->units, provision);
    }
    const char *pch = field_take_optional(record);
    strategy->pch = pch ? store_find(&compilation->store, pch) : NULL;
    return !pch ||
           (strategy->pch && recipe_messages(compilation->arena, strategy->pch).length == 0);
}

// Parts it into the strategy and the stamps.
static bool load(Text *strategy, Text *stamps, const Compilation *compilation)
{
    Text record;
    if (!cache_load(&record, compilation->arena, manifest_path(compilation))) {
        return false;
    }
    size_t length = field_take_number(&record);
    *strategy = text_slice(record, 0, length);
    *stamps = text_slice(record, length, record.length);
    return true;
}

bool manifest_is_fresh(const Compilation *compilation)
{
    Text strategy;
    Text stamps;
    return load(&strategy, &stamps, compilation) && inputs_hold(&stamps, compilation->arena);
}

// The remapping reads its files before their stamps are looked at, so it never has a later text.
bool manifest_recall(Strategy *strategy, Job *job)
{
    Compilation *compilation = &job->compilation;
    Arena *arena = compilation->arena;
    Text record;
    Text stamps;
    if (!load(&record, &stamps, compilation)) {
        return false;
    }
    *strategy = (Strategy){.tally = tally_take_fields(&record)};
    strategy->fallback_reason = field_take_optional(&record);
    strategy->plan = field_take_optional(&record);
    strategy->prerequisites = field_take_list(&record, arena);
    strategy->imports.has_std = field_take_number(&record);
    strategy->imports.has_compat = field_take_number(&record);
    strategy->imports.has_other = field_take_number(&record);
    strategy->is_open = field_take_number(&record);
    return !strategy->is_open && remapping_take_fields(&strategy->remapping, &record, arena) &&
           inputs_hold(&stamps, arena) &&
           (!strategy->plan || string_equal(strategy->plan, pch_plan_for(job)->digest)) &&
           take_units(strategy, compilation, &record);
}

static Text write_strategy(Arena *arena, const Strategy *strategy)
{
    Buffer record = {.arena = arena};
    tally_add_fields(&record, &strategy->tally);
    field_add(&record, strategy->fallback_reason);
    field_add(&record, strategy->plan);
    field_add_list(&record, &strategy->prerequisites);
    field_add_number(&record, strategy->imports.has_std);
    field_add_number(&record, strategy->imports.has_compat);
    field_add_number(&record, strategy->imports.has_other);
    field_add_number(&record, strategy->is_open);
    remapping_add_fields(&record, &strategy->remapping);
    field_add_number(&record, strategy->units.count);
    vec_each (provision, &strategy->units) {
        field_add(&record, provision->name);
        field_add(&record, provision->unit->key);
    }
    field_add(&record, strategy->pch ? strategy->pch->key : NULL);
    return buffer_text(&record);
}

void manifest_remember(Strategy strategy, Job *job)
{
    const Compilation *compilation = &job->compilation;
    const Source *source = &compilation->source;
    if (compilation->is_dated || compilation->reader.setup->doubt ||
        (source->textual && source->textual->faults.count > 0)) {
        return;
    }
    if (source->textual) {
        vec_append(compilation->arena, &job->watched, &source->textual->files);
        vec_append(compilation->arena, &job->watched, &source->written->files);
    }

    Arena scratch = {0};
    strategy.imports = compilation->named_imports;
    Text fields = write_strategy(&scratch, &strategy);
    Buffer record = {.arena = &scratch};
    field_add_number(&record, fields.length);
    buffer_add(&record, fields);
    if (inputs_add(&record, compilation, &compilation->reader,
                   job->is_forecast ? &job->watched : NULL)) {
        cache_store(&scratch, manifest_path(compilation), buffer_text(&record));
    }
    arena_free(&scratch);
}
