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

ModuleLine module_line_parse(Arena *arena, const Token *tokens, size_t count)
{
    ModuleLine line = {0};
    if (count < 2 || !token_is(&tokens[count - 1], ';')) {
        return line;
    }

    bool is_import = token_word(tokens) == WORD_IMPORT;
    const Token *at = tokens + 1;
    const Token *end = tokens + count - 1;
    if (!is_import &&
        (at == end || (count == 4 && token_is(at, ':') && token_spells(at + 1, "private")))) {
        line.kind = at == end ? MODULE_LINE_GLOBAL_FRAGMENT : MODULE_LINE_PRIVATE_FRAGMENT;
        return line;
    }

    size_t header = is_import ? tokens_header_name(&line.header, arena, at, (size_t)(end - at)) : 0;
    if (header > 0) {
        line.kind =
            holds_only_attributes(at + header, end) ? MODULE_LINE_HEADER_IMPORT : MODULE_LINE_NONE;
        return line;
    }

    at = read_dotted_name(&line.module, arena, at, end);
    if (at + 1 < end && token_is(at, ':')) {
        at = read_dotted_name(&line.partition, arena, at + 1, end);
    }
    bool named = line.module.length > 0 || (is_import && line.partition.length > 0);
    if (named && holds_only_attributes(at, end)) {
        line.kind = is_import ? MODULE_LINE_MODULE_IMPORT : MODULE_LINE_DECLARATION;
    }
    return line;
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
