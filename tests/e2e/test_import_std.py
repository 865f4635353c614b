"""--import-std, with Clang and libc++. Each rewritten program must do what the original does."""

import json
import unittest
from pathlib import Path

from lsp import Editor, position
from plain_units import std_source
from support import CLANG, GCC, GCC_VERSION, HUMIGRATE, SHARED_CACHE, TreeTest
from test_cmake import CMAKE_4, SCRIPT, needs_cmake_4

LIBCXX = ["-stdlib=libc++"]
CMAKE_GATE = "451f2fe2-a8a2-47c3-bc32-94786d8fc91b"  # CMake 4.3 asks for it to build the module
PRINT = 'int main() { std::cout << std::string("a") << std::vector<int>{1}[0]; }\n'
INCLUDES = "#include <iostream>\n#include <string>\n#include <vector>\n" + PRINT


class StdTest(TreeTest):
    compiler = CLANG
    flags = LIBCXX

    def setUp(self):
        super().setUp()
        self.tree.env |= SHARED_CACHE

    def start(self, files):
        self.sources = [name for name in files if name.endswith((".cpp", ".cppm"))]
        self.tree.database(*self.sources, flags=self.flags, compiler=self.compiler)
        self.tree.commit(files)

    def output(self, *flags, env=None):
        command = [self.compiler, "-std=c++20", *self.flags, *flags, "-Wall", "-Werror"]
        program = self.tree.home / "program"
        self.tree.humigrate("cc", *command, *self.sources, "-o", program, env=env)
        return self.tree.run(program).out

    def migrate(self, main, *options, others=None):
        """Returns the lines above the program, and the findings. The rest must stay as it is."""
        self.start({"main.cpp": main} | (others or {}))
        before = self.output()
        findings = self.tree.report("--import-std", *options)["findings"]
        self.assertEqual(self.output(env={"HUMIGRATE_UNITS": "exact"}), before)
        self.tree.humigrate("--import-std", "--check", *options)
        head, _, program = self.tree.read("main.cpp").partition("int main")
        self.assertEqual(program, main.partition("int main")[2])
        return head, findings

    def assert_head(self, main, wanted, *options, **others):
        self.assertEqual(self.migrate(main, *options, **others)[0], wanted)

    def assert_stays(self, main, rule, word, **others):
        head, findings = self.migrate(main, **others)
        self.assertNotIn("import std", head)
        self.assertNotIn("import <", head)
        self.assertTrue(
            [f for f in findings if f["rule"] == rule and word in f["message"]], findings
        )


class OwnLibrary(TreeTest):
    def test_one_that_only_the_command_finds(self):
        library = Path(__file__).resolve().parents[1] / "fuzz/library"
        self.tree.env["LIBRARY_PATH"] = str(library)
        self.tree.database("main.cpp", flags=["-nostdinc++", f"-isystem{library}"], compiler=GCC)
        self.tree.commit({"main.cpp": "#include <string>\nstd::string name;\n"})
        self.tree.humigrate("--import-std")
        self.assertEqual(self.tree.read("main.cpp"), "import std;\nstd::string name;\n")


class Macros(StdTest):
    def test_a_header_stays_or_is_added_for_each(self):
        main = (
            "#include <cassert>\n#include <cstring>\n#include <iostream>\n#include <system_error>\n"
        )
        main += 'int main() { struct S { int a, b; }; assert(std::strlen("a")); errno = 0;\n'
        main += "std::cout << INT_MAX << offsetof(S, b) << std::fflush(stdout); }\n"
        head = self.migrate(main)[0].split("\n")
        wanted = [
            f"#include <{name}>" for name in ("cassert", "cerrno", "climits", "cstddef", "cstdio")
        ]
        self.assertEqual(sorted(head), sorted(["", "import std;", *wanted]))

    def test_a_feature_test(self):
        main = "#include <iostream>\n#include <span>\nint main() {\n#if __cpp_lib_span\nstd::cout << 1;\n#endif\n}\n"
        self.assert_head(main, "#include <version>\nimport std;\n")

    def test_one_in_a_branch_for_another_configuration(self):
        main = "#include <cassert>\n#include <cstdio>\n#include <vector>\nint main() {\n#ifdef CHECKED\n"
        main += 'assert(std::vector<int>().empty()); puts("");\n#endif\n}\n'
        self.assert_head(main, "#include <cassert>\n#include <cstdio>\nimport std;\n")

    def test_one_that_a_textual_header_takes_from_its_includer(self):
        main = '#include <iostream>\n#include "most.h"\nint main() { std::cout << most; }\n'
        others = {"most.h": "#pragma once\nconstexpr int most = INT_MAX;\n"}
        self.assert_head(
            main, '#include <climits>\nimport std;\n#include "most.h"\n', others=others
        )

    def test_its_header_stays_although_another_happens_to_include_it(self):
        main = '#include "a.h"\n#include <cassert>\n#include <string>\nint main() { assert(std::string().empty()); }\n'
        others = {"a.h": "#pragma once\n#include <cassert>\n"}
        self.assert_head(main, 'import "a.h";\n#include <cassert>\nimport std;\n', others=others)

    def test_one_that_configures_the_library(self):
        main = "#define _LIBCPP_DISABLE_DEPRECATION_WARNINGS\n" + INCLUDES
        self.assert_stays(main, "macro-not-inherited", "_LIBCPP_DISABLE_DEPRECATION_WARNINGS")


