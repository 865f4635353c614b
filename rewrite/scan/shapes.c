// The shapes that both declarations and uses are made of: groups, attributes and names.
#include "rewrite/scan/scanner.h"

// A < that is not closed within this many tokens is a comparison.
enum { LONGEST_ARGUMENT_LIST = 1024 };

bool is_name(const Token *at)
{
    return at->kind == TOKEN_IDENTIFIER &&
           (at->symbol->word == WORD_NONE || at->symbol->word >= WORD_IMPORT);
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

// From the keyword to the parameter list.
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

uint16_t extend_shape(uint16_t shape, const Token *at)
{
    return (uint16_t)hash_combine(shape, text_hash(token_text(at)));
}

static bool is_std(const Token *at)
{
    return at->kind == TOKEN_IDENTIFIER && token_spells(at, "std") && token_is(at + 1, PUNCT_SCOPE);
}

uint16_t extend_type_shape(uint16_t shape, const Token *at)
{
    return is_std(at) || (token_is(at, PUNCT_SCOPE) && is_std(at - 1)) ? shape
                                                                       : extend_shape(shape, at);
}

// Without it, code can only draw fewer warnings.
static bool only_warns(const Token *start, const Token *end)
{
    for (const Token *at = start; at < end; at++) {
        if (at->kind == TOKEN_IDENTIFIER &&
            !words_contain("nodiscard deprecated warn_unused_result __attribute__ gnu clang",
                           token_text(at))) {
            return false;
        }
    }
    return true;
}

uint16_t adornment_of(const Token *at, const Token *end)
{
    uint16_t adornment = 0;
    bool in_default = false;
    bool matters = false;
    for (const Token *attributes_end = at; at < end; at++) {
        if (at >= attributes_end) {
            attributes_end = past_attributes(at);
            matters = !only_warns(at, attributes_end);
        }
        in_default = token_is(at, '=') || (in_default && !is_one_of(at, ",)>"));
        if (in_default || matters) {
            adornment = extend_shape(adornment, at) | 1;
        }
    }
    return adornment;
}
