"""What the launcher spares itself, and that no source is served otherwise for it."""

import ctypes
import fcntl
import json
import os
import select

from launcher import LauncherTest
from support import CLANG, HEADER
from test_sharing import USERS

OUTSIDER = "#pragma once\nnamespace other {}\n"
IN_OPEN = 0x20


def opens(path, action):
    """Whether any process opens the file while the action runs."""
    libc = ctypes.CDLL(None)
    events = libc.inotify_init1(os.O_NONBLOCK)
    assert libc.inotify_add_watch(events, bytes(path), IN_OPEN) >= 0
    action()
    has_event = bool(select.select([events], [], [], 0)[0])
    os.close(events)
    return has_event


class Peers(LauncherTest):
    compiler = CLANG

    def start(self, files, *flags):
        self.tree.write(files)
        sources = [name for name in files if name.endswith(".cpp")]
        self.tree.database(*sources, flags=list(flags), compiler=str(self.compiler))
        self.tree.settle()


class LookingAhead(Peers):
    """The compiler compiles nothing here, so only the launcher can open a header."""

    def setUp(self):
        super().setUp()
        self.compiler = self.tree.home / "idle-clang++"
        self.compiler.write_text(
            f'#!/bin/sh\ncase "$*" in *" -c "*.cpp*) exit 0;; esac\nexec {CLANG} "$@"\n'
        )
        self.compiler.chmod(0o755)

    def reads(self, header, source, *flags):
        self.tree.settle()
        job = lambda: self.cc(*flags, "-c", source, compiler=self.compiler)
        return opens(self.tree.root / header, job)

    def test_a_job_whose_batch_is_being_judged_takes_the_next(self):
        self.start({f"s{n:02}.cpp": 'import "a.h";\n' for n in range(100)} | {"a.h": HEADER})
        self.assertEqual([self.reads("a.h", name) for name in ("s99.cpp", "s98.cpp")], [1, 0])

        [first] = self.tree.cache.glob("peers/*-0")
        with open(first) as batch:
            fcntl.flock(batch, fcntl.LOCK_EX)
            self.assertTrue(self.reads("a.h", "s00.cpp"))
        self.assertEqual([self.reads("a.h", name) for name in ("s40.cpp", "s01.cpp")], [0, 1])

    def test_after_an_edit_one_job_reads_a_header_for_all(self):
        sources = {f"{name}{n}.cpp": f'import "{name}.h";\n' for name in "ab" for n in range(3)}
        self.start(sources | {"a.h": "#pragma once\n", "b.h": "#pragma once\n"})
        self.assertTrue(self.reads("b.h", "a0.cpp"))
        self.tree.write({"a.h": "#pragma once\nint a();\n"})
        self.assertEqual([self.reads(f"{name[0]}.h", name) for name in sources], [1, 0, 0, 0, 0, 0])

    def test_a_source_is_read_again_when_anything_that_it_looked_at_changes(self):
        asks = '#if __has_include("other.h")\n#endif\n#if 0\n#include "dead.h"\n#endif\n'
        sources = {f"s{n}.cpp": f'import "a.h";\n#include <b.h>\n{asks}' for n in range(3)}
        sources |= {"reader.cpp": 'import "other.h";\n', ".humigrate.yaml": "version: 1\n"}
        headers = dict.fromkeys(["a.h", "other.h", "dead.h", "../lib/b.h"], "#pragma once\n")
        flags = ["-Inear", f"-isystem{self.tree.home}/lib"]
        for changed in [*headers, ".humigrate.yaml", "near/b.h"]:
            with self.subTest(changed):
                self.tree.humigrate("cc", "--clear")
                self.start(sources | headers, *flags)
                self.assertTrue(self.reads("a.h", "s0.cpp", *flags))
                self.assertFalse(self.reads("a.h", "s1.cpp", *flags))
                self.tree.write({changed: "#pragma once\n\n"})
                self.assertTrue(self.reads("a.h", "s1.cpp", *flags))


class Outsiders(Peers):
    def test_a_source_that_is_generated_outside_the_project_takes_its_pch(self):
        self.start(USERS | {"../out/made.cpp": "#include <map>\n#include <iomanip>\n"})
        entries = json.loads(self.tree.read("compile_commands.json"))
        (self.tree.root / "compile_commands.json").unlink()
        self.tree.write({"../out/compile_commands.json": json.dumps(entries)})
        self.cc("-c", "made.cpp", cwd="../out")
        self.assertIn("1 source without an import also took", self.statistics())

    def test_a_source_without_imports_notices_a_new_one_outside(self):
        flag = f"-isystem{self.tree.home}/lib"
        sources = dict.fromkeys(["a.cpp", "b.cpp", "c.cpp"], "#include <other.hpp>\n")
        self.start(sources | {"../lib/other.hpp": OUTSIDER}, flag)
        self.cc(flag, "-c", "a.cpp")
        self.tree.write({"../lib/other.hpp": OUTSIDER + "import <new>;\n"})
        self.cc(flag, "-c", "b.cpp")
        self.assertEqual(self.served(), {"text"})


class Starting(LauncherTest):
    def setUp(self):
        super().setUp()
        self.tree.write({"a.cpp": "int a;\n"})

    def test_a_source_without_imports_has_the_huge_pages(self):
        del self.tree.env["GLIBC_TUNABLES"]
        spy = self.tree.home / "spy-clang++"
        spy.write_text(f'#!/bin/sh\necho "$GLIBC_TUNABLES" >&2\nexec {CLANG} "$@"\n')
        spy.chmod(0o755)
        self.assertIn("hugetlb=1", self.cc("-c", "a.cpp", compiler=spy).err)
        own = {"GLIBC_TUNABLES": "glibc.malloc.check=0"}
        self.assertEqual(
            self.cc("-c", "a.cpp", compiler=spy, env=own).err, "glibc.malloc.check=0\n"
        )

    def test_another_library_may_import_std_behind_the_first_import(self):
        self.tree.write(
            {
                "../lib/other.hpp": OUTSIDER + "import std;\n",
                "own.h": "#pragma once\n",
                "a.cpp": 'import "own.h";\n#include <other.hpp>\nint main() { return std::max(1, 7); }',
            }
        )
        flags = ["-stdlib=libc++", f"-isystem{self.tree.home}/lib"]
        self.assertEqual(self.result_of(*flags, "a.cpp"), 7)
