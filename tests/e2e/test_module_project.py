"""`humigrate module --project`, and the build of its result by CMake alone."""

import os

from modules import header
from support import CLANG, GCC, GCC_VERSION, SHARED_CACHE, TreeTest, needs_gcc
from test_cmake import CMAKE_4, needs_cmake_4

# Only libstdc++ 15 and later has the module std.
LIBRARY_FLAGS = "" if GCC_VERSION >= 15 else "-stdlib=libc++"
LISTS = """cmake_minimum_required(VERSION 3.16)
project(shapes CXX)
add_library(shapes src/area.cpp src/name.cpp src/count.cpp)
target_include_directories(shapes PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_definitions(shapes PRIVATE SCALE=2)
add_subdirectory(app)
install(TARGETS shapes EXPORT shapes)
install(EXPORT shapes DESTINATION lib/cmake)
"""
FILES = {
    ".gitignore": "/build*/\n",
    "CMakeLists.txt": LISTS,
    "app/CMakeLists.txt": "add_executable(app main.cpp)\ntarget_link_libraries(app shapes)\n",
    "include/shapes/shapes.h": header(
        "#include <cassert>\n#include <string>\n#define SIDES 4\n"
        "namespace shapes { int area(int); std::string name(); int count(); }"
    ),
    "src/detail.h": header(
        "#include <cassert>\n#include <vector>\nnamespace shapes {\nstatic const int scale = SCALE; // why\n"
        "const int unused = 1;\n"
        "static inline int square(int side) { return side * side; }\n}"
    ),
    "src/area.cpp": '#include "shapes/shapes.h"\n#include "detail.h"\n#include <algorithm>\n'
    "int shapes::area(int side) { return square(std::max(side, scale)); }\n",
    "src/name.cpp": '#include "shapes/shapes.h"\n#include <cassert>\n#include <cstring>\n'
    'std::string shapes::name() { assert(strlen("a") == 1); return "square"; }\n',
    "src/count.cpp": '#include "shapes/shapes.h"\nint shapes::count() { return SIDES; }\n',
    "app/main.cpp": "#include <shapes/shapes.h>\n#include <iostream>\n"
    "int main() { std::cout << shapes::name() << shapes::area(3) << shapes::count(); }\n",
}
SOURCES = [name for name in FILES if name.endswith(".cpp")]
WITHOUT_HUMIGRATE = {"PATH": "/usr/bin:/bin"}


