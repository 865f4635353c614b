// Whether a source may have imports in any branch, by the outlines of its files. No condition is
// evaluated, and no standard header opened.
#include "launcher/job.h"
#include "rewrite/lex/written_import.h"
#include "rewrite/pp/branches.h"
#include "rewrite/toolchain/standard_library.h"

static void enter(IncludeWalk *walk, SkimExtent extent, const Symbol *name, const Found *found)
{
    if (found->file && (found->file->in_tree ||
                        (extent == SKIM_LIBRARIES && !library_is_standard(symbol_text(name))))) {
        include_walk_enter(walk, found);
    }
}

// Notes the modules that the text before a directive names.
static void note_named_imports(Compilation *compilation, const File *file,
                               const Directive *directive)
{
    Lexer lexer = file_lex_before(file, directive, compilation->arena);
    for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
        WrittenImport import;
        if (token.starts_line && written_import_read(&import, &lexer, token) &&
            !import.names_header && import.name.length > 0) {
            named_imports_add(&compilation->named_imports, import.name);
        }
    }
}

bool skim_source(Job *job, SkimExtent extent)
{
    const Reader *reader = &job->compilation.reader;
    IncludeWalk walk = {reader->worker, reader->setup->search};
    vec_each (name, &reader->setup->forced_includes) {
        enter(&walk, extent, *name,
              search_header(reader->worker, reader->setup->search,
                            &(Found){.folder = reader->setup->directory}, (Request){*name}));
    }
    include_walk_enter(&walk, job->compilation.source.found);

    // A header that cannot be told from the directive may have an import too.
    bool may_import = false;
    for (const PossibleInclude *include; (include = include_walk_next(&walk));) {
        if (include->found && !include->request.next) {
            enter(&walk, extent, include->request.name, include->found);
        } else {
            may_import |= include->includer->in_tree;
        }
    }

    vec_each (found, &walk.entered) {
        vec_push(job->compilation.arena, &job->watched, (*found)->file);
        vec_each (directive, &(*found)->file->outline.directives) {
            if (directive->follows_module_line) {
                note_named_imports(&job->compilation, (*found)->file, directive);
                may_import = true;
            }
        }
    }
    return may_import;
}
