// Imports and module declarations are recognised after macro replacement, at the start of a
// declaration, as Clang does. That takes in the forms that C++20 withdrew: over several lines,
// sharing one, or made by a macro. They mean the same before and after they are repaired.
#include "rewrite/pp/recorder.h"

// Notes an object-like macro named `import` or `export`, which keeps `import "h";` from importing.
static void note_hidden_import(Recorder *recorder, const Token *keyword)
{
    const Macro *macro = preprocessor_macro(recorder->preprocessor, keyword->symbol->macro_slot);
    if (macro && macro->kind == MACRO_OBJECT && !recorder->extras.hidden_import) {
        recorder->extras.hidden_import = macro;
        recorder->extras.hidden_import_offset = keyword->offset;
    }
}

// Whether an import or a module declaration can start after this token.
static bool may_precede_module_line(const Token *token)
{
    return token_ends_declaration(token) || token_word(token) == WORD_EXPORT;
}

Token recorder_lex(Recorder *recorder)
{
    const Token *previous = &recorder->previous;
    bool after_import = token_word(previous) == WORD_IMPORT && recorder->import_may_start;
    Token token =
        after_import ? lexer_next_after_import(&recorder->lexer) : lexer_next(&recorder->lexer);
    if (token_ends_line(&token)) {
        return token;
    }

    if (after_import && token.kind == TOKEN_HEADER_NAME) {
        note_hidden_import(recorder, previous);
    }
    if (token_word(&token) == WORD_IMPORT) {
        recorder->import_may_start =
            may_precede_module_line(previous) || may_precede_module_line(&recorder->last);
        if (token_word(previous) == WORD_EXPORT && previous->starts_line) {
            note_hidden_import(recorder, previous);
        }
    }
    recorder->previous = token;
    return token;
}

static Symbol *symbol_or_null(Worker *worker, Text name)
{
    return name.length > 0 ? worker_intern(worker, name) : NULL;
}

static void add_action(Recorder *recorder, const ModuleLine *line, const TokenList *tokens)
{
    Action action = {
        .kind = line->kind,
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
    bool could = line->kind == ACTION_IMPORT_MODULE || line->kind == ACTION_MODULE;
    if (!could || line->partition.length > 0 || text_contains(line->module, ".") ||
        token_word(&recorder->last) == WORD_EXPORT) {
        return false;
    }

    recorder_scan(recorder);
    const Scope *scope = recorder->scan.scope;
    if (scope && (!scope_is_namespace_level(scope) || line->kind == ACTION_MODULE)) {
        return true;
    }

    // This looks at earlier passages, which the reads do not cover.
    recorder->passage.is_reusable = false;
    return declares_type(&recorder->scan.declarations, keyword->symbol) ||
           translation_declares_type(recorder->preprocessor->result, keyword->symbol);
}

TokenList recorder_read_module_line(Recorder *recorder, const Token *keyword)
{
    TokenList tokens = {0};
    vec_push(recorder->scratch, &tokens, *keyword);
    bool may_start = may_precede_module_line(&recorder->last);
    while (may_start && !token_ends_declaration(&vec_last(&tokens)) &&
           tokens.count < LONGEST_MODULE_LINE) {
        Token token = expander_next(&recorder->expander);
        if (token.kind == TOKEN_END) {
            break;
        }
        vec_push(recorder->scratch, &tokens, token);
    }

    ModuleLine line;
    if (!module_line_parse(&line, recorder->scratch, tokens.items, tokens.count) ||
        declares_variable(recorder, &line, keyword)) {
        return tokens;
    }
    add_action(recorder, &line, &tokens);
    return (TokenList){0};
}
