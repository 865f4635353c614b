// What `import std` shows is read from the module's own source: it includes every header, and then
// exports names by using-declarations. libc++ has those in one file for each header.
#include "rewrite/base/path.h"
#include "rewrite/project/library.h"
#include "rules/library/library.h"

static void add_exports(Library *library, Arena *arena, const Passage *passage)
{
    const char *name = path_name(passage->file->path);
    Text stem = {name, (size_t)(path_extension(name) - name) - (*path_extension(name) != '\0')};
    const char *header = library_is_standard(stem) ? string_copy(arena, stem) : NULL;
    vec_each (declaration, &passage->declarations) {
        if (declaration->name && declaration->kind != DECLARES_USING_DIRECTIVE) {
            PointerCell *cell = pointer_map_add(&library->exports, arena, declaration->name);
            Export export = {{declaration, passage}, header, cell->pointer};
            cell->pointer = arena_copy(arena, &export, sizeof(export));
        }
    }
}

const Library *library_of(Worker *worker, const Setup *setup, const char *source)
{
    static const char TOPIC[] = "library";
    const Unit *unit = unit_of_library(worker, setup, source);
    const Library *known = unit ? unit_recall(worker, unit, TOPIC) : NULL;
    if (!unit || known) {
        return known;
    }

    Arena *arena = unit_arena(worker, unit);
    const Translation *translation = &unit->translation;
    Library *library = arena_new(arena, Library);
    *library = (Library){translation, pointer_map_new(arena, 0), pointer_map_new(arena, 0)};
    for (uint32_t step = 0; step < translation->steps.count; step++) {
        const Passage *passage = translation->steps.items[step];
        pointer_map_add(&library->files, arena, passage->file);
        if (step >= translation->declaration->step) {
            add_exports(library, arena, passage);
        }
    }
    return unit_remember(worker, unit, TOPIC, library);
}
