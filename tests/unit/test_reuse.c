// Replaying passages must change nothing: a source reads the same after others as it does alone.
#include "tests/fuzz/fuzz.h"
#include "tests/unit/suite.h"

enum {
    HEADERS = 5,
    SOURCES = 24,
};

// Each @ stands for a digit below HEADERS.
static const char *const LINES[] = {
    "#include <sys@.h>\n",
    "#include <sys@.h>\n",
    "#define M@ 1\n",
    "#undef M@\n",
    "#ifdef M@\nint seen;\n#endif\n",
    "int a = M@;\n",
    "#ifndef M@\n#include <sys@.h>\n#endif\n",
    "#undef G@\n",
    "#define G@\n",
    "#pragma pack(push, 1)\n",
    "#pragma pack(pop)\n",
    "#pragma push_macro(\"M@\")\n",
    "#pragma pop_macro(\"M@\")\n",
    "namespace n {\n",
    "}\n",
    "int c = __COUNTER__;\n",
    "import <sys@.h>;\n",
    "#import <sys@.h>\n",
    "#include \"own.h\"\n",
    "#include <missing.h>\n",
};

// The first lines are the usual ones.
static void add_lines(Buffer *text, uint64_t *seed, size_t most)
{
    for (size_t count = test_random(seed, most + 1); count > 0; count--) {
        size_t choices = test_random(seed, 4) == 0 ? COUNT_OF(LINES) : 7;
        for (const char *at = LINES[test_random(seed, choices)]; *at; at++) {
            buffer_add_char(text,
                            (char)(*at == '@' ? '0' + test_random(seed, HEADERS) : (size_t)*at));
        }
    }
}

static Text random_project(uint64_t *seed)
{
    Buffer text = {.arena = test_arena()};
    for (int header = 0; header < HEADERS; header++) {
        bool is_once = test_random(seed, 3) == 0;
        buffer_format(&text, "--- sys%d.h\n", header);
        buffer_format(&text, is_once ? "#pragma once\n" : "#ifndef G%d\n#define G%d\n", header,
                      header);
        add_lines(&text, seed, 5);
        buffer_add_string(&text, is_once ? "" : "#endif\n");
    }
    buffer_add_string(&text, "--- own.h\n#pragma once\n");
    add_lines(&text, seed, 2);
    for (int source = 0; source < SOURCES; source++) {
        buffer_format(&text, "--- %d.cpp\n", source);
        add_lines(&text, seed, 3);
        buffer_add_string(&text, "#include <sys0.h>\nint b = M0 + M1 + M2 + M3 + M4;\n");
        add_lines(&text, seed, 2);
    }
    return buffer_text(&text);
}

static void check_reuse(Text project, ReadingMode mode)
{
    Sample shared;
    sample_open(&shared, project);
    for (size_t turn = 0; turn < 3 * (size_t)shared.commands.count; turn++) {
        size_t command = turn % shared.commands.count;
        Sample alone;
        sample_open(&alone, project);
        const char *expected = sample_transcript(&alone, test_arena(), command, mode);
        const char *actual = sample_transcript(&shared, test_arena(), command, mode);
        ck_assert_msg(string_equal(actual, expected), "source %zu:\n%.900s\nalone:\n%.900s",
                      command, actual, expected);
        sample_close(&alone);
    }
    sample_close(&shared);
}

START_TEST(in_random_projects)
{
    uint64_t seed = (uint64_t)_i;
    check_reuse(random_project(&seed), _i % 2 == 0 ? MODE_WRITTEN : MODE_TEXTUAL);
}
END_TEST

START_TEST(where_the_undef_of_a_project_outlasts_that_of_a_system_header)
{
    check_reuse(text_of("--- sys0.h\n#undef M\n#include <sys1.h>\n"
                        "--- sys1.h\n#ifdef M\n#endif\n"
                        "--- a.cpp\n#include <sys0.h>\n"
                        "--- b.cpp\n#include <sys0.h>\n"
                        "--- c.cpp\n#define M\n#undef M\n#include <sys0.h>\n"),
                MODE_WRITTEN);
}
END_TEST

static const struct {
    const char *header;
    bool poisons_names;
} POISONS[] = {
    {"#pragma GCC poison gets\n", true},
    {"#  pragma clang  poison gets\n#include <sys1.h>\n", true},
    {"_Pragma(\"GCC poison gets\")\n", true},
    {"#define DO(x) _Pragma(#x)\n#define BAN(name) DO(GCC poison name)\nBAN(gets)\n", true},
    {"#define BAN _Pragma(\"GCC poison gets\")\n", false},
    {"#if 0\n#pragma GCC poison gets\n#endif\n// GCC poison\n", false},
    {"#pragma other poison gets\n#pragma GCC\n", false},
};

// The passage is recorded for the first source, and replayed for the second.
START_TEST(a_passage_notes_an_executed_poison_pragma)
{
    Sample sample;
    sample_open(&sample, text_of(string_format(test_arena(),
                                               "--- sys0.h\n%s--- sys1.h\n"
                                               "--- a.cpp\n#include <sys0.h>\n"
                                               "--- b.cpp\n#include <sys0.h>\n",
                                               POISONS[_i].header)));
    ck_assert_uint_eq(sample.commands.count, 2);

    Worker *worker = sample.engine->workers;
    vec_each (command, &sample.commands) {
        Flags flags = flags_read(&worker->job, command);
        const Translation *read = translate(worker, search_source(worker, command->file),
                                            setup_for(worker, &flags), MODE_WRITTEN);
        bool poisons_names = vec_any(passage, &read->steps, (*passage)->poisons_names);
        ck_assert(poisons_names == POISONS[_i].poisons_names);
    }
    sample_close(&sample);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, in_random_projects, 0, 200);
    tcase_add_test(tests, where_the_undef_of_a_project_outlasts_that_of_a_system_header);
    tcase_add_loop_test(tests, a_passage_notes_an_executed_poison_pragma, 0, COUNT_OF(POISONS));
}
