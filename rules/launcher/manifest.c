// A command that was compiled before needs no preprocessing, as long as every path that was looked
// at then is as it was. Its manifest is its service, and then the state of those paths.
#include "rewrite/base/cache.h"
#include "rewrite/base/fields.h"
#include "rewrite/units/batch_inputs.h"
#include "rules/launcher/service.h"

const char *manifest_path(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    StringList words = {0};
    bool is_relative = false;
    vec_each (option, &compilation->line.options) {
        bool names_path = option->kind == OPTION_INPUT ||
                          (option->kind >= OPTION_QUOTE_FOLDER && option->kind <= OPTION_SYSROOT);
        is_relative |= names_path && option->value[0] != '/';
        if (option->kind != OPTION_OUTPUT && option->kind != OPTION_DEPFILE_DETAIL &&
            !words_contain("-MD -MMD -MF", text_of(option->name))) {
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
    return !prefix ||
           (service->prefix && recipe_messages(compilation->arena, service->prefix).length == 0);
}

// Parts it into the service and the stamps.
static bool load(Text *service, Text *stamps, const Compilation *compilation)
{
    Text record;
    if (!cache_load(&record, compilation->arena, manifest_path(compilation))) {
        return false;
    }
    size_t length = field_take_number(&record);
    *service = text_slice(record, 0, length);
    *stamps = text_slice(record, length, record.length);
    return true;
}

// A list that is not there is empty.
static bool lists_hold(Text stamps, unsigned count, Arena *arena)
{
    while (count > 0 && inputs_hold(&stamps, arena)) {
        count--;
    }
    return count == 0;
}

bool manifest_is_recent(const Compilation *compilation)
{
    Text service;
    Text stamps;
    return load(&service, &stamps, compilation) &&
           lists_hold(stamps, PROJECT_INPUT_LISTS, compilation->arena);
}

// The view reads its files before their stamps are looked at, so it never has a later text.
bool manifest_recall(Service *service, Compilation *compilation)
{
    Arena *arena = compilation->arena;
    Text record;
    Text stamps;
    if (!load(&record, &stamps, compilation)) {
        return false;
    }
    *service = (Service){.tally = tally_take_fields(&record)};
    service->fallback_reason = field_take_optional(&record);
    service->census = field_take_optional(&record);
    service->prerequisites = field_take_list(&record, arena);
    service->imports.has_std = field_take_number(&record);
    service->imports.has_compat = field_take_number(&record);
    service->imports.has_other = field_take_number(&record);
    service->verdict = (Verdict)field_take_number(&record);
    return service->verdict != VERDICT_OPEN && view_take_fields(&service->view, &record, arena) &&
           lists_hold(stamps, INPUT_LISTS, arena) &&
           (!service->census || string_equal(service->census, census_digest(compilation))) &&
           take_units(service, compilation, &record);
}

bool may_be_remembered(const Compilation *compilation)
{
    return !compilation->is_dated && compilation->source.textual->faults.count == 0 &&
           !compilation->reader.setup->doubt;
}

void manifest_store(Arena *arena, const char *path, const Service *service, Text stamps)
{
    Buffer record = {.arena = arena};
    tally_add_fields(&record, &service->tally);
    field_add(&record, service->fallback_reason);
    field_add(&record, service->census);
    field_add_list(&record, &service->prerequisites);
    field_add_number(&record, service->imports.has_std);
    field_add_number(&record, service->imports.has_compat);
    field_add_number(&record, service->imports.has_other);
    field_add_number(&record, service->verdict);
    view_add_fields(&record, &service->view);
    field_add_number(&record, service->units.count);
    vec_each (provision, &service->units) {
        field_add(&record, provision->name);
        field_add(&record, provision->unit->key);
    }
    field_add(&record, service->prefix ? service->prefix->key : NULL);

    Buffer whole = {.arena = arena};
    field_add_number(&whole, record.length);
    buffer_add(&whole, buffer_text(&record));
    buffer_add(&whole, stamps);
    cache_store(arena, path, buffer_text(&whole));
}

void manifest_remember(const Service *service, Compilation *compilation)
{
    Buffer stamps = {.arena = compilation->arena};
    if (may_be_remembered(compilation) &&
        inputs_add(&stamps, compilation, &compilation->reader, NULL)) {
        Service whole = *service;
        whole.imports = compilation->named_imports;
        manifest_store(compilation->arena, manifest_path(compilation), &whole,
                       buffer_text(&stamps));
    }
}
