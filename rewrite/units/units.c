// Finds each unit in the cache, or builds it.
//
// A unit's key has only the command-line macros that it reads, and to know those all its text must
// be preprocessed. That is done once: a request, which has every macro, remembers its key.
#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/units/compilation.h"

static const char EMPTY_MODULE[] = "humigrate_empty";

typedef struct {
    const char *key;
    StringList arguments; // all but the output
    const char *header;   // NULL for the empty module
    ProvisionList imports;
    const char *companion_name; // a file to write beside the unit, and to name last; may be NULL
    const char *companion;
} Recipe;

void add_unit_arguments(StringList *arguments, const Compilation *compilation,
                        const ProvisionList *units)
{
    Arena *arena = compilation->arena;
    strings_add_words(arguments, arena, compilation->family->import_options);
    for (size_t index = 0; !compilation->family->has_mapper && index < units->count; index++) {
        strings_format(arguments, arena, "-fmodule-file=%s", units->items[index].unit->path);
    }
}

static int run_recipe(Compilation *compilation, Recipe *recipe, const Claim *claim)
{
    Arena *arena = compilation->arena;
    if (recipe->companion) {
        const char *path = path_join(arena, claim->folder, recipe->companion_name);
        if (file_write(path, text_of(recipe->companion), compilation->error) != 0) {
            return -1;
        }
        vec_push(arena, &recipe->arguments, path);
    }

    if (!compilation->family->has_mapper) {
        vec_push(arena, &recipe->arguments, "-o");
        vec_push(arena, &recipe->arguments, claim->partial);
        return compilation_run(compilation, &recipe->arguments, NULL);
    }
    ProvisionList known;
    vec_copy(arena, &known, &recipe->imports);
    vec_push(arena, &known, (Provision){recipe->header, &(StoredUnit){.path = claim->partial}});
    return compilation_run(compilation, &recipe->arguments, &known);
}

static const char *messages_path(Arena *arena, const char *unit_folder)
{
    return path_join(arena, unit_folder, "messages");
}

// Warnings stay beside the unit, for a check that finds it built.
static int run_and_keep_messages(Compilation *compilation, Recipe *recipe, const Claim *claim)
{
    const Text *messages = &compilation->result->process.errors;
    size_t earlier = messages->length;
    int status = run_recipe(compilation, recipe, claim);
    if (status == 0 && messages->length > earlier) {
        cache_store(compilation->arena, messages_path(compilation->arena, claim->folder),
                    text_slice(*messages, earlier, messages->length));
    }
    return status;
}

static int find_or_build(const StoredUnit **unit, Compilation *compilation, Recipe *recipe)
{
    Store *store = &compilation->store;
    Claim claim;
    *unit = store_find(store, recipe->key);
    if (*unit || store_claim(&claim, store, recipe->key, compilation->error) != 0) {
        return *unit ? 0 : -1;
    }

    *unit = store_find(store, recipe->key);
    int status = *unit ? 0 : run_and_keep_messages(compilation, recipe, &claim);
    if (!*unit && status == 0) {
        StoredUnitList bases = {0};
        vec_each (import, &recipe->imports) {
            vec_push(compilation->arena, &bases, import->unit);
        }
        *unit = store_publish(store, &claim, &bases, compilation->error);
        status = *unit ? 0 : -1;
    }
    store_release(&claim);
    return status > 0 ? 1 : status;
}

static int provide(const StoredUnit **unit, Compilation *compilation, const char *path,
                   UnitStyle style);

static void add_search_options(StringList *arguments, const Compilation *compilation)
{
    vec_each (option, &compilation->line.options) {
        if (option_is_for_search(option)) {
            option_add_words(arguments, compilation->arena, option);
        }
    }
}

// The unit starts by exporting its base. The header's own include of that is then skipped.
static int add_base(Recipe *recipe, Compilation *compilation, const File *base)
{
    Provision import = {base->path};
    int status = provide(&import.unit, compilation, base->path, UNITS_LAYERED);
    if (status == 0) {
        vec_push(compilation->arena, &recipe->imports, import);
        recipe->companion_name = "base.h";
        recipe->companion =
            string_format(compilation->arena, "export import \"%s\";\n", base->path);
    }
    return status;
}

static int build_header(const StoredUnit **unit, Compilation *compilation, Recipe *recipe,
                        UnitStyle style)
{
    Arena *arena = compilation->arena;
    const Reader *quick = &compilation->quick;
    const Translation *written = translate(
        quick->worker, search_source(quick->worker, recipe->header), quick->setup, WORLD_WRITTEN);
    int status = provide_units(&recipe->imports, compilation, written, style, &(StringList){0});
    const File *base =
        status == 0 && style == UNITS_LAYERED && !written->has_header_imports
            ? choose_base(compilation, search_source(compilation->full.worker, recipe->header))
            : NULL;
    if (base) {
        status = add_base(recipe, compilation, base);
    }
    if (status != 0) {
        return status;
    }

    add_search_options(&recipe->arguments, compilation);
    add_unit_arguments(&recipe->arguments, compilation, &recipe->imports);
    if (style == UNITS_LAYERED) {
        strings_add_words(&recipe->arguments, arena, compilation->family->layer_options);
    }
    if (compilation->family->has_overlay) {
        vec_append(arena, &recipe->arguments, &compilation->overlay_flags);
    }
    strings_add_words(&recipe->arguments, arena, compilation->family->unit_options);
    vec_push(arena, &recipe->arguments, recipe->header);
    if (base) {
        vec_push(arena, &recipe->arguments, "-include");
    }

    status = find_or_build(unit, compilation, recipe);
    if (status > 0) {
        compilation->result->failed_header = recipe->header;
    }
    return status;
}

