#include "rewrite/lex/outline.h"
#include "tests/unit/suite.h"

#include <ctype.h>
#include <string.h>

// Each source, and its tokens with a bar between them.
static const char *const SPLITS[][2] = {
    {"a+++b", "a|++|+|b"},
    {"x<<=1>>=2<=>3", "x|<<=|1|>>=|2|<=>|3"},
    {"a...b..c", "a|...|b|.|.|c"},
    {"1'000'000 0x1p-3 1e+5f .5 1.", "1'000'000|0x1p-3|1e+5f|.5|1."},
    {"1 'a' u8'b' L\"c\" x\"d\"", "1|'a'|u8'b'|L\"c\"|x|\"d\""},
    {"'\\'' '\"' \"\\\"//\" z", "'\\''|'\"'|\"\\\"//\"|z"},
    {"in\\\nt \\ \t\r\nx", "int|x"},
    {"-\\\n> /\\\n* c *\\\n/ y", "->|y"},
    {"/*/ a */ b /* *\\ \n\\\n/ c /* * / *\n/ **/ d", "b|c|d"},
    {"a // b \\\n c\nd", "a|d"},
    {"R\"x(a\\\n)\" )x\" b", "R\"x(a\\\n)\" )x\"|b"},
    {"u8\\\nR\"(\")\" b", "u8R\"(\")\"|b"},
    {"u8R\"(a\\\nb)\" LR\"(a\\\nb)\"", "u8R\"(a\\\nb)\"|LR\"(a\\\nb)\""},
    {"R\\\n\"(a\\\nb)\" U\\\nR\"(a\\\nb)\"", "R\"(a\\\nb)\"|UR\"(a\\\nb)\""},
    {"\"R\\\nx\" \"aR\\\"b\\\nc\"", "\"Rx\"|\"aR\\\"bc\""},
    {"AR\"(x)\"", "AR|\"(x)\""},
    {"v<::a> <: :> <% %> %: %:%:", "v|<|::|a|>|<:|:>|<%|%>|%:|%:%:"},
    {"don't /* open\nnext", "don|'t /* open|next"},
    {"gr\xC3\xB6\xC3\x9F"
     "e $x \\u00e9t",
     "gr\xC3\xB6\xC3\x9F"
     "e|$x|\\u00e9t"},
    {"a\rb // c\rd", "a|b|d"},
};

START_TEST(splits_into_tokens)
{
    TokenList tokens = test_tokens(SPLITS[_i][0]);
    Buffer joined = {.arena = test_arena()};
    vec_each (token, &tokens) {
        buffer_format(&joined, "%s%.*s", token == tokens.items ? "" : "|",
                      TEXT_ARGS(token_text(token)));
    }
    assert_text(buffer_text(&joined), SPLITS[_i][1]);
}
END_TEST

static Outline outline_of(Text source)
{
    return outline_read(source, test_symbols(), test_arena(), test_arena());
}

START_TEST(header_names_hide_comments_and_escapes)
{
    Outline outline = outline_of(
        text_of("#include <a//b.h>\n#include \"c\\\"\n#if __has_include(<d'e>)\n#endif"));
    assert_text(token_text(outline.directives.items[0].tokens), "<a//b.h>");
    assert_text(token_text(outline.directives.items[1].tokens), "\"c\\\"");
    assert_text(token_text(&outline.directives.items[2].tokens[2]), "<d'e>");
}
END_TEST

// Each source, and its guard.
static const char *const GUARDS[][2] = {
    {"// c\n#ifndef G\n#define G\nint x;\n#endif // G\n", "G"},
    {"#pragma once\n#if !defined G\n#define G 1\n#endif", "G"},
    {"#ifndef G\n#define G\n#else\n#endif\n", ""},
    {"#ifndef G\n#define G\n#endif\nint x;\n", ""},
    {"int x;\n#ifndef G\n#define G\n#endif\n", ""},
    {"#ifndef G\n#define H\n#endif\n", ""},
    {"#if !defined(G) || X\n#define G\n#endif\n", ""},
};

START_TEST(finds_the_guard)
{
    const Symbol *guard = outline_of(text_of(GUARDS[_i][0])).guard;
    ck_assert_str_eq(guard ? guard->name : "", GUARDS[_i][1]);
}
END_TEST

static const struct {
    const char *source;
    const char *fault;
    uint32_t offset;
} FAULTS[] = {
    {"a /* b", "this comment is never closed", 2},
    {"a R\"x(b)\"", "this raw string is never closed", 3},
    {"\n#if 1\n#if 2\n#endif\n", "this #if has no #endif", 1},
    {"#endif\n", "this directive has no #if", 0},
    {"#if 1\n#else\n#elif 2\n#endif\n", "this branch comes after #else", 12},
};

START_TEST(names_what_it_cannot_understand)
{
    Outline outline = outline_of(text_of(FAULTS[_i].source));
    ck_assert_pstr_eq(outline.fault, FAULTS[_i].fault);
    ck_assert_uint_eq(outline.fault_offset, FAULTS[_i].offset);
}
END_TEST

