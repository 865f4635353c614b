// Syntax that means something only through declarations which it does not name.
#include "rewrite/scan/scanner.h"

static const ImplicitNames TYPEID = {"type_info", true};
static const ImplicitNames THREE_WAY = {"strong_ordering", true};
static const ImplicitNames COROUTINE = {"coroutine_traits", true, .templates = "coroutine_traits"};
static const ImplicitNames DEDUCED_LIST = {"initializer_list", true};
static const ImplicitNames BRACED_LIST = {"initializer_list", false};
static const ImplicitNames RANGE_FOR = {.functions = "begin end"};
static const ImplicitNames BINDINGS = {.templates = "tuple_size tuple_element", .functions = "get"};

// Recognises `for (... : range)`.
static const ImplicitNames *implicit_names_of_loop(const Token *keyword)
{
    if (!token_spells(keyword, "for") || !token_is(keyword + 1, '(')) {
        return NULL;
    }

    const Token *at = keyword + 2;
    while (at->kind != TOKEN_END && !is_one_of(at, ")?:")) {
        at = past_token_or_group(at);
    }
    if (!token_is(at, ':')) {
        return NULL;
    }
    return token_is(at + 1, '{') ? &DEDUCED_LIST : &RANGE_FOR;
}

// Recognises `auto [a, b]` and `auto list = {1, 2}`.
static const ImplicitNames *implicit_names_of_auto(const Token *keyword)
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

const ImplicitNames *implicit_names_at(const Scanner *scanner, const Token *at)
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
        return is_auto(at) ? implicit_names_of_auto(at) : NULL;
    case WORD_CONTROL:
        return implicit_names_of_loop(at);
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
    return !is_hexadecimal && words_contain("h min s ms us ns d y", suffix) ? suffix : (Text){0};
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
