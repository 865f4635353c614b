"""The launcher's precompiled headers: who gets one, and that none changes a program."""

import json
import re
import shutil

from launcher import EXACT, LauncherTest
from support import CLANG, COMPILERS, GCC, needs_gcc

LIBRARY = (
    "import <iomanip>;\nimport <map>;\nimport <vector>;\n#include <cmath>\n#include <cstdio>\n"
)
USERS = {f"user{n}.cpp": f"{LIBRARY}int user{n}() {{ return {n}; }}\n" for n in range(5)}
SMALL = "import <vector>;\nint main() { return std::vector<int>(7).size(); }\n"

AS_TEXT = {"HUMIGRATE_FALLBACK": "always"}

# Large enough to repay a precompiled header of its own.
BULK = "".join(f"inline int bulk{n}(int x) {{ return x * {n} + 1; }}\n" for n in range(4000))


class Library(LauncherTest):
    def setUp(self):
        super().setUp()
        self.tree.write(USERS | {"main.cpp": SMALL})

    def test_sources_share_one_pch(self):
        for compiler in COMPILERS:
            self.tree.humigrate("cc", "--clear")
            for source in USERS:
                self.assertEqual(
                    self.cc("-Wvla", "-Wpedantic", "-c", source, compiler=compiler).err, ""
                )
            self.assertEqual(
                self.result_of(
                    "main.cpp", "-DUNREAD", "-I.", "-Wall", "-Wvla", "-Wpedantic", compiler=compiler
                ),
                7,
            )
            self.assertEqual((self.served(), len(self.units())), ({"library"}, 1), compiler)

    def test_a_source_without_imports_takes_it_where_enough_others_would(self):
        self.tree.write({"main.cpp": SMALL.replace("import <vector>;", "#include <vector>")})
        self.assertEqual((self.result_of("main.cpp", env=EXACT), self.units()), (7, []))
        for compiler in (CLANG, GCC):
            self.assertEqual(self.result_of("-MMD", "main.cpp", compiler=compiler), 7)
            self.assertEqual(self.tree.read("program.d"), "program: main.cpp\n")
            self.assertIn("1 source without an import also took", self.statistics())
        self.tree.humigrate("cc", "--clear")
        for source in list(USERS)[1:]:
            (self.tree.root / source).unlink()
        self.assertEqual((self.result_of("main.cpp"), self.units()), (7, []))

    def test_a_source_that_would_not_repay_it_gets_none(self):
        self.tree.write({"a.h": "#pragma once\n", "light.cpp": 'import "a.h";\nimport <new>;\n'})
        self.cc("-c", "light.cpp")
        for source in list(USERS)[1:]:
            (self.tree.root / source).unlink()
        self.cc("-c", "main.cpp")
        self.assertEqual((self.served(), self.units()), ({"text"}, []))

    def test_strings_are_instantiated_for_many_users_and_add_no_code(self):
        self.tree.write({f"text{n}.cpp": "import <string>;\nint n;\n" for n in range(16)})
        for compiler in COMPILERS:
            self.cc("-c", "text0.cpp", compiler=compiler)
            self.assertEqual(self.served(), {"library"}, compiler)
            self.assertNotRegex(self.tree.run("nm", "text0.o").out, " [TWU] ")

    def test_it_has_what_a_header_from_outside_and_a_c_header_read(self):
        self.tree.write(
            {"../vendor/v.h": "#include <deque>\n#include <math.h>\n", "a.h": "#pragma once\n"}
        )
        self.tree.write(dict.fromkeys(USERS, 'import "a.h";\n#include <v.h>\n'))
        flag = f"-isystem{self.tree.home}/vendor"
        self.tree.database(*USERS, flags=[flag], compiler=CLANG)
        self.cc(flag, "-c", "user0.cpp")
        [header] = self.tree.cache.glob("units/*/*.h")
        headers = re.findall(r"#include <(.*)>", header.read_text())
        self.assertEqual(
            ("deque" in headers, "map" in headers, headers[-1]), (True, False, "cmath")
        )

    def test_what_system_headers_do_among_themselves_is_no_obstacle(self):
        system = self.tree.home / "system"
        text = """#include_next <map>
#ifndef MADE
#define MADE
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wattributes"
extern "C" {
#include <kernel.h>
}
#pragma GCC diagnostic pop
#include <kernel.h>
namespace std { inline int make() { return 1; } inline int made = make(); }
#endif
"""
        self.tree.write({"../system/map": text})
        self.tree.write(
            {"../elsewhere/kernel.h": '#include "beside.h"\n', "../elsewhere/beside.h": ""}
        )
        for name in ("kernel.h", "beside.h"):
            (system / name).symlink_to(f"../elsewhere/{name}")
        compiler = self.tree.home / "clang++"
        compiler.write_text(f'#!/bin/sh\nexec {CLANG} -isystem {system} "$@"\n')
        compiler.chmod(0o755)
        for source in ("user0.cpp", "main.cpp"):
            self.cc("-c", source, compiler=compiler)
            self.assertNotIn("text", self.served(), source)

    def test_the_statistics_say_why_a_source_has_none(self):
        self.tree.write(
            {"light.cpp": "import <new>;\n", "plain.cpp": "#include <vector>\nint M_PI;\n"}
        )
        self.tree.write({"m.h": ""})
        for words, reason in [
            (["light.cpp"], "light.cpp: it reads too little of the library"),
            (["plain.cpp"], "plain.cpp: precompiling the library could change the text of"),
            (["-imacros", "m.h", "main.cpp"], "main.cpp: it is compiled with -imacros"),
            (["-Wsystem-headers", "main.cpp"], "could change the warnings about system headers"),
            (["-Dsetw=+", "main.cpp"], "main.cpp: precompiling the library draws a message"),
        ]:
            self.cc("-c", *words)
            self.assertIn(reason, self.statistics())
        self.assertNotIn("also took", self.statistics())

    def assert_hidden_as_with_text(self):
        names = []
        for env, way in (({}, "library"), (AS_TEXT, "fallback")):
            code = self.cc("-fvisibility=hidden", "-S", "-o", "-", "main.cpp", env=env).out
            names.append(set(re.findall(r"\.hidden\s+(\S+)", code)))
            self.assertEqual(self.served(), {way})
        self.assertTrue(names[0])
        self.assertEqual(*names)

    def test_a_type_of_c_keeps_its_visibility(self):
        self.tree.write(
            dict.fromkeys(
                USERS, "import <atomic>;\nimport <locale>;\nimport <vector>;\n#include <ctime>\n"
            )
        )
        use = "long f(tm *at) { return std::distance(at, at) + std::vector<tm>().size(); }\n"
        self.tree.write({"main.cpp": f"#include <ctime>\nimport <vector>;\n{use}"})
        self.assert_hidden_as_with_text()

    def test_the_librarys_helpers_keep_their_visibility(self):
        self.tree.write(dict.fromkeys(USERS, "import <algorithm>;\n" + LIBRARY))
        finder = "template <class K> int *f(int *at, K k) { return std::find_if(at, at + 3, [&](int x) { return x == k; }); }"
        text = f'struct [[gnu::visibility("default")]] A {{ {finder} }};\nint *p = A().f(p, 1);\n'
        self.tree.write({"main.cpp": f"import <algorithm>;\n{text}"})
        self.assert_hidden_as_with_text()

    def test_a_database_tells_who_would_share(self):
        self.tree.database(*USERS, compiler=CLANG)
        entries = json.loads(self.tree.read("compile_commands.json"))
        odd = {
            "file": "main.cpp",
            "arguments": [CLANG, "-std=c++20", "-fno-rtti", "-c", "main.cpp"],
        }
        self.tree.write({"compile_commands.json": json.dumps([*entries, entries[0] | odd])})
        self.cc("-fno-rtti", "-c", "main.cpp")
        self.assertEqual(self.served(), {"text"})
        self.cc("-c", "user0.cpp")
        self.assertEqual(self.served(), {"library"})

    def test_what_a_build_generates_does_not_change_the_plan(self):
        users = {name: f'{text}#include "made.h"\n' for name, text in USERS.items()}
        self.tree.write(users)
        flags = [f"-I{self.tree.root}/out"]
        self.tree.database(
            *USERS, "main.cpp", flags=flags, compiler=CLANG, name="out/compile_commands.json"
        )
        self.tree.settle()
        self.cc(*flags, "-c", "../main.cpp", cwd="out")
        self.tree.write({"out/made.h": "#include <regex>\n"})
        self.cc(*flags, "-c", "../user0.cpp", cwd="out")
        self.assertEqual((self.served(), len(self.units())), ({"library"}, 1))

    def test_it_needs_no_repository_and_no_database(self):
        shutil.rmtree(self.tree.root / ".git")
        rules = "program: main.o $(patsubst %.cpp,%.o,$(wildcard user*.cpp))\n\t$(CXX) $^ -o $@\n"
        self.tree.write({"Makefile": rules})
        self.tree.run("make", "-j4", f"CXX=humigrate cc {CLANG}", "CXXFLAGS=-std=c++20")
        self.tree.run("./program", status=7)
        self.assertEqual((self.served(), len(self.units())), ({"library"}, 1))

    def test_a_source_that_could_tell_gets_none(self):
        for cause, text in {
            "text of": "#ifdef M_PI\n#error\n#endif\nint f() { return 7; }",
            "text": "int NAN = 7;\nint f() { return NAN; }",
            "macro EOF": "#define EOF 7\nint f() { return EOF; }",
            "name log": "long log(float) { return 7; }\nint f() { return log(1.0); }",
            "name sqrt": "namespace app { int sqrt(float) { return 7; } }\nusing namespace app;\n"
            "int f() { return sqrt(1.0); }",
            "name map": "using namespace std;\nstruct map { int n = 7; };\nint f() { return map().n; }",
            "name signgam": "int f() { int signgam = 7; return signgam; }",
            "name put_time": "template <class T> int put_time(T, long) { return 7; }\n"
            "int f() { return put_time(std::vector<int>(), 0); }",
        }.items():
            with self.subTest(cause):
                self.tree.write(
                    {"main.cpp": f"import <vector>;\n{text}\nint main() {{ return f(); }}"}
                )
                self.assertEqual(self.result_of("-Wshadow", "-Werror", "main.cpp"), 7)
                self.assertIn(f"could change the {cause}", self.statistics())
                self.assertEqual(self.served(), {"text"})

    def test_nor_with_gcc(self):
        text = "#ifdef M_PI\n#error\n#endif\nint y1 = 7;\nint main() { return y1; }\n"
        self.tree.write({"main.cpp": f"import <vector>;\n{text}"})
        self.assertEqual((self.result_of("main.cpp", compiler=GCC), self.served()), (7, {"text"}))

    def test_names_that_hide_the_librarys_are_no_obstacle(self):
        text = "namespace app { int y1 = 3; struct map { int log() { return y1 + 4; } }; }\n"
        self.tree.write(
            {"main.cpp": f"import <vector>;\n{text}int main() {{ return app::map().log(); }}"}
        )
        self.assertEqual((self.result_of("main.cpp"), self.served()), (7, {"library"}))

    def test_nor_is_a_call_with_another_number_of_arguments(self):
        text = "template <class T> int put_time(T) { return 7; }\n"
        main = "int main() { return put_time(std::vector<int>()); }"
        self.tree.write({"main.cpp": f"import <vector>;\n{text}{main}"})
        self.assertEqual((self.result_of("main.cpp"), self.served()), (7, {"library"}))

    def test_a_library_header_that_the_source_configures_stays_in_its_place(self):
        for before, after in [
            ("#define _GLIBCXX_ASSERTIONS\n", ""),
            ("#pragma GCC visibility push(hidden)\n", "#pragma GCC visibility pop\n"),
        ]:
            text = f'import "a.h";\n{before}#include <vector>\n{after}'
            self.tree.write({"a.h": "#pragma once\n", "main.cpp": text})
            self.cc("-c", "main.cpp")
            self.assertEqual(self.served(), {"text"}, before)

    def test_a_forgotten_import_still_fails(self):
        for use in ("std::map<int, int> m;", "double d = std::sqrt(2.0);", "double d = M_PI;"):
            self.tree.write({"main.cpp": f"import <vector>;\n{use}\n"})
            for compiler in (CLANG, GCC):
                error = self.cc("-c", "main.cpp", compiler=compiler, status=1).err
                self.assertRegex(error, r"main.cpp:2:\d+: error")

    def test_an_error_is_shown_once(self):
        self.tree.write({"main.cpp": "import <vector>;\nint x = y;\n"})
        self.assertEqual(self.cc("-c", "main.cpp", status=1).err.count("error:"), 1)
        self.assertEqual(len(self.units()), 1)

    def test_a_macro_that_the_library_reads_makes_another_pch(self):
        self.tree.write(
            {"main.cpp": "import <vector>;\nint main() { return std::vector<int>(1)[1]; }"}
        )
        self.cc("-c", "main.cpp")
        self.assertEqual(self.result_of("-D_GLIBCXX_ASSERTIONS", "main.cpp"), -6)
        self.assertEqual(len(self.units()), 2)

    def test_a_header_that_configures_the_library_for_all(self):
        self.tree.write(
            {
                "config.h": "#pragma once\n#ifndef _GLIBCXX_ASSERTIONS\n#define _GLIBCXX_ASSERTIONS 1\n#endif\n"
            }
        )
        config, vector = '#include "config.h"\n', "#include <vector>\n"
        self.tree.write({name: config + text for name, text in USERS.items()})
        main = "int main() { return std::vector<int>(1)[1] * 0; }"
        for text, result in [(config + vector, -6), (vector + config, 0)]:
            self.tree.write({"main.cpp": text + main})
            self.assertEqual(self.result_of("-D_GLIBCXX_NO_ASSERTIONS", "main.cpp"), result)
            self.assertIn("1 source without an import also took", self.statistics())

    def test_a_large_project_is_counted_by_a_sample(self):
        names = [f"part{n % 70}/s{n}.cpp" for n in range(4200)]
        self.tree.write(dict.fromkeys(names, "import <deque>;\n"))
        for has_database in (False, True):
            self.tree.humigrate("cc", "--clear")
            if has_database:
                self.tree.database(*names, compiler=CLANG)
            self.cc("-c", names[1])
            [header] = self.tree.cache.glob("units/*/*.h")
            self.assertIn("#include <deque>", header.read_text())

    def test_the_first_job_judges_its_peers_and_changes_nothing(self):
        self.tree.write({"user3.cpp": "import <vector>;\nint M_PI;\n"})
        self.tree.database(*USERS, compiler=CLANG)
        self.tree.settle()
        self.cc("-c", "user0.cpp", "-MD")

        self.tree.write({"user2.cpp": "import <vector>;\nint y1;\n"})
        for source, way in [("user1", "library"), ("user2", "text"), ("user3", "text")]:
            self.served()
            self.cc("-c", f"{source}.cpp", "-MD")
            self.assertEqual(self.served(), {way}, source)
            self.assertRegex(
                self.tree.read(f"{source}.d"), rf"^{source}.o: {source}.cpp\b(?s:.*)/vector"
            )

    @needs_gcc(14)
    def test_no_source_instantiates_the_sinks_of_format_again(self):
        self.tree.write({name: "import <format>;\n" + text for name, text in USERS.items()})
        main = (
            'int main() { return std::format("{:3}", 1).size() + std::format(L"{:4}", 1).size(); }'
        )
        self.tree.write({"main.cpp": "import <format>;\n" + main})
        for compiler in (name for name in COMPILERS if "clang" in name):
            self.assertEqual(self.result_of("main.cpp", compiler=compiler), 7)
            for env, way in (({}, "library"), (AS_TEXT, "fallback")):
                self.served()
                self.cc("-c", "user0.cpp", "-ftime-trace", compiler=compiler, env=env)
                self.assertEqual(self.served(), {way})
                trace = self.tree.read("user0.json")
                self.assertEqual("::_M_reserve" in trace, way == "fallback", compiler)

    def test_a_cache_that_cannot_be_written_is_no_reason_to_fail(self):
        self.cc("-c", "main.cpp")
        for section in self.tree.cache.iterdir():
            shutil.rmtree(section)
            section.symlink_to("/proc/version")
        for env in ({}, EXACT):
            self.assertEqual(self.result_of("main.cpp", env=env), 7)

    def test_a_damaged_pch_is_rebuilt(self):
        self.tree.settle()
        self.cc("-c", "main.cpp")
        for pattern in ("units/*/unit.pcm", "units/*/*.h", "**/*"):
            for path in (path for path in self.tree.cache.glob(pattern) if path.is_file()):
                path.write_bytes(path.read_bytes()[:20])
            self.assertEqual((self.result_of("main.cpp"), self.served()), (7, {"library"}), pattern)

    def test_clear_removes_only_its_own_files(self):
        self.cc("-c", "main.cpp")
        self.assertRegex(self.statistics(), r"precompiled headers +1 +[1-9]")
        (self.tree.cache / "notes.txt").write_text("mine")
        self.tree.humigrate("cc", "--clear")
        left = {path.name for path in self.tree.cache.rglob("*") if path.is_file()}
        self.assertEqual(left, {"notes.txt"})
        self.tree.humigrate("cc", "--stats", CLANG, status=2)
        self.assertIn(
            "shared|exact", self.cc("main.cpp", env={"HUMIGRATE_UNITS": "x"}, status=2).err
        )


