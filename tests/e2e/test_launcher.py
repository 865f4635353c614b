"""`humigrate cc`, with real compilers."""

import json
import os
import signal
import subprocess
import unittest
from concurrent.futures import ThreadPoolExecutor

from launcher import EXACT, LauncherTest
from support import (
    CLANG,
    COMPILERS,
    FIXTURES,
    GCC,
    GCC_VERSION,
    HEADER,
    HUMIGRATE,
    MIGRATED,
    wait_until,
)

MODE = "#ifndef MODE_H\n#define MODE_H\n#ifdef FAST\nconstexpr int mode = 2;\n#else\nconstexpr int mode = 1;\n#endif\n#endif\n"
WITH_LIBRARY = (
    'import "a.h";\nimport <vector>;\nint main() { return std::vector<int>(2).size() + a(); }\n'
)


class Launcher(LauncherTest):
    def setUp(self):
        super().setUp()
        self.tree.write({"a.h": HEADER, "main.cpp": MIGRATED, "mode.h": MODE})

    def test_other_commands_pass_through(self):
        self.tree.write({"plain.c": "int main(void) { return 3; }\n", "bad.cpp": "int x = y;\n"})
        self.tree.humigrate("cc", "gcc", "plain.c", "-o", "plain")
        self.tree.run("./plain", status=3)
        direct = self.tree.run(CLANG, "-std=c++20", "-c", "bad.cpp", status=1)
        self.assertEqual(self.cc("-c", "bad.cpp", status=1).err, direct.err)
        self.assertIn("clang version", self.cc("--version").out)
        self.assertIn(
            "no-such: cannot run", self.cc("-c", "main.cpp", compiler="no-such", status=127).err
        )
        self.assertEqual(self.units(), [])

    def test_each_compiler_gets_true_units(self):
        self.tree.write(
            {"fast.cpp": '#define FAST\nimport "mode.h";\nint main() { return mode; }\n'}
        )
        for compiler in COMPILERS:
            self.assertEqual(self.result_of("fast.cpp", compiler=compiler), 1, compiler)

    def test_a_kept_include_stays_textual(self):
        self.tree.write(
            {
                "other.cpp": 'import "mode.h";\nint other() { return mode; }\n',
                "kept.cpp": 'import "a.h";\n#define FAST\n#include "mode.h"\nint main() { return mode; }\n',
            }
        )
        for compiler in (CLANG, GCC):
            self.cc("-c", "other.cpp", compiler=compiler)
            self.assertEqual(self.result_of("kept.cpp", compiler=compiler), 2, compiler)

    def test_sources_of_one_command_do_not_share_units(self):
        self.tree.write(
            {
                "one.cpp": 'import "mode.h";\nint one() { return mode; }\n',
                "two.cpp": '#define FAST\n#include "mode.h"\nint two() { return mode; }\n',
                "sum.cpp": 'import "a.h";\nint one(), two();\nint main() { return one() + 10 * two(); }\n',
                "bad.cpp": 'import "a.h";\nint x = y;\n',
            }
        )
        for compiler in (CLANG, GCC):
            self.assertEqual(
                self.result_of(
                    "-Werror", "one.cpp", "two.cpp", "sum.cpp", "-lm", compiler=compiler
                ),
                21,
            )
            self.cc("-c", "one.cpp", "two.cpp", "sum.cpp", compiler=compiler)
            self.assertEqual(self.result_of("one.o", "two.o", "sum.o", compiler=compiler), 21)
            self.assertIn(
                "bad.cpp:2:", self.cc("bad.cpp", "sum.cpp", compiler=compiler, status=1).err
            )

    def test_a_command_that_links_several_sources_keeps_its_depfile(self):
        self.tree.write({"one.cpp": 'import "a.h";\nint one() { return a(); }\n'})
        for compiler in (CLANG, GCC):
            self.cc("-MMD", "one.cpp", "main.cpp", "-o", "program", compiler=compiler)
            self.assertEqual(
                self.tree.read("program.d").split(), ["program:", "main.cpp", "\\", "a.h"]
            )
            (self.tree.root / "program.d").unlink()

    def test_a_header_that_comes_to_hide_another_is_noticed(self):
        self.tree.write(
            {"one/other.h": "", "two/b.h": HEADER, "main.cpp": MIGRATED.replace("a.h", "b.h")}
        )
        self.tree.settle()
        for _ in ("preprocessed", "remembered"):
            self.assertEqual(self.result_of("-Ione", "-Itwo", "main.cpp"), 1)
        self.tree.write({"one/b.h": HEADER.replace("1", "5")})
        self.assertEqual(self.result_of("-Ione", "-Itwo", "main.cpp"), 5)

    def test_paths_with_spaces_and_the_depfile(self):
        self.tree.write(
            {
                "my inc/a b.h": '#pragma once\n#include "c.h"\n',
                "my inc/c.h": HEADER,
                "my src/m.cpp": 'import "a b.h";\nint main() { return a(); }\n',
            }
        )
        cache = {"HUMIGRATE_CACHE_DIR": str(self.tree.home / "my cache")}
        for compiler in (CLANG, GCC):
            self.assertEqual(
                self.result_of("-Imy inc", "my src/m.cpp", compiler=compiler, env=cache), 1
            )
            self.cc(
                "-Imy inc", "-c", "my src/m.cpp", "-MMD", "-o", "m.o", compiler=compiler, env=cache
            )
            self.assertEqual(
                self.tree.read("m.d"),
                "m.o: my\\ src/m.cpp \\\n  my\\ inc/a\\ b.h \\\n  my\\ inc/c.h\n",
            )

    def test_an_error_in_a_header_is_shown(self):
        self.tree.write(
            {
                "a.h": "#pragma once\ninline int a() { return Missing{}; }\n",
                "main.cpp": "struct Missing {};\n" + MIGRATED,
            }
        )
        for compiler in (CLANG, GCC):
            self.assertRegex(
                self.cc("-c", "main.cpp", compiler=compiler, status=1).err, r"a\.h:2:25: error"
            )


