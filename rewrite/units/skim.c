// Many commands need nothing of the launcher. They are told apart from the
// outlines of the files, without evaluating a condition or opening a standard header.
#include "rewrite/project/library.h"
#include "rewrite/units/compilation.h"

#include <string.h>

typedef struct {
    Arena *arena;
    const Reader *reader;
    VEC(const Found *) pending;
    Map seen;
    bool reaches_library;
    NamedImports *imports;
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

// Notes the modules that the text before a directive names.
static void note_named_imports(Skim *skim, const File *file, const Directive *directive)
{
    Lexer lexer = file_lex_before(file, directive, skim->arena);
    for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
        if (token.starts_line && token_spells(&token, "export")) {
            token = lexer_next(&lexer);
        } else if (!token.starts_line) {
            continue;
        }
        Token name = token_spells(&token, "import") || token_spells(&token, "module")
                         ? lexer_next(&lexer)
                         : (Token){0};
        if (name.kind > TOKEN_NEWLINE && !strchr("<\";", file->text.data[name.offset])) {
            Text rest = text_slice(file->text, name.offset, line_end(file->text, name.offset));
            text_split(&rest, &(Text){rest.data, rest.length}, ';');
            named_imports_add(skim->imports, text_trim(rest));
        }
    }
}

// Returns true as well where the file names a header that cannot be told from the directive.
static bool may_import(Skim *skim, const Found *found)
{
    const File *file = file_load(skim->reader->worker, found->file);
    bool may = false;
    skim->reaches_library |= file->is_third_party;
    vec_each (directive, &file->outline.directives) {
        HeaderName header;
        if (directive->follows_module_line) {
            note_named_imports(skim, file, directive);
            may = true;
        }
        if (!directive_includes(directive)) {
            continue;
        }
        if (directive->kind != DIRECTIVE_INCLUDE_NEXT &&
            tokens_header_name(&header, skim->arena, directive->tokens, directive->token_count)) {
            follow(skim, found, header);
        } else {
            may |= file->in_tree;
        }
    }
    return may;
}

SkimResult skim_source(Compilation *compilation)
{
    Skim skim = {compilation->arena, &compilation->reader, .imports = &compilation->named_imports};
    const Setup *setup = compilation->reader.setup;
    vec_each (name, &setup->forced_includes) {
        follow(&skim, &(Found){.folder = setup->directory}, (HeaderName){symbol_text(*name)});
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
