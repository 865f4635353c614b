// Replacement works as in GCC and Clang. Each replacement is pushed as a frame and read again, and
// its macro is disabled until the frame is popped. A name that is read while its macro is disabled
// is marked, and is never replaced afterwards ([cpp.rescan]). Which macros those are is known when
// the frame is pushed, so its tokens are marked then.
#include "rewrite/pp/expand.h"

#include "rewrite/base/limits.h"
#include "rewrite/pp/call.h"

#include <string.h>

void expander_fail(Expander *expander, uint32_t offset, const char *format, ...)
{
    if (!expander->fault) {
        va_list arguments;
        va_start(arguments, format);
        expander->fault = string_format_list(expander->arena, format, arguments);
        expander->fault_offset = offset;
        va_end(arguments);
    }
}

static void pass_limit(Expander *expander, const char *limit)
{
    const Token *call = &expander->outermost;
    expander_fail(expander, call->offset, "expanding %.*s passes the limit of %s",
                  TEXT_ARGS(token_text(call)), limit);
}

TokenList expander_take_list(Expander *expander)
{
    if (expander->spare_lists.count == 0) {
        return (TokenList){0};
    }
    return expander->spare_lists.items[--expander->spare_lists.count];
}

void expander_give_list(Expander *expander, TokenList list)
{
    if (list.capacity > 0) {
        list.count = 0;
        vec_push(expander->own, &expander->spare_lists, list);
    }
}

static bool make_room(Expander *expander, TokenList *list, size_t needed)
{
    expander->held +=
        needed > 2 * (size_t)list->capacity ? needed - list->capacity : list->capacity;
    if (expander->held > LIMIT_EXPANSION_SIZE) {
        pass_limit(expander, "4,000,000 tokens");
        return false;
    }
    vec_reserve(expander->own, list, needed);
    return true;
}

void expander_append_all(Expander *expander, TokenList *list, TokenSpan tokens)
{
    size_t needed = list->count + tokens.count;
    bool fits = list->items && needed <= list->capacity;
    if (tokens.count > 0 && (fits || make_room(expander, list, needed))) {
        memcpy(list->items + list->count, tokens.items, tokens.count * sizeof(Token));
        list->count = (uint32_t)needed;
    }
}

void expander_append(Expander *expander, TokenList *list, Token token)
{
    expander_append_all(expander, list, (TokenSpan){&token, 1});
}

static void charge_work(Expander *expander, size_t steps)
{
    expander->work += steps;
    if (expander->work > LIMIT_EXPANSION_WORK) {
        pass_limit(expander, "50,000,000 steps");
    }
}

static void fill_frame(Frame *frame, TokenList list)
{
    frame->next = list.items;
    frame->end = list.count > 0 ? list.items + list.count : list.items;
    frame->storage = list;
}

static void pop_frame(Expander *expander)
{
    const Frame *frame = &expander->frames.items[--expander->frames.count];
    if (frame->macro) {
        expander->latest[frame->macro->slot % DISABLED_BUCKETS] = frame->earlier;
    }
    expander->space_pending |= frame->leaves_space;
    expander_give_list(expander, frame->storage);
}

// Pops what is used up, and returns the frame to read from, or NULL for the host.
static inline Frame *current_frame(Expander *expander)
{
    while (expander->frames.count > 0) {
        Frame *frame = &vec_last(&expander->frames);
        if (frame->next != frame->end || frame->is_fence) {
            return frame;
        }
        pop_frame(expander);
    }
    return NULL;
}

bool expander_is_idle(Expander *expander)
{
    return current_frame(expander) == NULL;
}

static Token read_token(Expander *expander, Fetch fetch)
{
    Frame *frame = current_frame(expander);
    if (expander->fault || (frame && frame->next == frame->end)) {
        return (Token){.text = ""};
    }

    Token token = frame ? *frame->next++ : expander->calls->fetch(expander->host, fetch);
    if (expander->space_pending) {
        token.space_before = true;
        expander->space_pending = false;
    }
    return token;
}

Token expander_next_unreplaced(Expander *expander)
{
    return read_token(expander, FETCH_ANY);
}

static const Macro *macro_for(const Expander *expander, const Token *token)
{
    return token->kind == TOKEN_IDENTIFIER && !token->never_expands
               ? expander->calls->find(expander->host, token)
               : NULL;
}

static const Token *past_plain(const Expander *expander, const Token *at, const Token *end)
{
    while (at < end && !token_is_module_word(at) && !macro_for(expander, at)) {
        at++;
    }
    return at;
}

