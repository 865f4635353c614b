"""Whatever happens to the cache or the files during a job, it compiles the source as it is."""

import resource
import shutil
import subprocess
import unittest

from launcher import EXACT, LauncherTest
from support import CLANG, GCC, HEADER, HUMIGRATE, MIGRATED
from test_sharing import BULK, SMALL, USERS

MINGW = "x86_64-w64-mingw32-g++"
CAN_MOUNT = subprocess.run(["unshare", "-m", "true"], capture_output=True).returncode == 0


def big_header(version):
    return f"#ifndef BIG\n#define BIG\ninline int version() {{ return {version}; }}\n{BULK}#endif\n"


class Wrapped(LauncherTest):
    def wrap(self, compiler, pattern, before, after=""):
        """A compiler that runs some commands around the next run whose arguments match."""
        path = self.tree.home / "bin" / compiler
        path.parent.mkdir(exist_ok=True)
        real = shutil.which(compiler)
        path.write_text(
            f'#!/bin/sh\necho "$*" >> {self.tree.home}/log\n'
            f'case "$*" in {pattern}) if rm {self.tree.home}/armed 2>/dev/null; then\n'
            f'{before}\n{real} "$@"; status=$?\n{after}\nexit $status; fi;; esac\nexec {real} "$@"\n'
        )
        path.chmod(0o755)
        (self.tree.home / "armed").touch()
        return path


class Cache(Wrapped):
    def test_it_may_be_deleted_under_a_job(self):
        self.tree.write({"a.h": HEADER, "main.cpp": MIGRATED})
        for compiler in (CLANG, GCC):
            for env in ({}, EXACT):
                wrapper = self.wrap(compiler, "*main.cpp*", f"rm -rf {self.tree.cache}")
                self.assertEqual(self.result_of("main.cpp", compiler=wrapper, env=env), 1)
                self.assertFalse((self.tree.home / "armed").exists())

    @unittest.skipUnless(CAN_MOUNT, "it takes the right to mount a file system")
    def test_its_disk_may_be_full(self):
        self.tree.write(USERS | {"main.cpp": SMALL})
        self.tree.cache.mkdir()
        script = 'mount -t tmpfs -o size=$0 none "$HUMIGRATE_CACHE_DIR" && exec "$@"'
        for compiler in (CLANG, GCC):
            for size in ("4k", "32k", "1m"):
                command = (HUMIGRATE, "cc", compiler, "-std=c++20", "main.cpp", "-o", "program")
                self.tree.run("unshare", "-m", "sh", "-c", script, size, *command)
                self.tree.run("./program", status=7)

    def test_an_edit_while_a_header_is_precompiled_does_not_stay_in_it(self):
        main = 'import "big.h";\nint main() { return version(); }\n'
        self.tree.write({f"s{n}.cpp": main for n in range(9)})
        self.tree.write({"one": big_header(1), "two": big_header(2), "lib/big.h": big_header(1)})
        for compiler in (CLANG, GCC):
            for option, undo in (("-I", "cp one lib/big.h"), ("-isystem", "")):
                wrapper = self.wrap(compiler, "*c++-header*", "cp two lib/big.h", undo)
                self.cc(f"{option}lib", "-c", "s0.cpp", compiler=wrapper)
                self.assertFalse((self.tree.home / "armed").exists())
                self.tree.write({"lib/big.h": big_header(1)})
                self.assertEqual(self.result_of(f"{option}lib", "s1.cpp", compiler=wrapper), 1)
                self.tree.humigrate("cc", "--clear")

    def test_a_header_may_appear_behind_a_link(self):
        self.tree.write({"late/sub/v.h": "#define V 1\n", "first/.keep": ""})
        self.tree.write({"main.cpp": 'import "a.h";\nint main() { return v; }\n'})
        self.tree.write({"a.h": "#pragma once\n#include <sub/v.h>\nconstexpr int v = V;\n"})
        (self.tree.root / "first/sub").symlink_to("../made")
        self.tree.settle()
        self.assertEqual(self.result_of("-Ifirst", "-Ilate", "main.cpp", env=EXACT), 1)
        self.tree.write({"made/v.h": "#define V 2\n"})
        self.assertEqual(self.result_of("-Ifirst", "-Ilate", "main.cpp", env=EXACT), 2)

    def test_clear_empties_every_section(self):
        self.tree.commit(USERS | {"main.cpp": SMALL})
        self.tree.database(*USERS, compiler=CLANG)
        self.cc("-c", "user0.cpp")
        self.tree.humigrate("explain", "user0.cpp")
        self.tree.humigrate("tool", "true")
        self.assertTrue(self.units())
        self.tree.humigrate("cc", "--clear")
        self.assertEqual([path for path in self.tree.cache.rglob("*") if path.is_file()], [])


