#include "rules/judge/supply.h"

#include "rewrite/project/library.h"

// In passages. It is 0 for a header that does not supply it.
static size_t size_of_supplier(const Tender *tender, const Found *header)
{
    if (!header || !header->file) {
        return 0;
    }

    const Want *want = &tender->want;
    const Unit *unit = unit_for(tender->worker, header, tender->setup, WORLD_TEXTUAL);
    const PassageList *steps = &unit->translation.steps;
    bool supplies =
        want->is_macro
            ? unit_definition(unit, want->name->macro_slot) != NULL
            : vec_any(step, steps,
                      (*step)->file == want->home &&
                          vec_any(each, &(*step)->declarations, each->name == want->name));
    return supplies ? steps->count : 0;
}

bool tender_accepts(const Tender *tender, const Found *header)
{
    return size_of_supplier(tender, header) > 0;
}

bool tender_offer(Tender *tender, const Found *header)
{
    size_t size = size_of_supplier(tender, header);
    bool is_best = size > 0 && (!tender->best || size < tender->size);
    if (is_best) {
        tender->best = header;
        tender->size = size;
    }
    return is_best;
}

const Found *tender_system_header(const Tender *tender, const char *name)
{
    Worker *worker = tender->worker;
    const Found *found = name ? search_header(worker, tender->setup->search, &(Found){0},
                                              (Request){worker_intern(worker, text_of(name)), true})
                              : NULL;
    return found && found->file && !found->file->in_tree ? found : NULL;
}

const char *standard_header_for(Arena *arena, const Map *macro_headers, Want want)
{
    Text name = symbol_text(want.name);
    return want.is_macro ? library_macro_header(macro_headers, name)
                         : library_name_header(arena, name);
}
