// A command that was compiled before needs no preprocessing, as long as every path that was looked
// at then is as it was. Its manifest is its service, and then the state of those paths.
#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rules/launch/service.h"

// Where a command's manifest is. Its outputs do not count, so build folders share it.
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
            !string_equal(option->name, "-MF")) {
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
    buffer_format(&key, "%s %d %d %d", settings->cache, settings->units, settings->fallback,
                  compilation->prelude.is_precompiled);
    key_add_command(&key, compilation, &words);
    return cache_path(arena, compilation->store.folder, "manifests", buffer_text(&key));
}

static bool take_units(Service *service, Compilation *compilation, Text *record)
{
    for (uint64_t left = field_take_number(record); left > 0; left--) {
        Provision provision = {field_take(record)};
        provision.unit = store_find(&compilation->store, field_take(record));
        if (!provision.unit) {
            return false;
        }
        vec_push(compilation->arena, &service->units, provision);
    }
    const char *prefix = field_take_optional(record);
    service->prefix = prefix ? store_find(&compilation->store, prefix) : NULL;
    return !prefix || service->prefix;
}

// The view reads its files before their stamps are looked at, so it never has a later text.
bool manifest_recall(Service *service, Compilation *compilation)
{
    Arena *arena = compilation->arena;
    Text record;
    if (!cache_load(&record, arena, manifest_path(compilation))) {
        return false;
    }
    *service = (Service){.tally = tally_take_fields(&record)};
    service->fallback_reason = field_take_optional(&record);
    service->census = field_take_optional(&record);
    service->prerequisites = field_take_list(&record, arena);
    return view_take_fields(&service->view, &record, arena) && cache_stamps_hold(&record, arena) &&
           (!service->census || string_equal(service->census, census_for(compilation)->digest)) &&
           take_units(service, compilation, &record);
}

void manifest_remember(const Service *service, Compilation *compilation)
{
    if (compilation->is_dated || compilation->source.textual->faults.count > 0 ||
        compilation->reader.setup->doubt) {
        return;
    }

    Buffer record = {.arena = compilation->arena};
    tally_add_fields(&record, &service->tally);
    field_add(&record, service->fallback_reason);
    field_add(&record, service->census);
    field_add_list(&record, &service->prerequisites);
    view_add_fields(&record, &service->view);
    if (!watch_add(&record, compilation, &compilation->reader)) {
        return;
    }
    field_add_number(&record, service->units.count);
    vec_each (provision, &service->units) {
        field_add(&record, provision->name);
        field_add(&record, provision->unit->key);
    }
    field_add(&record, service->prefix ? service->prefix->key : NULL);
    cache_store(compilation->arena, manifest_path(compilation), buffer_text(&record));
}