class Jobs(Wrapped):
    def setUp(self):
        super().setUp()
        self.tree.write(USERS | {"main.cpp": SMALL})

    def test_an_ordinary_error_is_compiled_once(self):
        mistakes = (
            "int conflict = redefinition;",
            "int n = std::vector<int>().sise();",
            "int n = +;",
        )
        for compiler in (CLANG, GCC):
            wrapper = self.wrap(compiler, "never", ":")
            for has_database in (False, True):
                for mistake in mistakes:
                    self.tree.write(
                        {"conflict.cpp": f"import <vector>;\n{mistake}\n", "../log": ""}
                    )
                    sources = [*USERS, "conflict.cpp"] * has_database
                    self.tree.database(*sources, compiler=str(wrapper))
                    self.tree.settle()
                    self.cc("-c", "conflict.cpp", compiler=wrapper, status=1)
                    [run] = [line for line in self.builds() if "conflict.cpp" in line]
                    self.assertIn("-include", run)

    def test_a_clash_with_the_union_is_no_error(self):
        self.tree.write({"main.cpp": "import <vector>;\nstruct tgamma_ {};\nnamespace lgamma {}\n"})
        for compiler in (CLANG, GCC):
            self.assertEqual(self.cc("-w", "-c", "main.cpp", compiler=compiler).err, "")
            self.assertEqual(self.served(), {"text"})

    def test_large_neighbours_cost_a_small_source_no_memory(self):
        if "libasan" in self.tree.run("ldd", HUMIGRATE).out:
            self.skipTest("AddressSanitizer takes more addresses than the limit")
        table = "".join(f"int g{n}(int a) {{ return a + {n}; }}\n" for n in range(400000))
        large = {f"large{n}.cpp": f'import <vector>;\n#include "table{n}.h"\n' for n in range(4)}
        self.tree.write(large | {f"table{n}.h": table for n in range(4)})
        self.tree.database("main.cpp", *large, compiler=GCC)
        limit = (400 << 20,) * 2
        done = self.cc(
            *("-c", "main.cpp"),
            compiler=GCC,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, limit),
        )
        self.assertEqual(done.err, "")

    def test_linker_options_in_clangs_configuration(self):
        self.tree.write({"../linking.cfg": "$-Wl,-rpath,/nowhere\n"})
        wrapper = self.tree.home / "clang++"
        wrapper.write_text(f'#!/bin/sh\nexec {CLANG} --config={self.tree.home}/linking.cfg "$@"\n')
        wrapper.chmod(0o755)
        self.cc("-c", "main.cpp", compiler=wrapper)
        self.assertEqual(self.served(), {"library"})

    def test_a_projects_own_precompiled_header_does_not_need_the_cache(self):
        self.tree.write({"own.h": "#include <vector>\n", "own.cxx": ""})
        self.cc("-Xclang", "-emit-pch", "-include", "own.h", "-c", "own.cxx", "-o", "own.pch")
        self.tree.humigrate("cc", "--clear")
        self.tree.run(CLANG, "-std=c++20", "-include-pch", "own.pch", "-c", "own.cxx")

    def test_mingw_precompiles(self):
        self.cc("-c", "main.cpp", compiler=MINGW)
        self.assertEqual(self.served(), {"library"})

    def test_a_sanitizers_runtime_stays_first_among_preloaded_libraries(self):
        runtime = self.tree.run(GCC, "-print-file-name=libasan.so").out.strip()
        env = {"LD_PRELOAD": runtime, "ASAN_OPTIONS": "detect_leaks=0"}
        self.cc("-c", "main.cpp", compiler=GCC, env=env)
        self.assertEqual(self.served(), {"library"})

    def test_gccs_mapper_may_come_from_the_environment(self):
        self.tree.write(
            {"a.h": HEADER, "m.cpp": "export module m;\nexport int two() { return 2; }\n"}
        )
        self.tree.write(
            {"map": "m m.cmi\n", "use.cpp": 'import "a.h";\nimport m;\nint n = a() + two();\n'}
        )
        env = {"CXX_MODULE_MAPPER": "map"}
        self.tree.run(GCC, "-std=c++20", "-fmodules-ts", "-c", "m.cpp", env=env)
        self.cc("-fmodules-ts", "-c", "use.cpp", compiler=GCC, env=env)
        self.assertEqual(self.served(), {"unit"})

    def test_enumerators_in_a_fragment_are_no_uses(self):
        self.tree.write({"ops.inc": "acos,\nasin,\n"})
        text = 'import <vector>;\nnamespace op { enum Op {\nnone,\n#include "ops.inc"\n}; }\n'
        self.tree.write({"main.cpp": text + "int main() { return op::asin; }"})
        self.assertEqual((self.result_of("main.cpp"), self.served()), (2, {"library"}))
