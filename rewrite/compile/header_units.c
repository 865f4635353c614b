// A unit's key has only the command-line macros that it reads, and to know those all its text must
// be preprocessed. That is done once: a request, which has every macro, remembers the key.
#include "rewrite/compile/header_units.h"

#include "rewrite/base/path.h"
#include "rewrite/compile/options.h"
#include "rewrite/compile/recipe.h"

static bool reads_system_header(const Translation *alone)
{
    PassageList own = {alone->steps.items + alone->forced_steps,
                       alone->steps.count - alone->forced_steps};
    return vec_any(step, &own, !(*step)->file->in_tree);
}

static bool includes_imported_once_file(const Site *site)
{
    const File *header = site->unit ? NULL : site_header(site);
    return header && !header->outline.guard && site->target == NO_INCLUSION && header->in_tree;
}

const char *why_no_units(const Compilation *compilation)
{
    const Translation *written = compilation->source.written;
    bool copes = toolchain_builds_library_units(compilation->toolchain);
    if (!copes && !compilation->family->may_crash) {
        return "is too old for header units";
    }
    if (written->has_forced_imports) {
        return "can build no unit behind a forced include that has imports";
    }
    if (compilation->mapper == MAPPER_FOREIGN) {
        return "has a module mapper already, and can have only one";
    }
    if (!copes && vec_any(unit, &written->imported, reads_system_header(&(*unit)->translation))) {
        return "crashes on header units that use the standard library";
    }
    return compilation->family->rereads_once_files &&
                   vec_any(site, &written->sites, includes_imported_once_file(site))
               ? "pastes a #pragma once file again after importing it"
               : NULL;
}

// Clang imports no header that a module map calls textual.
static bool is_for_layering(const Option *option)
{
    return option_starts_with(option, "-fno-cxx-modules -fmodule-name -fmodule-map-file "
                                      "-fmodules-decluse -fmodules-strict-decluse");
}

bool command_has_layering(const CommandLine *line)
{
    return vec_any(option, &line->options, is_for_layering(option)) &&
           !vec_any(option, &line->options, option_enables_modules(option));
}

void add_unit_arguments(StringList *arguments, const Compilation *compilation,
                        const ModuleFileList *units)
{
    Arena *arena = compilation->arena;
    if (command_has_layering(&compilation->line)) {
        CommandLine line = command_parse(arena, arguments);
        *arguments = (StringList){0};
        vec_push(arena, arguments, line.compiler);
        command_add_options(arguments, arena, option, &line, !is_for_layering(option));
    }

    strings_add_words(arguments, arena, compilation->family->import_options);
    for (size_t index = 0; !compilation->family->has_mapper && index < units->count; index++) {
        strings_format(arguments, arena, "-fmodule-file=%s", units->items[index].path);
    }
}

// Preprocesses all the text of a header, although the source's worker may read only directives.
static const Translation *read_in_full(Compilation *compilation, const char *path)
{
    Worker *worker = compilation->worker;
    if (worker->engine->settings.depth != READ_EVERYTHING && !compilation->full_worker) {
        compilation->full_worker =
            compilation_new_worker(compilation, (EngineSettings){.depth = READ_EVERYTHING});
    }
    worker = compilation->full_worker ? compilation->full_worker : worker;
    const Setup *setup = setup_for(worker, &compilation->flags);
    return translate(worker, search_source(worker, path), setup, MODE_WRITTEN);
}

static bool expands(const Translation *translation, const char *builtins)
{
    return vec_any(passage, &translation->steps, passage_expands(*passage, builtins));
}

// A unit's header is named by its resolved path, but __FILE__ must be spelled as in the source.
static void add_file_name_options(StringList *words, const Compilation *compilation,
                                  const Translation *read)
{
    Arena *arena = compilation->arena;
    const char *path = read->main_file->path;
    const File *header = file_find(compilation->worker, path);
    const char *spelling = spelling_of(&compilation->source.spellings, header);
    if (string_equal(spelling, path) || !expands(read, "__FILE__")) {
        return;
    }
    const char *folder =
        string_copy(arena, (Text){spelling, (size_t)(path_name(spelling) - spelling)});
    strings_format(words, arena, "-fmacro-prefix-map=%s/=%s", path_folder(arena, path),
                   folder[0] != '\0' ? folder : compilation->family->current_folder);
    strings_add_words(words, arena, compilation->family->name_map_options);
}

// What __DATE__ and its kin depend on; NULL if the translation has none of them.
static const char *date_of(const Compilation *compilation, const Translation *read)
{
    Arena *arena = compilation->arena;
    if (!expands(read, "__DATE__ __TIME__ __TIMESTAMP__")) {
        return NULL;
    }

    // __TIMESTAMP__ is when the file was changed, so a unit with it is not used again either.
    const char *fixed = environment_get(&compilation->line, "SOURCE_DATE_EPOCH");
    if (expands(read, "__TIMESTAMP__") || (!fixed && expands(read, "__TIME__"))) {
        return string_format(arena, "%s at %jd", fixed ? fixed : "",
                             (intmax_t)compilation->started.tv_sec);
    }
    struct tm now = {0};
    localtime_r(&compilation->started.tv_sec, &now);
    return fixed ? fixed : string_format(arena, "day %d of %d", now.tm_yday, now.tm_year);
}

// Besides its files and options, a unit depends on the units below it and on how files are read.
static const char *key_of_unit(Compilation *compilation, const Translation *written,
                               const Recipe *recipe, const char *more)
{
    Buffer text = {.arena = compilation->arena};
    buffer_format(&text, "%d", compilation->overlay != NULL);
    vec_each (import, &recipe->imports) {
        buffer_format(&text, " %s", import->unit->key);
    }
    buffer_format(&text, " %s", more ? more : "");
    return key_of_build(compilation, written, &recipe->arguments, buffer_string(&text));
}