class MacrosInCxx23(StdTest):
    flags = [*LIBCXX, "-std=c++23"]

    test_a_header_stays_or_is_added_for_each = Macros.test_a_header_stays_or_is_added_for_each


class Names(StdTest):
    def test_a_name_outside_std_keeps_its_header(self):
        main = '#include <cstdint>\n#include <cstdio>\n#include <string>\nint main() { size_t n = std::uint8_t(1); printf("%zu", n); }\n'
        self.assert_head(main, "import std;\n#include <cstdio>\n")

    def test_or_gains_one(self):
        main = "#include <iostream>\nint main() { uint32_t n = 1; std::cout << n; }\n"
        self.assert_head(main, "#include <stdint.h>\nimport std;\n")

    def test_a_name_that_the_module_does_not_export(self):
        main = "#include <utility>\n#include <numbers>\nint main() { return std::__libcpp_is_constant_evaluated(); }\n"
        self.assert_head(main, "#include <utility>\nimport std;\n")

    def test_a_name_that_would_be_ambiguous(self):
        main = "#include <iostream>\nusing namespace std;\nstruct barrier {};\nint main() { cout << sizeof(barrier); }\n"
        self.assert_stays(main, "library-clash", "barrier")

    def test_a_call_that_would_find_another_overload(self):
        main = "#include <iostream>\nusing namespace std;\nlong gcd(long, long) { return 7; }\n"
        self.assert_stays(main + "int main() { cout << gcd(4, 6); }\n", "library-clash", "gcd")

    def test_a_call_whose_arguments_would_lead_there(self):
        main = (
            "#include <iostream>\n#include <string>\nint quoted(std::string_view) { return 7; }\n"
        )
        main += "int main() { std::cout << quoted(std::string()); }\n"
        self.assert_stays(main, "library-clash", "quoted")

    def test_a_call_that_the_librarys_function_could_not_take(self):
        own = (
            "int for_each(std::string, int) { return 0; }\n"
            "int vformat_to(char *, std::string, int) { return 0; }\n"
            "int use(std::string s) { return for_each(s, 1) + vformat_to(nullptr, s, 1); }\n"
        )
        self.assert_head(
            f'#include <string>\n{own}int main() {{ return use(""); }}\n', f"import std;\n{own}"
        )

    def test_a_name_in_an_inner_namespace_hides_the_librarys(self):
        own = "using namespace std;\nnamespace app { struct barrier {}; int size = sizeof(barrier); }\n"
        self.assert_head(
            f"#include <iostream>\n{own}int main() {{ cout << app::size; }}\n",
            f"import std;\n{own}",
        )

    def test_the_module_supplies_nothing_outside_std_to_a_header(self):
        body = "inline int one() { struct { int n; } write = {1}; return write.n; }\n"
        main = '#include <vector>\n#include "a.h"\nint main() { return one() - 1; }\n'
        self.assert_head(
            main, 'import std;\nimport "a.h";\n', others={"a.h": "#pragma once\n" + body}
        )

    def test_but_std_compat_does(self):
        main = 'import std.compat;\n#include "a.h"\nint main() { return one(); }\n'
        self.start(
            {"main.cpp": main, "a.h": '#pragma once\ninline int one() { return puts(""); }\n'}
        )
        self.assertEqual(self.tree.rules()["main.cpp:2"], "not-self-contained")

    def test_a_header_that_leans_on_the_import_stays_text(self):
        others = {
            "sum.h": "#pragma once\ninline int sum(std::vector<int> all) { return all[0]; }\n"
        }
        main = '#include <vector>\n#include "sum.h"\nint main() { return sum({0}); }\n'
        self.assert_head(main, 'import std;\n#include "sum.h"\n', others=others)


