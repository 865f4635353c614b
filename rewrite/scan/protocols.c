// Syntax that means something only through declarations which it does not name.
#include "rewrite/scan/scanner.h"

#include <string.h>

static const Protocol TYPEID = {"type_info", true};
static const Protocol THREE_WAY = {"strong_ordering", true};
static const Protocol COROUTINE = {"coroutine_traits", true, .templates = "coroutine_traits"};
static const Protocol DEDUCED_LIST = {"initializer_list", true};
static const Protocol BRACED_LIST = {"initializer_list", false};
static const Protocol RANGE_FOR = {.functions = "begin end"};
static const Protocol BINDINGS = {.templates = "tuple_size tuple_element", .functions = "get"};

static bool is_auto(const Token *at)
{
    return token_word(at) == WORD_TYPE && token_spells(at, "auto");
}

// The colon of `for (... : range)`, given the keyword; or NULL.
static const Token *range_colon(const Token *keyword)
{
    if (!token_spells(keyword, "for") || !token_is(keyword + 1, '(')) {
        return NULL;
    }

    const Token *colon = NULL;
    for (const Token *at = keyword + 2; at->kind != TOKEN_END && !token_is(at, ')');
         at = opens_group(at) ? past_group(at) : at + 1) {
        if (token_is(at, '?') && !colon) {
            return NULL;
        }
        if (token_is(at, ':') && !colon) {
            colon = at;
        }
    }
    return colon;
}

// `auto [a, b]`, and `auto list = {1, 2}`.
static const Protocol *protocol_of_auto(const Token *keyword)
{
    const Token *at = keyword + 1;
    while (token_word(at) == WORD_CONST || token_is(at, '&') || token_is(at, PUNCT_AND)) {
        at++;
    }
    if (token_is(at, '[')) {
        return &BINDINGS;
    }
    return is_name(at) && token_is(at + 1, '=') && token_is(at + 2, '{') ? &DEDUCED_LIST : NULL;
}

const Protocol *protocol_at(const Scanner *scanner, const Token *at)
{
    if (at->kind == TOKEN_PUNCTUATOR) {
        if (is_one_of(at, ":=") && token_is(at + 1, '{')) {
            return is_auto(before(scanner, at, 2)) ? &DEDUCED_LIST : &BRACED_LIST;
        }
        return token_is(at, PUNCT_SPACESHIP) ? &THREE_WAY : NULL;
    }

    switch (token_word(at)) {
    case WORD_TYPEID:
        return &TYPEID;
    case WORD_KEYWORD:
        return string_starts_with(at->symbol->name, "co_") ? &COROUTINE : NULL;
    case WORD_TYPE:
        return is_auto(at) ? protocol_of_auto(at) : NULL;
    case WORD_CONTROL: {
        const Token *colon = range_colon(at);
        if (!colon) {
            return NULL;
        }
        return token_is(colon + 1, '{') ? &DEDUCED_LIST : &RANGE_FOR;
    }
    default:
        return NULL;
    }
}

static Text number_suffix(Text number)
{
    const char *underscore = memchr(number.data, '_', number.length);
    if (underscore) {
        return text_slice(number, (size_t)(underscore - number.data), number.length);
    }

    size_t start = number.length;
    while (start > 0 && number.data[start - 1] >= 'a' && number.data[start - 1] <= 'z') {
        start--;
    }
    Text suffix = text_slice(number, start, number.length);
    bool is_hexadecimal = text_starts_with(number, "0x") || text_starts_with(number, "0X");
    return suffix.length > 0 && !is_hexadecimal && words_contain("h min s ms us ns d y", suffix)
               ? suffix
               : (Text){0};
}

Text literal_suffix(const Scanner *scanner, const Token *at)
{
    if (at->kind == TOKEN_NUMBER) {
        return number_suffix(token_text(at));
    }

    bool is_quoted = at->kind == TOKEN_STRING || at->kind == TOKEN_CHARACTER;
    if (!is_quoted || !is_name(at + 1) || at[1].space_before ||
        token_word(before(scanner, at, 1)) == WORD_OPERATOR) {
        return (Text){0};
    }
    return token_text(at + 1);
}
