#include "rewrite/pp/expand.h"
#include "tests/unit/suite.h"

static const char *const TRUTHS[] = {
    "1 + 2 * 3 == 7",
    "10 - 3 - 2 == 5",
    "(1 | 2 ^ 3 & 4) == 3",
    "1 << 2 + 1 == 8",
    "-7 / 2 == -3 && -7 % 2 == -1",
    "-1 < 0",
    "-1 > 0u",
    "(0 ? 1u : -1) > 0",
    "-8 >> 1 == -4",
    "0xFFFFFFFFFFFFFFFF > 0",
    "0x7FFFFFFFFFFFFFFF + 1 < 0",
    "(-9223372036854775807 - 1) / -1 < 0",
    "1'000 == 1000 && 0b101 == 5 && 017 == 15 && 0XaBuLL == 171",
    "201703L < 202002L",
    "'a' == 97 && '\\n' == 10 && '\\0' == 0 && '\\x41' == '\\101' && '\\'' == 39",
    "'\\377' < 0",
    "u'\\xFFFF' > 0 && L'a' == 97",
    "true && !false && !unknown",
    "not 0 and (0 or compl 0) and 1 not_eq 2",
    "1 || 1 / 0",
    "!(0 && 1 % 0)",
    "1 ? 2 : 1 / 0",
    "(0 ? 1 : 0 ? 2 : 3) == 3",
    "(0, 1)",
    "- -1 == +1",
};

START_TEST(evaluates)
{
    TokenList tokens = test_tokens(TRUTHS[_i]);
    bool result = false;
    ck_assert_pstr_eq(condition_evaluate(&result, tokens.items, tokens.count), NULL);
    ck_assert_msg(result, "%s is false", TRUTHS[_i]);

    tokens = test_tokens(string_format(test_arena(), "!(%s)", TRUTHS[_i]));
    ck_assert_pstr_eq(condition_evaluate(&result, tokens.items, tokens.count), NULL);
    ck_assert_msg(!result, "!(%s) is true", TRUTHS[_i]);
}
END_TEST

static const char *const FAULTS[][2] = {
    {"", "a value is missing"},
    {"1 +", "a value is missing"},
    {"\"s\"", "a value is missing"},
    {"(1", "a ')' is missing"},
    {"1 ? 2", "a ':' is missing"},
    {"1 2", "an operator is missing"},
    {"1 <=> 2", "an operator is missing"},
    {"1 / 0", "it divides by zero"},
    {"1.5", "it holds a number that is not an integer"},
    {"CHECK(1)", "it calls a macro that is not defined"},
};

START_TEST(names_the_fault)
{
    TokenList tokens = test_tokens(FAULTS[_i][0]);
    bool result = true;
    ck_assert_pstr_eq(condition_evaluate(&result, tokens.items, tokens.count), FAULTS[_i][1]);
    ck_assert(!result);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, evaluates, 0, COUNT_OF(TRUTHS));
    tcase_add_loop_test(tests, names_the_fault, 0, COUNT_OF(FAULTS));
}