@needs_cmake_4
class Project(TreeTest):
    def start(self, files=None, flags=LIBRARY_FLAGS):
        self.tree.env |= SHARED_CACHE
        self.flags = flags
        self.tree.commit(FILES | (files or {}))
        self.configure("build", "-DCMAKE_CXX_SCAN_FOR_MODULES=OFF")

    def configure(self, folder, *options, compiler=CLANG, standard=20):
        flags = self.flags if compiler == CLANG else ""
        self.tree.run(
            *(CMAKE_4, "-B", folder, "-GNinja", f"-DCMAKE_CXX_COMPILER={compiler}"),
            *(f"-DCMAKE_CXX_STANDARD={standard}", f"-DCMAKE_CXX_FLAGS=-Wall -Werror {flags}"),
            *("-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", *options),
            env=WITHOUT_HUMIGRATE,
        )

    def migrate(self, *words):
        summary = self.tree.humigrate("module", "--project", *words).out
        self.tree.commit({"CMakeLists.txt": LISTS + "include(modules/modules.cmake)\n"})
        return summary

    def output(self, folder, *options, **settings):
        self.configure(folder, *options, **settings)
        self.tree.run("ninja", "-C", folder, env=WITHOUT_HUMIGRATE)
        return self.tree.run(f"{folder}/app/app").out

    def importers(self):
        return [name for name in SOURCES if "import shapes;" in self.tree.read(name)]

    def test_one_command_and_one_line_and_then_the_daily_work(self):
        self.start()
        summary = self.migrate("--repair", "--commit")
        for words in ("4 of 4 sources", "With GCC", "rebuilds every importer"):
            self.assertIn(words, summary)
        self.assertNotIn("\\n", summary)
        self.assertIn(
            "\ninline const int scale = SCALE; // why\ninline const int unused = 1;\ninline int square",
            self.tree.read("src/detail.h"),
        )
        self.assertEqual(
            self.tree.read("src/name.cpp").split("std::")[0],
            "#include <cassert>\n#include <string.h>\nimport std;\nimport shapes;\n",
        )
        self.assertEqual(self.output("build"), "square94")
        self.assertEqual(self.output("build-shared", "-DBUILD_SHARED_LIBS=ON"), "square94")
        if GCC_VERSION >= 16:
            self.assertEqual(self.output("build-gcc", compiler=GCC), "square94")

        self.tree.commit({"src/count.cpp": "#include <cstdio>\n" + self.tree.read("src/count.cpp")})
        self.tree.humigrate("--check")
        self.assertEqual(self.tree.humigrate("module", "--project", "--dry-run").out, "")
        tidy = ("tool", "clang-tidy-22", "-p", "build", "--checks=-*,misc-no-recursion")
        self.tree.humigrate(*tidy, "src/area.cpp", "src/name.cpp")

        self.tree.write({"src/count.cpp": "#include <map>\n" + self.tree.read("src/count.cpp")})
        self.tree.git("add", "-A")
        self.assertIn("import std in place of <map>", self.tree.humigrate("--staged", status=1).out)
        self.tree.git("reset", "--hard")

        self.tree.humigrate("--to-include")
        self.assertEqual(self.importers(), [])
        self.assertEqual(self.output("build-back"), "square94")

    def test_a_dry_run_writes_nothing_and_its_patch_is_the_whole_change(self):
        self.start()
        patch = self.tree.humigrate("module", "--project", "--dry-run").stdout
        self.assertEqual(self.tree.git("status", "--porcelain"), "")
        self.assertFalse((self.tree.root / "modules").exists())
        self.tree.git("apply", "--index", input=patch)
        self.tree.humigrate("module", "--project")
        self.assertEqual(self.tree.git("diff"), "")

    def test_a_source_that_cannot_import_stays_and_links_with_the_others(self):
        self.start()
        summary = self.migrate()
        self.assertIn("src/area.cpp: kept: this source needs", summary)
        self.assertEqual(self.tree.read("src/area.cpp"), FILES["src/area.cpp"])
        self.assertEqual(self.tree.read("src/detail.h"), FILES["src/detail.h"])
        self.assertEqual(self.importers(), ["src/name.cpp", "src/count.cpp"])
        self.assertEqual(self.output("build"), "square94")
        if GCC_VERSION >= 16:
            self.assertEqual(self.output("build-gcc", compiler=GCC), "square94")

    def test_a_source_that_stays_does_not_give_the_module_its_flags(self):
        self.start()
        self.tree.humigrate("module", "--project", "--repair", "--commit")
        self.tree.commit({"app/main.cpp": FILES["app/main.cpp"]})
        self.tree.humigrate("module", "--project")
        self.assertEqual(self.tree.git("diff", "modules"), "")

    def test_header_imports_go(self):
        self.start()
        self.tree.humigrate("--commit")
        self.assertIn('import "shapes/shapes.h";', self.tree.read("src/area.cpp"))
        self.migrate()
        for name in SOURCES:
            self.assertNotRegex(self.tree.read(name), r'import ["<]')

    def test_a_guard_keeps_old_compilers_working(self):
        self.start()
        self.migrate("--guard", "SHAPES_MODULES")
        self.assertEqual(self.tree.humigrate("--dry-run").out, "")
        self.assertEqual(self.output("build-old", compiler=GCC, standard=11), "square94")
        self.assertEqual(self.output("build-new", "-DSHAPES_MODULES=ON"), "square94")
        self.assertIn("-DSHAPES_MODULES", self.tree.read("build-new/compile_commands.json"))
        self.tree.humigrate("--to-include")
        for name in SOURCES:
            self.assertEqual(self.tree.read(name), FILES[name])

    def test_a_repair_that_would_change_the_program_is_not_made(self):
        counter = "static inline int next() { static int calls; return ++calls; }\n"
        namesake = "namespace shapes { int square(int) { return 0; } }\n"
        self.start(
            {
                "src/next.h": header(counter),
                "src/count.cpp": f'#include "next.h"\n{FILES["src/count.cpp"]}int used = next();\n',
                "src/name.cpp": FILES["src/name.cpp"] + namesake,
            }
        )
        self.assertIn("src/next.h: not repaired", self.migrate("--repair"))
        self.assertIn("static inline int square", self.tree.read("src/detail.h"))

    def test_a_constant_may_move_into_the_module(self):
        source = '#include "limit.h"\n#include "shapes/shapes.h"\n#include <algorithm>\n'
        source += "int shapes::count() { return std::max(shapes::limit.n, 1); }\n"
        limit = "namespace shapes { struct Limit { int n; }; const Limit limit = {4}; }"
        self.start({"src/limit.h": header(limit), "src/count.cpp": source})
        self.migrate()
        self.assertIn("src/count.cpp", self.importers())
        self.assertEqual(self.output("build"), "square94")

    def test_a_header_that_does_not_compile_alone_is_left_out(self):
        source = f'using Late = int;\n#include "late.h"\n{FILES["src/count.cpp"]}'
        self.start({"src/late.h": header("Late late();"), "src/count.cpp": source})
        self.migrate()
        self.assertNotIn("late", self.tree.read("modules/shapes.cppm"))
        self.assertIn("src/name.cpp", self.importers())

    @needs_gcc(15)
    def test_a_project_without_char8_t(self):
        self.start(flags="-fno-char8_t")
        self.assertIn("4 of 4 sources", self.migrate("--repair"))
        self.assertEqual(self.output("build"), "square94")

    def test_import_modules_and_import_std_work_together(self):
        self.start({".humigrate.yaml": "modules:\n  - {name: shapes, headers: ^include/}\n"})
        self.tree.humigrate("module", "--commit")
        self.tree.humigrate("--import-modules", "--import-std", "app")
        self.assertEqual(
            self.tree.read("app/main.cpp").split("int ")[0], "import std;\nimport shapes;\n"
        )

    def test_nothing_is_written_where_it_cannot_help(self):
        self.start()
        self.configure("build", standard=17)
        self.assertIn(
            "no source can import", self.tree.humigrate("module", "--project", status=2).err
        )
        os.remove(self.tree.root / "build/compile_commands.json")
        self.assertIn(
            "needs a compilation database", self.tree.humigrate("module", "--project", status=2).err
        )
        self.assertEqual(self.tree.git("status", "--porcelain"), "")
