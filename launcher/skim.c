// Whether a source may have imports in any branch, by the outlines of its files. No condition is
// evaluated, and no standard header opened.
#include "launcher/job.h"
#include "rewrite/lex/written_import.h"
#include "rewrite/pp/branches.h"
#include "rewrite/project/library.h"

typedef struct {
    Job *job;
    Arena *arena;
    SkimExtent extent;
    VEC(const Found *) pending;
    Map seen;
    bool may_import;
} Skim;

static void follow(Skim *skim, Text name, const Found *found)
{
    const File *file = found->file;
    if (file && (file->in_tree || (skim->extent == SKIM_LIBRARIES && !library_is_standard(name))) &&
        map_add(&skim->seen, skim->arena, POINTER_KEY(file))) {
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
            named_imports_add(&skim->job->compilation.named_imports, import.name);
        }
    }
}

// A header that cannot be told from the directive may have an import too.
static void look_into(Skim *skim, const Found *found)
{
    const Reader *reader = &skim->job->compilation.reader;
    File *file = found->file;
    vec_push(skim->arena, &skim->job->watched, file);
    PossibleIncludeList includes =
        includes_in_any_branch(reader->worker, reader->setup->search, found);
    vec_each (include, &includes) {
        if (include->found && !include->request.next) {
            follow(skim, symbol_text(include->request.name), include->found);
        } else {
            skim->may_import |= file->in_tree;
        }
    }
    vec_each (directive, &file->outline.directives) {
        if (directive->follows_module_line) {
            note_named_imports(skim, file, directive);
            skim->may_import = true;
        }
    }
}

bool skim_source(Job *job, SkimExtent extent)
{
    const Reader *reader = &job->compilation.reader;
    Skim skim = {job, job->compilation.arena, extent};
    vec_each (name, &reader->setup->forced_includes) {
        follow(&skim, symbol_text(*name),
               search_header(reader->worker, reader->setup->search,
                             &(Found){.folder = reader->setup->directory}, (Request){*name}));
    }
    vec_push(skim.arena, &skim.pending, job->compilation.source.found);
    while (skim.pending.count > 0) {
        look_into(&skim, skim.pending.items[--skim.pending.count]);
    }
    return skim.may_import;
}
