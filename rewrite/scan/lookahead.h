// The small pieces of syntax that both declarations and uses are made of: groups, attributes and
// names. These functions only look at tokens, which must be followed by a TOKEN_END.
#pragma once

#include "rewrite/lex/token.h"

// A name with its qualifiers and template arguments.
typedef struct {
    const Token *last; // its last identifier, or the keyword `operator`; NULL when there is no name
    const Token *qualifier;
    const Token *end;
    bool has_arguments; // template arguments follow the last identifier
    bool is_special;    // it names an operator or a destructor
} Name;

Name name_at(const Token *at);

// The symbol of an identifier, or NULL if there is no token.
static inline Symbol *symbol_at(const Token *at)
{
    return at ? at->symbol : NULL;
}

bool is_name(const Token *at);
bool is_auto(const Token *at);
bool is_literal(const Token *at);             // a number, a string or a character
bool is_access_operator(const Token *at);     // `.`, `->` or `::`
bool is_simple_specifier(const Token *at);    // a keyword that may be part of any variable's type
bool is_operator_punctuator(const Token *at); // overloadable, but not `=`, `,`, `->` or a bracket
bool opens_group(const Token *at);

// Whether the token is one of these punctuators of one character.
bool is_one_of(const Token *at, const char *punctuators);

// Whether the token is a WORD_KEYWORD among `words`, which are separated by spaces.
bool is_keyword(const Token *at, const char *words);

bool has_token(const Token *start, const Token *end, bool (*matches)(const Token *));

// Past the bracket that closes the one at `at`, or the TOKEN_END.
const Token *past_group(const Token *at);
const Token *past_token_or_group(const Token *at);

// Each of these gives `at` itself when no such thing starts there.
const Token *past_parentheses(const Token *at);
const Token *past_arguments(const Token *at); // those of a template
const Token *past_attributes(const Token *at);