static const char *request_path(Compilation *compilation, const Translation *written, Recipe recipe)
{
    StringList words = recipe.arguments;
    vec_copy(compilation->arena, &recipe.arguments, &words);
    add_macro_options(&recipe.arguments, compilation, NULL);
    const char *spelling = spelling_of(&compilation->source.spellings, written->main_file);
    const char *key = key_of_unit(compilation, written, &recipe, spelling);
    return compilation_cache_path(compilation, CACHE_REQUESTS, text_of(key));
}

// A header may import the library's modules too, itself or through another.
static CompileStatus add_std_options(StringList *arguments, Compilation *compilation,
                                     const Translation *written)
{
    NamedImports imports = named_imports_of(written);
    bool is_behind = vec_any(unit, &written->imported, (*unit)->translation.has_module_lines);
    CompileStatus status =
        compilation->module_options.count == 0 ? provide_std(compilation, imports) : COMPILE_OK;
    if ((imports & (IMPORTS_STD | IMPORTS_COMPAT)) || is_behind) {
        vec_append(compilation->arena, arguments, &compilation->module_options);
    }
    return status;
}

// A check meets a header that does not build once for each importer, so it remembers what the
// compiler said.
static CompileStatus build_unit(const StoredUnit **unit, Compilation *compilation, Recipe recipe)
{
    Arena *arena = compilation->arena;
    ProcessResult *run = &compilation->result->process;
    const char *cache = compilation->overlay ? compilation->store.folder : NULL;
    const char *refusal = cache_path(arena, cache, CACHE_VERDICTS, text_of(recipe.key));
    Text said;
    if (cache_load(&said, arena, refusal)) {
        *run = (ProcessResult){1, .errors = said};
        return COMPILE_REFUSED;
    }

    add_unit_arguments(&recipe.arguments, compilation, &recipe.imports);
    vec_append(arena, &recipe.arguments, &compilation->overlay_flags);
    add_option(&recipe.arguments, arena, compilation->family->unit_options, recipe.name);
    CompileStatus status = recipe_find_or_build(unit, compilation, &recipe);

    // A signal, or a fatal error such as a full disk, need not come again.
    if (status == COMPILE_REFUSED && !compiler_was_killed(compilation) &&
        !text_contains(run->errors, "fatal error")) {
        cache_store(arena, refusal, run->errors);
    }
    return status;
}

static CompileStatus provide_anew(const StoredUnit **unit, Compilation *compilation,
                                  const char *path)
{
    Arena *arena = compilation->arena;
    const Translation *written = compilation_read(compilation, path, MODE_WRITTEN);
    Recipe recipe = {.name = path, .files = written->files};
    recipe.arguments = unit_command(compilation, warnings_for(compilation, written->main_file));
    add_prelude_options(&recipe.arguments, compilation);
    CompileStatus status = provide_units(&recipe.imports, compilation, written);
    if (status == COMPILE_OK && written->has_module_lines) {
        status = add_std_options(&recipe.arguments, compilation, written);
    }
    if (status != COMPILE_OK) {
        return status;
    }

    // The compiler looks for the headers behind other units too.
    add_search_options(&recipe.arguments, compilation,
                       written->has_header_imports ? NULL : written);
    const char *request = request_path(compilation, written, recipe);
    Text known;
    *unit = cache_load(&known, arena, request) ? store_find(&compilation->store, known.data) : NULL;
    if (*unit) {
        return COMPILE_OK;
    }

    const Translation *read = read_in_full(compilation, path);
    const char *date = date_of(compilation, read);
    compilation->is_dated |= date != NULL;
    add_macro_options(&recipe.arguments, compilation, read->has_header_imports ? NULL : read);
    add_file_name_options(&recipe.arguments, compilation, read);
    recipe.key = key_of_unit(compilation, written, &recipe, date);

    status = build_unit(unit, compilation, recipe);
    if (status == COMPILE_REFUSED) {
        compilation->result->failed_header = path;
    } else if (status == COMPILE_OK && !date) {
        cache_store(arena, request, text_of(recipe.key));
    }
    return status;
}

CompileStatus provide_unit(const StoredUnit **unit, Compilation *compilation, const char *path)
{
    *unit = map_get(&compilation->header_units, text_of(path));
    CompileStatus status = *unit ? COMPILE_OK : provide_anew(unit, compilation, path);
    if (status == COMPILE_OK) {
        map_put(&compilation->header_units, compilation->arena, text_of(path), (void *)*unit);
    }
    return status;
}

// GCC asks for the units behind other units too. Clang is given only those that are named.
CompileStatus provide_units(ModuleFileList *units, Compilation *compilation,
                            const Translation *written)
{
    UnitList named = {0};
    vec_each (site, &written->sites) {
        if (site->unit) {
            vec_push(compilation->arena, &named, site->unit);
        }
    }

    const UnitList *wanted = compilation->family->has_mapper ? &written->imported : &named;
    vec_each (each, wanted) {
        const char *path = (*each)->file->path;
        const StoredUnit *unit = NULL;
        CompileStatus status = provide_unit(&unit, compilation, path);
        if (status != COMPILE_OK) {
            return status;
        }
        if (!vec_any(known, units, string_equal(known->name, path))) {
            vec_push(compilation->arena, units, (ModuleFile){path, unit->path, unit});
        }
    }
    return COMPILE_OK;
}
