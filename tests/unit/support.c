#include "tests/unit/suite.h"

static Arena arena;
static SymbolTable *symbols;

Arena *test_arena(void)
{
    return &arena;
}

void test_clean_up(void)
{
    symbols = NULL;
    arena_free(&arena);
}

SymbolTable *test_symbols(void)
{
    if (!symbols) {
        symbols = arena_new(&arena, SymbolTable);
        symbol_table_init(symbols, &arena);
    }
    return symbols;
}

TokenList test_tokens(const char *source)
{
    TokenList tokens = {0};
    Lexer lexer = lexer_start(text_of(source), test_symbols(), &arena);
    Token token;
    do {
        token = lexer_next(&lexer);
        if (token.kind != TOKEN_NEWLINE) {
            vec_push(&arena, &tokens, token);
        }
    } while (token.kind != TOKEN_END);
    tokens.count--;
    return tokens;
}

size_t test_random(uint64_t *seed, size_t limit)
{
    *seed = hash_combine(*seed, 1);
    return *seed % limit;
}

Text test_random_text(uint64_t *seed, const char *const *pieces, size_t piece_count, size_t most)
{
    Buffer text = {.arena = &arena};
    for (size_t count = test_random(seed, most + 1); count > 0; count--) {
        buffer_add_string(&text, pieces[test_random(seed, piece_count)]);
    }
    return buffer_text(&text);
}
