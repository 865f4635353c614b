// The one question of control flow that the scan answers: whether code directly follows a jump or a
// call, so that it is dead if that does not return.
#include "rewrite/scan/scanner.h"

static bool is_keyword(const Token *at, const char *words)
{
    return token_word(at) == WORD_KEYWORD && words_contain(words, token_text(at));
}

// A label can be jumped to, and a `break` or `return` there has warnings of its own.
static bool starts_plain_statement(const Token *at)
{
    return at->kind != TOKEN_END && !is_one_of(at, "};") && token_word(at) != WORD_DEFAULT &&
           !is_keyword(at, "case break return") && !(is_name(at) && token_is(at + 1, ':'));
}

static bool is_statement_start(const Scanner *scanner, const Token *at)
{
    while (token_is(before(scanner, at, 1), PUNCT_SCOPE)) {
        at -= is_name(before(scanner, at, 2)) ? 2 : 1;
    }
    return is_one_of(before(scanner, at, 1), ";{}");
}

bool is_followed_by_code(const Scanner *scanner, const Token *at)
{
    const Token *end = at + 1;
    if (is_keyword(at, "return throw break continue")) {
        while (end->kind != TOKEN_END && !is_one_of(end, ";}")) {
            end = opens_group(end) ? past_group(end) : end + 1;
        }
    } else if (is_name(at) && token_is(end, '(')) {
        end = past_group(end);
    } else {
        return false;
    }
    return token_is(end, ',') || (token_is(end, ';') && is_statement_start(scanner, at) &&
                                  starts_plain_statement(end + 1));
}
