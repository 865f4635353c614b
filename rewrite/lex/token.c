#include "rewrite/lex/token.h"

int binary_precedence(int punctuator)
{
    static const uint8_t LEVELS[PUNCT_OTHER + 1] = {
        [','] = 1,
        ['?'] = 2,
        [PUNCT_OR] = 3,
        [PUNCT_AND] = 4,
        ['|'] = 5,
        ['^'] = 6,
        ['&'] = 7,
        [PUNCT_EQUAL] = 8,
        [PUNCT_NOT_EQUAL] = 8,
        ['<'] = 9,
        ['>'] = 9,
        [PUNCT_LESS_EQUAL] = 9,
        [PUNCT_GREATER_EQUAL] = 9,
        [PUNCT_SPACESHIP] = 10,
        [PUNCT_SHIFT_LEFT] = 11,
        [PUNCT_SHIFT_RIGHT] = 11,
        ['+'] = 12,
        ['-'] = 12,
        ['*'] = 13,
        ['/'] = 13,
        ['%'] = 13,
    };
    return LEVELS[punctuator];
}

void tokens_spell(Buffer *buffer, const Token *tokens, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        if (index > 0 && tokens[index].space_before) {
            buffer_add_char(buffer, ' ');
        }
        buffer_add(buffer, token_text(&tokens[index]));
    }
}

size_t tokens_header_name(HeaderName *header, Arena *arena, const Token *tokens, size_t count)
{
    if (count == 0) {
        return 0;
    }

    Text first = token_text(&tokens[0]);
    if (tokens[0].kind == TOKEN_HEADER_NAME ||
        (tokens[0].kind == TOKEN_STRING && first.data[0] == '"')) {
        *header = (HeaderName){text_slice(first, 1, first.length - 1), first.data[0] == '<'};
        return header->name.length > 0 ? 1 : 0;
    }
    if (!token_is(&tokens[0], '<')) {
        return 0;
    }

    for (size_t close = 2; close < count; close++) {
        if (token_is(&tokens[close], '>')) {
            Buffer name = {.arena = arena};
            tokens_spell(&name, tokens + 1, close - 1);
            *header = (HeaderName){buffer_text(&name), true};
            return close + 1;
        }
    }
    return 0;
}

const char *header_name_spell(Arena *arena, HeaderName header)
{
    return string_format(arena, header.angled ? "<%.*s>" : "\"%.*s\"", TEXT_ARGS(header.name));
}
