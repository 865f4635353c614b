// Imports and module declarations are recognised after macro replacement, at the start of a
// declaration, as Clang does. That takes in the forms that C++20 withdrew: over several lines,
// sharing one, or made by a macro. They mean the same before and after they are repaired.
#include "rewrite/lex/module_line.h"
#include "rewrite/pp/recorder.h"

// `import "h";` is no import where `import` or `export` is an object-like macro, but was meant as
// one.
static void note_hidden_import(Recorder *recorder, const Token *keyword)
{
    const Macro *macro = machine_macro(recorder->machine, keyword->symbol->macro_slot);
    if (macro && macro->kind == MACRO_OBJECT && !recorder->extras.hidden_import) {
        recorder->extras.hidden_import = macro;
        recorder->extras.hidden_import_offset = keyword->offset;
    }
}

Token recorder_lex(Recorder *recorder)
{
    const Token *previous = &recorder->previous;
    bool after_import = token_word(previous) == WORD_IMPORT && recorder->import_may_start;
    Token token =
        after_import ? lexer_next_after_import(&recorder->lexer) : lexer_next(&recorder->lexer);
    if (token.kind <= TOKEN_NEWLINE) {
        return token;
    }

    if (after_import && token.kind == TOKEN_HEADER_NAME) {
        note_hidden_import(recorder, previous);
    }
    if (token_word(&token) == WORD_IMPORT) {
        bool exported = token_word(previous) == WORD_EXPORT;
        recorder->import_may_start = exported || token_ends_declaration(previous) ||
                                     token_ends_declaration(&recorder->last) ||
                                     token_word(&recorder->last) == WORD_EXPORT;
        if (exported && previous->starts_line) {
            note_hidden_import(recorder, previous);
        }
    }
    recorder->previous = token;
    return token;
}

bool recorder_may_start_module_line(const Recorder *recorder, const Token *token)
{
    return token_is_module_word(token) &&
           (token_ends_declaration(&recorder->last) || token_word(&recorder->last) == WORD_EXPORT);
}

static Symbol *symbol_or_null(Worker *worker, Text name)
{
    return name.length > 0 ? worker_intern(worker, name) : NULL;
}

static void add_action(Recorder *recorder, const ModuleLine *line, const TokenList *tokens)
{
    static const ActionKind KINDS[] = {
        [MODULE_LINE_HEADER_IMPORT] = ACTION_IMPORT_HEADER,
        [MODULE_LINE_MODULE_IMPORT] = ACTION_IMPORT_MODULE,
        [MODULE_LINE_GLOBAL_FRAGMENT] = ACTION_GLOBAL_FRAGMENT,
        [MODULE_LINE_DECLARATION] = ACTION_MODULE,
        [MODULE_LINE_PRIVATE_FRAGMENT] = ACTION_PRIVATE_FRAGMENT,
    };
    Action action = {
        .kind = KINDS[line->kind],
        .offset = tokens->items[0].offset,
        .end = vec_last(tokens).end,
        .directive = NO_DIRECTIVE,
        .header = {symbol_or_null(recorder->worker, line->header.name), line->header.angled},
        .module = symbol_or_null(recorder->worker, line->module),
        .partition = symbol_or_null(recorder->worker, line->partition),
        .is_exported = token_word(&recorder->last) == WORD_EXPORT && recorder->tokens.count > 0,
    };
    action.is_from_macro =
        tokens->items[0].from_macro || (action.is_exported && recorder->last.from_macro);
    if (action.is_exported) {
        action.offset = recorder->last.offset;
        recorder->tokens.count--;
    }
    vec_push(recorder->scratch, &recorder->passage.actions, action);
    recorder->last = vec_last(tokens);
}

// Where a type is called `module` or `import`, `module name;` is ordinary code.
static bool declares_variable(Recorder *recorder, const ModuleLine *line, const Token *keyword)
{
    bool could = line->kind == MODULE_LINE_MODULE_IMPORT || line->kind == MODULE_LINE_DECLARATION;
    if (!could || line->partition.length > 0 || text_contains(line->module, ".") ||
        token_word(&recorder->last) == WORD_EXPORT) {
        return false;
    }

    recorder_scan(recorder);
    const Scope *scope = recorder->scan.scope;
    if (scope && (scope->kind >= SCOPE_CLASS || line->kind == MODULE_LINE_DECLARATION)) {
        return true;
    }

    // This looks at earlier passages, which the reads do not cover.
    recorder->passage.is_reusable = false;
    return declares_type(&recorder->scan.declarations, keyword->symbol) ||
           translation_declares_type(recorder->machine->result, keyword->symbol);
}

void recorder_read_module_line(Recorder *recorder, const Token *keyword, TokenList *rest)
{
    vec_push(recorder->scratch, rest, *keyword);
    while (!token_ends_declaration(&vec_last(rest)) && rest->count < LONGEST_MODULE_LINE) {
        Token token = expander_next(&recorder->expander);
        if (token.kind == TOKEN_END) {
            return;
        }
        vec_push(recorder->scratch, rest, token);
    }

    ModuleLine line = module_line_parse(recorder->scratch, rest->items, rest->count);
    if (line.kind != MODULE_LINE_NONE && !declares_variable(recorder, &line, keyword)) {
        add_action(recorder, &line, rest);
        rest->count = 0;
    }
}
