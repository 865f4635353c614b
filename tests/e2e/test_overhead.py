"""What the launcher spares itself, and that no source is served otherwise for it."""

import fcntl
import json
import time

from launcher import LauncherTest
from support import CLANG
from test_sharing import USERS

OUTSIDER = "#pragma once\nnamespace other {}\n"


class LookingAhead(LauncherTest):
    def manifests(self):
        return len(list(self.tree.cache.glob("manifests/*")))

    def start(self, files, *flags):
        self.tree.write(files)
        sources = [name for name in files if name.endswith(".cpp")]
        self.tree.database(*sources, flags=list(flags), compiler=CLANG)
        time.sleep(0.1)

    def test_a_job_whose_batch_is_being_judged_takes_the_next(self):
        self.start({f"s{n:02}.cpp": "import <new>;\n" for n in range(100)})
        self.cc("-c", "s99.cpp")
        self.assertEqual(self.manifests(), 4)

        [first] = self.tree.cache.glob("peers/*-0")
        with open(first) as batch:
            fcntl.flock(batch, fcntl.LOCK_EX)
            self.cc("-c", "s00.cpp")
        self.assertEqual(self.manifests(), 4 + 1 + 32)

    def written_by(self, *words):
        """How many manifests a job writes."""
        before = {path: path.stat().st_ctime_ns for path in self.tree.cache.glob("manifests/*")}
        time.sleep(0.1)
        self.cc(*words)
        after = {path: path.stat().st_ctime_ns for path in self.tree.cache.glob("manifests/*")}
        return len(after.items() - before.items())

    def test_after_an_edit_those_that_it_reaches_are_judged_together(self):
        sources = {f"{name}{n}.cpp": f'import "{name}.h";\n' for name in "ab" for n in range(3)}
        self.start(sources | {"a.h": "#pragma once\n", "b.h": "#pragma once\n"})
        self.assertEqual(self.written_by("-c", "a0.cpp"), 6)
        self.tree.write({"a.h": "#pragma once\nint a();\n"})
        self.assertEqual([self.written_by("-c", name) for name in sources], [3, 0, 0, 0, 0, 0])

    def test_a_source_whose_job_has_begun_is_left_to_that(self):
        self.start({"a.cpp": "import <new>;\nint a = b;\n", "b.cpp": "import <new>;\n"})
        self.cc("-c", "a.cpp", status=1)
        self.tree.write({"b.cpp": "import <new>;\nint b;\n"})
        self.assertEqual(self.written_by("-c", "b.cpp"), 1)

    def test_a_manifest_lapses_with_all_that_its_source_has_looked_at(self):
        asks = '#if __has_include("other.h")\n#endif\n#if 0\n#include "dead.h"\n#endif\n'
        sources = {f"s{n}.cpp": f'import "a.h";\n#include <b.h>\n{asks}' for n in range(3)}
        sources |= {"reader.cpp": 'import "other.h";\n', ".humigrate.yaml": "version: 1\n"}
        headers = dict.fromkeys(["a.h", "other.h", "dead.h", "../lib/b.h"], "#pragma once\n")
        flags = ["-Inear", f"-isystem{self.tree.home}/lib"]
        for changed in [*headers, ".humigrate.yaml", "near/b.h"]:
            with self.subTest(changed):
                self.tree.humigrate("cc", "--clear")
                self.start(sources | headers, *flags)
                self.cc(*flags, "-c", "s0.cpp")
                self.assertEqual(self.written_by(*flags, "-c", "s1.cpp"), 0)
                self.tree.write({changed: "#pragma once\n\n"})
                self.assertGreater(self.written_by(*flags, "-c", "s1.cpp"), 0)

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
