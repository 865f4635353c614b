#include "rewrite/scan/lookahead.h"

#include <limits.h>

// A < that is not closed within this many tokens is a comparison.
enum { LONGEST_ARGUMENT_LIST = 1024 };

bool is_name(const Token *at)
{
    Word word = token_word(at);
    return at->kind == TOKEN_IDENTIFIER &&
           (word == WORD_NONE || token_is_module_word(at) || word == WORD_NORETURN ||
            word == WORD_VA_ARGS || word == WORD_VA_OPT);
}

bool is_auto(const Token *at)
{
    return token_word(at) == WORD_TYPE && token_spells(at, "auto");
}

bool is_literal(const Token *at)
{
    return at->kind == TOKEN_NUMBER || at->kind == TOKEN_STRING || at->kind == TOKEN_CHARACTER;
}

bool is_access_operator(const Token *at)
{
    return token_is(at, '.') || token_is(at, PUNCT_ARROW) || token_is(at, PUNCT_SCOPE);
}

bool is_simple_specifier(const Token *at)
{
    Word word = token_word(at);
    return word == WORD_TYPE || word == WORD_CONST || word == WORD_SPECIFIER ||
           word == WORD_STATIC || word == WORD_CONSTEXPR || word == WORD_TYPENAME ||
           word == WORD_TYPEDEF;
}

bool is_keyword(const Token *at, const char *words)
{
    return token_word(at) == WORD_KEYWORD && symbol_is_one_of(at->symbol, words);
}

bool has_token(const Token *start, const Token *end, bool (*matches)(const Token *))
{
    while (start < end && !matches(start)) {
        start++;
    }
    return start < end;
}

bool is_operator_punctuator(const Token *at)
{
    if (at->kind != TOKEN_PUNCTUATOR || at->code <= SCHAR_MAX) {
        return is_one_of(at, "+-*/%^&|~!<>");
    }
    return at->code != PUNCT_PASTE && at->code != PUNCT_ELLIPSIS && !is_access_operator(at);
}

bool is_one_of(const Token *at, const char *punctuators)
{
    for (; at->kind == TOKEN_PUNCTUATOR && *punctuators; punctuators++) {
        if (at->code == *punctuators) {
            return true;
        }
    }
    return false;
}

bool opens_group(const Token *at)
{
    return at->kind == TOKEN_PUNCTUATOR && (at->code == '(' || at->code == '[' || at->code == '{');
}

static bool closes_group(const Token *at)
{
    return at->kind == TOKEN_PUNCTUATOR && (at->code == ')' || at->code == ']' || at->code == '}');
}

const Token *past_group(const Token *at)
{
    for (size_t depth = 0; at->kind != TOKEN_END; at++) {
        depth += opens_group(at);
        if (closes_group(at) && --depth == 0) {
            return at + 1;
        }
    }
    return at;
}

const Token *past_token_or_group(const Token *at)
{
    return opens_group(at) ? past_group(at) : at + 1;
}

const Token *past_parentheses(const Token *at)
{
    return token_is(at, '(') ? past_group(at) : at;
}

const Token *past_arguments(const Token *at)
{
    if (!token_is(at, '<')) {
        return at;
    }

    int angles = 1;
    int groups = 0;
    for (const Token *each = at + 1; each->kind != TOKEN_END && each - at < LONGEST_ARGUMENT_LIST;
         each++) {
        groups += opens_group(each) - closes_group(each);
        if (groups < 0 || (groups == 0 && token_is(each, ';'))) {
            break;
        }
        if (groups == 0) {
            angles += token_is(each, '<') && each[-1].kind == TOKEN_IDENTIFIER;
            angles -= token_is(each, '>') + (2 * token_is(each, PUNCT_SHIFT_RIGHT));
        }
        if (angles <= 0) {
            return each + 1;
        }
    }
    return at;
}

const Token *past_attributes(const Token *at)
{
    for (;;) {
        if (token_is(at, '[') && token_is(at + 1, '[')) {
            at = past_group(at);
        } else if (token_word(at) == WORD_ATTRIBUTE && token_is(at + 1, '(')) {
            at = past_group(at + 1);
        } else {
            return at;
        }
    }
}

// Moves from the keyword `operator` to the parameter list.
static const Token *past_operator(const Token *at)
{
    at += token_is(at + 1, '(') && token_is(at + 2, ')') ? 3 : 1;
    while (at->kind != TOKEN_END && !token_is(at, '(') && !token_is(at, ';')) {
        at++;
    }
    return at;
}

Name name_at(const Token *at)
{
    Name name = {.end = at};
    at += token_is(at, PUNCT_SCOPE);
    for (;;) {
        at += name.last && token_word(at) == WORD_TEMPLATE;
        bool destructor = token_is(at, '~') && is_name(at + 1);
        bool is_operator = token_word(at) == WORD_OPERATOR;
        at += destructor;
        if (!is_name(at) && !is_operator) {
            return name;
        }

        name.qualifier = name.last;
        name.last = at;
        name.is_special = destructor || is_operator;
        name.end = is_operator ? past_operator(at) : past_arguments(at + 1);
        name.has_arguments = !is_operator && name.end != at + 1;
        if (!token_is(name.end, PUNCT_SCOPE)) {
            return name;
        }
        at = name.end + 1;
    }
}
