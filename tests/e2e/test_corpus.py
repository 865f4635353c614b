"""The corpus's runner sees each kind of harm, on a small project in place of a Debian package."""

import os
import sys
from pathlib import Path

import plain_units
from support import CLANG, HUMIGRATE, SOURCE_ROOT, TreeTest

NAME = "ninja-build"
PROJECT = {
    ".gitignore": "/build/\n",
    "CMakeLists.txt": """
        cmake_minimum_required(VERSION 3.16)
        project(small CXX)
        enable_testing()
        add_compile_options(-Wunused-variable -Wundef)
        foreach(name fine error warning meaning broken)
          add_executable(${name} ${name}.cpp)
          add_test(NAME ${name} COMMAND ${name})
        endforeach()
        add_custom_command(OUTPUT made.h COMMAND ${CMAKE_COMMAND} -E touch made.h)
        target_sources(fine PRIVATE made.h)
    """,
    "fine.h": "#pragma once\ninline int fine() { int unused; return 0; }\n",
    "fine.cpp": '#include "fine.h"\n#include "build/made.h"\nint main() { return fine(); }\n',
    "error.h": "#pragma once\ninline int error() { return ZERO; }\n",
    "error.cpp": '#define ZERO 0\n#include "error.h"\nint main() { return error(); }\n',
    "warning.h": "#pragma once\n#if LEVEL\n#endif\n",
    "warning.cpp": '#define LEVEL 1\n#include "warning.h"\nint main() {}\n',
    "meaning.h": "#pragma once\n#ifdef GOOD\n#define STATUS 0\n#else\n#define STATUS 1\n#endif\n",
    "meaning.cpp": '#define GOOD\n#include "meaning.h"\nint main() { return STATUS; }\n',
    "broken.cpp": '#include "fine.h"\nint main() { return missing; }\n',
}

# Converts every include of a source, whatever comes of it.
RECKLESS = f"""#!/bin/sh
[ "$1" = cc ] && exec "{HUMIGRATE}" "$@"
sed -i 's/#include \\(.*\\)/import \\1;/' *.cpp
echo '{{"findings": [], "summary": {{"converted": 5}}}}'
"""


class Runner(TreeTest):
    def setUp(self):
        super().setUp()
        self.tree.commit(PROJECT)
        self.work = self.tree.home / "corpus"
        self.tree.git("clone", "-q", ".", self.work / NAME / "source")

    def corpus(self, *words, humigrate=HUMIGRATE, status=0):
        """The cells of the project's row, and the whole output."""
        main = SOURCE_ROOT / "tests/corpus/main.py"
        env = {"HUMIGRATE": os.fspath(humigrate), "HUMIGRATE_CORPUS_DIR": os.fspath(self.work)}
        output = self.tree.run(sys.executable, "-B", main, NAME, *words, env=env, status=status).out
        return output.splitlines()[1].split()[1:], output

    def test_a_safe_migration_gains_nothing(self):
        self.assertEqual(self.corpus("--count")[0], ["2", "4"] + ["-"] * 6)
        self.assertEqual(self.corpus("--count", "--", "--only", "none")[0][0], "0")

        cells, output = self.corpus("--warm", "--pch")
        self.assertEqual(cells[:5], ["2", "4", "0", "0", "0"])
        self.assertTrue(all(float(ratio) > 0 for ratio in cells[5:]))
        self.assertEqual(self.corpus("--alike")[0][2], "0")
        self.assertIn("not built even with includes: broken.cpp.o", output)

    def test_harm_is_found_and_named(self):
        reckless = self.tree.home / "reckless"
        reckless.write_text(RECKLESS)
        reckless.chmod(0o755)

        cells, output = self.corpus(humigrate=reckless, status=1)
        self.assertEqual(cells[2:5], ["1", "1", "2"])
        self.assertRegex(output, r"new error: \S*error.cpp.o\n +with plain units and the launcher")
        self.assertIn("new warning: warning.h: `#if LEVEL` -Wundef", output)
        self.assertIn("newly failing: meaning", output)

        self.assertEqual(self.corpus("--quick", humigrate=reckless, status=1)[0][2:4], ["1", "1"])
        self.assertEqual(self.corpus("--quick")[0][2:4], ["0", "0"])

    def test_a_launcher_that_changes_the_program_is_found(self):
        folder = self.tree.home / "bin"
        folder.mkdir()
        (folder / "compare_programs").symlink_to(Path(HUMIGRATE).with_name("compare_programs"))
        (folder / "humigrate").write_text(RECKLESS)
        (folder / "humigrate").chmod(0o755)
        output = self.corpus("--alike", humigrate=folder / "humigrate", status=1)[1]
        self.assertRegex(output, r"meaning.cpp.o\n +with the launcher: .*main")

    def test_a_launcher_that_leaves_traces_is_found(self):
        self.assertEqual(self.corpus("--transparent")[0][2], "0")
        loud = self.tree.home / "loud"
        loud.write_text(
            f'#!/bin/sh\n[ "$1" = cc ] && set -- "$@" -w -g0\nexec "{HUMIGRATE}" "$@"\n'
        )
        loud.chmod(0o755)
        output = self.corpus("--transparent", humigrate=loud, status=1)[1]
        self.assertRegex(output, r"lost: message \S*fine.h:2: unused variable")
        self.assertRegex(output, r"lost: debug path \S*fine")

    def test_a_run_that_fails_is_no_pass(self):
        self.assertIn("not measured", self.corpus("--count", "--no-such-option", status=2)[1])


