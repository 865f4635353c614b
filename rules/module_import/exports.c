// What `import std` shows is read from the module's own source: it includes every header, and then
// exports names by using-declarations. libc++ has those in one file for each header, and
// libstdc++ under a comment that names it.
#include "rewrite/base/path.h"
#include "rewrite/toolchain/standard_library.h"
#include "rules/module_import/module_import.h"

// The standard header that a comment line names, as in `// 26.4 <algorithm>`; or NULL.
static const char *header_in_comment(Arena *arena, Text line)
{
    Text name = {0};
    bool has_name = text_starts_with(line, "//") && text_split(&name, &line, '<') &&
                    text_split(&name, &line, '>');
    return has_name && library_is_standard(name) ? string_copy(arena, name) : NULL;
}

// The part of the module's own file that has been read, and the header that it was last about.
typedef struct {
    uint32_t offset;
    const char *header;
} Section;

static const char *header_at(Section *section, Arena *arena, const File *file, uint32_t offset)
{
    Text line;
    for (Text rest = text_slice(file->text, MIN(section->offset, offset), offset);
         text_split(&line, &rest, '\n');) {
        const char *header = header_in_comment(arena, line);
        section->header = header ? header : section->header;
    }
    section->offset = offset;
    return section->header;
}

static void add_exports(Library *library, Arena *arena, const Passage *passage, Section *section)
{
    const char *name = path_name(passage->file->path);
    Text stem = {name, (size_t)(path_extension(name) - name) - (*path_extension(name) != '\0')};
    const char *own = library_is_standard(stem) ? string_copy(arena, stem) : NULL;
    vec_each (declaration, &passage->declarations) {
        if (declaration->name && declaration->kind != DECLARES_USING_DIRECTIVE) {
            const char *header = passage->file == library->unit->translation.main_file
                                     ? header_at(section, arena, passage->file, declaration->offset)
                                     : own;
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
    *library = (Library){unit, pointer_map_new(arena, 0), pointer_map_new(arena, 0)};
    Section section = {0};
    for (uint32_t step = 0; step < translation->steps.count; step++) {
        const Passage *passage = translation->steps.items[step];
        pointer_map_add(&library->files, arena, passage->file);
        if (step >= translation->declaration->step) {
            add_exports(library, arena, passage, &section);
        }
    }
    return unit_remember(worker, unit, TOPIC, library);
}
