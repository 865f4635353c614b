// Each test_*.c file is a program of its own. It defines add_tests, and main.c runs them.
#pragma once

#include "rewrite/lex/lexer.h"

#include <check.h>

void add_tests(TCase *tests);

// An arena that is freed after each test.
Arena *test_arena(void);
void test_clean_up(void);

// A symbol table that lives in that arena.
SymbolTable *test_symbols(void);

// The tokens of `source` without newlines. A TOKEN_END follows the last.
TokenList test_tokens(const char *source);

// A number below `limit`. The same seed gives the same numbers everywhere.
size_t test_random(uint64_t *seed, size_t limit);

// Up to `most` of `pieces`, chosen at random and joined.
Text test_random_text(uint64_t *seed, const char *const *pieces, size_t piece_count, size_t most);

#define assert_text(text, expected) ck_assert_str_eq(string_copy(test_arena(), (text)), (expected))
