"""What the launcher spares itself, and that no source is served otherwise for it."""

import time

from launcher import LauncherTest
from support import CLANG
from test_sharing import LIBRARY, USERS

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

        [first] = self.tree.cache.glob("censuses/*-0")
        first.rename(f"{first}-claimed")
        self.cc("-c", "s00.cpp")
        self.assertEqual(self.manifests(), 4 + 1 + 32)

        # An edit after the batch is done is no reason to judge others.
        self.tree.write({"s99.cpp": "import <version>;\n"})
        self.cc("-c", "s99.cpp")
        self.assertEqual(self.manifests(), 4 + 1 + 32)

    def test_a_source_that_was_only_skimmed_notices_a_new_import_outside(self):
        flag = f"-isystem{self.tree.home}/lib"
        sources = dict.fromkeys(["a.cpp", "b.cpp", "c.cpp"], "#include <other.hpp>\n")
        self.start(sources | {"../lib/other.hpp": OUTSIDER}, flag)
        self.cc(flag, "-c", "a.cpp")
        self.assertEqual(self.manifests(), 2)
        self.tree.write({"../lib/other.hpp": OUTSIDER + "import <new>;\n"})
        self.cc(flag, "-c", "b.cpp")
        self.assertEqual(self.served(), {"text"})

    def test_it_takes_the_prefix_once_others_are_migrated(self):
        plain = LIBRARY.replace("import ", "#include ").replace(";", "")
        self.start(dict.fromkeys([*USERS, "last.cpp"], plain))
        self.cc("-c", "user0.cpp")
        self.assertEqual((self.manifests(), self.units()), (len(USERS), []))

        # Only the files that it reads itself are of interest to the last one.
        entries = self.tree.read("compile_commands.json")
        self.tree.write({f"new/{name}": text for name, text in USERS.items()})
        self.tree.write({"compile_commands.json": entries.replace("user", "new/user")})
        self.cc("-c", "last.cpp")
        self.assertIn("1 source without an import also took", self.statistics())


class Starting(LauncherTest):
    def setUp(self):
        super().setUp()
        self.tree.write({"a.cpp": "int a;\n"})

    def test_libgit2_is_not_loaded(self):
        loaded = self.cc("-c", "a.cpp", env={"LD_DEBUG": "files"}).err
        self.assertRegex(loaded, "libyaml")
        self.assertNotRegex(loaded, "libgit2")

    def test_a_damaged_libgit2_is_named(self):
        version = self.tree.run("pkg-config", "--modversion", "libgit2").out
        name = "libgit2.so." + version.rsplit(".", 1)[0]
        self.tree.run(CLANG, "-shared", "a.cpp", "-o", f"../{name}")
        result = self.tree.humigrate(env={"LD_LIBRARY_PATH": str(self.tree.home)}, status=2)
        self.assertRegex(result.err, f"{name}: undefined symbol: git_.* Install libgit2")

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
