"""humigrate.cmake, with Debian's CMake and with CMake 4.

test_install.py runs these again on an installation. `./dev test` fetches CMake 4.
"""

import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from support import CLANG, GCC, HEADER, HUMIGRATE, MIGRATED, SOURCE, SOURCE_ROOT
from support import TreeTest, needs_gcc

PROGRAMS = Path(HUMIGRATE).parent
SCRIPT = next(
    path
    for folder in (PROGRAMS, PROGRAMS.parent)
    if (path := folder / "share/humigrate/humigrate.cmake").exists()
)
HAS_OWN_4 = b"version 4." in subprocess.check_output(["cmake", "--version"])
CMAKE_4 = shutil.which("cmake" if HAS_OWN_4 else SOURCE_ROOT / "build-tools/cmake/bin/cmake")
needs_cmake_4 = unittest.skipUnless(CMAKE_4, "needs CMake 4, or micromamba to fetch it")

MODULES = {
    "CMakeLists.txt": """
        cmake_minimum_required(VERSION 3.28...4.3)
        project(p C)
        enable_language(CXX)
        add_subdirectory(lib)
        add_executable(app main.cpp plain.cpp same.cpp library.cpp)
        target_link_libraries(app lib)
    """,
    "lib/CMakeLists.txt": """
        project(lib CXX)
        add_library(lib m.cpp)
        target_sources(lib PUBLIC FILE_SET CXX_MODULES FILES m.cppm)
    """,
    "lib/b.h": "#pragma once\ninline int b() { return 10; }\n",
    "lib/m.cppm": 'export module m;\nimport "b.h";\nimport <vector>;\n'
    "export inline std::vector<int> list() { return {b()}; }\nexport int more();\n",
    "lib/m.cpp": 'module m;\nimport "b.h";\nint more() { return b(); }\n',
    "a.h": HEADER,
    "same.cpp": 'import m;\nimport "lib/b.h";\nint same() { return b(); }\n',
    "library.cpp": "import m;\nimport <vector>;\nimport <map>;\nstd::map<int, std::vector<int>> all{{1, list()}};\n",
    "plain.cpp": 'import "a.h";\nint plain() { return a(); }\n',
    "main.cpp": 'import "a.h";\nimport <vector>;\nimport m;\nint plain();\n'
    "int main() { std::vector<int> all = list(); return a() + plain() + all[0] + more(); }\n",
}


INSTALLED = {
    "shapes/CMakeLists.txt": """
        cmake_minimum_required(VERSION 3.28)
        project(shapes CXX)
        add_library(shapes area.cpp)
        target_sources(shapes PUBLIC FILE_SET HEADERS BASE_DIRS include modules
                       FILES include/shapes/area.h modules/shapes-macros.h)
        target_sources(shapes PUBLIC FILE_SET CXX_MODULES FILES modules/shapes.cppm)
        target_compile_features(shapes PUBLIC cxx_std_20)
        install(TARGETS shapes EXPORT shapes-config
                FILE_SET HEADERS FILE_SET CXX_MODULES DESTINATION share/shapes)
        install(EXPORT shapes-config DESTINATION lib/cmake/shapes NAMESPACE shapes::
                CXX_MODULES_DIRECTORY modules)
    """,
    "shapes/include/shapes/area.h": "#pragma once\n#define SIDE 3\nint area(int side);\n",
    "shapes/area.cpp": '#include "shapes/area.h"\nint area(int side) { return side * side; }\n',
    ".humigrate.yaml": "include-dirs: shapes/include\n"
    "modules: [{name: shapes, headers: ^shapes/include/, output: shapes/modules}]\n",
    "app/CMakeLists.txt": """
        cmake_minimum_required(VERSION 3.28)
        project(app CXX)
        find_package(shapes REQUIRED)
        add_executable(app main.cpp)
        target_link_libraries(app PRIVATE shapes::shapes)
    """,
    "app/main.cpp": "#include <shapes-macros.h>\nimport shapes;\nint main() { return area(SIDE); }\n",
}


@needs_cmake_4
class InstalledModule(TreeTest):
    """The recipe of docs/modules.md."""

    def assert_found(self, compiler):
        tree, prefix = self.tree, self.tree.home / "prefix"
        tree.write(INSTALLED)
        tree.humigrate("module")
        options = (
            "-GNinja",
            f"-DCMAKE_CXX_COMPILER={compiler}",
            f"-DCMAKE_INSTALL_PREFIX={prefix}",
        )
        tree.run(CMAKE_4, "-S", "shapes", "-B", "shapes/build", *options)
        tree.run(CMAKE_4, "--build", "shapes/build", "--target", "install")
        shutil.rmtree(tree.root / "shapes")
        tree.run(CMAKE_4, "-S", "app", "-B", "build", *options)
        tree.run(CMAKE_4, "--build", "build")
        tree.run(tree.root / "build/app", status=9)

    def test_with_clang(self):
        self.assert_found(CLANG)

    @needs_gcc(15)
    def test_with_gcc(self):
        self.assert_found(GCC)


