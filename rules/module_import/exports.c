// The interface includes every header, and then exports names by using-declarations. libc++ has
// those in one file for each header, and libstdc++ under a comment that names the header.
#include "rules/module_import/exports.h"

#include "rewrite/base/path.h"
#include "rewrite/toolchain/standard_library.h"

// How far the interface's comments have been read, and the last header that they named.
typedef struct {
    uint32_t offset;
    const char *header;
} HeaderComments;

// The standard header that the last comment such as `// 26.4 <algorithm>` before `offset` names.
static const char *header_at(HeaderComments *comments, Arena *arena, const File *file,
                             uint32_t offset)
{
    text_each (line, text_slice(file->text, MIN(comments->offset, offset), offset), '\n') {
        Text name = {0};
        if (text_starts_with(line, "//") && text_split(&name, &line, '<') &&
            text_split(&name, &line, '>') && library_is_standard(name)) {
            comments->header = string_copy(arena, name);
        }
    }
    comments->offset = offset;
    return comments->header;
}

static void add_exports(ModuleExports *exports, Arena *arena, const Passage *passage,
                        HeaderComments *comments)
{
    const File *file = passage->file;
    const char *name = path_name(file->path);
    Text stem = {name, (size_t)(path_extension(name) - name) - (*path_extension(name) != '\0')};
    const char *header = library_is_standard(stem) ? string_copy(arena, stem) : NULL;
    vec_each (declaration, &passage->declarations) {
        if (!declaration->name || declaration->kind == DECLARES_USING_DIRECTIVE) {
            continue;
        }
        if (file == exports->unit->translation.main_file) {
            header = header_at(comments, arena, file, declaration->offset);
        }
        PointerCell *cell = pointer_map_add(&exports->by_name, arena, declaration->name);
        cell->pointer = cell->pointer ? cell->pointer : arena_new(arena, ExportList);
        vec_push(arena, (ExportList *)cell->pointer, (Export){{declaration, passage}, header});
    }
}

const ModuleExports *exports_read(Worker *worker, const Setup *setup, const char *source)
{
    static const char TOPIC[] = "exports";
    const Unit *unit = unit_of_library(worker, setup, source);
    const ModuleExports *known = unit ? unit_recall(worker, unit, TOPIC) : NULL;
    if (!unit || known) {
        return known;
    }

    Arena *arena = unit_arena(worker, unit);
    const Translation *interface = &unit->translation;
    const Symbol *glibcxx = worker_intern(worker, text_of("__GLIBCXX__"));
    ModuleExports exports = {unit};
    exports.uses_libstdcxx = translation_last_write(interface, glibcxx, NO_STEP) != NULL;
    HeaderComments comments = {0};
    steps_each (step, passage, interface) {
        pointer_map_add(&exports.files, arena, passage->file);
        if (step >= interface->declaration->step) {
            add_exports(&exports, arena, passage, &comments);
        }
    }
    return unit_remember(worker, unit, TOPIC, arena_copy(arena, &exports, sizeof(exports)));
}

ExportList exports_named(const ModuleExports *exports, const Symbol *name)
{
    const ExportList *named = exports ? pointer_map_find(&exports->by_name, name)->pointer : NULL;
    return named ? *named : (ExportList){0};
}

bool exports_contain(const ModuleExports *exports, const Declaration *declaration)
{
    ExportList named = exports_named(exports, declaration->name);
    return !declaration->is_static &&
           vec_any(export, &named, export->entry.declaration->space == declaration->space);
}