class Header(LauncherTest):
    def setUp(self):
        super().setUp()
        users = {f"src/user{n}.cpp": f'import "big.h";\nint user{n}();\n' for n in range(48)}
        self.tree.write(users | {"inc/part.h": "#pragma once\ninline int part() { return 7; }\n"})
        self.write_big("")
        self.write_main("int main() { return part(); }")

    def write_big(self, more):
        text = f'#pragma once\n#include <vector>\nimport "part.h";\n{BULK}{more}\n'
        self.tree.write({"inc/big.h": text})

    def write_main(self, after, before=""):
        self.tree.write(
            {"src/main.cpp": f'{before}\nimport "big.h";\n#include "part.h"\n{after}\n'}
        )

    def run_main(self, *words, **options):
        return self.result_of("-Iinc", "src/main.cpp", *words, **options)

    def test_an_edit_inside_it_is_seen(self):
        for compiler in (CLANG, GCC):
            for value in (7, 8):
                self.tree.write(
                    {"inc/part.h": f"#pragma once\ninline int part() {{ return {value}; }}"}
                )
                self.tree.settle()
                for _ in ("preprocessed", "remembered"):
                    self.assertEqual(self.run_main("-MMD", compiler=compiler), value)
                    self.assertEqual(self.served(), {"header"}, compiler)
                    self.assertEqual(
                        self.tree.read("program.d").replace("\\", "").split(),
                        ["program:", "src/main.cpp", "inc/big.h", "inc/part.h"],
                    )

    def test_objects_do_not_depend_on_the_cache_or_the_order(self):
        self.write_big("inline const char *name() { return __FILE__; }")
        self.write_main("int main() { return std::vector<int>(part()).size() + *name(); }")
        for compiler in (CLANG, GCC):
            objects = set()
            for first in ("src/main.cpp", "src/user0.cpp"):
                cache = {"HUMIGRATE_CACHE_DIR": str(self.tree.root / first.replace("/", "-"))}
                self.cc("-g3", "-Iinc", "-Isrc", "-DA", "-c", first, compiler=compiler, env=cache)
                for _ in ("preprocessed", "remembered"):
                    self.cc("-g3", "-Iinc", "-c", "src/main.cpp", compiler=compiler, env=cache)
                    objects.add((self.tree.root / "main.o").read_bytes())
            self.assertEqual(len(objects), 1, compiler)
            self.assertEqual(self.result_of("main.o", compiler=compiler), 7 + ord("i"))

    def test_it_is_not_moved_above_text_that_could_tell(self):
        self.write_big(
            "#define BIG\ninline int pick(double) { return 1; }\n"
            "inline int count;\nstatic const int second = ++count;"
        )
        for cause, before, after in [
            ("text of", "#ifndef BIG\nconstexpr int n = 7;\n#endif", "n"),
            ("name pick", "int pick(long) { return 7; }\nint f() { return pick(1.0); }", "f()"),
            ("initialization of", "int early();\nint first = early();", "first"),
        ]:
            with self.subTest(cause):
                early = "int early() { return 7 + count; }"
                self.write_main(f"{early}\nint main() {{ return {after}; }}", before)
                self.assertEqual(self.run_main(), 7)
                self.assertIn(f"its headers could change the {cause}", self.statistics())

    def test_a_default_argument_is_destroyed_in_time(self):
        self.write_big("inline std::vector<int> two() { return std::vector<int>(2); }")
        self.write_main("void after();\nvoid f() { std::vector<int> v(2); after(); }")
        self.tree.write({f"lib{n}.cpp": "import <vector>;\n" for n in range(5)})
        calls = []
        for env, way in (({}, "header"), (AS_TEXT, "fallback")):
            code = self.cc("-Iinc", "-S", "-o", "-", "-fno-exceptions", "src/main.cpp", env=env).out
            calls.append(re.findall(r"call\w*\s+(\S+)", code.split("_Z1fv:")[1].split(".size")[0]))
            self.assertEqual(self.served(), {way})
        self.assertIn("_Z5afterv@PLT", calls[0])
        self.assertEqual(*calls)

    def test_nor_is_its_using_directive(self):
        self.write_big(
            "namespace near { inline int pick(double) { return 1; } }\nusing namespace near;"
        )
        before = "int pick(long) { return 7; }\nint f() { return pick(1.0); }"
        self.write_main("int main() { return f(); }", before)
        self.assertEqual((self.run_main(), "header" in self.served()), (7, False))

    def test_a_macro_that_only_a_skipped_branch_names(self):
        self.write_big("#if 0\n#ifdef SKIPPED\n#endif\n#endif")
        self.assertEqual((self.run_main("-DSKIPPED", compiler=GCC), self.served()), (7, {"header"}))

    def test_its_warnings_are_shown_for_each_source(self):
        self.write_big("inline void warn() { int unused; }")
        for source in ("src/main.cpp", "src/user0.cpp"):
            self.assertEqual(self.cc("-Wall", "-Iinc", "-c", source).err.count("warning:"), 1)

    def test_a_file_that_it_embeds_is_an_input(self):
        self.write_big('inline constexpr char data[] = {\n#embed "data.bin"\n};')
        self.write_main("int main() { return data[0]; }")
        for letter in "AB":
            self.tree.write({"inc/data.bin": letter})
            self.assertEqual(self.run_main("-w", "-MMD"), ord(letter))
            self.assertEqual(self.tree.read("program.d").count("data.bin"), 1)
        self.assertEqual(self.served(), {"header"})

    def test_its_coverage_records_are_whole(self):
        self.write_big("inline int untested() { return 1; }")
        flags = ["-Iinc", "-fprofile-instr-generate", "-fcoverage-mapping", "-c", "src/main.cpp"]
        records = []
        for env in (AS_TEXT, {}):
            self.cc(*flags, env=env)
            records.append(re.findall(r"__covrec_\S+", self.tree.run("nm", "main.o").out))
        self.assertEqual(*records)
        self.assertIn("could change the coverage records", self.statistics())

    def test_an_unused_field_is_reported_where_its_class_is_implemented(self):
        self.write_big(
            "class Meter { int spare; public: Meter(); };\nclass Whole { int idle; public: Whole() {} };"
        )
        self.tree.write({"src/user7.cpp": 'import "big.h";\nMeter::Meter() {}\n'})
        for source, fields, way in [
            ("user7", ["spare", "idle"], "text"),
            ("main", ["idle"], "text"),
            ("user1", [], "header"),
        ]:
            messages = self.cc("-Wall", "-Iinc", "-c", f"src/{source}.cpp").err
            self.assertEqual(re.findall(r"private field '(\w+)'", messages), fields)
            self.assertEqual(self.served(), {way})

    def test_its_path_is_the_one_that_the_command_spells(self):
        at = "inline const char *at(const char *file = __builtin_FILE()) { return file; }\n"
        self.write_main("int main() { return *where(); }")
        for compiler in (CLANG, GCC):
            self.write_big(at + "inline const char *where() { return at(); }")
            self.assertEqual(self.run_main(compiler=compiler), ord("i"))

            self.write_big('inline const char *where() { return ""; }')
            flags = ["-g", f"-fdebug-prefix-map={self.tree.root}=.", "-c"]
            self.cc(*flags, "-Iinc", "src/main.cpp", compiler=compiler)
            self.assertNotIn(bytes(self.tree.root), (self.tree.root / "main.o").read_bytes())
            self.served()
            root = self.tree.root
            self.cc(*flags, f"-I{root}/inc", root / "src/main.cpp", compiler=compiler)
            self.assertEqual(self.served(), {"header"})

    def test_one_that_clang_would_precompile_wrongly(self):
        self.write_big(
            "template <class T> struct Grid { template <int> T step();\n"
            "template <> T step<0>() { return 1; } template <> T step<1>() { return 6; } };"
        )
        self.write_main("int main() { return Grid<int>().step<0>() + Grid<int>().step<1>(); }")
        self.assertEqual((self.run_main(), self.served()), (7, {"text"}))

    def test_exact_units_take_no_pch(self):
        self.write_main("int main() { return bulk6(1); }")
        self.tree.write({"inc/big.h": f"#pragma once\n{BULK}"})
        self.assertEqual((self.run_main(env=EXACT), self.served()), (7, {"unit"}))
