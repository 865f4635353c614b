// A macro's body with its arguments put in: [cpp.subst], [cpp.stringize] and [cpp.concat].
#include "rewrite/base/limits.h"
#include "rewrite/pp/call.h"

#include <string.h>

typedef struct {
    Expander *expander;
    const Call *call;
    TokenList result;
} Substitution;

static const Token PLACEMARKER = {.text = "", .kind = TOKEN_PLACEMARKER};

static void substitute(Substitution *out, const Token *at, const Token *end);

static void append(Substitution *out, Token token)
{
    expander_append(out->expander, &out->result, token);
}

static void append_all(Substitution *out, TokenSpan tokens)
{
    expander_append_all(out->expander, &out->result, tokens);
}

// Counts text that # and ## make as work, or a few tokens could double without end.
static bool charge_text(Substitution *out, size_t length)
{
    out->expander->work += length;
    if (length > LIMIT_TOKEN_SIZE || out->expander->work > LIMIT_EXPANSION_WORK) {
        expander_fail(out->expander, out->call->name.offset,
                      "%s makes tokens past the limit of 1 MiB each and 50 MB in all",
                      out->call->macro->name->name);
    }
    return !out->expander->fault;
}

// Replaces the result's tokens from `start` on with one string literal.
static void stringize(Substitution *out, uint32_t start)
{
    Buffer literal = {.arena = out->expander->own};
    buffer_add_char(&literal, '"');
    for (size_t index = start; index < out->result.count && literal.length <= LIMIT_TOKEN_SIZE;
         index++) {
        const Token *token = &out->result.items[index];
        Text text = token_text(token);
        if (token->space_before && literal.length > 1 && text.length > 0) {
            buffer_add_char(&literal, ' ');
        }
        bool quoted = token->kind == TOKEN_STRING || token->kind == TOKEN_CHARACTER;
        for (size_t at = 0; at < text.length; at++) {
            if (quoted && (text.data[at] == '"' || text.data[at] == '\\')) {
                buffer_add_char(&literal, '\\');
            }
            buffer_add_char(&literal, text.data[at]);
        }
    }
    buffer_add_char(&literal, '"');

    out->result.count = start;
    if (charge_text(out, literal.length)) {
        append(out, (Token){.text = literal.data,
                            .length = (uint32_t)literal.length,
                            .kind = TOKEN_STRING,
                            .from_macro = true});
    }
}

// Returns false when the two make no single token. Compilers then go on with both.
static bool join(Substitution *out, Token *left, const Token *right)
{
    Token joined = left->kind == TOKEN_PLACEMARKER ? *right : *left;
    if (left->kind != TOKEN_PLACEMARKER && right->kind != TOKEN_PLACEMARKER) {
        Expander *expander = out->expander;
        if (!charge_text(out, (size_t)left->length + right->length)) {
            return false;
        }
        Buffer spelling = {.arena = expander->own};
        buffer_add(&spelling, token_text(left));
        buffer_add(&spelling, token_text(right));

        Lexer lexer = lexer_start(buffer_text(&spelling), expander->symbols, expander->arena);
        joined = lexer_next_piece(&lexer);
        if (joined.end != spelling.length || joined.kind < TOKEN_IDENTIFIER) {
            return false;
        }
        joined.from_macro = true;
    }
    joined.space_before = left->space_before;
    *left = joined;
    return true;
}

// Pastes the result's token at `index` onto the one before it.
static void paste(Substitution *out, size_t index)
{
    Token *tokens = out->result.items;
    if (index > 0 && index < out->result.count && join(out, &tokens[index - 1], &tokens[index])) {
        out->result.count--;
        memmove(&tokens[index], &tokens[index + 1], (out->result.count - index) * sizeof(Token));
    }
}

static bool is_optional_part(const Substitution *out, const Token *at, const Token *end)
{
    return token_word(at) == WORD_VA_OPT && out->call->macro->is_variadic && at + 1 < end &&
           token_is(at + 1, '(');
}

