// Finds the sources that can go straight to the compiler, by the outlines of their files. No
// condition is evaluated, and no standard header opened.

#include "launcher/pch/plan.h"
#include "launcher/strategy.h"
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
static void note_named_imports(Job *job, const File *file, const Directive *directive)
{
    Lexer lexer = file_lex_before(file, directive, job->compilation.arena);
    for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
        WrittenImport import;
        if (token.starts_line && written_import_read(&import, &lexer, token) &&
            !import.names_header && import.name.length > 0) {
            job->named_imports |= named_import(import.name);
        }
    }
}

bool skim_source(Job *job, SkimExtent extent)
{
    const Setup *setup = job->compilation.setup;
    IncludeWalk walk = {job->compilation.worker, setup->search};
    vec_each (name, &setup->forced_includes) {
        enter(&walk, extent, *name,
              search_header(walk.worker, walk.search, &(Found){.folder = setup->directory},
                            (Request){*name}));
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
                note_named_imports(job, (*found)->file, directive);
                may_import = true;
            }
        }
    }
    return may_import;
}

// A precompiled header is not worth taking a source away from ccache or distcc.
bool may_take_pch(Job *job)
{
    const Compilation *compilation = &job->compilation;
    return job->extent == COMMAND_WHOLE && judges_sources(compilation->settings) &&
           !compilation->has_wrapper && !compilation->prelude.is_precompiled &&
           !command_find(&compilation->line, OPTION_PREPROCESS) &&
           compilation->command->arguments.items[0] == compilation->line.compiler &&
           !find_wrapper(compilation, "ccache sccache distcc icecc buildcache") &&
           pch_plan_for(job)->has_any;
}

// Other libraries' headers are searched for imports only where nothing else decides.
bool needs_reading(Job *job)
{
    return skim_source(job, SKIM_PROJECT) || may_take_pch(job) || skim_source(job, SKIM_LIBRARIES);
}
