"""Precompiled sets of other headers than the standard library's: a source gets only what it reads."""

import re

from differential_launcher import try_seeds
from launcher import LauncherTest
from support import CLANG, GCC, TreeTest
from test_sharing import BULK

BOTH = "#include <one.hpp>\n#include <two.hpp>\n"


class Libraries(LauncherTest):
    """Twelve sources include two headers of another library, and none has an import."""

    def setUp(self):
        super().setUp()
        self.write_users(BOTH)
        self.write_library()
        self.flags = [f"-isystem{self.tree.home}/lib"]

    def write_users(self, text, name="user"):
        self.tree.write({f"{name}{n}.cpp": text for n in range(12)})

    def write_library(self, one="", two=""):
        self.tree.write(
            {
                "../lib/one.hpp": f"#ifndef ONE\n#define ONE\n{BULK}{one}\n#endif\n",
                "../lib/two.hpp": f"#pragma once\nnamespace two {{\n{BULK}}}\n{two}\n",
            }
        )

    def run_main(self, text, compiler=CLANG):
        """Its status, and the headers that were precompiled for it."""
        self.tree.humigrate("cc", "--clear")
        self.tree.write({"main.cpp": text})
        status = self.result_of(*self.flags, "main.cpp", compiler=compiler)
        texts = "".join(path.read_text() for path in self.tree.cache.glob("units/*/*.h"))
        return status, re.findall(r"#include <(\w+)\.hpp>", texts)


class Choice(Libraries):
    def test_a_source_gets_the_largest_set_that_it_reads_whole(self):
        self.write_users("#include <one.hpp>\n", "light")
        main = "int main() { return bulk6(1); }"
        self.assertEqual(self.run_main(BOTH + main), (7, ["one", "two"]))
        self.assertEqual(self.run_main("#include <one.hpp>\n" + main), (7, ["one"]))
        self.assertEqual(self.run_main("#include <two.hpp>\nint main() {}"), (0, []))
        self.assertEqual((self.run_main(BOTH + main, GCC)[0], len(self.units())), (7, 1))

    def test_the_projects_own_headers_count_under_every_standard(self):
        self.tree.write({"own.h": f"#pragma once\n{BULK}const char *const name = __FILE__;\n"})
        self.write_users('#include "own.h"\n')
        for compiler, first in ((CLANG, "."), (GCC, "o")):
            for standard in ("-std=c++11", "-std=c++17"):
                self.tree.humigrate("cc", "--clear")
                self.tree.write({"main.cpp": 'import "own.h";\nint main() { return *name; }\n'})
                result = self.result_of(standard, "main.cpp", compiler=compiler)
                self.assertEqual((result, self.served()), (ord(first), {"header"}))

    def test_one_that_cannot_be_precompiled_is_left_out(self):
        main = BOTH + "int main() {}"
        for two in (
            "const char *const day = __DATE__;",
            "#pragma pack(1)",
            "#pragma GCC poison x1",
            '_Pragma("clang poison x1")',
            "#define SAY(words) _Pragma(#words)\nSAY(GCC poison x1)",
        ):
            with self.subTest(two):
                self.write_library(two=two)
                self.assertEqual(self.run_main(main), (0, ["one"]))

    def test_a_comment_about_poison_is_no_pragma(self):
        self.write_library(two="// It may give a poison value.")
        self.assertEqual(self.run_main(BOTH + "int main() {}"), (0, ["one", "two"]))

    def test_an_order_that_changes_no_choice_keeps_the_set(self):
        one = (
            "inline int pick(long) { return 7; }\ntemplate <class T> int pick(T *) { return 1; }\n"
        )
        one += "inline int picked(long n) { return pick<int>(0) * pick(n); }\n"
        one += "struct Table { int (*call)(long); };\n"
        one += "template <class T> struct Holder { static inline Table table = {&picked}; };\n"
        self.tree.write({"one.h": f"#pragma once\n{BULK}{one}"})
        self.tree.write({"two.h": "#pragma once\ninline int pick(int) { return 2; }\n"})
        self.write_users('#include "one.h"\n#include "two.h"\n')
        main = 'import "two.h";\nimport "one.h";\nint main() { return Holder<int>::table.call(1); }'
        self.assertEqual((self.run_main(main)[0], self.served()), (7, {"header"}))

    def test_a_templates_variable_that_runs_a_constructor_is_not_precompiled(self):
        holder = "template <class T> struct Holder { static inline Table table = {{}, 1}; };\n"
        for table in ["struct Table : Counted { int n; };", "struct Table { Counted c; int n; };"]:
            with self.subTest(table):
                own = f"#pragma once\n{BULK}struct Counted {{ Counted(); }};\n{table}\n{holder}"
                self.tree.write({"own.h": own})
                self.write_users('#include "own.h"\n')
                self.run_main('import "own.h";\nint main() {}')
                self.assertEqual(self.served(), {"text"})

    def test_a_textual_header_is_never_precompiled(self):
        self.tree.write({".humigrate.yaml": "textual: ['^two']\n"})
        self.assertEqual(self.run_main(BOTH + "int main() {}"), (0, ["one"]))

    def test_a_header_of_a_branch_that_is_not_taken_is_left_out(self):
        text = "#include <one.hpp>\n#if WITH_TWO\n#include <two.hpp>\n#endif\n"
        self.write_users(text)
        self.assertEqual(self.run_main(text + "int main() {}"), (0, ["one"]))
        self.flags.append("-DWITH_TWO")
        self.assertEqual(self.run_main(text + "int main() {}"), (0, ["one", "two"]))

    def test_the_key_precompile_shows_a_source_more(self):
        main = "#include <one.hpp>\nint main() { return bulk6(1); }"
        self.tree.write({".humigrate.yaml": "precompile: ['\\.hpp$']\n"})
        self.assertEqual(self.run_main(main), (7, ["one", "two"]))

    def test_the_statistics_say_when_that_would_pay(self):
        parts = {f"../lib/p{n}.hpp": f"#pragma once\nnamespace p{n} {{\n{BULK}}}" for n in range(8)}
        self.tree.write(parts)
        for n in range(40):
            chosen = (bit for bit in range(8) if (n * 37 + 11) >> bit & 1)
            self.tree.write({f"user{n}.cpp": "".join(f"#include <p{b}.hpp>\n" for b in chosen)})
        self.cc(*self.flags, "-c", "user0.cpp")
        advice = self.statistics().split("to .humigrate.yaml:\n")[1]
        self.tree.write({".humigrate.yaml": advice})
        self.assertEqual(len(self.run_main(self.tree.read("user1.cpp") + "int main() {}")[1]), 8)
        self.assertNotIn("precompile:", self.statistics())

    def test_a_relative_folder_stays_relative_in_debug_information(self):
        self.flags = ["-isystem../lib"]
        self.assertEqual(self.run_main(BOTH + "int main() {}"), (0, ["one", "two"]))
        self.flags += ["-g", "-fdebug-compilation-dir=."]
        self.assertEqual(self.run_main(BOTH + "int main() {}"), (0, []))

    def test_their_warnings_are_shown_if_they_are_no_system_headers(self):
        self.write_library("inline void warn() { int unused; }")
        self.flags = [f"-I{self.tree.home}/lib", "-Wall"]
        for source in ("user0.cpp", "user1.cpp"):
            self.assertEqual(self.cc(*self.flags, "-c", source).err.count("warning:"), 1)


