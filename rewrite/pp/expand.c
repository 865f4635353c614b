// Replacement works as in GCC and Clang. Each replacement is pushed as a frame and read again, and
// its macro is disabled until the frame is popped. A name that is read while its macro is disabled
// is marked, and is never replaced afterwards ([cpp.rescan]).
#include "rewrite/pp/expand.h"

#include "rewrite/base/limits.h"
#include "rewrite/pp/call.h"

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

void expander_append(Expander *expander, TokenList *list, Token token)
{
    if (list->count == list->capacity) {
        expander->held += list->capacity;
        if (expander->held > LIMIT_EXPANSION_SIZE) {
            pass_limit(expander, "4,000,000 tokens");
            return;
        }
    }
    vec_push(expander->own, list, token);
}

static void push_frame(Expander *expander, Frame frame)
{
    if (frame.macro) {
        vec_extend(expander->own, &expander->disabled, (size_t)frame.macro->slot + 1);
        expander->disabled.items[frame.macro->slot] = true;
    }
    vec_push(expander->own, &expander->frames, frame);
}

static void push_list(Expander *expander, TokenList list, Frame frame)
{
    frame.next = list.items;
    frame.end = list.count > 0 ? list.items + list.count : list.items;
    frame.storage = list;
    push_frame(expander, frame);
}

static void pop_frame(Expander *expander)
{
    const Frame *frame = &expander->frames.items[--expander->frames.count];
    if (frame->macro) {
        expander->disabled.items[frame->macro->slot] = false;
        expander->space_pending |= !frame->started && frame->name.space_before;
    }
    expander_give_list(expander, frame->storage);
}

// Pops what is used up, and returns the frame to read from, or NULL for the host.
static Frame *current_frame(Expander *expander)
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

static void read_frame(Token *token, Expander *expander, Frame *frame)
{
    const Token *next = frame->next++;
    *token = *next;
    if (frame->macro) {
        if (next->from_macro) {
            token->offset = frame->name.offset;
            token->end = frame->name.end;
        }
        if (next->starts_line || !frame->started) {
            token->starts_line = false;
            token->space_before = frame->started ? next->space_before : frame->name.space_before;
        }
        frame->started = true;
    }
    if (next->kind == TOKEN_IDENTIFIER) {
        uint32_t slot = atomic_load_explicit(&next->symbol->macro_slot, memory_order_relaxed);
        if (slot < expander->disabled.count && expander->disabled.items[slot]) {
            token->never_expands = true;
        }
    }
    if (++expander->work > LIMIT_EXPANSION_WORK) {
        pass_limit(expander, "50,000,000 steps");
    }
}
// A flag is written only when it changes: copying a token just after a narrow write to it stalls
// the processor, and this is the hottest path.
static inline Token read_token(Expander *expander, Fetch fetch)
{
    Frame *frame = current_frame(expander);
    Token token;
    if (expander->fault || (frame && frame->next == frame->end)) {
        return (Token){.text = ""};
    }

    if (frame) {
        read_frame(&token, expander, frame);
    } else {
        token = expander->calls->fetch(expander->host, fetch);
    }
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

static bool take_open_parenthesis(Expander *expander)
{
    Token token = read_token(expander, FETCH_PARENTHESIS);
    if (token.kind != TOKEN_END && !token_is(&token, '(')) {
        TokenList unread = expander_take_list(expander);
        expander_append(expander, &unread, token);
        push_list(expander, unread, (Frame){0});
    }
    return token_is(&token, '(');
}

static void end_argument(Expander *expander, const Call *call, size_t *start)
{
    vec_push(expander->own, &expander->arguments,
             (Argument){.start = *start, .end = call->tokens.count});
    *start = call->tokens.count;
}

static void read_arguments(Expander *expander, Call *call)
{
    const Macro *macro = call->macro;
    size_t start = 0;
    size_t depth = 0;
    for (Token token = read_token(expander, FETCH_ANY); depth > 0 || !token_is(&token, ')');
         token = read_token(expander, FETCH_ANY)) {
        if (token.kind == TOKEN_END) {
            expander_fail(expander, call->name.offset, "this call of %s is never closed",
                          macro->name->name);
            return;
        }

        size_t position = expander->arguments.count - call->first_argument + 1;
        bool in_variadic = macro->is_variadic && position == macro->parameter_count;
        if (depth == 0 && token_is(&token, ',') && !in_variadic) {
            end_argument(expander, call, &start);
        } else {
            depth += token_is(&token, '(');
            depth -= token_is(&token, ')');
            expander_append(expander, &call->tokens, token);
        }
    }

    bool empty = call->tokens.count == 0 && expander->arguments.count == call->first_argument;
    if (!empty || macro->parameter_count > 0) {
        end_argument(expander, call, &start);
    }
    size_t count = expander->arguments.count - call->first_argument;
    if (macro->is_variadic && count + 1 == macro->parameter_count) {
        call->omits_variadic = true;
        end_argument(expander, call, &start);
    } else if (count != macro->parameter_count) {
        expander_fail(expander, call->name.offset, "%s takes %u arguments, and is given %zu",
                      macro->name->name, macro->parameter_count, count);
    }
}

TokenList expander_argument(Expander *expander, const Call *call, size_t index)
{
    Argument argument = expander->arguments.items[call->first_argument + index];
    if (argument.is_expanded || argument.start == argument.end) {
        return argument.expanded;
    }

    argument.is_expanded = true;
    argument.expanded = expander_take_list(expander);
    expander_begin(expander, call->tokens.items + argument.start, argument.end - argument.start);
    for (Token token = expander_next(expander); token.kind != TOKEN_END;
         token = expander_next(expander)) {
        expander_append(expander, &argument.expanded, token);
    }
    expander_end(expander);
    expander->arguments.items[call->first_argument + index] = argument;
    return argument.expanded;
}

static void push_replacement(Expander *expander, const Token *name, const Macro *macro)
{
    Frame frame = {.macro = macro, .name = *name};
    if (macro->kind == MACRO_OBJECT && !macro->pastes) {
        frame.next = macro->body;
        frame.end = macro->body + macro->body_count;
        push_frame(expander, frame);
        return;
    }

    Call call = {.macro = macro,
                 .name = *name,
                 .tokens = expander_take_list(expander),
                 .first_argument = expander->arguments.count};
    if (macro->kind == MACRO_FUNCTION) {
        read_arguments(expander, &call);
    }
    if (!expander->fault) {
        push_list(expander, call_substitute(expander, &call), frame);
    }
    while (expander->arguments.count > call.first_argument) {
        expander_give_list(expander,
                           expander->arguments.items[--expander->arguments.count].expanded);
    }
    expander_give_list(expander, call.tokens);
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
        } else if (expander->nesting == 0 && ++expander->given > LIMIT_EXPANSION_SIZE) {
            pass_limit(expander, "4,000,000 tokens");
        }

        const Macro *macro = token.kind == TOKEN_IDENTIFIER && !token.never_expands
                                 ? expander->calls->find(expander->host, &token)
                                 : NULL;
        if (!macro || replace(expander, &token, macro)) {
            return token;
        }
    }
}

void expander_begin(Expander *expander, const Token *tokens, size_t count)
{
    push_frame(
        expander,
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
