// Many commands need nothing of the launcher. They are told apart from the
// outlines of the files, without evaluating a condition or opening a standard header.
#include "rewrite/project/library.h"
#include "rewrite/units/compilation.h"

typedef struct {
    Arena *arena;
    const Reader *reader;
    VEC(const Found *) pending;
    Map seen;
    bool reaches_library;
} Skim;

static void follow(Skim *skim, const Found *includer, HeaderName header)
{
    Worker *worker = skim->reader->worker;
    Request request = {worker_intern(worker, header.name), header.angled};
    const Found *found = search_header(worker, skim->reader->setup->search, includer, request);
    skim->reaches_library |=
        library_is_importable(header.name) || words_contain("cmath math.h", header.name);
    if (found->file && (found->file->in_tree || !library_is_standard(header.name)) &&
        map_add(&skim->seen, skim->arena, POINTER_KEY(found->file))) {
        vec_push(skim->arena, &skim->pending, found);
    }
}

// Returns true as well where the file names a header that cannot be told from the directive.
static bool may_import(Skim *skim, const Found *found)
{
    const File *file = file_load(skim->reader->worker, found->file);
    vec_each (directive, &file->outline.directives) {
        HeaderName header;
        if (directive->follows_module_line) {
            return true;
        }
        if (!directive_includes(directive)) {
            continue;
        }
        if (directive->kind != DIRECTIVE_INCLUDE_NEXT &&
            tokens_header_name(&header, skim->arena, directive->tokens, directive->token_count)) {
            follow(skim, found, header);
        } else if (file->in_tree) {
            return true;
        }
    }
    return false;
}

SkimResult skim_source(Compilation *compilation)
{
    Skim skim = {compilation->arena, &compilation->reader};
    const Setup *setup = compilation->reader.setup;
    vec_each (name, &setup->forced_includes) {
        follow(&skim, &(Found){.folder = setup->directory}, (HeaderName){symbol_text(*name)});
    }
    vec_push(skim.arena, &skim.pending, compilation->source.found);
    while (skim.pending.count > 0) {
        if (may_import(&skim, skim.pending.items[--skim.pending.count])) {
            return REACHES_IMPORT;
        }
    }
    return skim.reaches_library ? REACHES_LIBRARY : REACHES_NEITHER;
}
