// A macro's body with its arguments put in: [cpp.subst], [cpp.stringize] and [cpp.concat].
#include "rewrite/base/limits.h"
#include "rewrite/pp/expand.h"

typedef struct {
    Expander *expander;
    const Macro *macro;
    uint32_t offset;       // of the macro's name
    TokenSpan tokens;      // of all arguments, with the commas between them
    size_t first_argument; // an index into the expander's arguments
    bool omits_variadic;   // the call has not even a comma for the variadic argument
    TokenList result;
} MacroCall;

static const Token PLACEMARKER = {.text = "", .kind = TOKEN_PLACEMARKER};

static void substitute(MacroCall *call, const Token *at, const Token *end);

// The pointer is no longer valid once an argument has been expanded.
static Argument *argument_at(const MacroCall *call, size_t index)
{
    return &call->expander->arguments.items[call->first_argument + index];
}

static void add_argument(MacroCall *call, size_t start, size_t end)
{
    TokenSpan written = {start < end ? call->tokens.items + start : NULL, end - start};
    vec_push(call->expander->own, &call->expander->arguments, (Argument){written});
}

static void split_arguments(MacroCall *call)
{
    const Macro *macro = call->macro;
    size_t most = macro->is_variadic ? macro->parameter_count : SIZE_MAX;
    size_t count = 0;
    size_t start = 0;
    size_t depth = 0;
    for (size_t at = 0; at < call->tokens.count && count + 1 < most; at++) {
        const Token *token = &call->tokens.items[at];
        depth += token_is(token, '(');
        depth -= token_is(token, ')');
        if (depth == 0 && token_is(token, ',')) {
            add_argument(call, start, at);
            start = at + 1;
            count++;
        }
    }

    size_t end = call->tokens.count;
    if (end > 0 || macro->parameter_count > 0) {
        add_argument(call, start, end);
        count++;
    }
    if (macro->is_variadic && count + 1 == macro->parameter_count) {
        call->omits_variadic = true;
        add_argument(call, end, end);
    } else if (count != macro->parameter_count) {
        expander_fail(call->expander, call->offset, "%s takes %u arguments, and is given %zu",
                      macro->name->name, macro->parameter_count, count);
    }
}

static TokenSpan expand_argument(MacroCall *call, size_t index)
{
    Expander *expander = call->expander;
    Argument argument = *argument_at(call, index);
    if (argument.is_expanded || argument.written.count == 0) {
        return argument.expanded;
    }

    expander_begin(expander, argument.written.items, argument.written.count);
    argument.is_expanded = true;
    argument.expanded = expander_next_plain(expander);
    if (argument.expanded.count < argument.written.count) {
        TokenList *list = &argument.storage;
        *list = expander_take_list(expander);
        expander_append_all(expander, list, argument.expanded);
        for (Token token = expander_next(expander); token.kind != TOKEN_END;
             token = expander_next(expander)) {
            expander_append(expander, list, token);
            expander_append_all(expander, list, expander_next_plain(expander));
        }
        argument.expanded = (TokenSpan){list->items, list->count};
    }
    expander_end(expander);
    *argument_at(call, index) = argument;
    return argument.expanded;
}

// Counts text that # and ## make as work, or a few tokens could double without end.
static bool charge_text(MacroCall *call, size_t length)
{
    call->expander->work += length;
    if (length > LIMIT_TOKEN_SIZE || call->expander->work > LIMIT_EXPANSION_WORK) {
        expander_fail(call->expander, call->offset,
                      "%s makes tokens past the limit of 1 MiB each and 50 MB in all",
                      call->macro->name->name);
    }
    return !call->expander->fault;
}

