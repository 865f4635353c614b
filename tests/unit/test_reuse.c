// Passages and summaries must change nothing: a source reads the same after others as it does
// alone.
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
    "import <sys@.h>;\n",
    "#import <sys@.h>\n",
    "#include \"own.h\"\n",
    "#include <missing.h>\n",
};

// The first lines are the usual ones, and a summary can be made of them.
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

START_TEST(a_source_reads_the_same_after_others)
{
    uint64_t seed = (uint64_t)_i;
    Text project = random_project(&seed);
    World world = _i % 2 == 0 ? WORLD_WRITTEN : WORLD_PASTED;
    Sample shared;
    sample_open(&shared, project);
    for (size_t turn = 0; turn < (size_t)2 * SOURCES; turn++) {
        Sample alone;
        sample_open(&alone, project);
        const char *expected = sample_transcript(&alone, test_arena(), turn % SOURCES, world);
        const char *actual = sample_transcript(&shared, test_arena(), turn % SOURCES, world);
        ck_assert_msg(string_equal(actual, expected), "%zu.cpp:\n%.900s\nalone:\n%.900s",
                      turn % SOURCES, actual, expected);
        sample_close(&alone);
    }
    sample_close(&shared);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_source_reads_the_same_after_others, 0, 200);
}
