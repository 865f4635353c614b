"""What a skipped branch would do to a header. -DOTHER stands for the other platform."""

from support import CLANG, TreeTest

MINGW = "x86_64-w64-mingw32-g++"
WIDTH = """#ifdef WIDE
inline int width() { return 2; }
#else
inline int width() { return 1; }
#endif
"""
PACKED = "struct Wire { char c; int n; };\ninline int width() { return sizeof(Wire); }\n"
MAIN = "int main() { return width(); }\n"
INCLUDE = '#include "h.h"\n'


def other(text):
    return f"#ifdef OTHER\n{text}\n#endif\n"


# The text before the include, the header, and further files.
HARMFUL = {
    "a define": (other("#define WIDE"), WIDTH, {}),
    "a define in an #else": ("#ifndef OTHER\n#else\n#define WIDE\n#endif\n", WIDTH, {}),
    "a header in the branch": (other('#include "os.h"'), WIDTH, {"os.h": "#define WIDE\n"}),
    "a branch of a header in the branch": (
        other('#include "os.h"'),
        WIDTH,
        {"os.h": '#include "deep.h"\n', "deep.h": other("#define WIDE")},
    ),
    "a branch of an earlier header": ('#include "os.h"\n', WIDTH, {"os.h": other("#define WIDE")}),
    "a reader that the header includes": (
        other("#define WIDE"),
        '#include "w.h"\n',
        {"w.h": WIDTH},
    ),
    "a reader that only the other platform includes": (
        other("#define WIDE"),
        '#ifdef OTHER\n#include "w.h"\n#else\ninline int width() { return 0; }\n#endif\n',
        {"w.h": WIDTH},
    ),
    "a name in code": (
        other("#define one two"),
        "enum { two = 2 };\nenum Small { zero };\n"
        "inline int width() { int one = 1; return two + one; }\n",
        {},
    ),
    "another value for a default": (
        other("#define N 2"),
        "#ifndef N\n#define N 1\n#endif\ninline int width() { return N; }\n",
        {},
    ),
    "a header that defines it under another condition": (
        other("#define WIDE"),
        "#ifdef THIRD\n#define WIDE\n#endif\n" + WIDTH,
        {},
    ),
    "a read before the header includes the definer": (
        '#include "os.h"\n',
        WIDTH + '#include "os.h"\n',
        {"os.h": "#pragma once\n" + other("#define WIDE")},
    ),
    "an undef": (other("#undef OTHER"), WIDTH.replace("WIDE", "OTHER"), {}),
    "an undef whose test follows the name in code": (
        other("#undef OTHER"),
        "#define STRING(x) #x\nconst char *const name = STRING(OTHER);\n"
        + WIDTH.replace("WIDE", "OTHER"),
        {},
    ),
    "an undef that does nothing here": ("#undef OTHER\n", WIDTH.replace("WIDE", "OTHER"), {}),
    "an undef in another branch": (
        other("#define WIDE") + "#ifdef THIRD\n#undef WIDE\n#endif\n",
        WIDTH,
        {},
    ),
    "a pragma": (other("#pragma pack(1)"), PACKED, {}),
    "a pragma of a header": (other('#include "os.h"'), PACKED, {"os.h": "#pragma pack(push, 1)\n"}),
}

HARMLESS = {
    "a macro that the header does not read": (other("#define NARROW"), WIDTH, {}),
    "a branch that nobody takes": ("#if 0\n#define WIDE\n#endif\n", WIDTH, {}),
    "a branch for C": ("#ifndef __cplusplus\n#define WIDE\n#endif\n", WIDTH, {}),
    "a macro that is undefined again": (other("#define WIDE\n#undef WIDE"), WIDTH, {}),
    "a header that includes the definer first": (
        '#include "os.h"\n',
        '#include "os.h"\n' + WIDTH,
        {"os.h": "#pragma once\n" + other("#define WIDE")},
    ),
    "the same default": (
        other("#define N 1"),
        "#ifndef N\n#define N 1\n#endif\ninline int width() { return N; }\n",
        {},
    ),
    "a system header in the branch": (other("#include <unistd.h>"), WIDTH, {}),
    "a choice of system headers": (
        other("#define POLLS"),
        "#ifdef POLLS\n#include <poll.h>\n#endif\n" + WIDTH,
        {},
    ),
    "a stand-in for a standard macro": (
        "#include <stdint.h>\n#ifndef UINT8_MAX\n#define UINT8_MAX 255\n#endif\n",
        "#include <stdint.h>\ninline int width() { return UINT8_MAX; }\n",
        {},
    ),
    "a pragma that is popped": (
        other("#pragma pack(push, 1)") + "struct S { int n; };\n" + other("#pragma pack(pop)"),
        PACKED,
        {},
    ),
    "a push in each branch": (
        "#ifdef OTHER\n#pragma pack(push, 1)\n#else\n#pragma pack(push, 2)\n#endif\n"
        "struct S { int n; };\n#pragma pack(pop)\nint separator;\n",
        PACKED,
        {},
    ),
    "a warning of MSVC": (other("#pragma warning(disable : 4996)"), WIDTH, {}),
}


