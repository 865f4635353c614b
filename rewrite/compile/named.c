// Named modules for a command that is not given them: std, std.compat, and in a check the
// project's. As with a header unit, the key has only the macros that the library reads, and a
// request remembers the key, so that no source has to read the whole library.
#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/compile/recipe.h"

static bool supplies(const Compilation *compilation, const Option *option, const char *module)
{
    Arena *arena = compilation->arena;
    Text word = text_of(option->words[0]);
    const char *file = string_format(arena, "%s.pcm", module);
    if (text_take_prefix(&word, "-fprebuilt-module-path=")) {
        return file_is_regular(
            path_join(arena, path_join(arena, compilation->command->directory, word.data), file));
    }
    return text_is(word, "--compile-std-module") ||
           (text_take_prefix(&word, "-fmodule-file=") &&
            (text_starts_with(word, string_format(arena, "%s=", module)) ||
             string_equal(path_name(word.data), file)));
}

// Where the command has modules on and names no mapper, GCC looks in gcm.cache.
static bool is_in_default_place(const Compilation *compilation, const char *module)
{
    return compilation->family->has_mapper && !compilation->has_adopted_mapper &&
           vec_any(option, &compilation->line.options, option_enables_modules(option)) &&
           file_is_regular(string_format(compilation->arena, "%s/gcm.cache/%s.gcm",
                                         compilation->command->directory, module));
}

static bool is_supplied(const Compilation *compilation, const char *module)
{
    return has_foreign_mapper(compilation) || is_in_default_place(compilation, module) ||
           vec_any(known, &compilation->modules, string_equal(known->name, module)) ||
           vec_any(option, &compilation->line.options,
                   option->word_count > 0 && supplies(compilation, option, module));
}

static const char *request_path(Compilation *compilation, const char *module)
{
    StringList words = unit_options(compilation, QUIET);
    add_macro_options(&words, compilation, NULL);
    vec_append(compilation->arena, &words, &compilation->module_options);
    vec_push(compilation->arena, &words, module);
    const ModuleSource *own =
        vec_find(each, &compilation->own_modules, string_equal(each->name, module));
    if (own) {
        vec_push(compilation->arena, &words, own->source);
        vec_each (option, &compilation->line.options) {
            if (option_is_for_search(option)) {
                option_add_words(&words, compilation->arena, option);
            }
        }
    }
    Buffer key = {.arena = compilation->arena};
    key_add_command(&key, compilation, &words);
    return cache_path(compilation->arena, compilation->store.folder, CACHE_REQUESTS,
                      buffer_text(&key));
}

static const StoredUnit *recall(Compilation *compilation, const char *module)
{
    Text known;
    bool holds = cache_load(&known, compilation->arena, request_path(compilation, module)) &&
                 inputs_hold(&known, compilation->arena);
    return holds ? store_find(&compilation->store, known.data) : NULL;
}

// Returns as provide_units.
static int build(const StoredUnit **unit, Compilation *compilation, const char *module,
                 const char *source)
{
    Arena *arena = compilation->arena;
    Reader reader = reader_open(compilation, READ_EVERYTHING);
    const Translation *read =
        translate(reader.worker, search_source(reader.worker, source),
                  setup_without_prelude(reader.worker, reader.setup), MODE_WRITTEN);
    Recipe recipe = {
        .name = module, .arguments = unit_options(compilation, QUIET), .files = read->files};
    add_search_options(&recipe.arguments, compilation, read);
    add_macro_options(&recipe.arguments, compilation, read);
    vec_append(arena, &recipe.arguments, &compilation->module_options);
    recipe.key = key_of_build(compilation, read, &recipe.arguments, module);
    vec_each (base, &compilation->modules) {
        if (base->unit->key) {
            vec_push(arena, &recipe.imports, *base);
        }
    }
    strings_add_words(&recipe.arguments, arena,
                      is_std_module(text_of(module)) ? compilation->family->module_options
                                                     : compilation->family->interface_options);
    vec_push(arena, &recipe.arguments, source);

    int status = recipe_find_or_build(unit, compilation, &recipe);
    Buffer record = {.arena = arena};
    if (status == 0 && inputs_add(&record, compilation, &reader, NULL)) {
        buffer_add_string(&record, recipe.key);
        cache_store(arena, request_path(compilation, module), buffer_text(&record));
    }
    engine_free(reader.engine);
    *compilation->digests = (Map){0};
    return status;
}

// With no `source`, it is only taken from the cache.
static int provide(Compilation *compilation, const char *module, const char *source)
{
    if (is_supplied(compilation, module)) {
        return 0;
    }
    const StoredUnit *unit = recall(compilation, module);
    int status = unit || !source ? 0 : build(&unit, compilation, module, source);
    if (status != 0 || !unit) {
        return status;
    }
    vec_push(compilation->arena, &compilation->modules, (Provision){module, unit});
    if (compilation->family->has_mapper) {
        strings_add_words(&compilation->module_options, compilation->arena,
                          compilation->family->import_options);
    } else {
        strings_format(&compilation->module_options, compilation->arena, "-fmodule-file=%s=%s",
                       module, unit->path);
    }
    return 0;
}

int provide_std(Compilation *compilation, NamedImports imports)
{
    // GCC reads no named module until it compiles.
    if (is_supplied(compilation, "std") ||
        (compilation->family->has_mapper && command_find(&compilation->line, OPTION_PREPROCESS))) {
        return 0;
    }
    const StdModules *modules = imports.has_std || imports.has_compat
                                    ? toolchain_std_modules(compilation->toolchain)
                                    : &(StdModules){0};

    // The modules behind another are needed too. The launcher has built those that it has served.
    int status = modules->std || imports.has_other ? provide(compilation, "std", modules->std) : 0;
    if (status == 0 && (imports.has_compat || imports.has_other)) {
        status = provide(compilation, "std.compat", imports.has_compat ? modules->compat : NULL);
    }
    return status;
}

int provide_own_modules(Compilation *compilation, const Translation *translation)
{
    vec_each (module, &compilation->own_modules) {
        bool is_imported = vec_any(site, &translation->sites,
                                   text_is(action_imported_module(site->action), module->name));
        int status = is_imported ? provide(compilation, module->name, module->source) : 0;
        if (status != 0) {
            return status;
        }
    }
    return 0;
}

void named_imports_gather(NamedImports *imports, const Translation *translation)
{
    vec_each (site, &translation->sites) {
        if (action_imports_module(site->action)) {
            named_imports_add(imports, action_imports_std(site->action)
                                           ? symbol_text(site->action->module)
                                           : text_of(""));
        }
    }
}

void named_imports_add(NamedImports *imports, Text module)
{
    imports->has_std |= text_is(module, "std");
    imports->has_compat |= text_is(module, "std.compat");
    imports->has_other |= !is_std_module(module);
}
