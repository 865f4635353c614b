#include "rewrite/base/encoding.h"
#include "rewrite/lex/outline.h"
#include "tests/fuzz/fuzz.h"

static void lex(Arena *arena, Text text)
{
    SymbolTable *symbols = arena_new(arena, SymbolTable);
    symbol_table_init(symbols, arena);
    Lexer lexer = lexer_start(text, symbols, arena);
    Lexer quick = lexer;
    uint32_t offset = 0;
    for (Token piece = lexer_next_piece(&lexer); piece.kind != TOKEN_END;
         piece = lexer_next_piece(&lexer)) {
        require(piece.offset == offset && piece.end > offset,
                "each piece starts where the last ended");
        offset = piece.end;
        if (piece.kind != TOKEN_SPACE && piece.kind != TOKEN_COMMENT) {
            Token token = lexer_next(&quick);
            require(token.kind == piece.kind && token.code == piece.code &&
                        token.end == piece.end &&
                        text_equal(token_text(&token), token_text(&piece)),
                    "the tokens are the other pieces");
        }
    }
    require(offset == text.length, "the pieces are the whole text");

    Arena scratch = {0};
    Outline outline = outline_read(text, symbols, arena, &scratch);
    offset = 0;
    vec_each (directive, &outline.directives) {
        require(offset <= directive->line_start && directive->next_line <= text.length,
                "directives are in order");
        offset = directive->next_line;
    }
    arena_free(&scratch);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena arena = {0};
    Text bytes = {string_copy(&arena, (Text){(const char *)data, size}), size};
    Text text;
    Encoding encoding;
    if (!encoding_decode(&text, &encoding, &arena, bytes)) {
        require(text_equal(encoding_encode(&arena, text, encoding), bytes),
                "encoding undoes decoding");
        lex(&arena, text);
    }
    arena_free(&arena);
    return 0;
}