class OtherPlatform(TreeTest):
    def prepare(self, before, header, files):
        self.tree.commit(
            files | {"h.h": "#pragma once\n" + header, "a.cpp": before + INCLUDE + MAIN}
        )

    def result(self, source):
        """What the program returns on the other platform, or None if it does not compile."""
        self.tree.write({"try.cpp": source})
        command = (CLANG, "-std=c++20", "-w", "-DOTHER", "-c", "try.cpp", "-o", "../try.o")
        env = {"HUMIGRATE_UNITS": "exact"}
        failed = self.tree.humigrate("cc", *command, env=env, status=None).returncode
        (self.tree.root / "try.cpp").unlink()
        if failed:
            return None
        self.tree.run(CLANG, "../try.o", "-o", "../try")
        return self.tree.run("../try", status=None).returncode

    def rule_of_include(self, *words):
        line = self.tree.read("a.cpp").splitlines().index(INCLUDE.strip()) + 1
        return self.tree.rules("--compiler", CLANG, *words)[f"a.cpp:{line}"]

    def test_the_include_stays_where_the_other_platform_would_get_another_program(self):
        for name, (before, header, files) in HARMFUL.items():
            with self.subTest(name):
                self.prepare(before, header, files)
                self.assertEqual(self.rule_of_include(), "other-platform")
                self.assertNotEqual(
                    self.result(before + INCLUDE + MAIN),
                    self.result(before + 'import "h.h";\n' + MAIN),
                )

    def test_it_is_converted_where_the_other_platform_gets_the_same(self):
        for name, (before, header, files) in HARMLESS.items():
            with self.subTest(name):
                self.prepare(before, header, files)
                self.assertEqual(self.rule_of_include(), "include-to-import")
                expected = self.result(before + INCLUDE + MAIN)
                self.assertIsNotNone(expected)
                self.assertEqual(self.result(before + 'import "h.h";\n' + MAIN), expected)

    def test_another_branch_of_the_same_conditional_is_no_obstacle(self):
        source = f"#ifdef OTHER\n#define WIDE\n#else\n{INCLUDE}#endif\n"
        self.tree.commit({"h.h": "#pragma once\n" + WIDTH, "a.cpp": source})
        self.assertEqual(self.rule_of_include(), "include-to-import")

    def test_a_pragma_that_the_header_would_leave_open(self):
        self.prepare("", WIDTH + other("#pragma pack(1)"), {})
        self.assertEqual(self.rule_of_include(), "other-platform")

    def test_a_macro_that_a_system_header_tests(self):
        self.tree.commit({"a.cpp": other("#define _GLIBCXX_DEBUG") + "#include <vector>\n"})
        self.assertEqual(self.tree.rules()["a.cpp:4"], "other-platform")

    def test_verify_does_not_overrule_it_but_the_configuration_can(self):
        self.prepare(*HARMFUL["a define"])
        self.assertEqual(self.rule_of_include("--verify"), "other-platform")
        self.tree.write({".humigrate.yaml": "importable: [^h\\.h$]\n"})
        self.assertEqual(self.rule_of_include(), "include-to-import")

    def test_the_configuration_may_vouch_for_a_reader_behind_the_header(self):
        self.prepare(*HARMFUL["a reader that the header includes"])
        self.tree.write({".humigrate.yaml": "importable: [^w\\.h$]\n"})
        self.assertEqual(self.rule_of_include(), "include-to-import")

    def test_an_import_gets_a_warning_and_no_error(self):
        source = other("#define WIDE") + 'import "h.h";\n' + MAIN
        self.tree.commit({"h.h": "#pragma once\n" + WIDTH, "a.cpp": source})
        [finding] = self.tree.report("--check")["findings"]
        self.assertEqual((finding["rule"], finding["severity"]), ("other-platform", "warning"))

    def test_a_database_that_takes_the_branch_decides_exactly(self):
        both = ("-p", "here.json", "-p", "there.json")
        self.tree.database("a.cpp", name="here.json")
        self.tree.database("a.cpp", flags=["-DOTHER"], name="there.json")
        self.prepare(*HARMFUL["a define"])
        self.assertEqual(self.rule_of_include(*both), "macro-not-inherited")

        self.prepare(other("#define WIDE"), "#define LATER() WIDE\n", {})
        self.assertEqual(self.rule_of_include("-p", "here.json"), "other-platform")
        self.assertEqual(self.rule_of_include(*both), "include-to-import")

    def test_the_recipe_for_windows(self):
        windows = "#ifdef _WIN32\n#define _USE_MATH_DEFINES\n#endif\n"
        source = windows + "#include <complex>\n#include <set>\nint main() { return M_PI < 3; }\n"
        lists = "cmake_minimum_required(VERSION 3.20)\nproject(p CXX)\nadd_executable(a a.cpp)\n"
        source += "#ifdef _WIN32\n#include <map>\n#endif\n"
        self.tree.commit({"a.cpp": source, "CMakeLists.txt": lists, ".gitignore": "/build*/\n"})
        flags = ("-DCMAKE_CXX_EXTENSIONS=OFF", "-DCMAKE_CXX_SCAN_FOR_MODULES=OFF")
        self.tree.configure(*flags)
        self.tree.configure(
            "-DCMAKE_SYSTEM_NAME=Windows", *flags, compiler=MINGW, folder="build-windows"
        )

        rules = self.tree.rules("-p", "build")
        self.assertEqual(rules["a.cpp:4"], "include-to-import")
        self.assertEqual(rules["a.cpp:8"], "inactive-branch")
        rules = self.tree.rules("-p", "build", "-p", "build-windows")
        self.assertEqual(rules["a.cpp:4"], "macro-not-inherited")
        self.assertNotEqual(rules["a.cpp:8"], "inactive-branch")