class Places(StdTest):
    def test_comments_and_conditions_stay(self):
        main = (
            "// Licence.\n#ifdef __unix__\n#include <map>\n#endif\n#include <iostream>  // cout\n"
        )
        main += "#include <string> /* s */\n#if 1\n  #include <vector>\n#endif\n" + PRINT
        wanted = "// Licence.\n#ifdef __unix__\n#include <map>\n#endif\nimport std;  // cout\n/* s */\n#if 1\n#endif\n"
        self.assert_head(main, wanted)

    def test_header_imports_and_a_later_include(self):
        self.assert_head(
            "import <iostream>;\nimport <string>;\n#include <vector>\n" + PRINT, "import std;\n"
        )
        self.assert_head("#include <vector>\nimport std;\n" + PRINT, "import std;\n")

    def in_two_configurations(self, main):
        self.start({"main.cpp": main})
        self.tree.database("main.cpp", flags=[*LIBCXX, "-DA"], compiler=CLANG, name="a.json")
        self.tree.humigrate("--import-std", "-p", "compile_commands.json", "-p", "a.json")
        self.assertEqual((self.output(), self.output("-DA")), ("1", "1"))
        return self.tree.read("main.cpp").partition("int main")[0]

    def test_each_configuration_has_an_import(self):
        program = "int main() { std::cout << 1; }\n"
        either = "#ifdef A\n{}\n#else\n{}\n#endif\n".format
        wanted = either("import std;", "import std;")
        for first in ("#include <iostream>", "import std;\n#include <map>"):
            main = either(first, "#include <iostream>") + program
            self.assertEqual(self.in_two_configurations(main), wanted)

    def test_one_configuration_needs_the_line_that_another_would_replace(self):
        main = "#include <utility>\n#include <iostream>\nint main() {\n#ifdef A\n"
        main += "(void)std::__libcpp_is_constant_evaluated();\n#endif\nstd::cout << 1; }\n"
        self.assertIn("<utility>", self.in_two_configurations(main))

    def test_the_line_endings_stay(self):
        self.assert_head(INCLUDES.replace("\n", "\r\n"), "import std;\r\n")

    def test_a_module_unit(self):
        body = "export int size() { assert(true); return std::vector<int>(2).size(); }\n"
        original = f"module;\n#include <cassert>\n#include <vector>\nexport module m;\n{body}"
        self.start({"m.cppm": original})
        self.tree.humigrate("--import-std")
        wanted = f"module;\n#include <cassert>\nexport module m;\nimport std;\n{body}"
        self.assertEqual(self.tree.read("m.cppm"), wanted)

        # The importer needs the module behind m, too.
        self.tree.write({"main.cpp": "import m;\nint main() { return size(); }\n"})
        command = ["cc", CLANG, "-std=c++20", *LIBCXX]
        self.tree.humigrate(*command, "-c", "-fmodule-output=m.pcm", "m.cppm")
        self.tree.humigrate(*command, "-fmodule-file=m=m.pcm", "main.cpp", "m.o")
        self.tree.run("./a.out", status=2)
        self.tree.humigrate("--to-include", "--force")
        self.assertEqual(self.tree.read("m.cppm"), original)

    def test_what_stays_in_the_fragment_keeps_its_header(self):
        text = 'module;\n#include <string>\n#include <map>\n#include "name.inc"\nexport module m;\n'
        self.start({"m.cppm": text, "name.inc": "std::string name();\n"})
        self.tree.humigrate("--import-std")
        self.assertEqual(
            self.tree.read("m.cppm"), text.replace("#include <map>\n", "") + "import std;\n"
        )


