// Macro replacement ([cpp.replace]). The expander knows no file and no macro table: its host does.
#pragma once

#include "rewrite/pp/macro.h"

typedef enum {
    FETCH_ANY,
    FETCH_PARENTHESIS, // only a ( is of use, so a directive ends the search and is not executed
} Fetch;

typedef struct {
    // The next token of the text, or TOKEN_END.
    Token (*fetch)(void *host, Fetch fetch);

    // The macro that `name` stands for, or NULL. Called for each identifier that could be replaced.
    const Macro *(*find)(void *host, const Token *name);

    // Called for each macro that is replaced.
    void (*replace)(void *host, const Token *name, const Macro *macro);

    // Turns the name of a MACRO_BUILTIN into its result. False when it has none, like _Pragma.
    bool (*builtin)(void *host, Token *token);
} ExpanderHost;

// Tokens that are being read: a replacement, an argument, or a directive's. They are given as they
// stand, so a stretch of them can be given at once.
typedef struct {
    const Token *next;
    const Token *end;
    const Macro *macro; // disabled while this is on the stack; may be NULL
    uint32_t earlier;   // the entry of `latest` that this frame has replaced
    TokenList storage;  // given back when this is popped
    bool is_fence;      // reading stops at its end
    bool leaves_space;  // the replacement is empty, and its name had space before it
} Frame;

typedef struct {
    TokenSpan written;
    bool is_expanded;
    TokenSpan expanded;
    TokenList storage; // of `expanded`, unless that is the argument as written
} Argument;

enum { DISABLED_BUCKETS = 128 };

typedef struct {
    const ExpanderHost *calls;
    void *host;
    SymbolTable *symbols;
    Arena *arena; // for new symbols
    Arena *own;   // for all else, the text of # and ## included; it must outlive the tokens

    const char *fault; // once set, there are no more tokens
    uint32_t fault_offset;

    VEC(Frame) frames;
    VEC(Argument) arguments; // of the calls in progress
    VEC(TokenList) spare_lists;
    Token outermost;    // the name of the call that is being expanded
    bool space_pending; // the next token gets a space before it

    // For each hash of a macro's slot: 1 + the index of the last frame with such a macro, or 0.
    uint32_t latest[DISABLED_BUCKETS];

    // These are held against the limits.
    unsigned nesting;
    size_t work;  // steps that the outermost call has taken
    size_t given; // tokens that it has given
    size_t held;  // tokens that all lists have room for
} Expander;

// The next token, fully replaced.
Token expander_next(Expander *expander);

// The next tokens of a replacement that is under way, as far as they need no more replacing and are
// not `import` or `module`. There may be none. They last until the expander's next call.
TokenSpan expander_next_plain(Expander *expander);

// The next token, without macro replacement.
Token expander_next_unreplaced(Expander *expander);

// Between these two calls, the expander reads only `tokens`, and then gives TOKEN_END.
void expander_begin(Expander *expander, const Token *tokens, size_t count);
void expander_end(Expander *expander);

// Appends the replacement of `tokens` to `result`, which grows in `arena`.
void expander_expand(Expander *expander, TokenList *result, Arena *arena, const Token *tokens,
                     size_t count);

// Token lists are recycled, and count towards the limit on size.
TokenList expander_take_list(Expander *expander);
void expander_append(Expander *expander, TokenList *list, Token token);
void expander_append_all(Expander *expander, TokenList *list, TokenSpan tokens);
void expander_give_list(Expander *expander, TokenList list);

// The macro's body after substitution, # and ##, with the placemarkers still in it. `arguments` are
// the tokens between the call's parentheses.
TokenList expander_substitute(Expander *expander, const Macro *macro, const Token *name,
                              TokenSpan arguments);

// Whether the next token would come from the host.
bool expander_is_idle(Expander *expander);

void expander_fail(Expander *expander, uint32_t offset, const char *format, ...) PRINTF_LIKE(3);

// The arithmetic of #if ([cpp.cond]). `tokens` are fully replaced, with `defined` and its kin
// already turned into numbers. Returns NULL, or what is wrong with the expression.
const char *condition_evaluate(bool *result, const Token *tokens, size_t count);
