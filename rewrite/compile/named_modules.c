// As with a header unit, the key has only the macros that the module reads, and a request remembers
// the key, so that no source has to read the whole library.
#include "rewrite/compile/header_units.h"

#include "rewrite/base/file.h"
#include "rewrite/base/watch.h"
#include "rewrite/compile/options.h"
#include "rewrite/compile/recipe.h"

NamedImports named_import(Text module)
{
    if (!is_std_module(module)) {
        return IMPORTS_OTHER;
    }
    return text_is(module, "std") ? IMPORTS_STD : IMPORTS_COMPAT;
}

NamedImports named_imports_of(const Translation *translation)
{
    NamedImports imports = 0;
    vec_each (site, &translation->sites) {
        if (action_imports_module(site->action)) {
            imports |= named_import(action_imported_module(site->action));
        }
    }
    return imports;
}

static bool supplies(const Compilation *compilation, const Option *option, const char *module)
{
    Arena *arena = compilation->arena;
    Text word = text_of(option->words[0]);
    const char *file = string_format(arena, "%s.pcm", module);
    if (text_take_prefix(&word, "-fprebuilt-module-path=")) {
        return file_is_regular(path_join(arena, compilation_path(compilation, word.data), file));
    }
    return text_is(word, "--compile-std-module") ||
           (text_take_prefix(&word, "-fmodule-file=") &&
            (text_starts_with(word, string_format(arena, "%s=", module)) ||
             string_equal(path_name(word.data), file)));
}

static bool is_supplied(const Compilation *compilation, const char *module)
{
    // Where the command has modules on and names no mapper, GCC looks in gcm.cache.
    bool is_in_default_place =
        compilation->family->has_mapper && compilation->mapper == MAPPER_NONE &&
        vec_any(option, &compilation->line.options, option_enables_modules(option)) &&
        file_is_regular(string_format(compilation->arena, "%s/gcm.cache/%s.gcm",
                                      compilation->command->directory, module));
    return compilation->mapper == MAPPER_FOREIGN || is_in_default_place ||
           vec_any(known, &compilation->modules, string_equal(known->name, module)) ||
           vec_any(option, &compilation->line.options,
                   option->word_count > 0 && supplies(compilation, option, module));
}

static const char *request_path(Compilation *compilation, const char *module, const char *source)
{
    StringList words = unit_command(compilation, WITHOUT_WARNINGS);
    add_macro_options(&words, compilation, NULL);
    vec_append(compilation->arena, &words, &compilation->module_options);
    vec_push(compilation->arena, &words, module);
    if (!is_std_module(text_of(module))) {
        vec_push(compilation->arena, &words, source);
        add_search_options(&words, compilation, NULL);
        add_prelude_options(&words, compilation);
    }
    Buffer key = key_of_command(compilation, &words);
    return compilation_cache_path(compilation, CACHE_REQUESTS, buffer_text(&key));
}

// A request is checked against the disk, which a project's module may not be like under --verify.
static bool is_as_on_disk(const Compilation *compilation, const char *module)
{
    return !compilation->overlay || is_std_module(text_of(module));
}

// The record at `request` gets a watch of all that the module has looked at, and then its key.
static CompileStatus build_module(const StoredUnit **unit, Compilation *compilation,
                                  const char *module, const char *source, const char *request)
{
    Arena *arena = compilation->arena;
    Worker *worker =
        compilation_new_worker(compilation, (EngineSettings){.depth = READ_EVERYTHING});
    const Setup *whole = setup_for(worker, &compilation->flags);
    bool is_std = is_std_module(text_of(module));
    const Setup *setup =
        is_std ? setup_without_prelude(worker, whole) : setup_for_interface(worker, whole);
    const Translation *read = translate(worker, search_source(worker, source), setup, MODE_WRITTEN);
    Recipe recipe = {.name = module, .files = read->files};
    recipe.arguments = unit_command(compilation, WITHOUT_WARNINGS);
    if (!is_std && setup == whole) {
        add_prelude_options(&recipe.arguments, compilation);
    }
    add_search_options(&recipe.arguments, compilation, read);
    add_macro_options(&recipe.arguments, compilation, read);
    vec_append(arena, &recipe.arguments, &compilation->module_options);
    recipe.key = key_of_build(compilation, read, &recipe.arguments, module);
    vec_append(arena, &recipe.arguments, is_std ? &(StringList){0} : &compilation->overlay_flags);
    vec_append(arena, &recipe.imports, &compilation->modules);
    vec_keep(base, &recipe.imports, base->unit != NULL);
    add_option(&recipe.arguments, arena,
               is_std ? compilation->family->module_options
                      : compilation->family->interface_options,
               compilation_shown_path(compilation, read->main_file));
    CompileStatus status = recipe_find_or_build(unit, compilation, &recipe);

    Watch watch = {arena, compilation->started};
    watch_add_found(&watch, &worker->found_paths);
    watch_add_absent(&watch, &worker->absent_paths);
    if (status == COMPILE_OK && !watch.is_unsettled && is_as_on_disk(compilation, module)) {
        watch_store(&watch, request, text_of(recipe.key));
    }
    engine_free(worker->engine);
    *compilation->digests = (Map){0}; // it has the addresses of that engine's files
    return status;
}

CompileStatus provide_module(Compilation *compilation, const char *module, const char *source)
{
    Arena *arena = compilation->arena;
    if (is_supplied(compilation, module)) {
        return COMPILE_OK;
    }
    const char *request = request_path(compilation, module, source);
    Text record;
    bool is_known =
        is_as_on_disk(compilation, module) && watch_load(&record, &(Watch){arena}, request);
    const StoredUnit *unit = is_known ? store_find(&compilation->store, record.data) : NULL;
    CompileStatus status =
        unit || !source ? COMPILE_OK : build_module(&unit, compilation, module, source, request);
    if (status != COMPILE_OK || !unit) {
        return status;
    }

    vec_push(arena, &compilation->modules, (ModuleFile){module, unit->path, unit});
    StringList *options = &compilation->module_options;
    if (compilation->family->has_mapper) {
        strings_add_words(options, arena, compilation->family->import_options);
    } else {
        strings_format(options, arena, "-fmodule-file=%s=%s", module, unit->path);
    }
    return COMPILE_OK;
}

CompileStatus provide_std(Compilation *compilation, NamedImports imports)
{
    // GCC reads no named module until it compiles.
    if (imports == 0 || !toolchain_has_modules(compilation->toolchain) ||
        is_supplied(compilation, "std") ||
        (compilation->family->has_mapper && command_find(&compilation->line, OPTION_PREPROCESS))) {
        return COMPILE_OK;
    }
    const StdModules *sources = imports & (IMPORTS_STD | IMPORTS_COMPAT)
                                    ? toolchain_std_modules(compilation->toolchain)
                                    : &(StdModules){0};

    // The modules behind another are needed too. The launcher has built those that it has served.
    CompileStatus status = sources->std || (imports & IMPORTS_OTHER)
                               ? provide_module(compilation, "std", sources->std)
                               : COMPILE_OK;
    if (status == COMPILE_OK && (imports & (IMPORTS_COMPAT | IMPORTS_OTHER))) {
        status = provide_module(compilation, "std.compat",
                                imports & IMPORTS_COMPAT ? sources->compat : NULL);
    }
    return status;
}
