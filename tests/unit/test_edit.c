#include "rewrite/base/encoding.h"
#include "rewrite/edit/edit.h"
#include "rewrite/lex/lines.h"
#include "tests/unit/suite.h"

START_TEST(edits_apply_in_the_order_of_their_places)
{
    Edit edits[] = {{4, 7, "2"}, {4, 4, "<"}, {0, 3, "1"}, {4, 4, "["}, {13, 13, "!"}};
    Text result;
    ck_assert(edits_apply(&result, test_arena(), text_of("one two three"),
                          &(EditList){edits, COUNT_OF(edits)}));
    assert_text(result, "1 <[2 three!");
}
END_TEST

START_TEST(overlapping_edits_are_refused)
{
    Edit edits[] = {{0, 3, "a"}, {2, 4, "b"}};
    Text result;
    ck_assert(
        !edits_apply(&result, test_arena(), text_of("12345"), &(EditList){edits, COUNT_OF(edits)}));
}
END_TEST

START_TEST(lines_end_in_any_way)
{
    Text text = text_of("a\r\n\t b\rc\nd");
    LineTable lines = lines_index(test_arena(), text);
    ck_assert_uint_eq(lines_number(&lines, 2), 1);
    ck_assert_uint_eq(lines_number(&lines, 3), 2);
    ck_assert_uint_eq(lines_number(&lines, 9), 4);
    assert_text(line_ending(text, 0), "\r\n");
    assert_text(line_ending(text, 5), "\r");
    assert_text(line_ending(text, 9), "\n");
    assert_text(line_indentation(text, 5), "\t ");
}
END_TEST

// The same text, "a" and U+1F600, in each encoding.
static const struct {
    Text bytes;
    Encoding encoding;
} SAVED[] = {
    {{"a\xF0\x9F\x98\x80", 5}, ENCODING_BYTES},
    {{"\xEF\xBB\xBF"
      "a\xF0\x9F\x98\x80",
      8},
     ENCODING_UTF8_BOM},
    {{"\xFF\xFE"
      "a\0\x3D\xD8\x00\xDE",
      8},
     ENCODING_UTF16_LE_BOM},
    {{"\xFE\xFF\0a\xD8\x3D\xDE\x00", 8}, ENCODING_UTF16_BE_BOM},
    {{"\xFF\xFE\0\0a\0\0\0\0\xF6\1\0", 12}, ENCODING_UTF32_LE_BOM},
};

START_TEST(encodings_are_recognised)
{
    Text text;
    Encoding encoding;
    ck_assert_pstr_eq(encoding_decode(&text, &encoding, test_arena(), SAVED[_i].bytes), NULL);
    ck_assert_int_eq(encoding, SAVED[_i].encoding);
    assert_text(text, "a\xF0\x9F\x98\x80");
    ck_assert(text_equal(encoding_encode(test_arena(), text, encoding), SAVED[_i].bytes));
}
END_TEST

START_TEST(any_utf16_comes_back_byte_for_byte)
{
    static const char *const UNITS[] = {"\x01\x01", "\x3D\xD8", "\x01\xDE",
                                        "\xFF\xFF", "\x20\x07", "\xD8\xD8"};
    uint64_t seed = (uint64_t)_i;
    Text body = test_random_text(&seed, UNITS, COUNT_OF(UNITS), 40);
    Text bytes = text_of(string_format(test_arena(), "\xFF\xFE%s", body.data));

    Text text;
    Encoding encoding;
    ck_assert_pstr_eq(encoding_decode(&text, &encoding, test_arena(), bytes), NULL);
    ck_assert(text_equal(encoding_encode(test_arena(), text, encoding), bytes));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, edits_apply_in_the_order_of_their_places);
    tcase_add_test(tests, overlapping_edits_are_refused);
    tcase_add_test(tests, lines_end_in_any_way);
    tcase_add_loop_test(tests, encodings_are_recognised, 0, COUNT_OF(SAVED));
    tcase_add_loop_test(tests, any_utf16_comes_back_byte_for_byte, 0, 50);
}