static const char *const PIECES[] = {
    "\n",    "\n",      "\r\n",
    "\r",    " ",       " ",
    "\t",    "\\",      "\\\n",
    "\\ \n", "/",       "*",
    "//",    "/*",      "*/",
    "\"",    "'",       "R\"(",
    ")\"",   "#",       "%:",
    "\n#",   "include", "1",
    "e",     "+",       "x",
    "u8",    "<",       ">",
    ".",     "\xE9",    "a long plain stretch of text",
    "(",     "=",       ":",
};

START_TEST(pieces_give_back_the_input)
{
    uint64_t seed = (uint64_t)_i;
    for (int round = 0; round < 500; round++) {
        Text source = test_random_text(&seed, PIECES, COUNT_OF(PIECES), 60);
        Lexer lexer = lexer_start(source, test_symbols(), test_arena());
        Buffer again = {.arena = test_arena()};
        for (Token piece = lexer_next_piece(&lexer); piece.kind != TOKEN_END;
             piece = lexer_next_piece(&lexer)) {
            buffer_add(&again, text_slice(source, piece.offset, piece.end));
        }
        assert_text(buffer_text(&again), source.data);
    }
}
END_TEST

// lexer_next has a quick way of its own with the common tokens.
START_TEST(tokens_are_the_pieces_without_the_space)
{
    uint64_t seed = (uint64_t)_i;
    for (int round = 0; round < 500; round++) {
        Text source = test_random_text(&seed, PIECES, COUNT_OF(PIECES), 60);
        Lexer pieces = lexer_start(source, test_symbols(), test_arena());
        Lexer tokens = pieces;
        for (Token piece = lexer_next_piece(&pieces); piece.kind != TOKEN_END;
             piece = lexer_next_piece(&pieces)) {
            Token token = piece.kind == TOKEN_SPACE || piece.kind == TOKEN_COMMENT
                              ? piece
                              : lexer_next(&tokens);
            if (token.kind != piece.kind || token.code != piece.code ||
                token.offset != piece.offset || token.end != piece.end ||
                !text_equal(token_text(&token), token_text(&piece))) {
                ck_abort_msg("they differ at %u in: %s", piece.offset, source.data);
            }
        }
        ck_assert_uint_eq(lexer_next(&tokens).kind, TOKEN_END);
    }
}
END_TEST

START_TEST(names_that_start_alike_stay_apart)
{
    TokenList tokens = test_tokens("a_name_of_16_byt a_name_of_16_byte1 a_name_of_16_byte2 "
                                   "a_name_of_16_by a_name_of_16_byte1 and room to read");
    assert_text(token_text(&tokens.items[2]), "a_name_of_16_byte2");
    assert_text(token_text(&tokens.items[3]), "a_name_of_16_by");
    ck_assert_ptr_eq(tokens.items[1].symbol, tokens.items[4].symbol);
}
END_TEST

// The outline skips most text unlexed. It must still find each # that starts a line, and no other.
START_TEST(the_outline_agrees_with_the_lexer)
{
    uint64_t seed = (uint64_t)_i;
    for (int round = 0; round < 500; round++) {
        Text source = test_random_text(&seed, PIECES, COUNT_OF(PIECES), 60);
        Outline outline = outline_of(source);
        if (outline.fault || text_contains(source, "include")) {
            continue;
        }

        TokenList tokens = test_tokens(source.data);
        size_t count = 0;
        vec_each (token, &tokens) {
            if (token->starts_line && token_is(token, '#')) {
                ck_assert_uint_eq(outline.directives.items[count++].start, token->offset);
            }
        }
        ck_assert_uint_eq(outline.directives.count, count + 1);
    }
}
END_TEST

START_TEST(a_name_ends_at_the_first_other_byte)
{
    for (size_t place = 1; place < 40; place++) {
        char text[] = "a_name_that_is_forty_bytes_long_in_all__";
        text[place] = (char)_i;
        size_t expected = isalnum(_i) || _i == '_' || _i == '$' || _i >= 0x80 ? 40 : place;
        Lexer lexer = lexer_start(text_of(text), test_symbols(), test_arena());
        ck_assert_uint_eq(lexer_next(&lexer).length, expected);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, splits_into_tokens, 0, COUNT_OF(SPLITS));
    tcase_add_test(tests, header_names_hide_comments_and_escapes);
    tcase_add_loop_test(tests, finds_the_guard, 0, COUNT_OF(GUARDS));
    tcase_add_loop_test(tests, names_what_it_cannot_understand, 0, COUNT_OF(FAULTS));
    tcase_add_loop_test(tests, pieces_give_back_the_input, 0, 10);
    tcase_add_loop_test(tests, tokens_are_the_pieces_without_the_space, 0, 20);
    tcase_add_test(tests, names_that_start_alike_stay_apart);
    tcase_add_loop_test(tests, a_name_ends_at_the_first_other_byte, 0, 256);
    tcase_add_loop_test(tests, the_outline_agrees_with_the_lexer, 0, 20);
}
