#include "rules/context/header_chooser.h"

#include "rewrite/toolchain/standard_library.h"

bool chooser_offer(HeaderChooser *chooser, const Found *header)
{
    if (!header || !header->file) {
        return false;
    }

    const Want *want = &chooser->want;
    const Unit *unit = unit_for(chooser->worker, header, chooser->setup, MODE_TEXTUAL);
    const PassageList *steps = &unit->translation.steps;
    bool supplies =
        want->is_macro
            ? unit_definition(unit, want->name->macro_slot) != NULL
            : vec_any(step, steps,
                      (*step)->file == want->home &&
                          vec_any(each, &(*step)->declarations, each->name == want->name));
    bool is_best = supplies && (!chooser->best || steps->count < chooser->size);
    if (is_best) {
        chooser->best = header;
        chooser->size = steps->count;
    }
    return is_best;
}

const Found *chooser_system_header(const HeaderChooser *chooser, const char *name)
{
    Worker *worker = chooser->worker;
    const Found *found = name ? search_header(worker, chooser->setup->search, &(Found){0},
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
