"""A project that keeps a copy of humigrate.cmake, built where humigrate is not installed."""

import os
import shutil

from support import CLANG, GCC, HUMIGRATE, SOURCE_ROOT, TreeTest

START = (
    "cmake_minimum_required(VERSION 3.19)\nproject(p CXX)\ninclude(cmake/humigrate.cmake)\n"
    "set(CMAKE_CXX_STANDARD 11)\n"
)
APP = "add_executable(app src/main.cpp)\n"
ONE = "#pragma once\ninline int one() { return %d; }\n"


class Copies(TreeTest):
    def start(self, lists, files, generator="Ninja", compiler=GCC, status=0):
        self.tree.write({"CMakeLists.txt": START + lists, "src/one.h": ONE % 1} | files)
        script = (SOURCE_ROOT / "packaging/humigrate.cmake").read_bytes()
        self.tree.write({"cmake/humigrate.cmake": script})
        shutil.rmtree(self.tree.root / "build", ignore_errors=True)
        return self.tree.run(
            *("cmake", "-B", "build", "-G", generator, f"-DCMAKE_CXX_COMPILER={compiler}"),
            "-DHUMIGRATE_PROGRAM=OFF",
            status=status,
        )

    def build(self, status=0):
        return self.tree.run("cmake", "--build", "build", status=status).out

    def output(self):
        self.build()
        return self.tree.run("build/app").out

    def test_names_lines_and_rebuilds_with_each_generator_and_compiler(self):
        main = 'import "one.h"; // own\r\n  import <cstdio>;\r\nint two();\r\nint main() {\r\n'
        main += 'std::printf("%d %s:%d", one() + two(), __FILE__, __LINE__); }'
        files = {"src/main.cpp": "\ufeff" + main, "src/two.cpp": "int two() { return 20; }\n"}
        for generator, compiler in (("Ninja", GCC), ("Unix Makefiles", CLANG)):
            lists = "add_executable(app src/main.cpp src/two.cpp)\n"
            said = self.start(lists, files, generator, compiler).out
            self.assertEqual(sum("humigrate" in line for line in said.splitlines()[:-1]), 1)
            self.assertEqual(self.output(), f"21 {self.tree.root}/src/main.cpp:5")
            self.assertNotIn("Building", self.build())

            for edit, printed in [
                ({"src/one.h": ONE % 2}, "22 "),
                ({"src/main.cpp": main.replace("one() +", "100 + one() +")}, "122 "),
                ({"src/two.cpp": 'import "one.h";\nint two() { return one(); }\n'}, "104 "),
            ]:
                self.tree.settle()
                self.tree.write(edit)
                self.assertTrue(self.output().startswith(printed), edit)

    def test_an_error_names_the_source(self):
        self.start(APP, {"src/main.cpp": 'import "one.h";\nint main() { return absent; }\n'})
        self.assertIn(f"{self.tree.root}/src/main.cpp:2:", self.build(status=1))

    def test_gcc_gives_a_copy_no_warning_that_is_meant_for_headers(self):
        main = 'import "one.h";\nnamespace { struct Base {}; }\nstruct Derived : Base {};\n'
        lists = APP + "target_compile_options(app PRIVATE -Wall -Werror)\n"
        for compiler in (GCC, CLANG):
            self.start(lists, {"src/main.cpp": main + "int main() {}\n"}, compiler=compiler)
            self.assertNotIn("warning", self.build())

    def test_quoted_headers_are_searched_as_for_the_source(self):
        files = {
            "src/main.cpp": 'import "../lib/api.h";\nimport "config.h";\nimport <cstdio>;\n'
            '#if __has_include("one.h")\n#include "one.h"\n#endif\n'
            'int main() { std::printf("%d %d %d", API, OWN, one()); }\n',
            "src/config.h": "#define OWN 1\n",
            "lib/api.h": '#include "config.h"\n',
            "include/config.h": "#define API 2\n",
        }
        self.start(APP + "target_include_directories(app PRIVATE include)\n", files)
        self.assertEqual(self.output(), "2 1 1")

    def test_a_header_whose_name_comes_from_a_macro(self):
        main = 'import <cstdio>;\n#define NAME "one.h"\n#include NAME\n'
        self.start(APP, {"src/main.cpp": main + 'int main() { std::printf("%d", one()); }\n'})
        self.assertEqual(self.output(), "1")

    def test_only_real_imports_change(self):
        text = '\nimport "one.h";\n#include "one.h"\n[;] ${x} )" \\\n'
        main = f'// R"(\nconst char *a = "R\\"(", *b = u8R"x({text})x", c = \'"\';\n/* R"( */\n'
        main += "import <cstdio>;\nint main() { std::fputs(b, stdout); }\n"
        self.start(APP, {"src/main.cpp": main})
        self.assertEqual(self.output(), text)

    def test_properties_order_and_conditions_of_sources_hold(self):
        def printer(word):
            return f'import <cstdio>;\nstatic int done = std::printf("%s ", {word});\n'

        lists = (
            "add_subdirectory(sub)\ncmake_language(DEFER CALL add_executable app\n"
            "  src/main.cpp $<$<BOOL:1>:b.cpp c.cpp> $<$<BOOL:0>:d.cpp> $<TARGET_OBJECTS:sub>)\n"
        )
        files = {f"{name}.cpp": printer(f'"{name}"') for name in "bcd"} | {
            "src/main.cpp": printer('"a"') + "int main() {}\n",
            "b.cpp": '#include <cstdio>\nstatic int done = std::printf("b ");\n',
            "sub/e.cpp": printer("WORD"),
            "sub/CMakeLists.txt": "add_library(sub OBJECT e.cpp)\n"
            'set_source_files_properties(e.cpp PROPERTIES COMPILE_DEFINITIONS WORD="e")\n',
        }
        self.start(lists, files, "Unix Makefiles")
        self.assertEqual(self.output(), "a b c e ")

    def test_a_source_that_another_includes(self):
        part = 'import <cstdio>;\nint main() { std::printf("%d", 5); }\n'
        files = {"src/main.cpp": '#include "parts/part.cpp"\n', "lib/parts/part.cpp": part}
        self.start(APP + "target_include_directories(app PRIVATE lib)\n", files)
        self.assertEqual(self.output(), "5")
        self.tree.settle()
        self.tree.write({"lib/parts/part.cpp": part.replace("5", "6")})
        self.assertEqual(self.output(), "6")

    def test_moc_still_finds_the_header_of_a_source(self):
        lists = "find_package(Qt5 REQUIRED Core)\nset(CMAKE_AUTOMOC ON)\n" + APP
        files = {
            "src/main.h": "#pragma once\n#include <QObject>\nclass Own : public QObject {\nQ_OBJECT\n};\n",
            "src/main.cpp": 'import "main.h";\nimport <cstdio>;\n'
            "int main() { std::fputs(Own().metaObject()->className(), stdout); }\n",
        }
        self.start(lists + "target_link_libraries(app Qt5::Core)\n", files)
        self.assertEqual(self.output(), "Own")

    def test_what_it_cannot_serve_stops_it(self):
        main = {"src/main.cpp": '#include "two.h"\nint main() {}\n'}
        for lists, files, words in [
            (
                APP,
                main | {"src/two.h": 'import "one.h";\n'},
                "src/two.h is a header with an import",
            ),
            (APP, {"src/main.cpp": "export module m;\nimport <new>;\n"}, "is a module unit"),
            (
                "add_library(parts INTERFACE)\ntarget_sources(parts INTERFACE src/main.cpp)\n",
                {"src/main.cpp": "import <new>;\n"},
                "INTERFACE source of parts",
            ),
        ]:
            self.assertIn(words, " ".join(self.start(lists, files, status=1).err.split()))

    def test_a_guarded_or_commented_import_needs_no_copy(self):
        two = (
            '#ifdef UNITS\nimport "one.h";\n\nimport <map>;\n#else\n#include "one.h"\n\n'
            '#include <map>\n#endif\n/*\nimport "x";\n*/\n'
        )
        files = {"src/main.cpp": '#include "two.h"\nint main() {}\n', "src/two.h": two}
        self.assertNotIn("copies", self.start(APP, files).out)
        self.assertEqual(self.output(), "")

    def test_with_humigrate_the_launcher_serves_only_the_project_that_asks(self):
        self.start(APP, {"src/main.cpp": 'import "one.h";\nint main() {}\n'})
        outer = "cmake_minimum_required(VERSION 3.19)\nproject(o CXX)\nadd_subdirectory(tree)\n"
        self.tree.write(
            {"../CMakeLists.txt": outer + "add_library(own own.cpp)\n", "../own.cpp": ""}
        )
        self.tree.run("cmake", "-S", "..", "-B", "../out", "-G", "Ninja")
        commands = self.tree.run("ninja", "-C", "../out", "-t", "commands").out.splitlines()
        launched = [line.split()[-1] for line in commands if line.startswith(f"{HUMIGRATE} cc ")]
        self.assertEqual([os.path.basename(path) for path in launched], ["main.cpp"])

    def test_a_program_above_the_project_is_not_taken_for_humigrate(self):
        self.start(APP, {"src/main.cpp": 'import "one.h";\nint main() {}\n'})
        self.tree.write({"../humigrate": "#!/bin/sh\nexit 1\n"})
        (self.tree.root.parent / "humigrate").chmod(0o755)
        self.tree.run("cmake", "-B", "build", "-UHUMIGRATE_PROGRAM")
        self.assertIn(f"FILEPATH={HUMIGRATE}\n", self.tree.read("build/CMakeCache.txt"))
