"""--resolve, and .humigrate.lock."""

import re
import shutil

from support import CLANG, TreeTest

LOCK = ".humigrate.lock"
FIRST = "#pragma once\ninline int weigh(int) { return 2; }\n"
SAFE = (
    "#pragma once\ninline int weigh(long) { return 1; }\ninline int cost() { return weigh(2L); }\n"
)
LEANING = "#pragma once\ninline int weigh(double) { return 3; }\ninline int price() { return weigh(2); }\n"


def source(*headers):
    return "".join(f'#include "{name}"\n' for name in headers)


class Resolve(TreeTest):
    def start(self, files):
        self.tree.database(*(name for name in files if name.endswith(".cpp")), compiler=CLANG)
        self.tree.commit(files)

    def start_both(self):
        users = {f"s{n}.cpp": source("first.h", "safe.h") for n in range(3)}
        headers = {"first.h": FIRST, "safe.h": SAFE, "leaning.h": LEANING}
        self.start(headers | users | {"main.cpp": source("first.h", "leaning.h")})

    def rulings(self):
        heading, *lines = self.tree.read(LOCK).splitlines()
        self.assertEqual((heading, lines), ("humigrate-lock 1", sorted(lines)))
        return [" ".join(line.split("\t")[:4]) for line in lines]

    def ruling_on(self, first, second):
        self.start(
            {
                "a.h": f"#pragma once\n{first}\n",
                "b.h": f"#pragma once\n{second}\n",
                "main.cpp": source("a.h", "b.h"),
            }
        )
        self.tree.humigrate("--resolve")
        return {ruling.split()[-1] for ruling in self.rulings()}

    def test_each_doubt_is_settled_once(self):
        self.start_both()
        self.assertIn("--resolve would free up to 4", self.tree.humigrate("-n").err)
        self.assertIn("about 2 doubts, in 4 parses", self.tree.humigrate("--resolve").out)
        self.assertEqual(
            self.rulings(), ["leaning.h weigh first.h used", "safe.h weigh first.h unused"]
        )
        self.assertEqual(self.tree.read("s2.cpp"), 'import "first.h";\nimport "safe.h";\n')
        self.assertEqual(self.tree.read("main.cpp"), 'import "first.h";\n#include "leaning.h"\n')

        self.tree.commit()
        self.assertNotIn("Asked Clang", self.tree.humigrate("--resolve", "--no-cache").out)
        self.assertEqual(self.tree.git("status", "--short"), "")
        self.assertEqual(self.tree.rules("--check"), {"main.cpp:2": "not-self-contained"})

    def test_a_dry_run_writes_nothing_and_is_remembered(self):
        self.start_both()
        for arguments in (["--dry-run"], ["--check"], ["plan"]):
            self.tree.humigrate(*arguments, "--resolve", status=None)
            self.assertEqual(self.tree.git("status", "--short"), "")
        self.assertNotIn("Asked Clang", self.tree.humigrate("--resolve").out)
        self.assertEqual(len(self.rulings()), 2)

    def test_the_plan_says_what_it_would_free(self):
        self.start_both()
        self.assertRegex(self.tree.humigrate("plan").out, r"\n +4 +\d+  --resolve \(at most\)\n")
        self.assertIn("7 ready to convert, 1 blocked", self.tree.humigrate("plan", "--resolve").out)

    def test_an_entry_lapses_with_its_code_and_not_with_its_place(self):
        self.start_both()
        self.tree.write(
            {"safe.h": SAFE + "inline auto here = __FILE__;\ninline int line = __LINE__;\n"}
        )
        self.tree.humigrate("--resolve")
        self.tree.commit({"safe.h": "// A comment.\r\n" + self.tree.read("safe.h")})
        moved = self.tree.root.with_name("moved")
        shutil.copytree(self.tree.root, moved)
        (moved / "compile_commands.json").write_text(
            self.tree.read("compile_commands.json").replace(str(self.tree.root), str(moved))
        )
        self.assertNotIn("s0.cpp", self.tree.humigrate("--check", cwd=moved).out)

        self.tree.write({"safe.h": SAFE.replace("2L", "2")})
        self.tree.git("add", "-A")
        self.assertIn("s0.cpp:2:1: warning: safe.h uses weigh", self.tree.humigrate("--staged").out)
        self.assertIn("s0.cpp:2:1: error", self.tree.humigrate("--resolve", status=1).out)
        self.assertEqual(
            self.rulings(), ["leaning.h weigh first.h used", "safe.h weigh first.h used"]
        )

    def test_a_header_that_differs_gets_another_witness(self):
        other = "#pragma once\ninline int weigh(char *) { return 4; }\n"
        self.start(
            {
                "first.h": FIRST,
                "other.h": other,
                "leaning.h": LEANING,
                "a.cpp": source("first.h", "other.h", "leaning.h"),
                "b.cpp": source("other.h", "leaning.h"),
            }
        )
        self.tree.humigrate("--resolve")
        self.assertEqual(
            self.rulings(), ["leaning.h weigh first.h used", "leaning.h weigh other.h unused"]
        )

    def test_what_depends_on_an_instantiation_is_left_open(self):
        template = "inline int weigh(long) { return 1; }\ntemplate <class T> int cost(T t) { return weigh(%s); }"
        self.assertEqual(self.ruling_on(FIRST, template % "t"), {"open"})
        self.assertEqual(self.ruling_on(FIRST, template % "2L"), {"unused"})
        self.assertEqual(self.ruling_on(FIRST, template % "2"), {"used"})

    def test_a_destructor_that_no_code_names(self):
        self.tree.write(
            {
                "box.h": "#pragma once\nnamespace n { struct Id {}; }\ninline int gone;\ntemplate <class T> void drop(T) {}\ntemplate <class T> struct Box { ~Box() { drop(T()); } };\n"
            }
        )
        overload = '#include "box.h"\nnamespace n { inline void drop(Id) { ++gone; } }'
        self.assertEqual(
            self.ruling_on(overload, '#include "box.h"\ninline void use() { Box<n::Id> box; }'),
            {"used"},
        )

    def test_commits_start_with_the_lock_file(self):
        self.start_both()
        self.tree.humigrate("hook", "install")
        self.tree.humigrate("--resolve", "--commit")
        self.assertEqual(self.tree.git("status", "--short"), "")
        self.assertEqual(self.tree.git("show", "--format=", "--name-only", "HEAD~1").strip(), LOCK)

    def test_a_part_keeps_the_entries_of_the_rest(self):
        self.start_both()
        self.tree.humigrate("--resolve")
        self.tree.commit({LOCK: self.tree.read(LOCK).replace("\n", "\r\n")})
        self.tree.humigrate("--resolve", "s0.cpp")
        self.assertEqual(self.tree.git("status", "--short"), "")
        self.tree.commit({"main.cpp": ""})
        self.tree.humigrate("--resolve")
        self.assertEqual(self.rulings(), ["safe.h weigh first.h unused"])

    def test_a_damaged_lock_file_is_named_and_fails_no_build(self):
        self.start({"first.h": FIRST, "main.cpp": 'import "first.h";\n'})
        for text, message in (
            ("humigrate-lock 1\n<<<<<<< HEAD\n", ":2: this is no entry"),
            ("humigrate-lock 2\n", ":1: it has format 2"),
        ):
            self.tree.write({LOCK: text})
            self.assertIn(LOCK + message, self.tree.humigrate("--resolve", status=2).err)
            self.assertEqual(self.tree.read(LOCK), text)
            self.tree.humigrate("cc", CLANG, "-std=c++20", "-c", "main.cpp", "-o", "../main.o")

    def test_without_libclang(self):
        self.start_both()
        self.tree.env["HUMIGRATE_LIBCLANG"] = "/nowhere/libclang.so"
        self.assertIn("--resolve takes libclang 21", self.tree.humigrate("--resolve", status=2).err)
        self.tree.humigrate("--verify")
        self.assertIn('import "safe.h";', self.tree.read("s0.cpp"))

    def test_a_source_that_libclang_cannot_read_settles_nothing(self):
        self.start(
            {
                "first.h": FIRST,
                "safe.h": SAFE,
                "main.cpp": source("first.h", "safe.h") + "int x = y;\n",
            }
        )
        self.assertTrue(
            re.search(r"libclang fails on main.cpp: .*'y'", self.tree.humigrate("--resolve").out)
        )
        self.assertFalse((self.tree.root / LOCK).exists())

    def test_repair_acts_on_what_clang_confirms_and_on_no_mere_doubt(self):
        self.start_both()
        self.assertNotIn("+#include", self.tree.humigrate("--repair", "-n").out)
        self.tree.humigrate("--repair", "--resolve")
        self.assertEqual(self.tree.read("safe.h"), SAFE)
        self.assertIn('#include "first.h"', self.tree.read("leaning.h"))