static void count_given(Expander *expander, size_t count)
{
    expander->given += expander->nesting == 0 ? count : 0;
    if (expander->given > LIMIT_EXPANSION_SIZE) {
        pass_limit(expander, "4,000,000 tokens");
    }
}

TokenSpan expander_next_plain(Expander *expander)
{
    Frame *frame = current_frame(expander);
    if (!frame || frame->next == frame->end || expander->space_pending || expander->fault) {
        return (TokenSpan){0};
    }

    const Token *start = frame->next;
    frame->next = past_plain(expander, start, frame->end);
    count_given(expander, (size_t)(frame->next - start));
    return (TokenSpan){start, (size_t)(frame->next - start)};
}

static bool take_open_parenthesis(Expander *expander)
{
    Token token = read_token(expander, FETCH_PARENTHESIS);
    if (token.kind != TOKEN_END && !token_is(&token, '(')) {
        TokenList unread = expander_take_list(expander);
        expander_append(expander, &unread, token);
        vec_push(expander->own, &expander->frames, (Frame){0});
        fill_frame(&vec_last(&expander->frames), unread);
    }
    return token_is(&token, '(');
}

// The parenthesis that closes a call in which `depth` more are open, or `end`.
static const Token *find_close(size_t *depth, const Token *at, const Token *end)
{
    for (; at < end && (*depth > 0 || !token_is(at, ')')); at++) {
        *depth += token_is(at, '(');
        *depth -= token_is(at, ')');
    }
    return at;
}

// Most calls stand whole in one frame, which lasts as long as the call does.
static void read_call(Expander *expander, Call *call)
{
    size_t depth = 0;
    Frame *frame = current_frame(expander);
    const Token *close = frame ? find_close(&depth, frame->next, frame->end) : NULL;
    if (frame && close != frame->end && !expander->space_pending) {
        call->tokens = (TokenSpan){frame->next, (size_t)(close - frame->next)};
        frame->next = close + 1;
        return;
    }

    depth = 0;
    call->storage = expander_take_list(expander);
    for (Token token = read_token(expander, FETCH_ANY);
         find_close(&depth, &token, &token + 1) != &token;
         token = read_token(expander, FETCH_ANY)) {
        if (token.kind == TOKEN_END) {
            expander_fail(expander, call->name.offset, "this call of %s is never closed",
                          call->macro->name->name);
            break;
        }
        expander_append(expander, &call->storage, token);
    }
    call->tokens = (TokenSpan){call->storage.items, call->storage.count};
}

static void add_argument(Expander *expander, size_t start, size_t end)
{
    vec_push(expander->own, &expander->arguments, (Argument){.start = start, .end = end});
}

static void split_arguments(Expander *expander, Call *call)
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
            add_argument(expander, start, at);
            start = at + 1;
            count++;
        }
    }

    size_t end = call->tokens.count;
    if (end > 0 || macro->parameter_count > 0) {
        add_argument(expander, start, end);
        count++;
    }
    if (macro->is_variadic && count + 1 == macro->parameter_count) {
        call->omits_variadic = true;
        add_argument(expander, end, end);
    } else if (count != macro->parameter_count) {
        expander_fail(expander, call->name.offset, "%s takes %u arguments, and is given %zu",
                      macro->name->name, macro->parameter_count, count);
    }
}

TokenSpan call_written_argument(const Expander *expander, const Call *call, size_t index)
{
    const Argument *argument = &expander->arguments.items[call->first_argument + index];
    size_t count = argument->end - argument->start;
    return (TokenSpan){count > 0 ? call->tokens.items + argument->start : NULL, count};
}

