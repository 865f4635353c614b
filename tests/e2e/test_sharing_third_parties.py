"""The launcher's prefixes with other libraries' headers."""

import re

from launcher import LauncherTest
from support import GCC
from test_sharing import BULK


class ThirdParty(LauncherTest):
    """Two headers of another library, which all sources include, and none imports."""

    USER = 'import "part.h";\n#include <one.hpp>\n#include <two.hpp>\n'

    def setUp(self):
        super().setUp()
        users = {f"user{n}.cpp": self.USER for n in range(12)}
        self.tree.write(users | {"part.h": "#pragma once\n"})
        self.write_library()
        self.flags = [f"-isystem{self.tree.home}/lib"]

    def write_library(self, one="", two=""):
        self.tree.write(
            {
                "../lib/one.hpp": f"#ifndef ONE\n#define ONE\n{BULK}{one}\n#endif\n",
                "../lib/two.hpp": f"#ifndef TWO\n#define TWO\nnamespace two {{}}\n{two}\n#endif\n",
            }
        )

    def run_main(self, text, **options):
        """Its status, and the headers that its prefix has."""
        self.tree.humigrate("cc", "--clear")
        self.tree.write({"main.cpp": text})
        status = self.result_of(*self.flags, "main.cpp", **options)
        texts = "".join(path.read_text() for path in self.tree.cache.glob("units/*/*.h"))
        return status, re.findall(r"#include <(\w+)\.hpp>", texts)

    def test_they_are_precompiled_together(self):
        main = "#include <one.hpp>\nint main() { return bulk6(1); }"
        self.assertEqual(self.run_main(main), (7, ["one", "two"]))
        self.assertEqual((self.run_main(main, compiler=GCC)[0], len(self.units())), (7, 1))
        self.assertEqual(self.run_main("#include <two.hpp>\nint main() {}"), (0, []))

    def test_one_that_cannot_be_read_is_left_out(self):
        self.write_library(two="#error for another system")
        self.assertEqual(self.run_main("#include <one.hpp>\nint main() {}"), (0, ["one"]))

    def test_a_definition_is_not_forced_on_a_source(self):
        for two in ("int helper() { return 1; }", "int count = 0;", "int main() { return 1; }"):
            with self.subTest(two):
                self.write_library(two=two)
                self.assertEqual(self.run_main("#include <one.hpp>\nint main() {}"), (0, ["one"]))
                self.cc(*self.flags, "-c", "main.cpp")
                self.assertEqual(len(self.tree.run("nm", "main.o").out.splitlines()), 1)

    def test_one_that_was_declared_inline_is_no_such_definition(self):
        self.write_library(two="struct S { inline int f(); };\nint S::f() { return 1; }")
        self.assertEqual(self.run_main("#include <one.hpp>\nint main() {}"), (0, ["one", "two"]))

    def test_a_tag_is_no_variable_to_initialize(self):
        self.write_library(two="struct Tag {};\nstatic const Tag tag = Tag();")
        self.assertEqual(self.run_main("#include <one.hpp>\nint main() {}"), (0, ["one", "two"]))
        self.write_library(two="struct Tag { Tag(); };\nstatic const Tag tag = Tag();")
        self.assertEqual(self.run_main("#include <one.hpp>\nint main() {}"), (0, ["one"]))

    def test_a_source_gets_the_variables_that_it_has(self):
        self.write_library(
            one="inline int start() { return 7; }\nstatic int first = start();",
            two="int stop();\nstatic int second = stop();",
        )
        main = "#include <one.hpp>\nint main() { return first; }"
        self.assertEqual(self.run_main(main), (7, ["one"]))

    def test_a_source_without_them_gets_what_others_without_them_use(self):
        self.write_library(two="int stop();\nstatic int second = stop();")
        self.tree.write({"../lib/three.hpp": "#pragma once\nnamespace three {}\n"})
        self.tree.write({f"user{n}.cpp": self.USER + "#include <three.hpp>\n" for n in range(12)})
        main = "#include <one.hpp>\nint main() { return bulk6(1); }"
        self.assertEqual(self.run_main(main), (7, ["one", "three"]))
        light = self.USER.replace("#include <two.hpp>\n", "")
        self.tree.write({f"light{n}.cpp": light for n in range(4)})
        self.assertEqual(self.run_main(main), (7, ["one"]))

    def test_its_variable_may_come_before_constants_and_nothing_else(self):
        self.write_library(one="int next();\nstatic int first = next();")
        start = (
            "#include <cstddef>\n#include <initializer_list>\nint tick();\n"
            "namespace app { enum class Kind { A, B }; enum Bit { LOW }; using Handle = int; }\n"
            "struct Box { Box(int) { tick(); } using Inner = Box; };\ntypedef Box Boxed;\n"
            "using Inner = Box::Inner;\nint operator~(app::Bit) { return tick(); }\n"
        )
        end = "#include <one.hpp>\nint tick() { static int n; return ++n; }\n"
        end += "int next() { return tick(); }\n"
        for variable, is_constant in [
            ("const app::Handle none = -1", True),
            ("std::size_t size = 1 << 4", True),
            ("const std::initializer_list<app::Kind> all{app::Kind::A, app::Kind::B}", True),
            ("const app::Handle handle = tick()", False),
            ("const app::Handle mask = ~app::LOW", False),
            ("const Boxed boxed = -1", False),
            ("const Inner inner = -1", False),
            ("const std::initializer_list<Box> all{1}", False),
        ]:
            with self.subTest(variable):
                main = f"{start}{variable};\n{end}int main() {{ return first; }}"
                self.assertEqual(
                    self.run_main(main), (1, ["one", "two"]) if is_constant else (2, [])
                )

    def test_a_using_directive_in_a_function_shows_only_what_it_can_name(self):
        self.write_library(
            one="namespace inner {}\nnamespace outer { using namespace inner; }\n"
            "inline int pick(long) { return 7; }",
            two="namespace inner { inline int pick(int) { return 1; } }",
        )
        start = "#include <one.hpp>\nnamespace own {}\n"
        for space, headers in [("own", ["one", "two"]), ("inner", []), ("outer", [])]:
            with self.subTest(space):
                main = f"{start}int main() {{ using namespace {space}; return pick(1); }}"
                self.assertEqual(self.run_main(main), (7, headers))

    def test_a_source_that_needs_only_the_library_takes_the_same_prefix(self):
        self.tree.write({f"user{n}.cpp": "#include <map>\n" + self.USER for n in range(12)})
        main = "#include <map>\nint main() { return std::map<int, int>()[1]; }"
        self.assertEqual(self.run_main(main), (0, ["one", "two"]))

    def test_an_overload_that_the_project_adds_to_std_is_no_clash(self):
        self.tree.write({f"user{n}.cpp": "#include <map>\n" + self.USER for n in range(12)})
        swap = "struct Own {};\nnamespace std { inline void swap(Own &, Own &) {} }"
        main = f"#include <string>\n#include <one.hpp>\n{swap}\nint main() {{}}"
        self.assertEqual(self.run_main(main), (0, ["one", "two"]))

    def test_a_using_declaration_of_the_library_counts_if_it_brings_overloads(self):
        self.write_library(two="#include <stdlib.h>")
        main = "#include <cstdlib>\n#include <one.hpp>\nint main() {{ return {}; }}"
        self.assertEqual(self.run_main(main.format('atoi("7")')), (7, ["one", "two"]))
        self.assertEqual(self.run_main(main.format("sizeof abs(short(1))")), (4, []))

    def test_a_header_of_a_branch_that_is_not_taken_is_left_out(self):
        user = self.USER.replace("#include <two.hpp>", "#if WITH_TWO\n#include <two.hpp>\n#endif")
        self.tree.write({f"user{n}.cpp": user for n in range(12)})
        main = "#include <one.hpp>\nint main() { return bulk6(1); }"
        self.assertEqual(self.run_main(main), (7, ["one"]))
        self.flags.append("-DWITH_TWO")
        self.assertEqual(self.run_main(main), (7, ["one", "two"]))

    def test_a_variable_is_not_forced_on_a_source(self):
        self.write_library(two='extern "C" void exit(int);\nint stop();\nstatic int n = stop();')
        self.assertEqual(self.run_main("#include <one.hpp>\nint main() {}"), (0, ["one"]))

    def test_a_source_that_could_tell_gets_none(self):
        pick = "inline int pick(long) { return 1; }\ninline int picked() { return pick(1.0); }"
        asks = "#ifdef TWO\nconstexpr int n = 7;\n#else\nconstexpr int n = 1;\n#endif"
        stream = "struct Out {}; struct Thing;\ninline int operator<<(Out, void *) { return 7; }"
        for one, two, before, result in [
            (pick, "", "inline int pick(double) { return 7; }", "picked()"),
            (asks, "", "#include <two.hpp>", "n"),
            (asks.replace("TWO", "FAST"), "", "#define FAST", "n"),
            (
                stream,
                "struct Thing {};\ninline int operator<<(Out, Thing *) { return 1; }",
                "",
                "Out() << (Thing *)0",
            ),
        ]:
            with self.subTest(result):
                self.write_library(one, two)
                text = f"{before}\n#include <one.hpp>\nint main() {{ return {result}; }}"
                self.assertEqual(self.run_main(text), (7, []))
                self.assertIn("the third-party headers could change", self.statistics())

    def test_a_relative_folder_stays_relative_in_debug_information(self):
        main = "#include <one.hpp>\nint main() { return bulk6(1); }"
        self.flags = ["-isystem../lib"]
        self.assertEqual(self.run_main(main), (7, ["one", "two"]))
        self.flags += ["-g", "-fdebug-compilation-dir=."]
        self.assertEqual(self.run_main(main), (7, []))

    def test_their_warnings_are_shown_if_they_are_no_system_headers(self):
        self.write_library("inline void warn() { int unused; }")
        self.flags = [f"-I{self.tree.home}/lib", "-Wall"]
        for source in ("user0.cpp", "user1.cpp"):
            self.assertEqual(self.cc(*self.flags, "-c", source).err.count("warning:"), 1)
