// Many commands need nothing of the launcher. They are told apart from the
// outlines of the files, without evaluating a condition or opening a standard header.
#include "rewrite/lex/written_import.h"
#include "rewrite/pp/branches.h"
#include "rewrite/project/library.h"
#include "rewrite/units/compilation.h"

typedef struct {
    Arena *arena;
    const Reader *reader;
    VEC(const Found *) pending;
    Map seen;
    bool reaches_library;
    NamedImports *imports;
} Skim;

static void follow(Skim *skim, Text name, const Found *found)
{
    if (found->file && !map_add(&skim->seen, skim->arena, POINTER_KEY(found->file))) {
        return;
    }
    skim->reaches_library |= library_is_importable(name) || words_contain("cmath math.h", name);
    if (found->file && (found->file->in_tree || !library_is_standard(name))) {
        vec_push(skim->arena, &skim->pending, found);
    }
}

// Notes the modules that the text before a directive names.
static void note_named_imports(Skim *skim, const File *file, const Directive *directive)
{
    Lexer lexer = file_lex_before(file, directive, skim->arena);
    for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
        WrittenImport import;
        if (token.starts_line && written_import_read(&import, &lexer, token) &&
            !import.names_header && import.name.length > 0) {
            named_imports_add(skim->imports, import.name);
        }
    }
}

// Returns true as well where the file names a header that cannot be told from the directive.
static bool may_import(Skim *skim, const Found *found)
{
    const Reader *reader = skim->reader;
    const File *file = found->file;
    bool may = false;
    PossibleIncludeList includes =
        includes_in_any_branch(reader->worker, reader->setup->search, found);
    vec_each (include, &includes) {
        if (include->found && !include->request.next) {
            follow(skim, symbol_text(include->request.name), include->found);
        } else {
            may |= file->in_tree;
        }
    }
    vec_each (directive, &file->outline.directives) {
        if (directive->follows_module_line) {
            note_named_imports(skim, file, directive);
            may = true;
        }
    }
    skim->reaches_library |= file->is_third_party;
    return may;
}

SkimResult skim_source(Compilation *compilation)
{
    Skim skim = {compilation->arena, &compilation->reader, .imports = &compilation->named_imports};
    const Setup *setup = compilation->reader.setup;
    vec_each (name, &setup->forced_includes) {
        follow(&skim, symbol_text(*name),
               search_header(skim.reader->worker, setup->search,
                             &(Found){.folder = setup->directory}, (Request){*name}));
    }
    vec_push(skim.arena, &skim.pending, compilation->source.found);
    bool may = false;
    while (skim.pending.count > 0) {
        may |= may_import(&skim, skim.pending.items[--skim.pending.count]);
    }
    if (may) {
        return REACHES_IMPORT;
    }
    return skim.reaches_library ? REACHES_LIBRARY : REACHES_NEITHER;
}
