#include "rewrite/pp/search.h"

#include "rewrite/base/path.h"
#include "rewrite/toolchain/standard_library.h"

// A folder keeps its first place in its list. A system folder is in no other list than `system`.
static void add_folders(FolderList *list, Worker *worker, const SearchOrder *order, Chain chain,
                        const FolderList *system)
{
    vec_each (each, &order->folders) {
        const Folder *folder = each->chain == chain ? folder_find(worker, each->path) : NULL;
        if (folder && !vec_contains(list, folder) && !vec_contains(system, folder)) {
            vec_push(&worker->scratch, list, folder);
        }
    }
}

const SearchPath *search_path_for(Worker *worker, const SearchOrder *order,
                                  const Toolchain *toolchain)
{
    vec_each (folder, &toolchain->folders) {
        folder_find(worker, *folder)->is_installed = true;
    }

    FolderList system = {0};
    add_folders(&system, worker, order, CHAIN_SYSTEM, &system);
    add_folders(&system, worker, order, CHAIN_BUILT_IN, &system);
    add_folders(&system, worker, order, CHAIN_AFTER, &system);

    FolderList angled = {0};
    add_folders(&angled, worker, order, CHAIN_ANGLED, &system);

    SearchPath path = {.has_stand_ins = !toolchain->program};
    add_folders(&path.folders, worker, order, CHAIN_QUOTE, &system);
    path.first_angled = path.folders.count;
    vec_append(&worker->scratch, &path.folders, &angled);
    path.first_system = path.folders.count;
    vec_append(&worker->scratch, &path.folders, &system);

    Buffer key = {.arena = &worker->scratch};
    buffer_format(&key, "%zu %zu %d ", path.first_angled, path.first_system, path.has_stand_ins);
    vec_each (folder, &path.folders) {
        buffer_add(&key, POINTER_KEY(*folder));
    }
    SearchPath *kept = arena_copy(&worker->arena, &path, sizeof(path));
    vec_copy(&worker->arena, &kept->folders, &path.folders);
    return shared_map_add(&worker->engine->search_paths, &worker->arena, buffer_text(&key), kept);
}

// How many leading folders two paths share.
static size_t shared_depth(const char *left, const char *right)
{
    size_t depth = 0;
    for (size_t at = string_shared_length(left, right); at-- > 0;) {
        depth += left[at] == '/';
    }
    return depth;
}

// Finds the project file nearest to the includer whose path ends in the name. A tie finds nothing.
// A bare <name.h> is the system's, unless it stands in a folder that is meant for includes.
static Found infer(Worker *worker, const Found *includer, Request request)
{
    const char *name = request.name->name;
    const StringList *paths = map_get(&worker->engine->files_by_name, text_of(path_name(name)));
    if (!paths || !includer->file || !includer->file->in_tree) {
        return (Found){0};
    }

    const char *suffix = string_format(&worker->scratch, "/%s", name);
    const char *here = path_join(&worker->scratch, includer->folder->path, "");
    const char *best = NULL;
    size_t best_score = 0;
    vec_each (path, paths) {
        const char *whole = path_join(&worker->scratch, worker->engine->settings.root, *path);
        if (!text_ends_with(text_of(whole), suffix) || strlen(*path) < strlen(name)) {
            continue;
        }
        const char *base =
            string_copy(&worker->scratch, (Text){*path, strlen(*path) - strlen(name)});
        base = path_name(path_normalize(&worker->scratch, base));
        bool meant = string_is_one_of(base, ". include inc src");
        size_t score = 1 + (2 * shared_depth(here, whole)) + meant;
        if ((meant || !request.angled || strchr(name, '/')) && score >= best_score) {
            best = score > best_score ? whole : NULL;
            best_score = score;
        }
    }

    Found found = {.is_inferred = true};
    found.file = best ? file_find_in(&found.folder, worker, includer->folder, best) : NULL;
    return found;
}

static Found stand_in(Worker *worker, Symbol *name)
{
    const char *path = string_format(&worker->scratch, "<%s>", name->name);
    File *file = shared_map_get(&worker->engine->files, text_of(path));
    if (!file) {
        file = file_from_text(worker, path, library_stand_in(&worker->arena, symbol_text(name)));
        file = shared_map_add(&worker->engine->files, &worker->arena, text_of(path), file);
    }
    return (Found){.file = file, .folder = file->folder};
}

