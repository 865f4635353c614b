// Replacement works as in GCC and Clang. Each replacement is pushed as a frame and read again, and
// its macro is disabled until the frame is popped. A name that is read while its macro is disabled
// is marked, and is never replaced afterwards ([cpp.rescan]). Which macros those are is known when
// the frame is pushed, so its tokens are marked then.
#include "rewrite/pp/expand.h"

#include "rewrite/base/limits.h"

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

static void fail_at_limit(Expander *expander, const char *limit)
{
    const Token *call = &expander->outermost;
    expander_fail(expander, call->offset, "expanding %.*s passes the limit of %s",
                  TEXT_ARGS(token_text(call)), limit);
}

TokenList expander_take_list(Expander *expander)
{
    return expander->spare_lists.count > 0
               ? expander->spare_lists.items[--expander->spare_lists.count]
               : (TokenList){0};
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
        fail_at_limit(expander, "4,000,000 tokens");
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

static void count_given(Expander *expander, size_t count)
{
    expander->given += expander->nesting == 0 ? count : 0;
    if (expander->given > LIMIT_EXPANSION_SIZE) {
        fail_at_limit(expander, "4,000,000 tokens");
    }
}

TokenSpan expander_next_plain(Expander *expander)
{
    Frame *frame = current_frame(expander);
    if (!frame || frame->next == frame->end || expander->space_pending || expander->fault) {
        return (TokenSpan){0};
    }

    const Token *start = frame->next;
    const Token *at = start;
    while (at < frame->end && !token_is_module_word(at) && !macro_for(expander, at)) {
        at++;
    }
    frame->next = at;
    count_given(expander, (size_t)(at - start));
    return (TokenSpan){start, (size_t)(at - start)};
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

// Returns the tokens up to the call's closing parenthesis. Most calls stand whole in one frame,
// which lasts as long as the call does; the others are copied to `storage`.
static TokenSpan read_arguments(TokenList *storage, Expander *expander, const Token *name)
{
    size_t depth = 0;
    Frame *frame = current_frame(expander);
    const Token *close = frame ? find_close(&depth, frame->next, frame->end) : NULL;
    if (frame && close != frame->end && !expander->space_pending) {
        TokenSpan arguments = {frame->next, (size_t)(close - frame->next)};
        frame->next = close + 1;
        return arguments;
    }

    depth = 0;
    *storage = expander_take_list(expander);
    for (Token token = read_token(expander, FETCH_ANY);
         find_close(&depth, &token, &token + 1) != &token;
         token = read_token(expander, FETCH_ANY)) {
        if (token.kind == TOKEN_END) {
            expander_fail(expander, name->offset, "this call of %s is never closed",
                          name->symbol->name);
            break;
        }
        expander_append(expander, storage, token);
    }
    return (TokenSpan){storage->items, storage->count};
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
static void place_replacement(TokenList *tokens, Expander *expander, const Token *name)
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

static void push_replacement(Expander *expander, const Token *name, const Macro *macro)
{
    TokenList storage = {0};
    TokenSpan arguments =
        macro->kind == MACRO_FUNCTION ? read_arguments(&storage, expander, name) : (TokenSpan){0};
    TokenList tokens = expander_substitute(expander, macro, name, arguments);
    expander_give_list(expander, storage);

    uint32_t *latest = &expander->latest[macro->slot % DISABLED_BUCKETS];
    vec_push(expander->own, &expander->frames, (Frame){.macro = macro, .earlier = *latest});
    *latest = expander->frames.count;

    place_replacement(&tokens, expander, name);
    fill_frame(&vec_last(&expander->frames), tokens);
    vec_last(&expander->frames).leaves_space = tokens.count == 0 && name->space_before;

    expander->work += 1 + arguments.count + tokens.count;
    if (expander->work > LIMIT_EXPANSION_WORK) {
        fail_at_limit(expander, "50,000,000 steps");
    }
}

// Returns whether `token`, which a builtin may have changed, is final.
static bool replace(Expander *expander, Token *token, const Macro *macro)
{
    if (macro->kind == MACRO_FUNCTION && !take_open_parenthesis(expander)) {
        return true;
    }
    if (expander->nesting == LIMIT_NESTING) {
        fail_at_limit(expander, "256 nested calls");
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

Token expander_next(Expander *expander)
{
    for (;;) {
        const Frame *frame = current_frame(expander);
        bool is_outside_macros = expander->nesting == 0 && (!frame || frame->is_fence);
        Token token = read_token(expander, FETCH_ANY);
        if (is_outside_macros) {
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
            fail_at_limit(expander, "4,000,000 tokens");
        }
    }
    expander_end(expander);
}
