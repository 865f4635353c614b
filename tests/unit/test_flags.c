#include "rewrite/command/flags.h"
#include "rewrite/toolchain/family.h"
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

// Each folder after the number of its chain.
static const char *searched(const Flags *flags, const Family *family)
{
    SearchOrder order = search_order_of(test_arena(), flags, &(Toolchain){.family = family});
    StringList words = {0};
    vec_each (folder, &order.folders) {
        vec_push(test_arena(), &words,
                 string_format(test_arena(), "%d%s", folder->chain, folder->path));
    }
    return joined(&words);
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
    ck_assert_str_eq(searched(&flags, &FAMILY_GCC), "0/build/q|1/build/a|1/b|2/s");
    ck_assert_str_eq(joined(&flags.forced_macros), "m.h");
    ck_assert_str_eq(joined(&flags.forced_includes), "f.h|g.h");
    ck_assert_uint_eq(flags.macros.count, 2);
    ck_assert(flags.macros.items[1].undefine);
}
END_TEST

START_TEST(the_compiler_sees_only_listed_flags)
{
    Flags flags = flags_of(
        "c++ -O2 -fplugin=x.so -fno-rtti -B tools -specs=s -wrapper w -Xclang -load -Xclang x.so "
        "-march=native -mllvm -O3 --config c -fpass-plugin=p -Wall -Wp,-fplugin=x "
        "-Xclang=-fplugin=x -target arm -target-feature -fplugin=x -mllvm=-O3 -fnew=x");
    ck_assert_str_eq(joined(&flags.probe_flags), "-O2|-fno-rtti|-march=native|--target=arm");
}
END_TEST

START_TEST(toolchain_folders_reach_the_compiler_whole)
{
    Flags flags =
        flags_of("c++ --sysroot sr -gcc-toolchain tc -isysroot/i --optimize=2 --stdlib "
                 "libc++ -Xpreprocessor -fopenmp -mthread-model posix -fno-sanitize=vptr");
    ck_assert_str_eq(
        joined(&flags.probe_flags),
        "--sysroot=/build/sr|--gcc-toolchain=/build/tc|-isysroot|/i|-O2|-stdlib=libc++|"
        "-mthread-model|posix|-fno-sanitize=vptr|-Xpreprocessor|-fopenmp");
    ck_assert_str_eq(flags.sysroot, "/i");
    ck_assert_ptr_null(flags.doubt);
}
END_TEST

START_TEST(no_helper_is_looked_for_in_a_commands_toolchain)
{
    Flags flags = flags_of("clang++ --target=nvptx64-nvidia-cuda --sysroot=sr -march=native");
    ck_assert_str_eq(joined(&flags.trusted_flags), "-march=native");
    flags = flags_of("clang++ -fopenmp --offload-arch=native -fsycl");
    ck_assert_str_eq(joined(&flags.probe_flags), "-fopenmp");
    ck_assert_str_eq(flags.doubt, "the option --offload-arch=native is not supported");
}
END_TEST

START_TEST(forwarded_options_come_last)
{
    Flags flags = flags_of("c++ -Xclang -DA -Wp,-U,B,-D -Wp,C=1 -Xpreprocessor -D -Xpreprocessor D "
                           "--define-macro E");
    StringList names = {0};
    vec_each (macro, &flags.macros) {
        vec_push(test_arena(), &names, macro->text);
    }
    ck_assert_str_eq(joined(&names), "E|B|C=1|D|A");
}
END_TEST

START_TEST(an_option_without_its_value_is_not_known)
{
    ck_assert_str_eq(flags_of("c++ a.cpp -I").doubt, "the option -I is not known");
    ck_assert_str_eq(flags_of("c++ a.cpp -Xclang").doubt, "the option -Xclang is not known");
    ck_assert_str_eq(flags_of("c++ -Wp,-include").doubt,
                     "the option -Xpreprocessor -include is not known");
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
    ck_assert_int_eq(flags_of("c++ -x objective-c++ a.cpp -x c++ b.h").language, LANGUAGE_OTHER);
    ck_assert_int_eq(flags_of("c++ -ObjC++ a.cpp").language, LANGUAGE_OTHER);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, splits_as_a_shell_does);
    tcase_add_test(tests, reads_what_the_preprocessor_needs);
    tcase_add_test(tests, the_compiler_sees_only_listed_flags);
    tcase_add_test(tests, toolchain_folders_reach_the_compiler_whole);
    tcase_add_test(tests, no_helper_is_looked_for_in_a_commands_toolchain);
    tcase_add_test(tests, forwarded_options_come_last);
    tcase_add_test(tests, an_option_without_its_value_is_not_known);
    tcase_add_test(tests, warnings_are_listed_in_their_short_spelling);
    tcase_add_test(tests, the_language_can_be_named);
}