class Options(StdTest):
    OTHERS = {"a.h": "#pragma once\n#include <string>\n"}

    def test_only(self):
        main = '#include "a.h"\n' + INCLUDES
        self.assert_head(
            main, '#include "a.h"\nimport std;\n', "--only", "^std$", others=self.OTHERS
        )
        wanted = "#include <iostream>\n#include <string>\nimport std;\n"
        self.assert_head(INCLUDES, wanted, "--only", "^vector$")

    def test_the_guarded_form_builds_both_ways_and_goes_back(self):
        main = INCLUDES.replace("#include <vector>", "\n#include <vector>")
        wanted = "#ifdef NEW\nimport std;\n#else\n#include <iostream>\n#include <string>\n#endif\n"
        self.assert_head(
            main, wanted + "\n#ifndef NEW\n#include <vector>\n#endif\n", "--guard", "NEW"
        )
        self.assertEqual(self.output("-DNEW"), "a1")
        self.tree.humigrate("--check")
        self.tree.humigrate("--to-include", "--force")
        self.assertEqual(self.tree.read("main.cpp"), main)

    def test_verify_takes_back_what_the_scan_misses(self):
        hidden = "#include <iostream>\n#include <string>\ntemplate <class T> int own(T text) { return quoted(text) == 7; }\n"
        hidden += "namespace app { struct Text : std::string {}; int quoted(const Text &); }\n"
        hidden += "template <class T> constexpr bool can = requires(T text) { quoted(text); };\n"
        hidden += "int main() { std::cout << can<std::string>; }\n"
        self.start(
            {
                "main.cpp": hidden,
                "other.cpp": INCLUDES.replace("main", "other").replace("; }", "; return 0; }"),
            }
        )
        rules = self.tree.rules("--import-std", "--verify")
        self.assertEqual(
            (rules["main.cpp:1"], rules["main.cpp:2"]), ("verify-failed", "verify-failed")
        )
        self.assertEqual(rules["other.cpp:1"], "import-std")

    def test_the_plan_sarif_a_commit_and_the_hook(self):
        self.start({"main.cpp": INCLUDES, ".humigrate.yaml": "import-std: true\n"})
        self.assertEqual(self.tree.report("plan")["summary"]["ready"], 3)
        results = json.loads(self.tree.humigrate("-n", "--format", "sarif").out)["runs"][0][
            "results"
        ]
        [fix] = [fix for result in results for fix in result.get("fixes", [])]
        self.assertEqual(len(fix["artifactChanges"][0]["replacements"]), 3)

        self.tree.humigrate("--commit")
        self.assertEqual(self.tree.git("log", "-1", "--format=%s"), "Import std\n")
        self.assertEqual(self.tree.report("plan")["summary"]["imported"], 1)
        self.tree.write({"main.cpp": "#include <map>\nimport std;\n" + PRINT})
        self.tree.git("add", "-A")
        [finding] = self.tree.report("--staged", status=1)["findings"]
        self.assertEqual((finding["rule"], finding["line"]), ("import-std", 1))

    def test_the_way_back(self):
        program = 'using namespace std::literals;\nint main() { std::map<int, std::string> m{{1, "a"s}}; std::vector v{2.5, -1.5};\n'
        program += (
            "std::ranges::sort(v); std::ostringstream s; s << std::setw(3) << std::abs(v[0]);\n"
        )
        program += "std::cout << s.str() << *std::make_unique<int>(1); }\n"
        self.start({"main.cpp": "import std; // all\n" + program})
        before = self.output()
        self.tree.humigrate("--to-include")
        head = self.tree.read("main.cpp").removesuffix(" // all\n" + program).split("\n")
        names = "algorithm cmath cstdlib iomanip iostream map memory sstream string vector"
        self.assertLessEqual({f"#include <{name}>" for name in names.split()}, set(head))
        self.assertLessEqual(len(head), 13)
        self.assertEqual(self.output(), before)

    def test_the_way_back_from_std_compat(self):
        self.start(
            {
                "main.cpp": 'import std.compat;\nint main() { printf("%zu", std::string().size()); }\n'
            }
        )
        self.assertEqual(self.output(), "0")
        self.tree.humigrate("--to-include")
        self.assertTrue(
            self.tree.read("main.cpp").startswith("#include <stdio.h>\n#include <string>\nint")
        )

    @unittest.skipIf(GCC_VERSION >= 15, "this release's library has the module")
    def test_a_toolchain_without_the_module_changes_nothing(self):
        for compiler in (GCC, CLANG):
            self.tree.database("main.cpp", compiler=compiler)
            self.tree.commit({"main.cpp": '#include "a.h"\n' + INCLUDES} | self.OTHERS)
            text = self.tree.humigrate("--import-std").out
            self.assertEqual(self.tree.git("status", "--short"), "")
            self.assertEqual(text.count("-stdlib=libc++"), 1, text)


