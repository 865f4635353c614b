// Preprocessing tokens ([lex.pptoken]), and the white space between them.
#pragma once

#include "rewrite/lex/symbol.h"

typedef enum {
    TOKEN_END,
    TOKEN_NEWLINE,
    TOKEN_SPACE, // blanks, and splices between tokens
    TOKEN_COMMENT,
    TOKEN_IDENTIFIER,
    TOKEN_NUMBER,
    TOKEN_STRING,
    TOKEN_CHARACTER,
    TOKEN_HEADER_NAME,
    TOKEN_PUNCTUATOR,
    TOKEN_OTHER,       // a stray byte, or a quote that its line never closes
    TOKEN_PARAMETER,   // only in a macro's body
    TOKEN_PLACEMARKER, // only while pasting
} TokenKind;

// A punctuator of one character is that character. A digraph is what it stands for.
enum {
    PUNCT_PASTE = 128,
    PUNCT_SCOPE,
    PUNCT_ELLIPSIS,
    PUNCT_ARROW,
    PUNCT_SHIFT_LEFT,
    PUNCT_SHIFT_RIGHT,
    PUNCT_LESS_EQUAL,
    PUNCT_GREATER_EQUAL,
    PUNCT_EQUAL,
    PUNCT_NOT_EQUAL,
    PUNCT_AND,
    PUNCT_OR,
    PUNCT_SPACESHIP,
    PUNCT_OTHER, // ++, +=, ->* and the rest, which no stage tells apart
};

enum { PRECEDENCE_COMMA = 1, PRECEDENCE_CONDITIONAL, PRECEDENCE_UNARY = 14 };

// Higher binds tighter. It is 0 for an assignment, and for what is no binary operator or `?`.
int binary_precedence(int punctuator);

typedef struct {
    union {
        Symbol *symbol;   // of an identifier or parameter
        const char *text; // of any other token, without splices; use token_text
    };
    uint32_t length;
    uint32_t offset; // the bytes that it takes in its file. After expansion, a token from a
    uint32_t end;    // macro's body has the place of the macro's name.
    uint16_t code;   // the punctuator, or the number of the parameter
    uint8_t kind;    // a TokenKind
    bool space_before : 1;
    bool starts_line : 1;
    bool never_expands : 1; // it was met inside its own expansion ([cpp.rescan])
    bool from_macro : 1;
    bool is_position : 1; // it is the value of __FILE__ or __LINE__
} Token;

typedef VEC(Token) TokenList;

// Tokens that something else owns.
typedef struct {
    const Token *items;
    size_t count;
} TokenSpan;

// Whether the token is a newline or the end of the text.
static inline bool token_ends_line(const Token *token)
{
    return token->kind <= TOKEN_NEWLINE;
}

// Whether the token is more than white space, a comment or the end of the text.
static inline bool token_is_code(const Token *token)
{
    return token->kind > TOKEN_COMMENT;
}

static inline Text token_text(const Token *token)
{
    bool named = token->kind == TOKEN_IDENTIFIER || token->kind == TOKEN_PARAMETER;
    return named ? symbol_text(token->symbol) : (Text){token->text, token->length};
}

static inline bool token_is(const Token *token, int punctuator)
{
    return token->kind == TOKEN_PUNCTUATOR && token->code == punctuator;
}

static inline Word token_word(const Token *token)
{
    return token->kind == TOKEN_IDENTIFIER ? token->symbol->word : WORD_NONE;
}

// Whether the token is `import` or `module`.
static inline bool token_is_module_word(const Token *token)
{
    return token_word(token) == WORD_IMPORT || token_word(token) == WORD_MODULE;
}

static inline bool token_spells(const Token *token, const char *spelling)
{
    return text_is(token_text(token), spelling);
}

// Whether a declaration can start after the token: a semicolon, a brace, or no token at all.
static inline bool token_ends_declaration(const Token *token)
{
    return token->kind == TOKEN_END || token_is(token, ';') || token_is(token, '{') ||
           token_is(token, '}');
}

// Appends the tokens, with one space wherever white space stood between two.
void tokens_spell(Buffer *buffer, const Token *tokens, size_t count);

// The name of a header, as an include or import gives it.
typedef struct {
    Text name; // without its quotes or brackets
    bool angled;
} HeaderName;

// Reads a header name from the front of `tokens`, as [cpp.include] does after expansion. Returns
// how many tokens it took, or 0 when there is none.
size_t tokens_header_name(HeaderName *header, Arena *arena, const Token *tokens, size_t count);

// Spells the name with its quotes or brackets.
const char *header_name_spell(Arena *arena, HeaderName header);