class Memory(TreeTest):
    def compile(self, *flags):
        """The steps of compiling main.cpp, with what earlier calls have remembered."""
        arguments = [CLANG, "-std=c++20", *flags, "-c", "main.cpp"]
        entry = {"directory": str(self.tree.root), "file": "main.cpp", "arguments": arguments}
        return plain_units.Builder(self.tree.home / "units").compile(entry)

    def test_a_change_inside_a_unit_reaches_the_source(self):
        self.tree.write(
            {
                "main.cpp": 'import "a.h";\nstatic_assert(N == 1);\n',
                "a.h": '#include "b c.h"\n',
                "b c.h": "#define N 1\n",
            }
        )
        first = self.compile()
        made = first[0].output.stat().st_mtime_ns
        self.assertEqual([step.failed for step in first], [False, False])

        self.tree.write({"b c.h": "#define N 2\n"})
        self.assertEqual([step.failed for step in self.compile()], [False, True])

        self.tree.write({"b c.h": "#define N 1\n"})
        self.assertEqual(self.compile(), first)
        self.assertEqual(first[0].output.stat().st_mtime_ns, made)

    def test_a_library_unit_is_shared_only_where_it_is_the_same(self):
        self.tree.write({"main.cpp": "import <limits>;\n", "mine/bits/c++config.h": "#error\n"})
        unit = self.compile()[0].output
        self.assertEqual(self.compile("-Wall", "-DAPP_LEVEL=2", "-I.")[0].output, unit)
        self.assertNotEqual(self.compile("-D_GLIBCXX_ASSERTIONS")[0].output, unit)
        self.assertTrue(self.compile("-Imine")[0].failed)

    def test_only_the_imports_that_are_reached_get_a_unit(self):
        main = 'import "a.h";\n#ifdef A\nimport "b.h";\n#endif\n#ifdef C\nimport "c.h";\n#endif\n'
        self.tree.write({"main.cpp": main, "a.h": "#define A\n", "b.h": "", "c.h": "#error\n"})
        steps = self.compile()
        names = [os.path.basename(step.command[-1]) for step in steps]
        self.assertEqual(names, ["a.h", "b.h", "main.cpp"])
        self.assertFalse(steps[-1].failed)
