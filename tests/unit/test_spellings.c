// Compares the table of options with the lists, and the behaviour, of the installed compilers.
#include "rewrite/base/file.h"
#include "rewrite/base/process.h"
#include "rewrite/command/command_line.h"
#include "tests/unit/suite.h"

#include <string.h>

static const char CLANG[] = "clang++-22";
static const char GCC[] = "g++";

// Some options write files, so it runs in a folder of its own.
static ProcessResult run(const char *compiler, const char *words, const StringList *more)
{
    Process process = {0};
    Error error;
    ck_assert_int_eq(file_make_temporary_folder(&process.directory, test_arena(), NULL, &error), 0);
    vec_push(test_arena(), &process.arguments, compiler);
    strings_add_words(&process.arguments, test_arena(), words);
    vec_append(test_arena(), &process.arguments, more);
    vec_push(test_arena(), &process.settings, "LC_ALL=C");

    ProcessResult result;
    int outcome = process_run(&result, test_arena(), &process, &error);
    file_remove_tree(test_arena(), process.directory);
    ck_assert_msg(outcome == 0, "%s", error.message);
    return result;
}

// The option that each line of a listing starts with. One that needs a joined value gets one.
static StringList listed_by(const char *compiler, const char *words)
{
    StringList names = {0};
    Text line;
    for (Text rest = run(compiler, words, &names).output; text_split(&line, &rest, '\n');) {
        text_take_prefix(&line, "  ");
        Text name = {line.data, strcspn(line.data, " \t\n<[")};
        if (text_starts_with(line, "-") && name.length > 1 && !text_is(name, "--")) {
            bool needs_value = strchr("=,_", name.data[name.length - 1]);
            vec_push(
                test_arena(), &names,
                string_format(test_arena(), "%.*s%s", TEXT_ARGS(name), needs_value ? "1" : ""));
        }
    }
    ck_assert_uint_gt(names.count, 30);
    strings_sort_unique(&names);
    return names;
}

static bool is_forwarder(const char *name)
{
    return string_starts_with(name, "-Wp,") ||
           string_is_one_of(name, "-Xclang -Xclang=1 -Xpreprocessor");
}

// How the option is read before three words that could be its values.
static Option read_alone(const char *name)
{
    StringList arguments = {0};
    strings_add_words(&arguments, test_arena(),
                      string_format(test_arena(), "c++ %s a.c b.c c.c", name));
    return command_parse(test_arena(), &arguments).options.items[0];
}

static void assert_all_known(const StringList *names)
{
    Buffer unknown = {.arena = test_arena()};
    vec_each (name, names) {
        if (!is_forwarder(*name) && read_alone(*name).effect == EFFECT_UNKNOWN) {
            buffer_format(&unknown, " %s", *name);
        }
    }
    ck_assert_str_eq(buffer_string(&unknown), "");
}

// Both of Clang's listings, but for warnings, and for the options of its other drivers.
static StringList clang_options(void)
{
    StringList all = listed_by(CLANG, "--autocomplete=-");
    StringList documented = listed_by(CLANG, "--help-hidden");
    vec_append(test_arena(), &all, &documented);
    strings_sort_unique(&all);

    StringList names = {0};
    vec_each (name, &all) {
        if (!string_starts_with(*name, "-W") && !is_forwarder(*name)) {
            vec_push(test_arena(), &names, *name);
        }
    }
    return names;
}

START_TEST(every_option_of_clang_is_known)
{
    StringList names = clang_options();
    assert_all_known(&names);
}
END_TEST

START_TEST(every_option_of_gcc_is_known)
{
    StringList names = listed_by(GCC, "--help=c --help=c++ --help=common --help=target "
                                      "--help=optimizers --help=separate");
    assert_all_known(&names);
}
END_TEST