class Exact(Launcher):
    def setUp(self):
        super().setUp()
        self.tree.env |= EXACT

    def test_an_edited_header_is_built_again_and_a_touched_one_is_not(self):
        spy = self.spy()
        self.assertEqual(self.result_of("main.cpp", compiler=spy), 1)
        os.utime(self.tree.root / "a.h", (0, 0))
        self.assertEqual(self.result_of("main.cpp", compiler=spy), 1)
        self.assertEqual(len(self.builds()), 1)
        self.tree.write({"a.h": HEADER.replace("1", "5")})
        self.assertEqual(self.result_of("main.cpp", compiler=spy), 5)

    def test_only_the_flags_that_matter_make_a_new_unit(self):
        self.tree.write(
            {
                "a.h": "#pragma once\n#define JOIN(a, b) a##b\ninline int a() { return JOIN(N, 1); }\n"
            }
        )
        self.assertEqual(self.result_of("main.cpp", "-DN1=1"), 1)
        self.assertEqual(self.result_of("main.cpp", "-DN1=1", "-DUNREAD", "-Ielsewhere"), 1)
        self.assertEqual(len(self.units()), 1)
        self.assertEqual(self.result_of("main.cpp", "-DN1=7"), 7)
        self.assertEqual(self.result_of("main.cpp", "-DN1=7", "-fno-exceptions"), 7)
        self.assertEqual(len(self.units()), 3)

    def test_eight_jobs_build_a_unit_once(self):
        started = [self.tree.home / f"started{number}" for number in range(8)]
        spy = self.spy(f"until ls {' '.join(map(str, started))} >/dev/null 2>&1; do :; done")

        def run_job(mark):
            mark.touch()
            self.cc("-c", "main.cpp", "-o", f"{mark}.o", compiler=spy)

        with ThreadPoolExecutor(8) as pool:
            list(pool.map(run_job, started))
        self.assertEqual(len(self.builds()), 1)

    def test_a_killed_job_leaves_nothing_in_the_way(self):
        stall = self.tree.home / "stall"
        stall.touch()
        spy = self.spy(
            f'if [ -e {stall} ]; then for last; do :; done; echo half > "$last"; rm {stall}; sleep 60; fi'
        )
        job = subprocess.Popen(
            [HUMIGRATE, "cc", spy, "-std=c++20", "-c", "main.cpp"],
            cwd=self.tree.root,
            env=self.tree.env,
            start_new_session=True,
        )
        wait_until(lambda: not stall.exists() or job.poll() is not None)
        os.killpg(job.pid, signal.SIGKILL)
        job.wait()
        self.assertEqual(self.result_of("main.cpp", compiler=spy), 1)
        self.assertEqual(
            sorted(path.name for path in self.tree.cache.glob("units/*/*")), ["record", "unit.pcm"]
        )

    def test_a_damaged_cache_is_rebuilt(self):
        self.tree.write({"main.cpp": WITH_LIBRARY})
        self.assertEqual(self.result_of("main.cpp"), 3)
        for pattern, damage in [
            ("units/*/unit.pcm", lambda data: data[:100] + bytes(len(data) - 100)),
            ("**/*", lambda data: data[:20]),
        ]:
            for path in (path for path in self.tree.cache.glob(pattern) if path.is_file()):
                path.write_bytes(damage(path.read_bytes()))
            self.assertEqual(self.result_of("main.cpp"), 3)

    def test_the_cache_keeps_to_its_size(self):
        self.result_of("main.cpp")
        [first] = self.units()
        limit = {"HUMIGRATE_CACHE_SIZE": str(first.stat().st_size * 5 // 2)}
        for value in range(2, 6):
            self.tree.write({"a.h": HEADER.replace("1", str(value))})
            self.assertEqual(self.result_of("main.cpp", env=limit), value)
        self.assertEqual(len(self.units()), 2)
        self.assertNotIn(first, self.units())

    def test_a_header_that_only_a_unit_reads_is_watched(self):
        self.tree.write(
            {
                "a.h": '#pragma once\n#define OUTER\nexport import "b.h";\n',
                "b.h": '#pragma once\n#ifndef OUTER\n#include "c.h"\n#endif\n',
            }
        )
        for value in (1, 5):
            self.tree.write({"c.h": HEADER.replace("1", str(value))})
            self.tree.settle()
            self.assertEqual(self.result_of("-MMD", "main.cpp"), value)
            self.assertIn("c.h", self.tree.read("program.d"))


class Isolation(LauncherTest):
    def test_only_a_source_that_relies_on_it_gets_units(self):
        self.tree.write({"a.h": HEADER, "main.cpp": MIGRATED, "mode.h": MODE, "bare.h": "int n();"})
        for way, text in [
            ("text", 'import "mode.h"; // a comment\nimport "bare.h";'),
            ("unit", '#define FAST\nimport "mode.h";'),
            ("unit", 'import "mode.h";\nimport "bare.h";\nimport "bare.h";'),
        ]:
            self.tree.write({"main.cpp": text + "\nint main() { return mode; }\n"})
            self.assertEqual((self.result_of("main.cpp"), self.served()), (1, {way}), text)

    def test_headers_that_clash_only_as_text(self):
        files = {f"{name}.h": f"#pragma once\nstruct Same {{}};\nint {name}();" for name in "ab"}
        self.tree.write(files | {"main.cpp": 'import "a.h";\nimport "b.h";\nSame same;\n'})
        self.assertEqual((self.cc("-c", "main.cpp").err, self.served()), ("", {"unit"}))


needs_old_gcc = unittest.skipIf(GCC_VERSION > 12, "it takes GCC 12")


class Fallback(LauncherTest):
    @needs_old_gcc
    def test_gcc_falls_back_for_the_library_and_says_so_once(self):
        self.tree.write({"a.h": HEADER, "main.cpp": WITH_LIBRARY})
        self.assertEqual(self.cc("-c", "main.cpp", compiler=GCC).err, "")
        self.tree.env |= EXACT
        self.assertIn("read as includes", self.cc("-c", "main.cpp", compiler=GCC).err)
        self.assertEqual(self.cc("-c", "main.cpp", compiler=GCC).err, "")
        self.assertEqual(self.result_of("main.cpp", compiler=GCC), 3)
        self.assertEqual(self.units(), [])
        self.cc("-c", "main.cpp", compiler=GCC, env={"HUMIGRATE_FALLBACK": "never"}, status=None)
        self.assertNotEqual(self.units(), [])

    def test_names_lines_and_errors_are_the_users_own(self):
        self.tree.write(
            {
                "inc/where.h": '#pragma once\nimport "near.h";\nconstexpr const char *header = __FILE__;\n',
                "inc/near.h": "#pragma once\n#include <cstdio>\n",
                "src/main.cpp": 'import \\\n<where.h>;\nint main() { std::printf("%s:%d %s", __FILE__, __LINE__, header); }\n',
                "src/bad.cpp": "import <where.h>;\n\nint x = y;\n",
            }
        )
        always = {"HUMIGRATE_FALLBACK": "always"}
        for compiler in (GCC, CLANG):
            self.cc("-Iinc", "src/main.cpp", "-o", "program", compiler=compiler, env=always)
            self.assertEqual(self.tree.run("./program").out, "src/main.cpp:3 inc/where.h")
            self.assertRegex(
                self.cc("-Iinc", "-c", "src/bad.cpp", compiler=compiler, env=always, status=1).err,
                r"(?m)^src/bad.cpp:3:9: error",
            )

    @needs_old_gcc
    def test_gcc_users_are_told_before_they_migrate(self):
        self.tree.write({"a.h": HEADER, "main.cpp": '#include "a.h"\n'})
        self.assertIn("[toolchain]", self.tree.humigrate("-n", "--compiler", GCC).err)
        self.assertNotIn("[toolchain]", self.tree.humigrate("-n", "--compiler", CLANG).err)


class BuildSystems(LauncherTest):
    def test_the_summary_gives_the_command_and_an_edit_rebuilds_its_users(self):
        self.tree.copy_in(FIXTURES / "demo")
        self.tree.commit({"src/trace.cpp": "struct Shape;\nvoid trace(const Shape &) {}\n"})
        self.tree.configure()
        [command] = [
            line[10:]
            for line in self.tree.humigrate().out.splitlines()
            if line.startswith("To build: ")
        ]
        self.tree.run("sh", "-c", command)
        self.assertEqual(self.tree.run("build/shapes").out, "4\n")

        self.assertIn("no work to do", self.tree.run("ninja", "-C", "build").out)
        self.tree.write(
            {"include/shapes/point.h": self.tree.read("include/shapes/point.h") + "// edited\n"}
        )
        log = self.tree.run("ninja", "-C", "build").out
        self.assertEqual(
            [name in log for name in ("main.cpp", "shape.cpp", "trace.cpp")], [True, True, False]
        )

    def test_meson_with_headers(self):
        self.tree.copy_in(FIXTURES / "demo")
        self.tree.humigrate("--headers")
        self.assertIn('import "shapes/point.h";', self.tree.read("include/shapes/shape.h"))
        for compiler in (CLANG, GCC):
            self.tree.run(
                "meson", "setup", f"build-{compiler}", env={"CXX": f"humigrate cc {compiler}"}
            )
            self.tree.run("meson", "compile", "-C", f"build-{compiler}")
            self.assertEqual(self.tree.run(f"build-{compiler}/shapes").out, "square\n4\n")

    def test_p1689(self):
        self.tree.write(
            {
                "a.h": '#pragma once\nimport "b.h";\n',
                "b.h": HEADER,
                "m.cppm": 'export module m;\nimport "a.h";\nimport :p;\nimport <new>;\n',
            }
        )
        rules = json.loads(self.tree.humigrate("deps", "--format", "p1689").stdout)["rules"]
        source, unit, *leaves = rules
        self.assertEqual(
            [leaf["provides"][0]["logical-name"] for leaf in leaves], ['"b.h"', "<new>"]
        )
        self.assertEqual(
            (source["primary-output"], source["provides"][0]["logical-name"]), ("m.o", "m")
        )
        self.assertEqual(
            [(need["logical-name"], need.get("lookup-method")) for need in source["requires"]],
            [('"a.h"', "include-quote"), ("m:p", None), ("<new>", "include-angle")],
        )
        self.assertEqual(unit["provides"][0]["source-path"], source["requires"][0]["source-path"])
        self.assertEqual(unit["requires"][0]["source-path"], str(self.tree.root / "b.h"))
