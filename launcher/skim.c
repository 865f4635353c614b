// Many commands need nothing of the launcher. They are told apart from the
// outlines of the files, without evaluating a condition or opening a standard header.
#include "launcher/job.h"
#include "rewrite/lex/written_import.h"
#include "rewrite/pp/branches.h"
#include "rewrite/project/library.h"

enum { MUCH_TEXT = 1 << 15 }; // bytes

typedef struct {
    Arena *arena;
    const Reader *reader;
    VEC(const Found *) own; // the files to look into
    VEC(const Found *) outside;
    Map seen;
    SkimResult result;
    NamedImports *imports;
    FileList *skimmed;
    size_t bytes;
} Skim;

static void note(Skim *skim, bool is_reached, SkimResult result)
{
    if (is_reached && result > skim->result) {
        skim->result = result;
    }
}

static void follow(Skim *skim, Text name, const Found *found)
{
    if (found->file && !map_add(&skim->seen, skim->arena, POINTER_KEY(found->file))) {
        return;
    }
    note(skim, library_is_importable(name) || words_contain("cmath math.h", name),
         REACHES_MUCH_TEXT);
    if (found->file && found->file->in_tree) {
        vec_push(skim->arena, &skim->own, found);
    } else if (found->file && !library_is_standard(name)) {
        vec_push(skim->arena, &skim->outside, found);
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

// A header that cannot be told from the directive may have an import too.
static void look_into(Skim *skim, const Found *found)
{
    const Reader *reader = skim->reader;
    File *file = found->file;
    if (file->in_tree) {
        vec_push(skim->arena, skim->skimmed, file);
    }
    PossibleIncludeList includes =
        includes_in_any_branch(reader->worker, reader->setup->search, found);
    vec_each (include, &includes) {
        if (include->found && !include->request.next) {
            follow(skim, symbol_text(include->request.name), include->found);
        } else {
            note(skim, file->in_tree, REACHES_IMPORT);
        }
    }
    vec_each (directive, &file->outline.directives) {
        if (directive->follows_module_line) {
            note_named_imports(skim, file, directive);
            skim->result = REACHES_IMPORT;
        }
    }
    skim->bytes += file->text.length;
    note(skim, file->is_third_party || skim->bytes > MUCH_TEXT, REACHES_MUCH_TEXT);
}

SkimResult skim_source(Job *job, SkimResult enough)
{
    Compilation *compilation = &job->compilation;
    Skim skim = {compilation->arena, &compilation->reader, .imports = &compilation->named_imports,
                 .skimmed = &job->watched};
    const Setup *setup = compilation->reader.setup;
    vec_each (name, &setup->forced_includes) {
        follow(&skim, symbol_text(*name),
               search_header(skim.reader->worker, setup->search,
                             &(Found){.folder = setup->directory}, (Request){*name}));
    }
    vec_push(skim.arena, &skim.own, compilation->source.found);
    while (skim.own.count > 0 || (skim.outside.count > 0 && skim.result < enough)) {
        look_into(&skim, skim.own.count > 0 ? skim.own.items[--skim.own.count]
                                            : skim.outside.items[--skim.outside.count]);
    }
    return skim.result;
}
