#include "rewrite/lex/module_line.h"

// Takes `name.name...`, and returns what follows.
static const Token *read_dotted_name(Text *name, Arena *arena, const Token *at, const Token *end)
{
    Buffer spelling = {.arena = arena};
    while (at < end && at->kind == TOKEN_IDENTIFIER && !symbol_is_keyword(at->symbol)) {
        buffer_add(&spelling, token_text(at++));
        if (at + 1 >= end || !token_is(at, '.') || at[1].kind != TOKEN_IDENTIFIER) {
            break;
        }
        buffer_add(&spelling, token_text(at++));
    }
    *name = buffer_text(&spelling);
    return at;
}

static bool holds_only_attributes(const Token *at, const Token *end)
{
    return at == end || (end - at >= 4 && token_is(at, '[') && token_is(at + 1, '[') &&
                         token_is(end - 1, ']') && token_is(end - 2, ']'));
}

bool module_line_parse(ModuleLine *line, Arena *arena, const Token *tokens, size_t count)
{
    *line = (ModuleLine){0};
    if (count < 2 || !token_is(&tokens[count - 1], ';')) {
        return false;
    }

    bool is_import = token_word(tokens) == WORD_IMPORT;
    const Token *at = tokens + 1;
    const Token *end = tokens + count - 1;
    if (!is_import &&
        (at == end || (count == 4 && token_is(at, ':') && token_spells(at + 1, "private")))) {
        line->kind = at == end ? ACTION_GLOBAL_FRAGMENT : ACTION_PRIVATE_FRAGMENT;
        return true;
    }

    size_t taken = is_import ? tokens_header_name(&line->header, arena, at, (size_t)(end - at)) : 0;
    if (taken > 0) {
        line->kind = ACTION_IMPORT_HEADER;
        return holds_only_attributes(at + taken, end);
    }

    line->kind = is_import ? ACTION_IMPORT_MODULE : ACTION_MODULE;
    at = read_dotted_name(&line->module, arena, at, end);
    if (at + 1 < end && token_is(at, ':')) {
        at = read_dotted_name(&line->partition, arena, at + 1, end);
    }
    bool named = line->module.length > 0 || (is_import && line->partition.length > 0);
    return named && holds_only_attributes(at, end);
}

Token lexer_next_after_import(Lexer *lexer)
{
    Lexer ahead = *lexer;
    Token name = lexer_next_header_name(&ahead);
    Lexer further = ahead;
    Token next = lexer_next(&further);
    bool ends = token_ends_line(&next) || token_is(&next, ';') || token_is(&next, '[');
    if (name.kind != TOKEN_HEADER_NAME || ends || token_text(&name).data[0] == '"') {
        *lexer = ahead;
        return name;
    }
    return lexer_next(lexer);
}