TokenSpan expander_argument(Expander *expander, const Call *call, size_t index)
{
    Argument argument = expander->arguments.items[call->first_argument + index];
    if (argument.is_expanded || argument.start == argument.end) {
        return argument.expanded;
    }

    TokenSpan written = call_written_argument(expander, call, index);
    expander_begin(expander, written.items, written.count);
    argument.is_expanded = true;
    argument.expanded = expander_next_plain(expander);
    if (argument.expanded.count < written.count) {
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
    expander->arguments.items[call->first_argument + index] = argument;
    return argument.expanded;
}

static bool is_disabled(Expander *expander, const Symbol *name)
{
    uint32_t slot = atomic_load_explicit(&name->macro_slot, memory_order_relaxed);
    uint32_t number = expander->latest[slot % DISABLED_BUCKETS];
    for (; number > 0 && expander->frames.items[number - 1].macro->name != name; expander->work++) {
        number = expander->frames.items[number - 1].earlier;
    }
    return number > 0;
}

// Puts a replacement where its macro's name stood, and marks the names that it may not replace.
static void settle(TokenList *tokens, Expander *expander, const Token *name)
{
    uint32_t count = 0;
    vec_each (each, tokens) {
        Token *token = &tokens->items[count];
        if (token != each) {
            *token = *each;
        }
        if (token->from_macro) {
            token->offset = name->offset;
            token->end = name->end;
        }
        token->starts_line = false;
        if (token->kind == TOKEN_IDENTIFIER && is_disabled(expander, token->symbol)) {
            token->never_expands = true;
        }
        count += token->kind != TOKEN_PLACEMARKER;
    }
    tokens->count = count;
    if (count > 0) {
        tokens->items[0].space_before = name->space_before;
    }
}

static void push_macro(Expander *expander, const Call *call, TokenList tokens)
{
    uint32_t *latest = &expander->latest[call->macro->slot % DISABLED_BUCKETS];
    vec_push(expander->own, &expander->frames, (Frame){.macro = call->macro, .earlier = *latest});
    *latest = expander->frames.count;

    settle(&tokens, expander, &call->name);
    Frame *frame = &vec_last(&expander->frames);
    fill_frame(frame, tokens);
    frame->leaves_space = tokens.count == 0 && call->name.space_before;
    charge_work(expander, 1 + call->tokens.count + tokens.count);
}

static void push_replacement(Expander *expander, const Token *name, const Macro *macro)
{
    Call call = {.macro = macro, .name = *name, .first_argument = expander->arguments.count};
    if (macro->kind == MACRO_FUNCTION) {
        read_call(expander, &call);
        split_arguments(expander, &call);
    }
    if (!expander->fault) {
        push_macro(expander, &call, call_substitute(expander, &call));
    }

    while (expander->arguments.count > call.first_argument) {
        expander_give_list(expander,
                           expander->arguments.items[--expander->arguments.count].storage);
    }
    expander_give_list(expander, call.storage);
}

// Returns whether `token`, which a builtin may have changed, is final.
static bool replace(Expander *expander, Token *token, const Macro *macro)
{
    if (macro->kind == MACRO_FUNCTION && !take_open_parenthesis(expander)) {
        return true;
    }
    if (expander->nesting == LIMIT_NESTING) {
        pass_limit(expander, "256 nested calls");
        return false;
    }

    expander->calls->replace(expander->host, token, macro);
    expander->nesting++;
    bool final = macro->kind == MACRO_BUILTIN && expander->calls->builtin(expander->host, token);
    if (macro->kind != MACRO_BUILTIN) {
        push_replacement(expander, token, macro);
    }
    expander->nesting--;
    return final;
}

// Whether the next token is written in the text or the directive, and not made by a macro.
static bool reads_original(Expander *expander)
{
    const Frame *frame = current_frame(expander);
    return expander->nesting == 0 && (!frame || frame->is_fence);
}

Token expander_next(Expander *expander)
{
    for (;;) {
        bool original = reads_original(expander);
        Token token = read_token(expander, FETCH_ANY);
        if (original) {
            expander->outermost = token;
            expander->work = 0;
            expander->given = 0;
        } else {
            count_given(expander, 1);
        }

        const Macro *macro = macro_for(expander, &token);
        if (!macro || replace(expander, &token, macro)) {
            return token;
        }
    }
}

void expander_begin(Expander *expander, const Token *tokens, size_t count)
{
    vec_push(expander->own, &expander->frames,
             (Frame){.next = tokens, .end = count > 0 ? tokens + count : tokens, .is_fence = true});
}

void expander_end(Expander *expander)
{
    while (!vec_last(&expander->frames).is_fence) {
        pop_frame(expander);
    }
    pop_frame(expander);
    expander->space_pending = false;
}

void expander_expand(Expander *expander, TokenList *result, Arena *arena, const Token *tokens,
                     size_t count)
{
    expander_begin(expander, tokens, count);
    for (Token token = expander_next(expander); token.kind != TOKEN_END;
         token = expander_next(expander)) {
        vec_push(arena, result, token);
        if (result->count > LIMIT_EXPANSION_SIZE) {
            pass_limit(expander, "4,000,000 tokens");
        }
    }
    expander_end(expander);
}