static const char *key_with(Compilation *compilation, const Buffer *files,
                            const StringList *options, const StringList *macros)
{
    Buffer key = {.arena = compilation->arena};
    buffer_add(&key, buffer_text(files));
    key_add_command(&key, compilation, options);
    key_add_command(&key, compilation, macros);
    return cache_digest(compilation->arena, buffer_text(&key));
}

static int provide_anew(const StoredUnit **unit, Compilation *compilation, const char *path,
                        UnitStyle style)
{
    Arena *arena = compilation->arena;
    const Reader *quick = &compilation->quick;
    const Found *header = search_source(quick->worker, path);
    Recipe recipe = {.header = path, .arguments = unit_options(compilation, header->file)};
    Buffer files = {.arena = arena};
    buffer_format(&files, HUMIGRATE_VERSION " %d %d\n", style,
                  compilation->overlay.context != NULL);
    key_add_files(&files, compilation,
                  translate(quick->worker, header, quick->setup, WORLD_TEXTUAL));

    StringList macros = macro_options(compilation, NULL);
    const char *request =
        cache_path(arena, compilation->store.folder, "requests",
                   text_of(key_with(compilation, &files, &recipe.arguments, &macros)));
    Text known;
    *unit = cache_load(&known, arena, request) ? store_find(&compilation->store, known.data) : NULL;
    if (*unit) {
        return 0;
    }

    // Where the preprocessor went wrong, it may have missed a read.
    const Reader *full = compilation_full_reader(compilation);
    const Translation *read =
        translate(full->worker, search_source(full->worker, path), full->setup, WORLD_TEXTUAL);
    if (read->faults.count == 0 && !read->has_header_imports && !full->setup->doubt) {
        macros = macro_options(compilation, read);
    }
    recipe.key = key_with(compilation, &files, &recipe.arguments, &macros);
    vec_append(arena, &recipe.arguments, &macros);

    *unit = store_find(&compilation->store, recipe.key);
    int status = *unit ? 0 : build_header(unit, compilation, &recipe, style);
    if (status == 0) {
        cache_store(arena, request, text_of(recipe.key));
    }
    return status;
}

static int provide(const StoredUnit **unit, Compilation *compilation, const char *path,
                   UnitStyle style)
{
    Text key = text_of(string_format(compilation->arena, "%d%s", style, path));
    *unit = map_get(&compilation->built, key);
    int status = *unit ? 0 : provide_anew(unit, compilation, path, style);
    if (status == 0) {
        map_put(&compilation->built, compilation->arena, key, (void *)*unit);
    }
    return status;
}

int add_unit_messages(Buffer *messages, Compilation *compilation, const char *header)
{
    Arena *arena = compilation->arena;
    const StoredUnit *unit = NULL;
    int status = provide(&unit, compilation, header, UNITS_PLAIN);
    Text kept;
    if (status == 0 &&
        cache_load(&kept, arena, messages_path(arena, path_folder(arena, unit->path)))) {
        buffer_add(messages, kept);
    }
    return status;
}

static int add_provision(ProvisionList *units, Compilation *compilation, const Unit *wanted,
                         UnitStyle style)
{
    Provision provision = {wanted->file->path};
    if (vec_any(known, units, string_equal(known->header, provision.header))) {
        return 0;
    }

    int status = provide(&provision.unit, compilation, provision.header, style);
    if (status == 0) {
        vec_push(compilation->arena, units, provision);
    }
    return status;
}

int provide_units(ProvisionList *units, Compilation *compilation, const Translation *written,
                  UnitStyle style, const StringList *left_out)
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
        if (!strings_contain(left_out, wanted.items[index]->file->path)) {
            status = add_provision(units, compilation, wanted.items[index], style);
        }
    }
    return status;
}

// Clang resolves an import through any module map that names the header, and does not compare that
// map with the one that the module was built from. So one empty module serves every source.
int add_empty_units(StringList *arguments, Compilation *compilation, const StringList *headers)
{
    Arena *arena = compilation->arena;
    Recipe recipe = {.arguments = unit_options(compilation, NULL),
                     .companion_name = "empty.modulemap",
                     .companion = string_format(arena, "module %s {}\n", EMPTY_MODULE)};
    recipe.key = key_with(compilation, &(Buffer){0}, &recipe.arguments, &(StringList){0});
    strings_format(&recipe.arguments, arena, "-fmodule-name=%s", EMPTY_MODULE);
    strings_add_words(&recipe.arguments, arena,
                      "-Xclang -fno-pch-timestamp -Xclang -emit-module -xc++ -c");
    const StoredUnit *unit = NULL;
    int status = find_or_build(&unit, compilation, &recipe);
    const char *folder = status == 0 ? compilation_work_folder(compilation) : NULL;
    if (!folder) {
        return status == 0 ? -1 : status;
    }

    Buffer map = {.arena = arena};
    buffer_format(&map, "module %s {\n", EMPTY_MODULE);
    vec_each (header, headers) {
        buffer_format(&map, "  header \"%s\"\n", *header);
    }
    buffer_add_string(&map, "}\n");
    const char *path = path_join(arena, folder, "covered.modulemap");
    strings_format(arguments, arena, "-fmodule-map-file=%s", path);
    strings_format(arguments, arena, "-fmodule-file=%s=%s", EMPTY_MODULE, unit->path);
    return file_write(path, buffer_text(&map), compilation->error);
}