class Debians(TreeTest):
    cmake = "cmake"

    def configure(self, *words, compiler=CLANG):
        # It finds the program by its own place.
        path = self.tree.env["PATH"].split(os.pathsep)[1:]
        self.tree.env["PATH"] = os.pathsep.join(path)
        self.tree.env["CCACHE_DIR"] = str(self.tree.home / "ccache")
        self.tree.run(
            *(self.cmake, "-B", "build", "-G", "Ninja", f"-DCMAKE_CXX_COMPILER={compiler}"),
            *("-DCMAKE_CXX_STANDARD=20", f"-DCMAKE_PROJECT_INCLUDE={SCRIPT}", *words),
        )

    def build(self, status):
        log = self.tree.run("ninja", "-C", "build", "-v").out
        self.tree.run("build/app", status=status)
        self.assertIn("no work to do", self.tree.run("ninja", "-C", "build").out)
        return log

    def write_project(self, more=""):
        text = f"cmake_minimum_required(VERSION 3.20...4.3)\nproject(p CXX)\n{more}\nadd_executable(app main.cpp)\n"
        self.tree.write({"CMakeLists.txt": text, "a.h": HEADER, "main.cpp": MIGRATED})

    def test_it_keeps_a_launcher_from_the_command_line(self):
        self.write_project()
        for _ in ("configured", "configured again"):
            self.configure("-DCMAKE_CXX_COMPILER_LAUNCHER=ccache")
        self.assertRegex(self.build(1), r"\] \S+/humigrate cc ccache \S+clang")

    def test_it_reaches_the_targets_that_verify_header_sets(self):
        self.write_project("set(CMAKE_CXX_COMPILER_LAUNCHER ccache)\nadd_subdirectory(lib)")
        library = "add_library(l INTERFACE)\ntarget_sources(l INTERFACE FILE_SET HEADERS FILES l.h)"
        self.tree.write({"lib/CMakeLists.txt": library, "lib/l.h": 'import "../a.h";\n'})
        self.configure("-DCMAKE_VERIFY_INTERFACE_HEADER_SETS=ON")
        log = self.tree.run("ninja", "-C", "build", "-v", "all_verify_interface_header_sets").out
        self.assertRegex(log, r"\] \S+/humigrate cc ccache \S+clang")

    def test_the_advice_for_a_superbuild_works(self):
        outer = (
            "cmake_minimum_required(VERSION 3.20...4.3)\nproject(all NONE)\ninclude(ExternalProject)\n"
            'ExternalProject_Add(inner SOURCE_DIR ${CMAKE_SOURCE_DIR}/inner INSTALL_COMMAND ""\n'
            "BINARY_DIR ${CMAKE_BINARY_DIR}/inner CMAKE_ARGS -DCMAKE_CXX_STANDARD=20 %s)\n"
        )
        inner = "cmake_minimum_required(VERSION 3.20...4.3)\nproject(p CXX)\nadd_executable(app main.cpp)"
        self.tree.write({"inner/CMakeLists.txt": inner, "inner/a.h": HEADER})
        self.tree.commit({"CMakeLists.txt": outer % "", "inner/main.cpp": SOURCE})
        [option] = re.findall(r"In a superbuild: add (\S+) to the", self.tree.humigrate().out)

        configure = (self.cmake, "-B", "build", "-GNinja", f"-DCMAKE_PROJECT_INCLUDE={SCRIPT}")
        self.assertIn(f"add {option} to its CMAKE_ARGS", self.tree.run(*configure).err)
        self.tree.run("ninja", "-C", "build", env={"CXX": CLANG}, status=1)
        self.tree.write({"CMakeLists.txt": outer % option})
        self.assertNotIn("does not reach", self.tree.run(*configure).err)
        self.tree.run("ninja", "-C", "build", env={"CXX": CLANG})
        self.tree.run("build/inner/app", status=1)

    def test_it_exports_the_database_unless_that_is_turned_off(self):
        self.write_project()
        for words, exists in ((["-DCMAKE_EXPORT_COMPILE_COMMANDS=OFF"], False), ([], True)):
            shutil.rmtree(self.tree.root / "build", ignore_errors=True)
            self.configure(*words)
            self.assertEqual((self.tree.root / "build/compile_commands.json").exists(), exists)

    def test_it_keeps_a_launcher_that_the_project_sets(self):
        self.write_project("set(CMAKE_CXX_COMPILER_LAUNCHER ccache)")
        self.configure(compiler=GCC)
        self.assertRegex(self.build(1), r"\] \S+/humigrate cc ccache \S+g\+\+")
        self.tree.write({"a.h": HEADER.replace("1", "5")})
        self.build(5)


@needs_cmake_4
class Fourth(Debians):
    cmake = CMAKE_4

    def test_named_modules_beside_header_imports(self):
        self.tree.write(MODULES)
        self.configure()
        self.build(22)

        self.tree.write({"lib/b.h": MODULES["lib/b.h"].replace("10", "20")})
        self.assertNotIn("plain.cpp.o -c", self.build(42))
        self.tree.write({"a.h": HEADER.replace("1", "2")})
        self.assertNotIn("m.cppm.o -c", self.build(44))

        # The module's interface names the header units that it imports.
        self.tree.humigrate("cc", "--clear")
        self.tree.write({"main.cpp": MODULES["main.cpp"] + "\n"})
        self.build(44)

    @needs_gcc(15)
    def test_named_modules_with_gcc(self):
        self.tree.write(MODULES)
        self.configure(compiler=GCC)
        self.build(22)

    @needs_gcc(14)
    def test_gccs_scan_leaves_the_library_precompiled(self):
        users = {f"user{n}.cpp": "import <vector>;\n" for n in range(5)}
        self.write_project(f"add_library(users {' '.join(users)})")
        self.tree.write(users)
        main = "import <vector>;\nint main() { return std::vector<int>(__cpp_modules > 0).size(); }"
        self.tree.write({"main.cpp": main})
        self.configure(compiler=GCC)
        self.assertIn("-fmodule-mapper=", self.build(1))
        self.assertRegex(self.tree.humigrate("cc", "--stats").out, r"precompiled library +6\n")

    @needs_gcc(15)
    def test_import_std_with_gcc(self):
        self.write_project()
        self.tree.write(
            {"main.cpp": "import std;\nint main() { return std::string(2, 0).size(); }"}
        )
        self.configure(compiler=GCC)
        self.build(2)
