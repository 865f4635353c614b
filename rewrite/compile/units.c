// True header units, each built alone.
//
// A unit's key has only the command-line macros that it reads, and to know those all its text must
// be preprocessed. That is done once: a request, which has every macro, remembers its key.
#include "rewrite/base/cache.h"
#include "rewrite/compile/recipe.h"

void add_unit_arguments(StringList *arguments, const Compilation *compilation,
                        const ProvisionList *units)
{
    Arena *arena = compilation->arena;
    strings_add_words(arguments, arena, compilation->family->import_options);
    for (size_t index = 0; !compilation->family->has_mapper && index < units->count; index++) {
        strings_format(arguments, arena, "-fmodule-file=%s", units->items[index].unit->path);
    }
}

static const Reader *full_reader(Compilation *compilation)
{
    if (compilation->reader.engine->settings.depth == READ_EVERYTHING) {
        return &compilation->reader;
    }
    if (!compilation->full.engine) {
        compilation->full = reader_open(compilation, READ_EVERYTHING);
    }
    return &compilation->full;
}

static const Translation *read_header(const Reader *reader, const char *path)
{
    return translate(reader->worker, search_source(reader->worker, path), reader->setup,
                     MODE_WRITTEN);
}

// What a key has besides the files and the words: the units below, and the way that files are read.
static const char *describe_imports(const Compilation *compilation, const Recipe *recipe)
{
    Buffer text = {.arena = compilation->arena};
    buffer_format(&text, "%d", compilation->overlay != NULL);
    vec_each (import, &recipe->imports) {
        buffer_format(&text, " %s", import->unit->key);
    }
    return buffer_string(&text);
}

// The key that stands for every way of spelling the same unit's command.
static const char *request_path(Compilation *compilation, const Recipe *recipe,
                                const Translation *written)
{
    Arena *arena = compilation->arena;
    StringList words = {0};
    vec_append(arena, &words, &recipe->arguments);
    add_macro_options(&words, compilation, NULL);
    vec_push(arena, &words, spelling_of(&compilation->source, written->main_file));
    const char *key =
        key_of_build(compilation, written, &words, describe_imports(compilation, recipe));
    return cache_path(arena, compilation->store.folder, CACHE_REQUESTS, text_of(key));
}

static void add_build_arguments(Recipe *recipe, const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    add_unit_arguments(&recipe->arguments, compilation, &recipe->imports);
    vec_append(arena, &recipe->arguments, &compilation->overlay_flags);
    strings_add_words(&recipe->arguments, arena, compilation->family->unit_options);
    vec_push(arena, &recipe->arguments, recipe->name);
}

// A header may import the library's modules too, itself or through another.
static int add_std_options(StringList *arguments, Compilation *compilation,
                           const Translation *written)
{
    NamedImports imports = {0};
    named_imports_gather(&imports, written);
    bool is_behind = vec_any(unit, &written->imported, (*unit)->translation.has_module_lines);
    int status = compilation->module_options.count == 0 ? provide_std(compilation, imports) : 0;
    if (imports.has_std || imports.has_compat || is_behind) {
        vec_append(compilation->arena, arguments, &compilation->module_options);
    }
    return status;
}

// A check meets a header that does not build once for each importer, so it remembers what the
// compiler said.
static int build_unit(const StoredUnit **unit, Compilation *compilation, const Recipe *recipe)
{
    Arena *arena = compilation->arena;
    ProcessResult *run = &compilation->result->process;
    const char *refusal = cache_path(arena, compilation->overlay ? compilation->store.folder : NULL,
                                     CACHE_VERDICTS, text_of(recipe->key));
    Text said;
    if (cache_load(&said, arena, refusal)) {
        *run = (ProcessResult){1, .errors = said};
        return 1;
    }

    int status = recipe_find_or_build(unit, compilation, recipe);
    if (status > 0 && run->status < SIGNAL_STATUS && !text_contains(run->errors, "fatal error")) {
        cache_store(arena, refusal, run->errors);
    }
    return status;
}

static int provide_anew(const StoredUnit **unit, Compilation *compilation, const char *path)
{
    Arena *arena = compilation->arena;
    const Translation *written = read_header(&compilation->reader, path);
    Recipe recipe = {.name = path,
                     .arguments =
                         unit_options(compilation, loudness_of(compilation, written->main_file)),
                     .files = written->files};
    int status = provide_units(&recipe.imports, compilation, written);
    add_prelude_options(&recipe.arguments, compilation);
    if (status == 0 && written->has_module_lines) {
        status = add_std_options(&recipe.arguments, compilation, written);
    }
    if (status != 0) {
        return status;
    }

    // The compiler looks for the headers behind other units too.
    add_search_options(&recipe.arguments, compilation,
                       written->has_header_imports ? NULL : written);
    const char *request = request_path(compilation, &recipe, written);
    Text known;
    *unit = cache_load(&known, arena, request) ? store_find(&compilation->store, known.data) : NULL;
    if (*unit) {
        return 0;
    }

    const Translation *read = read_header(full_reader(compilation), path);
    const char *date = date_of(compilation, read);
    compilation->is_dated |= date != NULL;
    add_macro_options(&recipe.arguments, compilation, read->has_header_imports ? NULL : read);
    add_file_name_options(&recipe.arguments, compilation, read);
    recipe.key = key_of_build(
        compilation, written, &recipe.arguments,
        string_format(arena, "%s %s", describe_imports(compilation, &recipe), date ? date : ""));

    add_build_arguments(&recipe, compilation);
    status = build_unit(unit, compilation, &recipe);
    if (status > 0) {
        compilation->result->failed_header = path;
    } else if (status == 0 && !date) {
        cache_store(arena, request, text_of(recipe.key));
    }
    return status;
}

static int provide(const StoredUnit **unit, Compilation *compilation, const char *path)
{
    *unit = map_get(&compilation->built, text_of(path));
    int status = *unit ? 0 : provide_anew(unit, compilation, path);
    if (status == 0) {
        map_put(&compilation->built, compilation->arena, text_of(path), (void *)*unit);
    }
    return status;
}

int add_unit_messages(Buffer *messages, Compilation *compilation, const char *header)
{
    const StoredUnit *unit = NULL;
    int status = provide(&unit, compilation, header);
    if (status == 0) {
        buffer_add(messages, recipe_messages(compilation->arena, unit));
    }
    return status;
}

static int add_provision(ProvisionList *units, Compilation *compilation, const Unit *wanted)
{
    Provision provision = {wanted->file->path};
    if (vec_any(known, units, string_equal(known->name, provision.name))) {
        return 0;
    }

    int status = provide(&provision.unit, compilation, provision.name);
    if (status == 0) {
        vec_push(compilation->arena, units, provision);
    }
    return status;
}

int provide_units(ProvisionList *units, Compilation *compilation, const Translation *written)
{
    bool wants_all = compilation->family->has_mapper;
    UnitList wanted = wants_all ? written->imported : (UnitList){0};
    for (size_t index = 0; !wants_all && index < written->sites.count; index++) {
        if (written->sites.items[index].unit) {
            vec_push(compilation->arena, &wanted, written->sites.items[index].unit);
        }
    }

    int status = 0;
    for (size_t index = 0; index < wanted.count && status == 0; index++) {
        status = add_provision(units, compilation, wanted.items[index]);
    }
    return status;
}