// Replaces the result's tokens from `start` on with one string literal.
static void stringize(MacroCall *call, uint32_t start)
{
    Buffer literal = {.arena = call->expander->own};
    buffer_add_char(&literal, '"');
    for (size_t index = start; index < call->result.count && literal.length <= LIMIT_TOKEN_SIZE;
         index++) {
        const Token *token = &call->result.items[index];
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

    call->result.count = start;
    if (charge_text(call, literal.length)) {
        Token token = {.text = literal.data,
                       .length = (uint32_t)literal.length,
                       .kind = TOKEN_STRING,
                       .from_macro = true};
        expander_append(call->expander, &call->result, token);
    }
}

// Pastes `right` onto `left`. Returns false if that makes no single token; compilers then keep
// both.
static bool join(MacroCall *call, Token *left, const Token *right)
{
    Token joined = left->kind == TOKEN_PLACEMARKER ? *right : *left;
    if (left->kind != TOKEN_PLACEMARKER && right->kind != TOKEN_PLACEMARKER) {
        Expander *expander = call->expander;
        if (!charge_text(call, (size_t)left->length + right->length)) {
            return false;
        }
        Buffer spelling = {.arena = expander->own};
        buffer_add(&spelling, token_text(left));
        buffer_add(&spelling, token_text(right));

        Lexer lexer = lexer_start(buffer_text(&spelling), expander->symbols, expander->arena);
        joined = lexer_next_piece(&lexer);
        if (joined.end != spelling.length || !token_is_code(&joined)) {
            return false;
        }
        joined.from_macro = true;
    }
    joined.space_before = left->space_before;
    *left = joined;
    return true;
}

// Pastes the result's token at `index` onto the one before it.
static void paste(MacroCall *call, size_t index)
{
    Token *tokens = call->result.items;
    if (index > 0 && index < call->result.count && join(call, &tokens[index - 1], &tokens[index])) {
        call->result.count--;
        memmove(&tokens[index], &tokens[index + 1], (call->result.count - index) * sizeof(Token));
    }
}

static bool starts_va_opt(const MacroCall *call, const Token *at, const Token *end)
{
    return token_word(at) == WORD_VA_OPT && call->macro->is_variadic && at + 1 < end &&
           token_is(at + 1, '(');
}

// Takes `__VA_OPT__(...)`, and returns the token after it.
static const Token *substitute_va_opt(MacroCall *call, const Token *at, const Token *end)
{
    const Token *close = at + 2;
    for (size_t depth = 0; close < end && (depth > 0 || !token_is(close, ')')); close++) {
        depth += token_is(close, '(');
        depth -= token_is(close, ')');
        if (token_word(close) == WORD_VA_OPT) {
            expander_fail(call->expander, call->offset, "%s nests __VA_OPT__",
                          call->macro->name->name);
        }
    }

    size_t last = call->macro->parameter_count - 1U;
    if (expand_argument(call, last).count > 0) {
        substitute(call, at + 2, close);
    }
    return close < end ? close + 1 : end;
}

// Takes a token, a parameter, `__VA_OPT__(...)` or one of those behind #. Returns what follows.
static const Token *substitute_operand(MacroCall *call, const Token *at, const Token *end,
                                       bool follows_paste)
{
    uint32_t start = call->result.count;
    bool stringizes = token_is(at, '#') && call->macro->kind == MACRO_FUNCTION && at + 1 < end &&
                      (at[1].kind == TOKEN_PARAMETER || starts_va_opt(call, at + 1, end));
    at += stringizes;
    const Token *next = at + 1;
    bool pasted = follows_paste || (next < end && token_is(next, PUNCT_PASTE));

    if (starts_va_opt(call, at, end)) {
        next = substitute_va_opt(call, at, end);
        pasted = true;
    } else if (at->kind != TOKEN_PARAMETER) {
        expander_append(call->expander, &call->result, *at);
    } else {
        TokenSpan argument = pasted || stringizes ? argument_at(call, at->code)->written
                                                  : expand_argument(call, at->code);
        expander_append_all(call->expander, &call->result, argument);
    }

    if (stringizes) {
        stringize(call, start);
    } else if (pasted && call->result.count == start) {
        expander_append(call->expander, &call->result, PLACEMARKER);
    }
    return next;
}

// In `, ## __VA_ARGS__` nothing is pasted, and GNU drops the comma when the argument is left out.
static bool is_gnu_comma(const MacroCall *call, const Token *paste_operator)
{
    const Token *right = paste_operator + 1;
    return token_is(paste_operator - 1, ',') && call->macro->is_variadic &&
           right->kind == TOKEN_PARAMETER && right->code + 1 == call->macro->parameter_count;
}

// Takes the tokens up to the next parameter or operator, and returns what follows.
static const Token *copy_plain(MacroCall *call, const Token *start, const Token *end)
{
    const Token *at = start;
    while (at < end && at->kind != TOKEN_PARAMETER && !token_is(at, '#') &&
           !token_is(at, PUNCT_PASTE) && token_word(at) != WORD_VA_OPT) {
        at++;
    }
    expander_append_all(call->expander, &call->result, (TokenSpan){start, (size_t)(at - start)});
    return at;
}

static void substitute(MacroCall *call, const Token *at, const Token *end)
{
    for (at = copy_plain(call, at, end); at < end && !call->expander->fault;
         at = copy_plain(call, at, end)) {
        bool follows_paste = token_is(at, PUNCT_PASTE) && at + 1 < end;
        bool gnu_comma = follows_paste && is_gnu_comma(call, at);
        at += follows_paste;
        bool left_out = call->omits_variadic || call->tokens.count == 0;
        if (gnu_comma && left_out && call->result.count > 0) {
            call->result.count--;
        }

        size_t start = call->result.count;
        bool space_before = at->space_before;
        at = substitute_operand(call, at, end, follows_paste);
        if (start < call->result.count) {
            call->result.items[start].space_before = space_before;
        }
        if (follows_paste && !gnu_comma) {
            paste(call, start);
        }
    }
}

TokenList expander_substitute(Expander *expander, const Macro *macro, const Token *name,
                              TokenSpan arguments)
{
    MacroCall call = {expander, macro, name->offset, arguments, expander->arguments.count};
    if (macro->kind == MACRO_FUNCTION) {
        split_arguments(&call);
    }
    call.result = expander_take_list(expander);
    substitute(&call, macro->body, macro->body + macro->body_count);

    while (expander->arguments.count > call.first_argument) {
        expander_give_list(expander,
                           expander->arguments.items[--expander->arguments.count].storage);
    }
    return call.result;
}
