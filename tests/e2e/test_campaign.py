"""Commits in batches, the guarded form, the way back, the plan and shards."""

import re

from support import CLANG, FIXTURES, HEADER, HUMIGRATE, MIGRATED, SOURCE, TreeTest

NAMES = ["app/1.cpp", "app/2.cpp", "app/3.cpp", "lib/1.cpp"]
GUARDED = '#ifdef UNITS\nimport "a.h";\n#else\n#include "a.h"\n#endif\nint main() { return a(); }\n'


class Commits(TreeTest):
    def setUp(self):
        super().setUp()
        self.tree.commit({"a.h": HEADER, "notes": "", "more": ""} | dict.fromkeys(NAMES, SOURCE))

    def batches(self):
        commits = self.tree.git("rev-list", "--reverse", "HEAD").split()[1:]
        return [
            self.tree.git("show", "--name-only", "--format=", commit).split() for commit in commits
        ]

    def hook(self, script):
        self.tree.write({".git/hooks/pre-commit": f"#!/bin/sh\n{script}\n"})
        (self.tree.root / ".git/hooks/pre-commit").chmod(0o755)

    def test_batches_by_folder_on_a_branch(self):
        self.tree.humigrate("--commit", "--batch", "2", "--branch", "units")
        self.assertEqual(self.batches(), [NAMES[:2], NAMES[2:3], NAMES[3:]])
        self.assertEqual(
            self.tree.git("log", "-1", "--format=%an: %s%d"),
            "Test: Import header units in lib (HEAD -> units)\n",
        )
        self.assertEqual(self.tree.git("show", "main:lib/1.cpp"), SOURCE)

    def test_unrelated_work_stays_where_it_is(self):
        self.tree.write({"notes": "staged", "more": "unstaged", "untracked": ""})
        self.tree.git("add", "notes")
        before = self.tree.git("status", "--short")
        self.tree.humigrate("--commit")
        self.assertEqual((self.batches(), self.tree.git("status", "--short")), ([NAMES], before))

    def test_work_in_a_file_to_commit_is_refused(self):
        self.tree.write({"lib/1.cpp": SOURCE + "// mine\n"})
        self.tree.git("add", "-A")
        self.assertIn("lib/1.cpp", self.tree.humigrate("--commit", "--force", status=2).err)
        self.assertEqual((self.batches(), self.tree.read("app/1.cpp")), ([], SOURCE))

    def check_resumes(self, action, status):
        self.hook(f"git diff --cached --quiet lib || {{ {action}; exit 1; }}")
        self.tree.humigrate("--commit", "--batch", "9", status=status)
        self.assertEqual(self.batches(), [NAMES[:3]])
        self.hook("")
        self.tree.humigrate("--commit", "--batch", "9")
        self.assertEqual(
            (self.batches(), self.tree.git("status", "--short")), ([NAMES[:3], NAMES[3:]], "")
        )

    def test_goes_on_after_a_hook_refused(self):
        self.check_resumes(":", 2)

    def test_goes_on_after_a_kill(self):
        self.check_resumes("kill -9 $(cut -d' ' -f4 /proc/$PPID/stat)", -9)

    def test_signing_is_honoured(self):
        self.tree.git("config", "commit.gpgSign", "true")
        self.tree.git("config", "gpg.program", "false")
        self.assertIn("sign", self.tree.humigrate("--commit", status=2).err)
        self.assertEqual(self.tree.git("status", "--short"), "")


class EachCommit(TreeTest):
    def test_builds_on_its_own(self):
        self.tree.copy_in(FIXTURES / "demo")
        self.tree.humigrate("hook", "install")
        self.tree.humigrate("--headers", "--batch", "1")
        commits = self.tree.git("rev-list", "HEAD").split()
        self.assertGreater(len(commits), 4)
        for commit in commits:
            self.tree.git("checkout", "-q", commit)
            sources = self.tree.root.glob("src/*.cpp")
            self.tree.humigrate("cc", CLANG, "-std=c++20", "-Iinclude", *sources, "-o", "../shapes")