class Meaning(Libraries):
    def test_what_only_others_include_has_no_effect(self):
        self.write_users("#include <one.hpp>\n", "light")
        codec = "template <class T> struct Codec { enum { id = 7 }; };\n"
        codec += "template <class T> int id_of(T) { return Codec<T>::id; }"
        for one, two, result in [
            (codec, "template <class T> struct Codec<T *> { enum { id = 1 }; };", 'id_of("")'),
            ("#include <cmath>", "using namespace std;", "sizeof sqrt(2.f) - 1"),
            ("", "#pragma pack(1)", "[] { struct S { char c; int i; }; return sizeof(S) - 1; }()"),
            (
                "inline int n = 7;",
                "__attribute__((constructor)) static void boot() { n = 1; }",
                "n",
            ),
            ("inline int n = 7;", "static int start = n = 1;", "n"),
        ]:
            for compiler in (CLANG, GCC):
                with self.subTest(two, compiler=compiler):
                    self.write_library(one, two)
                    main = f"#include <one.hpp>\nint main() {{ return {result}; }}"
                    self.assertEqual(self.run_main(main, compiler)[0], 7)
                    self.assertEqual(len(self.units()), 1)

    def test_nor_does_it_silence_a_warning(self):
        self.write_library(two='#pragma GCC diagnostic ignored "-Wunused-variable"')
        self.tree.write({"main.cpp": "#include <one.hpp>\nvoid f() { int unused; }\n"})
        for compiler in (CLANG, GCC):
            said = self.cc(*self.flags, "-Wall", "-c", "main.cpp", compiler=compiler).err
            self.assertIn("unused-variable", said)

    def test_the_ranges_of_fmt_stay_with_the_sources_that_include_them(self):
        self.write_users("#include <fmt/ranges.h>\n#include <vector>\n")
        self.flags = ["-DFMT_HEADER_ONLY"]
        main = "int main() { return fmt::is_formattable<std::vector<int>>::value; }"
        self.assertEqual(self.run_main(f"#include <fmt/format.h>\n#include <vector>\n{main}")[0], 0)
        self.assertIn("1 source without an import also took", self.statistics())

    def test_a_source_that_has_them_in_an_order_that_matters_gets_neither(self):
        pick = "inline int pick(long) { return 1; }\ninline int picked() { return pick(1); }"
        asks = "#ifdef TWO\nconstexpr int n = 7;\n#else\nconstexpr int n = 1;\n#endif"
        for one, two, result, cause in [
            (pick, "inline int pick(int) { return 7; }", "picked()", "the name pick"),
            (asks, "#define TWO", "n", "the text of"),
            (
                "extern int n;\nstatic int a = n = 7;",
                "inline int n;\nstatic int b = n = 1;",
                "n",
                "the initialization of",
            ),
            (
                "extern int n;\nstruct A { A(int i) { n = i; } };\nconst A a = 7;",
                "inline int n;\nstruct B { B(int i) { n = i; } };\nconst B b = 1;",
                "n",
                "the initialization of",
            ),
            (
                "extern int n;\nstruct A { A(int i) { n = i; } };\nconst A a((7));",
                "inline int n;\nstruct B { B(int i) { n = i; } };\nconst B b((1));",
                "n",
                "the initialization of",
            ),
            (
                "extern int n;\nstruct A { A(int i) { n = i; } };\nenum { SEVEN = 7 };\nstatic A a(SEVEN);",
                "inline int n;\nstruct B { B(int i) { n = i; } };\nenum { UNO = 1 };\nstatic B b(UNO);",
                "n",
                "the initialization of",
            ),
        ]:
            with self.subTest(cause):
                self.write_library(one, two)
                text = f"#include <two.hpp>\n#include <one.hpp>\nint main() {{ return {result}; }}"
                self.assertEqual(self.run_main(text), (7, []))
                self.assertIn(f"its headers could change {cause}", self.statistics())

    def test_one_that_configures_the_standard_library_still_comes_first(self):
        self.tree.write({"../lib/old.h": "#define _GLIBCXX_USE_CXX11_ABI 0\n"})
        self.write_users("#include <string>\n#include <vector>\n")
        main = "#include <old.h>\n#include <string>\nint main() { return sizeof(std::string); }"
        for compiler in (CLANG, GCC):
            self.assertEqual(self.run_main(main, compiler)[0], 8)
            self.assertIn("the macro _GLIBCXX_USE_CXX11_ABI", self.statistics())

    def test_a_template_still_finds_what_the_source_declares_later(self):
        self.write_library(
            "namespace lib { struct Tag {}; inline int visit(...) { return 1; }\n"
            "template <class T> int walk(T t) { return visit(t); }\n"
            "inline int start() { return walk(Tag()); } }"
        )
        own = "namespace lib { int visit(Tag) { return 7; } }\nint main() { return lib::start(); }"
        self.assertEqual(self.run_main(BOTH + own), (7, []))

    def test_an_instantiation_that_came_too_soon_is_no_error(self):
        self.write_library(
            "template <class T> int size() { return 1; }\ntemplate <class T> struct Box {};\n"
            "template <class T> int boxed() { return sizeof(Box<T>); }\n"
            "inline int start() { return boxed<char>(); }"
        )
        own = "template <> struct Box<char> { char c[7]; };\nint main() { return start(); }"
        self.assertEqual(self.run_main(BOTH + own)[0], 7)

    def test_gcc_does_not_bring_back_a_macro_of_the_command(self):
        self.write_library(two="#undef NARROW")
        self.flags.append("-DNARROW")
        main = BOTH + "#ifdef NARROW\n#error\n#endif\nint main() {}"
        self.assertEqual(self.run_main(main, GCC)[0], 0)

    def test_its_variable_may_come_before_constants_and_nothing_else(self):
        self.write_library(one="int next();\nstatic int first = next();")
        start = (
            "#include <cstddef>\n#include <initializer_list>\nint tick();\n"
            "namespace app { enum class Kind { A, B }; enum Bit { LOW }; using Handle = int; }\n"
            "struct Box { Box(int) { tick(); } using Inner = Box; };\ntypedef Box Boxed;\n"
            "using Inner = Box::Inner;\nint operator~(app::Bit) { return tick(); }\n"
        )
        end = BOTH + "int tick() { static int n; return ++n; }\nint next() { return tick(); }\n"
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

    def test_a_using_declaration_of_the_library_counts_if_it_brings_overloads(self):
        self.write_library(two="#include <stdlib.h>")
        main = (
            "#include <cstdlib>\nint f() {{ return {}; }}\n" + BOTH + "int main() {{ return f(); }}"
        )
        self.assertEqual(self.run_main(main.format('atoi("7")')), (7, ["one", "two"]))
        self.assertEqual(self.run_main(main.format("sizeof abs(short(1))")), (4, []))


class RandomLibraries(TreeTest):
    def test_the_launcher_changes_no_program(self):
        tally = try_seeds([0, 9, 11, 21, 36, 129])
        self.assertEqual(tally.failures, [])
        self.assertGreater(tally.precompiled, 5)