static Found search_folders(Worker *worker, const SearchPath *path, size_t start, size_t end,
                            const char *name)
{
    for (size_t index = start; index < end; index++) {
        Found found = {.next_start = (uint32_t)index + 1};
        found.file = file_find_in(&found.folder, worker, path->folders.items[index], name);
        if (found.file) {
            return found;
        }
    }
    return (Found){0};
}

static Found search(Worker *worker, const SearchPath *path, const Found *includer, Request request,
                    size_t start)
{
    const char *name = request.name->name;
    Found found = {0};
    if (name[0] == '/' || (!request.angled && !request.next)) {
        found.file = file_find_in(&found.folder, worker, includer->folder, name);
        if (found.file || name[0] == '/') {
            return found;
        }
    }

    size_t system = MAX(start, path->first_system);
    bool standard = library_is_standard(symbol_text(request.name));
    found = search_folders(worker, path, start, system, name);
    if (!found.file && !request.next && !(standard && request.angled)) {
        found = infer(worker, includer, request);
    }
    if (!found.file) {
        found = search_folders(worker, path, system, path->folders.count, name);
    }
    return !found.file && standard && path->has_stand_ins ? stand_in(worker, request.name) : found;
}

// Whatever the compiler finds through its own folders is the system's, wherever a link leads:
// Debian keeps the kernel's headers under /usr/lib. Only an engine with one thread sets `outside`.
static void note_system_file(const Engine *engine, const SearchPath *path, const Found *includer,
                             const Found *found)
{
    if (engine->settings.outside.count == 0 || !found->file || found->file->loaded) {
        return;
    }
    bool is_system =
        found->next_start > 0
            ? vec_any(folder, &engine->settings.outside,
                      path_within(*folder, path->folders.items[found->next_start - 1]->path))
            : includer->file && !includer->file->in_tree;
    found->file->in_tree &= !is_system;
}

struct Lookup {
    uintptr_t key[4];
    Found found;
};

const Found *search_include(Worker *worker, const SearchPath *path, const Found *includer,
                            Request request, int32_t directive)
{
    Engine *engine = worker->engine;
    request.next = request.next && includer->next_start > 0;
    size_t start = request.angled ? path->first_angled : 0;
    if (request.next) {
        start = includer->next_start;
    }

    bool infers = engine->settings.inferred_files && includer->file && includer->file->in_tree;
    bool depends_on_includer = !request.angled || infers;
    const uintptr_t key[] = {
        (uintptr_t)path,
        (uintptr_t)request.name,
        depends_on_includer ? (uintptr_t)includer->folder : 0,
        (start << 3) | (size_t)(request.angled << 2 | request.next << 1 | infers),
    };

    // An include remembers its last search, which nearly always is this one again.
    _Atomic(const Lookup *) unused = NULL;
    _Atomic(const Lookup *) *memo =
        directive == NO_DIRECTIVE ? &unused : &includer->file->states[directive].lookup;
    const Lookup *last = atomic_load_explicit(memo, memory_order_acquire);
    if (last && memcmp(last->key, key, sizeof(key)) == 0) {
        return &last->found;
    }

    const Lookup *lookup = shared_map_get(&engine->lookups, KEY_OF(key));
    if (!lookup) {
        Lookup *made = arena_new(&worker->arena, Lookup);
        memcpy(made->key, key, sizeof(key));
        made->found = search(worker, path, includer, request, start);
        if (request.name->name[0] != '/') {
            note_system_file(engine, path, includer, &made->found);
        }
        if (made->found.file && made->found.file->in_tree) {
            vec_push(&worker->arena, &worker->found_in_tree, &made->found);
        }
        lookup = shared_map_add(&engine->lookups, &worker->arena, KEY_OF(key), made);
    }
    atomic_store_explicit(memo, lookup, memory_order_release);
    return &lookup->found;
}

const Found *search_header(Worker *worker, const SearchPath *path, const Found *includer,
                           Request request)
{
    return search_include(worker, path, includer, request, NO_DIRECTIVE);
}

const Found *search_source(Worker *worker, const char *path)
{
    Found *found = arena_new(&worker->arena, Found);
    found->file = file_find_in(&found->folder, worker, folder_find(worker, "/"), path);
    return found;
}

const char *request_spell(Arena *arena, Request request)
{
    return header_name_spell(arena, (HeaderName){symbol_text(request.name), request.angled});
}