class Builds(StdTest):
    def test_the_launcher_builds_the_module_once_and_stands_aside(self):
        self.tree.env["HUMIGRATE_CACHE_DIR"] = str(self.tree.cache)
        self.tree.write(
            {"a.cpp": "import std;\n" + PRINT, "b.cpp": "import std;\nstd::string b;\n"}
        )
        command = ["cc", CLANG, "-std=c++20", *LIBCXX, "-c"]
        self.tree.humigrate(*command, "a.cpp", "-MD")
        self.tree.humigrate(*command, "b.cpp", "-DOWN", "-Wall")
        [module] = self.tree.cache.glob("units/*/*.pcm")
        self.assertNotIn(str(self.tree.cache), self.tree.read("a.d"))
        statistics = self.tree.humigrate("cc", "--stats").out
        self.assertRegex(statistics, r"by the module std +2\n")
        self.assertNotIn("also took", statistics)

        module.rename(self.tree.root / "std.pcm")
        for option in ("-fmodule-file=std=std.pcm", "-fprebuilt-module-path=."):
            self.tree.humigrate(*command, "a.cpp", option)
        self.assertEqual(list(self.tree.cache.glob("units/*/*.pcm")), [])

    def test_a_header_that_imports_std(self):
        header = (
            '#pragma once\nimport std;\ninline int two() { return std::string("ab").size(); }\n'
        )
        self.start(
            {
                "a.h": header,
                "main.cpp": 'import std;\n#include "a.h"\nint main() { std::cout << two(); }\n',
            }
        )
        self.assertEqual(self.tree.report()["summary"]["converted"], 1)
        self.assertEqual(self.output(env={"HUMIGRATE_UNITS": "exact"}), "2")

    def test_clang_tidy(self):
        self.start({"main.cpp": "import std;\nstd::string *text = 0;\n"})
        self.tree.humigrate(
            "tool", "clang-tidy-22", "--checks=-*,modernize-use-nullptr", "--fix", "main.cpp"
        )
        self.assertEqual(self.tree.read("main.cpp"), "import std;\nstd::string *text = nullptr;\n")

    def test_clangd(self):
        text = "import std;\nstd::vector<int> all;\nint wrong = all.length();\n"
        self.start({"main.cpp": text})
        # On a busy machine the index gets no time, and clangd waits for it before it ends.
        command = [HUMIGRATE, "tool", "clangd-22", "--background-index=false"]
        editor = Editor(command, self.tree.root, self.tree.env)
        self.addCleanup(editor.close)
        [error] = editor.open("main.cpp")
        self.assertEqual(error["range"]["start"], position(text, "length"))


@needs_cmake_4
class CMake(StdTest):
    def configure(self, *words):
        self.tree.run(
            *(CMAKE_4, "-B", "build", "-G", "Ninja", f"-DCMAKE_CXX_COMPILER={CLANG}"),
            *("-DCMAKE_CXX_STANDARD=20", "-DCMAKE_CXX_FLAGS=-stdlib=libc++"),
            *("-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", *words),
        )

    def test_with_the_launcher(self):
        project = (
            "cmake_minimum_required(VERSION 3.28)\nproject(p CXX)\nadd_executable(app main.cpp)\n"
        )
        self.tree.write({"CMakeLists.txt": project, "main.cpp": "import std;\n" + PRINT})
        self.configure(f"-DCMAKE_PROJECT_INCLUDE={SCRIPT}")
        self.tree.run("ninja", "-C", "build")
        self.assertEqual(self.tree.run("build/app").out, "a1")

    def test_with_its_own_support_and_no_launcher(self):
        project = (
            "cmake_minimum_required(VERSION 4.2)\nproject(p CXX)\nadd_executable(app main.cpp)\n"
        )
        main = '#include "a.h"\n#include <cassert>\n' + INCLUDES.replace(
            "{ std", "{ assert(a); std"
        )
        header = "#pragma once\n#include <string>\nconst bool a = true;\n"
        self.tree.commit(
            {"CMakeLists.txt": project, "main.cpp": main, "a.h": header, ".gitignore": "build\n"}
        )
        self.configure()
        self.tree.humigrate("--import-std", "--only", "^std$")
        self.assertIn(
            '#include "a.h"\n#include <cassert>\nimport std;\nint', self.tree.read("main.cpp")
        )

        # Debian's manifest is not where its relative paths lead from.
        share = std_source(CLANG).parent
        shipped = self.tree.run(CLANG, *LIBCXX, "-print-library-module-manifest-path").out.strip()
        manifest = self.tree.home / "libc++.modules.json"
        manifest.write_text(Path(shipped).read_text().replace("../share/libc++/v1", str(share)))
        self.configure(
            *("--fresh", "-DCMAKE_CXX_STANDARD=23", "-DCMAKE_CXX_MODULE_STD=ON"),
            f"-DCMAKE_EXPERIMENTAL_CXX_IMPORT_STD={CMAKE_GATE}",
            f"-DCMAKE_CXX_STDLIB_MODULES_JSON={manifest}",
        )
        self.tree.run("ninja", "-C", "build")
        self.assertEqual(self.tree.run("build/app").out, "a1")

        # That database has CMake's own options for modules, and the module's source.
        self.assertEqual(
            self.tree.report("--import-std", "--only", "^std$", "--check")["summary"]["errors"], 0
        )
        self.tree.humigrate(
            "tool", "clang-tidy-22", "-p", "build", "--checks=-*,misc-static-assert", "main.cpp"
        )
