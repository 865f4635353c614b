// Paths as the compiler would spell them. Build tools compare paths as text, and __FILE__ shows
// them.
#include "rewrite/base/path.h"
#include "rewrite/compile/compilation.h"

#include <string.h>

static const char *spell_folder(Compilation *compilation, const Folder *folder)
{
    vec_each (each, &compilation->search_order.folders) {
        if (each->chain != CHAIN_BUILT_IN &&
            folder_find(compilation->reader.worker, each->path) == folder) {
            return each->spelling;
        }
    }
    return folder->path;
}

static const char *spell_site(Compilation *compilation, const Site *site, const char *includer)
{
    Arena *arena = compilation->arena;
    const char *name = site->action->header.name->name;
    if (site->found->next_start > 0) {
        const Folder *folder =
            compilation->reader.setup->search->folders.items[site->found->next_start - 1];
        return path_join(arena, spell_folder(compilation, folder), name);
    }
    return strchr(includer, '/') ? path_join(arena, path_folder(arena, includer), name) : name;
}

void spell_files(Source *source, Compilation *compilation)
{
    Map *spellings = &source->spellings;
    map_put(spellings, compilation->arena, POINTER_KEY(source->found->file),
            (void *)source->spelling);
    vec_each (site, &source->textual->sites) {
        const File *header = site_header(site);
        if (header && header->in_tree && !map_get(spellings, POINTER_KEY(header))) {
            const char *includer = spelling_of(source, site->file);
            map_put(spellings, compilation->arena, POINTER_KEY(header),
                    (void *)spell_site(compilation, site, includer));
        }
    }
}

const char *spelling_of(const Source *source, const File *file)
{
    const char *spelling = map_get(&source->spellings, POINTER_KEY(file));
    return spelling ? spelling : file->path;
}
