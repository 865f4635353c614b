// Translation phases 2 and 3: decoded text to tokens, losing no byte.
#pragma once

#include "rewrite/lex/token.h"

typedef struct {
    const char *text; // ends in its only NUL
    uint32_t offset;
    uint32_t limit; // no token starts here or later
    bool in_line;   // lexer_next has given a token on this line

    SymbolTable *symbols; // with none, identifiers come as TOKEN_OTHER, which is quicker
    Arena *arena;         // for new symbols, and for spellings that had splices

    const char *fault; // set at a comment or raw string that the text never closes
    uint32_t fault_offset;
} Lexer;

// `text` must be followed by a NUL.
Lexer lexer_start(Text text, SymbolTable *symbols, Arena *arena);

// The next piece of the text, white space and comments included. Each starts where the last ended.
Token lexer_next_piece(Lexer *lexer);

// The next token or newline.
Token lexer_next(Lexer *lexer);

// Reads the next token in place, because copying a token that was just made stalls the processor.
void lexer_read(Token *token, Lexer *lexer);

// The next token, where <...> and "..." that close on their line are header names ([lex.header]).
Token lexer_next_header_name(Lexer *lexer);

// The length of the line ending at `text`: LF, CR LF or a lone CR. 0 when there is none.
static inline uint32_t newline_length(const char *text)
{
    return text[0] == '\r' ? 1U + (text[1] == '\n') : text[0] == '\n';
}

// The length of the splice at `text`, or 0. Blanks may follow the backslash ([lex.phases]).
uint32_t splice_length(const char *text);