class Forms(TreeTest):
    def test_only(self):
        self.tree.commit({"a.h": HEADER, "main.cpp": "#include <map>\n" + SOURCE})
        self.tree.humigrate("--only", r"^a\.h$")
        self.assertEqual(self.tree.read("main.cpp"), "#include <map>\n" + MIGRATED)

    def test_guard_is_recognised_and_reversed(self):
        self.tree.commit({"a.h": HEADER, "main.cpp": SOURCE})
        self.tree.humigrate("--guard", "UNITS", "--commit")
        self.assertEqual(self.tree.read("main.cpp"), GUARDED)
        for words in ([], ["--guard", "UNITS"], ["-DUNITS"]):
            self.tree.humigrate("--check", *words)
        self.tree.humigrate("--to-include")
        self.assertEqual(self.tree.read("main.cpp"), SOURCE)

    def test_the_way_back_keeps_line_ends(self):
        source = 'int x;\r\n  #include "a.h" // why'
        for words in ([], ["--guard", "UNITS"]):
            self.tree.commit({"a.h": HEADER, "main.cpp": source})
            self.tree.humigrate("--commit", *words)
            self.assertIn("import", self.tree.read("main.cpp"))
            self.tree.humigrate("--to-include")
            self.assertEqual(self.tree.read("main.cpp"), source)

    def test_the_way_back_refuses_a_change_of_meaning(self):
        header = HEADER + "#ifdef FAST\nint fast();\n#endif\n"
        sources = {
            "macro.cpp": "#define FAST\n" + MIGRATED,
            "m.cppm": 'export module m;\nexport import "a.h";\n',
        }
        self.tree.commit({"a.h": header} | sources)
        findings = self.tree.report("--to-include", status=None)["findings"]
        self.assertEqual({f["path"] for f in findings if f["severity"] != "fix"}, set(sources))
        self.assertEqual(self.tree.git("status", "--short"), "")


class Plan(TreeTest):
    def setUp(self):
        super().setUp()
        files = {
            "a.h": HEADER,
            "one.h": "int one();\n",
            "two.h": "int two();\n",
            "app/done.cpp": MIGRATED,
        }
        files["app/x.cpp"] = '#include "two.h"\n#include "one.h"\n'
        files["<img src=x>/y.cpp"] = '#include "two.h"\n' + SOURCE
        self.tree.commit(files)

    def test_ranks_blockers(self):
        plan = self.tree.report("plan")
        self.assertEqual(plan["summary"], {"imported": 1, "ready": 1, "blocked": 3})
        self.assertEqual(
            [(b["header"], b["includes"]) for b in plan["blockers"]], [("two.h", 2), ("one.h", 1)]
        )
        self.assertIn(plan["blockers"][0]["remedy"], self.tree.humigrate("plan").out)

    def test_page_is_self_contained_and_names_stay_text(self):
        self.tree.humigrate("plan", "--html", "plan.html")
        page = self.tree.read("plan.html")
        self.assertIn("&#60;img src=x&#62;", page)
        self.assertEqual(re.findall(r"<img|<link|<script src|url\(", page), [])


class Shards(TreeTest):
    def test_patches_add_up_under_gnu_parallel(self):
        opaque = "#pragma once\ntemplate <class T> struct Box { T t; };\nstruct Part;\ninline Box<Part> box;\n"
        files = {"a.h": HEADER, "box.h": opaque, "part.h": "#pragma once\nstruct Part {};\n"}
        files |= {
            f"s{n}.cpp": '#include "part.h"\n#include "box.h"\n' * (n % 2) + SOURCE
            for n in range(7)
        }
        self.tree.database(*(name for name in files if name.endswith(".cpp")), compiler=CLANG)
        self.tree.commit(files)
        self.tree.run(
            "parallel",
            HUMIGRATE,
            "--verify",
            "--shard",
            "{}/3",
            "--patch",
            "../{}.patch",
            ":::",
            "1",
            "2",
            "3",
        )
        patches = [self.tree.read(f"../{n}.patch") for n in (1, 2, 3)]
        whole = self.tree.humigrate("--verify", "--dry-run", "--no-cache").out
        self.assertTrue(all(patches))
        self.assertEqual(
            sorted("".join(patches).split("diff --git")), sorted(whole.split("diff --git"))
        )
        self.assertNotIn('+import "box.h"', whole)


