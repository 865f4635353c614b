// The standard header that gives a source a macro or a name which the module lacks.
#include "rewrite/project/library.h"
#include "rules/library/library.h"

size_t size_if_supplies(const Importer *importer, const char *name, const LibraryNeed *need)
{
    Worker *worker = importer->judge->worker;
    const Setup *setup = importer->translation->setup;
    const Found *found = name ? search_header(worker, setup->search, &(Found){0},
                                              (Request){worker_intern(worker, text_of(name)), true})
                              : NULL;
    return found && found->file && !found->file->in_tree
               ? size_if_found_supplies(importer, found, need)
               : 0;
}

size_t size_if_found_supplies(const Importer *importer, const Found *found, const LibraryNeed *need)
{
    const Unit *unit =
        unit_for(importer->judge->worker, found, importer->translation->setup, WORLD_TEXTUAL);
    const Macro *macro = need->macro ? unit_definition(unit, need->macro->slot) : NULL;
    bool supplies =
        need->macro ? macro != NULL
                    : vec_any(step, &unit->translation.steps,
                              (*step)->file == need->home &&
                                  vec_any(each, &(*step)->declarations, each->name == need->name));
    return supplies ? unit->translation.steps.count : 0;
}

const char *standard_supplier(const Importer *importer, const LibraryNeed *need)
{
    Text name = symbol_text(need->name);
    const char *known = need->macro ? library_macro_header(&importer->macro_headers, name)
                                    : library_name_header(importer->judge->arena, name);
    return size_if_supplies(importer, known, need) > 0 &&
                   (need->macro || !library_is_importable(text_of(known)))
               ? known
               : NULL;
}

const char *smallest_supplier(const Importer *importer, const LibraryNeed *need)
{
    const char *known = standard_supplier(importer, need);
    if (known) {
        return known;
    }
    if (need->macro && need->name->name[0] == '_' &&
        size_if_supplies(importer, "version", need) > 0) {
        return "version";
    }

    const char *best = NULL;
    size_t least = SIZE_MAX;
    StringList headers =
        need->is_skipped ? (StringList){0} : library_c_headers(importer->judge->arena);
    vec_each (header, &headers) {
        size_t size = size_if_supplies(importer, *header, need);
        if (size > 0 && size < least) {
            best = *header;
            least = size;
        }
    }
    return best;
}