// The driver complains of each input that does not exist, and so shows which words it took as
// values. Options that it answers before it looks at inputs, or that reshape its messages, are left
// out.
START_TEST(clang_takes_as_many_values)
{
    static const char *const ANSWERED[] = {
        "-print",    "--print",        "-dump",    "-help",         "--help",
        "--version", "--autocomplete", "--config", "--driver-mode", "-fmessage-length",
        "-mcpu=",    "-mtune=",        "-working"};
    StringList names = clang_options();
    StringList arguments = {0};
    vec_each (name, &names) {
        bool is_answered = false;
        for (size_t index = 0; index < COUNT_OF(ANSWERED); index++) {
            is_answered |= string_starts_with(*name, ANSWERED[index]);
        }
        for (unsigned word = 0; word < 4 && !is_answered; word++) {
            vec_push(test_arena(), &arguments,
                     word == 0 ? *name : string_format(test_arena(), "%u%s.c", word, *name));
        }
    }

    Text errors = run(CLANG, "-###", &arguments).errors;
    for (size_t at = 0; at < arguments.count; at += 4) {
        const char *name = arguments.items[at];
        size_t words = 4;
        for (size_t word = 1; word < 4; word++) {
            words -= text_contains(
                errors, string_format(test_arena(), "directory: '%s'", arguments.items[at + word]));
        }
        ck_assert_msg(read_alone(name).word_count == words, "%s has %zu words", name, words);
    }
}
END_TEST

START_TEST(gcc_takes_as_many_values)
{
    // Its preprocessor has these, to which the driver adds the value itself.
    static const char FOR_PREPROCESSOR[] =
        "-MD -MMD --write-dependencies --write-user-dependencies";
    StringList names = listed_by(GCC, "--help=separate");
    vec_each (name, &names) {
        if (!strchr(*name, '=') && !string_is_one_of(*name, FOR_PREPROCESSOR)) {
            ck_assert_msg(read_alone(*name).word_count == 2, "%s takes a value", *name);
        }
    }
}
END_TEST

// The -f switches of a listing that have this effect, either in their positive or negative form.
static StringList switches_with(const StringList *names, OptionEffect effect, bool negative)
{
    StringList switches = {0};
    vec_each (name, names) {
        bool is_switch = string_starts_with(*name, "-f") && !strchr(*name, '=') &&
                         string_starts_with(*name, "-fno-") == negative;
        Option option = is_switch ? read_alone(*name) : (Option){0};
        if (option.word_count == 1 && option.kind == OPTION_OTHER && option.effect == effect) {
            vec_push(test_arena(), &switches, *name);
        }
    }
    ck_assert_uint_gt(switches.count, 30);
    return switches;
}

// NULL when the compiler refuses the switches, or prints something else.
static const char *macros_with(const char *compiler, const StringList *switches)
{
    ProcessResult result = run(compiler, "-xc++ -std=c++20 -w -E -dM /dev/null", switches);
    Buffer macros = {.arena = test_arena()};
    Text line;
    while (text_split(&line, &result.output, '\n')) {
        if (text_starts_with(line, "#define")) {
            buffer_format(&macros, "%.*s\n", TEXT_ARGS(line));
        }
    }
    return result.status == 0 && macros.length > 0 ? buffer_string(&macros) : NULL;
}

// A compiler that refuses a batch is given each half.
static void assert_macros_stay(const char *compiler, const char *plain, StringList switches)
{
    const char *macros = macros_with(compiler, &switches);
    if (macros && string_equal(macros, plain)) {
        return;
    }
    if (switches.count == 1) {
        ck_assert_msg(!macros, "%s changes macros", switches.items[0]);
        return;
    }

    uint32_t half = switches.count / 2;
    assert_macros_stay(compiler, plain, (StringList){switches.items, half});
    assert_macros_stay(compiler, plain, (StringList){switches.items + half, switches.count - half});
}

START_TEST(a_switch_that_is_not_probed_changes_no_macro)
{
    StringList names = clang_options();
    const char *plain = macros_with(CLANG, &(StringList){0});
    ck_assert_ptr_nonnull(plain);
    assert_macros_stay(CLANG, plain, switches_with(&names, EFFECT_NONE, _i));
}
END_TEST

START_TEST(a_switch_that_is_probed_starts_no_other_program)
{
    StringList names = clang_options();
    StringList switches = switches_with(&names, EFFECT_PROBED, _i);
    size_t jobs = 0;
    Text line;
    for (Text rest = run(CLANG, "-### -xc++ -E /dev/null", &switches).errors;
         text_split(&line, &rest, '\n');) {
        jobs += text_starts_with(line, " \"");
    }
    ck_assert_uint_eq(jobs, 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_option_of_clang_is_known);
    tcase_add_test(tests, every_option_of_gcc_is_known);
    tcase_add_test(tests, clang_takes_as_many_values);
    tcase_add_test(tests, gcc_takes_as_many_values);
    tcase_add_loop_test(tests, a_switch_that_is_not_probed_changes_no_macro, 0, 2);
    tcase_add_loop_test(tests, a_switch_that_is_probed_starts_no_other_program, 0, 2);
}
