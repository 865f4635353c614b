#include "rewrite/project/flags.h"
#include "rewrite/project/words.h"
#include "tests/unit/suite.h"

static const char *joined(const StringList *words)
{
    Buffer text = {.arena = test_arena()};
    vec_each (word, words) {
        buffer_format(&text, "%s%s", word == words->items ? "" : "|", *word);
    }
    return buffer_string(&text);
}

static Flags flags_of(const char *line)
{
    Command command = {.directory = "/build", .file = "/src/a.cpp"};
    ck_assert(words_split(&command.arguments, test_arena(), text_of(line)));
    return flags_read(test_arena(), &command);
}

START_TEST(splits_as_a_shell_does)
{
    StringList words = {0};
    ck_assert(words_split(&words, test_arena(),
                          text_of(" a\\ b -D\\\"x\\\" \"c \\\"d\\n\" 'e\\'f '' $g")));
    ck_assert_str_eq(joined(&words), "a b|-D\"x\"|c \"d\\n|e\\f||$g");
    ck_assert(!words_split(&words, test_arena(), text_of("a 'b")));
}
END_TEST

START_TEST(reads_what_the_preprocessor_needs)
{
    Flags flags = flags_of(
        "CCACHE_DIR=/c /usr/bin/ccache g++ -std=c++17 -Ia -I /b -iquote q -isystem/s -o -Ix "
        "-DA=1 -U B -include f.h -Xclang -include -Xclang g.h -imacros m.h -std=gnu++20 a.cpp");
    ck_assert_str_eq(flags.compiler, "g++");
    ck_assert_str_eq(flags.standard, "gnu++20");
    ck_assert_str_eq(joined(&flags.include_folders), "/build/a|/b");
    ck_assert_str_eq(joined(&flags.quote_folders), "/build/q");
    ck_assert_str_eq(joined(&flags.system_folders), "/s");
    ck_assert_str_eq(joined(&flags.forced_includes), "m.h|f.h|g.h");
    ck_assert_uint_eq(flags.macros.count, 2);
    ck_assert(flags.macros.items[1].undefine);
}
END_TEST

START_TEST(the_compiler_sees_only_listed_flags)
{
    Flags flags = flags_of(
        "c++ -O2 -fplugin=x.so -fno-rtti -B tools -specs=s -wrapper w -Xclang -load -Xclang x.so "
        "-march=native -mllvm -O3 --config c -fpass-plugin=p -Wall -fprofile-use=x -target arm");
    ck_assert_str_eq(joined(&flags.probe_flags), "-O2|-fno-rtti|-march=native|--target=arm");
}
END_TEST

START_TEST(warnings_are_listed_in_their_short_spelling)
{
    Flags flags = flags_of("c++ --all-warnings -Wl,-z -Wno-shadow -Wa,-a -W -Wp,-DA --pedantic -w");
    ck_assert_str_eq(joined(&flags.warning_flags), "-Wall|-Wno-shadow|-Wextra|-pedantic|-w");
}
END_TEST

START_TEST(the_language_can_be_named)
{
    ck_assert_int_eq(flags_of("cc a.cpp").language, LANGUAGE_CXX);
    ck_assert_int_eq(flags_of("c++ -x c a.cpp").language, LANGUAGE_C);
    ck_assert_int_eq(flags_of("c++ -xcuda a.cpp").language, LANGUAGE_OTHER);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, splits_as_a_shell_does);
    tcase_add_test(tests, reads_what_the_preprocessor_needs);
    tcase_add_test(tests, the_compiler_sees_only_listed_flags);
    tcase_add_test(tests, warnings_are_listed_in_their_short_spelling);
    tcase_add_test(tests, the_language_can_be_named);
}