// Takes `__VA_OPT__(...)`, and returns the token after it.
static const Token *substitute_optional(Substitution *out, const Token *at, const Token *end)
{
    const Token *close = at + 2;
    for (size_t depth = 0; close < end && (depth > 0 || !token_is(close, ')')); close++) {
        depth += token_is(close, '(');
        depth -= token_is(close, ')');
        if (token_word(close) == WORD_VA_OPT) {
            expander_fail(out->expander, out->call->name.offset, "%s nests __VA_OPT__",
                          out->call->macro->name->name);
        }
    }

    size_t last = out->call->macro->parameter_count - 1U;
    if (expander_argument(out->expander, out->call, last).count > 0) {
        substitute(out, at + 2, close);
    }
    return close < end ? close + 1 : end;
}

// Takes a token, a parameter, `__VA_OPT__(...)` or one of those behind #. Returns what follows.
static const Token *substitute_operand(Substitution *out, const Token *at, const Token *end,
                                       bool follows_paste)
{
    uint32_t start = out->result.count;
    bool stringizes = token_is(at, '#') && out->call->macro->kind == MACRO_FUNCTION &&
                      at + 1 < end &&
                      (at[1].kind == TOKEN_PARAMETER || is_optional_part(out, at + 1, end));
    at += stringizes;
    const Token *next = at + 1;
    bool pasted = follows_paste || (next < end && token_is(next, PUNCT_PASTE));

    if (is_optional_part(out, at, end)) {
        next = substitute_optional(out, at, end);
        pasted = true;
    } else if (at->kind != TOKEN_PARAMETER) {
        append(out, *at);
    } else if (pasted || stringizes) {
        append_all(out, call_written_argument(out->expander, out->call, at->code));
    } else {
        append_all(out, expander_argument(out->expander, out->call, at->code));
    }

    if (stringizes) {
        stringize(out, start);
    } else if (pasted && out->result.count == start) {
        append(out, PLACEMARKER);
    }
    return next;
}

// In `, ## __VA_ARGS__` nothing is pasted, and GNU drops the comma when the argument is left out.
static bool is_gnu_comma(const Substitution *out, const Token *paste_operator)
{
    const Macro *macro = out->call->macro;
    const Token *right = paste_operator + 1;
    return token_is(paste_operator - 1, ',') && macro->is_variadic &&
           right->kind == TOKEN_PARAMETER && right->code + 1 == macro->parameter_count;
}

// Takes the tokens up to the next parameter or operator, and returns what follows.
static const Token *copy_plain(Substitution *out, const Token *start, const Token *end)
{
    const Token *at = start;
    while (at < end && at->kind != TOKEN_PARAMETER && !token_is(at, '#') &&
           !token_is(at, PUNCT_PASTE) && token_word(at) != WORD_VA_OPT) {
        at++;
    }
    append_all(out, (TokenSpan){start, (size_t)(at - start)});
    return at;
}

static void substitute(Substitution *out, const Token *at, const Token *end)
{
    for (at = copy_plain(out, at, end); at < end && !out->expander->fault;
         at = copy_plain(out, at, end)) {
        bool follows_paste = token_is(at, PUNCT_PASTE) && at + 1 < end;
        bool gnu_comma = follows_paste && is_gnu_comma(out, at);
        at += follows_paste;
        bool left_out = out->call->omits_variadic || out->call->tokens.count == 0;
        if (gnu_comma && left_out && out->result.count > 0) {
            out->result.count--;
        }

        size_t start = out->result.count;
        bool space_before = at->space_before;
        at = substitute_operand(out, at, end, follows_paste);
        if (start < out->result.count) {
            out->result.items[start].space_before = space_before;
        }
        if (follows_paste && !gnu_comma) {
            paste(out, start);
        }
    }
}

TokenList call_substitute(Expander *expander, const Call *call)
{
    Substitution out = {expander, call, expander_take_list(expander)};
    substitute(&out, call->macro->body, call->macro->body + call->macro->body_count);
    return out.result;
}
