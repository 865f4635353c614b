#include "rewrite/compile/source.h"

#include "rewrite/base/path.h"
#include "rewrite/project/third_party.h"

// Whether the folder may hold the project's own headers, be they written or generated.
static bool is_own_folder(const Compilation *compilation, const char *path)
{
    const char *root = compilation->root;
    return (path_within(root, path) || path_within(path, root) ||
            path_within(compilation->command->directory, path)) &&
           !lies_in_package_folder(compilation->arena, root, path);
}

// The folders whose headers are not judged: the compiler's, and other libraries' system folders.
static StringList outside_folders(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    StringList folders = {0};
    vec_each (folder, &compilation->toolchain->folders) {
        const char *real = path_resolve(arena, *folder);
        if (real) {
            vec_push(arena, &folders, real);
        }
    }
    vec_each (folder, &compilation->search_order.folders) {
        bool is_system = chain_is_added_system(folder->chain);
        const char *real = is_system ? path_resolve(arena, folder->path) : NULL;
        if (real && !is_own_folder(compilation, real) &&
            !vec_any(known, &folders, path_within(*known, real))) {
            vec_push(arena, &folders, real);
        }
    }
    return folders;
}

Worker *compilation_new_worker(const Compilation *compilation, EngineSettings settings)
{
    settings.root = "/";
    settings.outside = outside_folders(compilation);
    settings.overlay = settings.overlay ? settings.overlay : compilation->overlay;
    settings.compares_orders = settings.depth == READ_EVERYTHING && !settings.overlay;
    settings.logs_paths = true;
    settings.threads = 1;
    settings.toolchains = compilation->settings->toolchains;
    settings.double_byte = double_byte_of(compilation->flags.charset);
    return engine_new(settings)->workers;
}

static bool find_source(Compilation *compilation, Worker *worker)
{
    compilation->worker = worker;
    compilation->setup = setup_for(worker, &compilation->flags);
    compilation->source.found =
        search_source(worker, compilation_path(compilation, compilation->command->file));
    return compilation->source.found->file != NULL;
}

bool compilation_find_source(Compilation *compilation, ReadingDepth depth)
{
    EngineSettings settings = {.depth = depth};
    return find_source(compilation, compilation_new_worker(compilation, settings));
}

bool compilation_share_worker(Compilation *compilation, const Compilation *lead)
{
    StringList outside = outside_folders(compilation);
    compilation->digests = lead->digests;
    return compilation->toolchain == lead->toolchain &&
           string_equal(compilation->root, lead->root) &&
           strings_equal(&outside, &lead->worker->engine->settings.outside) &&
           find_source(compilation, lead->worker);
}

void compilation_read_source(Compilation *compilation)
{
    Source *source = &compilation->source;
    ReadingMode mode = {.is_textual = true, .keeps_every_use = true};
    source->textual = source->written =
        translate(compilation->worker, source->found, compilation->setup, mode);
    if (source->textual->has_header_imports) {
        mode.is_textual = false;
        source->written = translate(compilation->worker, source->found, compilation->setup, mode);
    }
    source->spellings = spell_files(compilation, source->textual);
}

const Translation *compilation_read(const Compilation *compilation, const char *path,
                                    ReadingMode mode)
{
    Worker *worker = compilation->worker;
    return translate(worker, search_source(worker, path), compilation->setup, mode);
}

bool compilation_is_system(const Compilation *compilation, const File *file)
{
    const SearchPath *search = compilation->setup->search;
    bool is_system = !file->in_tree;
    for (size_t index = search->first_system; index < search->folders.count; index++) {
        is_system |= path_within(search->folders.items[index]->path, file->path) != NULL;
    }
    return is_system;
}

static const char *spell_header(const Compilation *compilation, const Site *site,
                                const char *includer)
{
    Arena *arena = compilation->arena;
    const char *name = site->action->header.name->name;
    if (site->found->next_start == 0) {
        return strchr(includer, '/') ? path_join(arena, path_folder(arena, includer), name) : name;
    }
    const Folder *folder = compilation->setup->search->folders.items[site->found->next_start - 1];
    const SearchFolder *named = vec_find(
        each, &compilation->search_order.folders,
        each->chain != CHAIN_BUILT_IN && folder_find(compilation->worker, each->path) == folder);
    return path_join(arena, named ? named->spelling : folder->path, name);
}

Map spell_files(const Compilation *compilation, const Translation *read)
{
    Map spellings = {0};
    map_put(&spellings, compilation->arena, POINTER_KEY(read->main_file),
            (void *)compilation->command->file);
    vec_each (site, &read->sites) {
        const File *header = site_header(site);
        if (header && header->in_tree && !map_get(&spellings, POINTER_KEY(header))) {
            const char *spelling =
                spell_header(compilation, site, spelling_of(&spellings, site->file));
            map_put(&spellings, compilation->arena, POINTER_KEY(header), (void *)spelling);
        }
    }
    return spellings;
}

const char *spelling_of(const Map *spellings, const File *file)
{
    const char *spelling = map_get(spellings, POINTER_KEY(file));
    return spelling ? spelling : file->path;
}

bool passage_expands(const Passage *passage, const char *builtins)
{
    return vec_any(read, &passage->reads,
                   read->kind == READ_REPLACED && read->value &&
                       read->value->kind == MACRO_BUILTIN &&
                       symbol_is_one_of(read->name, builtins));
}