class ShardedLock(TreeTest):
    LOCK = ".humigrate.lock"
    HEADERS = {
        "first.h": "inline int weigh(int) { return 2; }\nstruct Part {};\n",
        "safe.h": "inline int weigh(long) { return 1; }\ninline int cost() { return weigh(2L); }\n",
        "box.h": "template <class T> struct Box { T t; };\nstruct Part;\ninline Box<Part> box;\n",
        "quiet.h": '#pragma clang diagnostic ignored "-Wunused-variable"\n',
    }

    def setUp(self):
        super().setUp()
        files = {name: "#pragma once\n" + text for name, text in self.HEADERS.items()}
        for n, name in enumerate(["safe.h", "box.h", "quiet.h"] * 2):
            files[f"s{n}.cpp"] = f'#include "first.h"\n#include "{name}"\n'
            files[f"s{n}.cpp"] += "void f() { int unused; }\n" * (name == "quiet.h")
        sources = [name for name in files if name.endswith(".cpp")]
        self.tree.database(*sources, flags=["-Wall", "-Werror"], compiler=CLANG)
        self.tree.commit(files | {".humigrate.yaml": "importable: [box.h, quiet.h]\n"})

    def assert_merges(self, option):
        """Returns the lock file of a whole run, and commits that run."""
        parts = [f"../{n}.lock" for n in (1, 2, 3)]
        for n, part in enumerate(parts, 1):
            self.tree.humigrate(option, "--shard", f"{n}/3", "-n", "--lock-part", part)
        self.assertEqual(self.tree.git("status", "--short"), "")
        merged = []
        for order in (parts, parts[::-1]):
            self.tree.humigrate("--merge-locks", *order)
            merged.append(self.tree.read(self.LOCK))
        self.tree.git("stash", "-u")

        self.tree.humigrate(option)
        whole = self.tree.read(self.LOCK)
        self.assertEqual(merged, [whole, whole])
        self.tree.commit()
        return whole

    def test_resolve(self):
        self.assertIn("\tunused\t", self.assert_merges("--resolve"))

    def test_verify_from_nothing_and_over_entries_that_are_dropped(self):
        first = self.assert_merges("--verify")
        self.assertRegex(first, r"(?m)^\*\timport\tbox.h\trefused")
        self.assertRegex(first, r"(?s)s2.cpp\timport\tquiet.h.*s5.cpp\timport\tquiet.h")

        stale = "s0.cpp\timport\tgone.h\tverified\t0123456789abcdef\n"
        self.tree.commit({self.LOCK: first + stale, "s2.cpp": '#include "quiet.h"\n'})
        second = self.assert_merges("--verify")
        self.assertNotRegex(second, "gone.h|s2.cpp")
        self.assertIn("s5.cpp", second)

    def test_a_damaged_part_is_named(self):
        self.tree.write({"../1.lock": "humigrate-lock 1\nwhat\n"})
        self.assertIn("1.lock:2:", self.tree.humigrate("--merge-locks", "../1.lock", status=2).err)
        self.assertEqual(self.tree.git("status", "--short"), "")


class GoogleTest(TreeTest):
    def test_round_trip(self):
        self.tree.add_googletest()
        start = self.tree.git("rev-parse", "HEAD").strip()
        self.tree.humigrate("--commit", "--batch", "20")
        self.assertGreater(len(self.tree.git("rev-list", f"{start}..").split()), 3)
        self.tree.humigrate("--to-include")
        self.assertEqual(self.tree.git("diff", start), "")

    def test_guarded_form_compiles_both_ways(self):
        main = "googletest/CMakeFiles/gtest_main.dir/src/gtest_main.cc.o"
        self.tree.add_googletest()
        self.assertGreaterEqual(self.tree.report("--guard", "UNITS")["summary"]["converted"], 220)
        self.tree.run("ninja", "-C", "build", main)
        self.assertFalse((self.tree.cache / "units").exists())
        self.tree.configure(
            "-DCMAKE_CXX_FLAGS=-DUNITS", "-DCMAKE_CXX_COMPILER_LAUNCHER=humigrate;cc"
        )
        self.tree.run("ninja", "-C", "build", main)
        self.assertTrue((self.tree.cache / "units").exists())
