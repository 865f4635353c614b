#include "rewrite/pp/expand.h"
#include "tests/unit/suite.h"

// A host with a table of macros and no text of its own.
static Token fetch(void *host, Fetch wish)
{
    (void)host;
    (void)wish;
    return (Token){.text = ""};
}

static const Macro *find(void *host, const Token *name)
{
    return map_get(host, token_text(name));
}

static void replace(void *host, const Token *name, const Macro *macro)
{
    ck_assert_ptr_eq(map_get(host, token_text(name)), macro);
}

// The tokens of `text` after replacement, with a space between them; or the fault.
static const char *expand(const char *definitions, const char *text)
{
    static const ExpanderHost HOST = {fetch, find, replace, NULL};
    Arena *arena = test_arena();
    Map macros = {0};
    Outline outline = outline_read(text_of(definitions), test_symbols(), arena, arena);
    for (size_t index = 0; index + 1 < outline.directives.count; index++) {
        Macro *macro = arena_new(arena, Macro);
        ck_assert(macro_parse(macro, arena, &outline.directives.items[index]));
        macro->name->macro_slot = macro->slot = (uint32_t)index + 1;
        map_put(&macros, arena, symbol_text(macro->name), macro);
    }

    Expander expander = {&HOST, &macros, test_symbols(), arena, arena};
    TokenList tokens = test_tokens(text);
    TokenList result = {0};
    expander_expand(&expander, &result, arena, tokens.items, tokens.count);
    Buffer joined = {.arena = arena};
    for (size_t index = 0; index < result.count && !expander.fault; index++) {
        buffer_format(&joined, "%s%.*s", index > 0 ? " " : "",
                      TEXT_ARGS(token_text(&result.items[index])));
    }
    return expander.fault ? expander.fault : buffer_string(&joined);
}

#define STRING "#define S(...) #__VA_ARGS__\n#define XS(...) S(__VA_ARGS__)\n"
#define CAT "#define CAT(a, b) a ## b\n#define XCAT(a, b) CAT(a, b)\n"

// Definitions, text, and what GCC and Clang make of it.
static const char *const EXPANSIONS[][3] = {
    {"#define A B + 1\n#define B A * 2", "A B", "A * 2 + 1 B + 1 * 2"},
    {"#define F(x) [x]", "F F (1) F(F(2)) F((a, b))", "F [ 1 ] [ [ 2 ] ] [ ( a , b ) ]"},
    {"#define F (x) x", "F(1)", "( x ) x ( 1 )"},
    {"#define F\\\n(x) x", "F(1)", "1"},
    {"#define G(x) x G\n#define H G", "H(1)(2)", "1 G ( 2 )"},
    {"#define P(a) a + Q\n#define Q(b) P(b)", "P(1)(2)", "1 + 2 + Q"},
    {"#define ID(x) x\n#define SELF ID(SELF) 1", "ID(SELF)", "SELF 1"},
    {"#define OPEN F(\n#define F(x) <x>", "OPEN 3)", "< 3 >"},
    {"#define E\n#define F() 1\n#define LATER F E ()\n#define AGAIN(x) x", "LATER AGAIN(LATER)",
     "F ( ) 1"},
    {STRING, "S( a  +\n b ) S(\"q\\n\" '\"') S() S(a,b)",
     "\"a + b\" \"\\\"q\\\\n\\\" '\\\"'\" \"\" \"a,b\""},
    {STRING "#define N 4\n#define E", "S(N) XS(N) XS(a E b) XS(<N.h>)",
     "\"N\" \"4\" \"a b\" \"<4.h>\""},
    {CAT "#define N 4\n#define N2 ok", "CAT(N, 2) XCAT(N, 2) CAT(, x) CAT(y,) CAT(,) CAT(<, <)",
     "ok 42 x y <<"},
    {CAT, "CAT(a b, c d) CAT(+, -)", "a bc d + -"},
    {"#define T(a, b, c) a ## b ## c", "T(1,,3) T(,,) T(,2,)", "13 2"},
    {"#define JOINED x ## 1\n#define x1 done", "JOINED", "done"},
    {"#define V(a, ...) a(__VA_ARGS__)", "V(f) V(f,) V(f, 1, 2)", "f ( ) f ( ) f ( 1 , 2 )"},
    {"#define V(rest...) [rest]", "V(1, 2)", "[ 1 , 2 ]"},
    {"#define L(f, ...) g(f, ## __VA_ARGS__)", "L(1) L(1,) L(1, 2)",
     "g ( 1 ) g ( 1 , ) g ( 1 , 2 )"},
    {"#define O(a, ...) a __VA_OPT__(: __VA_ARGS__ (!))\n#define E", "O(1) O(1, E) O(1, 2)",
     "1 1 1 : 2 ( ! )"},
    {"#define O(a, ...) a ## __VA_OPT__(x y) ## z", "O(w) O(w, 1)", "wz wx yz"},
    {"#define O(a, ...) #__VA_OPT__(a ## a b)", "O(1) O(1, 2)", "\"\" \"11 b\""},
    {"#define F(a, b) a", "F(1)", "F takes 2 arguments, and is given 1"},
    {"#define F(a) a", "F((1)", "this call of F is never closed"},
};

START_TEST(replaces_as_compilers_do)
{
    ck_assert_str_eq(expand(EXPANSIONS[_i][0], EXPANSIONS[_i][1]), EXPANSIONS[_i][2]);
}
END_TEST

static uint64_t hash_of(const char *definition)
{
    Macro macro = {0};
    Outline outline = outline_read(text_of(definition), test_symbols(), test_arena(), test_arena());
    ck_assert(macro_parse(&macro, test_arena(), outline.directives.items));
    return macro.hash;
}

START_TEST(definitions_are_identical_as_the_standard_says)
{
    ck_assert(hash_of("#define A (1 + 2)") == hash_of("#define A   (1 /* c */ +  2) // d"));
    ck_assert(hash_of("#define A (1 + 2)") != hash_of("#define A (1+2)"));
    ck_assert(hash_of("#define A(x) x") != hash_of("#define A(y) y"));
    ck_assert(hash_of("#define A()") != hash_of("#define A"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, replaces_as_compilers_do, 0, COUNT_OF(EXPANSIONS));
    tcase_add_test(tests, definitions_are_identical_as_the_standard_says);
}
