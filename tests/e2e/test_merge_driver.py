"""The merge driver, and --blame-ignore."""

import os
import random

from support import CLANG, HEADER, MIGRATED, SHARED_CACHE, SOURCE, TreeTest

PROJECT_HEADERS = [f"{letter}.h" for letter in "abcdef"]
HEADERS = {name: f"#pragma once\nint {name[0]}();\n" for name in PROJECT_HEADERS}
START = '#include "a.h"\n#include "b.h" // why\n#include "c.h"\n\nint one();\n\nint two();\n'
WITHOUT_B = START.replace('#include "b.h" // why\n', "#include <cstdio>\n")
MERGED = 'import "a.h";\n#include <cstdio>\nimport "c.h";\n\nint one();\n\nint two();\n'
MERGE = ("merge", "--no-edit", "feature")


def guarded(*names):
    imports = "".join(f'import "{name}";\n' for name in names)
    includes = "".join(f'#include "{name}"\n' for name in names)
    return f"#ifdef UNITS\n{imports}#else\n{includes}#endif\n"


class DriverTest(TreeTest):
    def setUp(self):
        super().setUp()
        self.tree.env |= SHARED_CACHE

    def install(self):
        """Installs the driver, and takes the hook away, which is not under test."""
        self.tree.humigrate("hook", "install", "--merge-driver")
        (self.tree.root / ".git/hooks/pre-commit").unlink()

    def diverge(self, base, ours, theirs):
        """Commits files on main and on the branch `feature`."""
        self.tree.commit(HEADERS | base)
        self.tree.git("switch", "-qc", "feature")
        self.tree.commit(theirs)
        self.tree.git("switch", "-q", "main")
        self.tree.commit(ours)

    def migrate(self, *words):
        self.tree.humigrate("--compiler", CLANG, "--commit", *words)

    def conflicts(self):
        return set(self.tree.git("diff", "--name-only", "--diff-filter=U").split())


class Commands(DriverTest):
    def setUp(self):
        super().setUp()
        self.diverge({"x.cpp": START}, {}, {"x.cpp": WITHOUT_B})
        self.migrate()
        self.install()

    def test_merge_rebase_and_cherry_pick(self):
        for words in (MERGE, ("cherry-pick", "feature"), ("rebase", "main", "feature")):
            self.tree.git("switch", "-q", "--detach", "main")
            self.tree.git(*words)
            self.assertEqual(self.tree.read("x.cpp"), MERGED, words)
            self.assertEqual(self.tree.git("status", "--short"), "")

    def test_stash(self):
        self.tree.git("switch", "-q", "--detach", "main~")
        self.tree.write({"x.cpp": WITHOUT_B})
        self.tree.git("stash")
        self.tree.git("switch", "-q", "main")
        self.tree.git("stash", "pop")
        self.assertEqual(self.tree.read("x.cpp"), MERGED)

    def test_a_linked_work_tree(self):
        self.tree.git("worktree", "add", "--detach", "../linked", "main")
        self.tree.git(*MERGE, cwd="../linked")
        self.assertEqual(self.tree.read("../linked/x.cpp"), MERGED)

    def test_git_merges_where_the_program_fails(self):
        self.tree.write({"../bin/humigrate": "#!/bin/sh\nkill -KILL $$\n"})
        (self.tree.home / "bin/humigrate").chmod(0o755)
        path = f"{self.tree.home}/bin:{self.tree.env['PATH']}"
        self.tree.git(*MERGE, status=1, env={"PATH": path})
        for line in ("<<<<<<<", 'import "b.h"; // why', "#include <cstdio>"):
            self.assertIn(line, self.tree.read("x.cpp"))

    def test_uninstalling_leaves_the_users_attributes(self):
        attributes = self.tree.root / ".git/info/attributes"
        attributes.write_text(attributes.read_text() + "*.txt text")
        self.install()
        self.assertEqual(attributes.read_text().count("*.cpp "), 1)
        self.assertIn("Removed the merge driver.\n", self.tree.humigrate("hook", "uninstall").out)
        self.assertEqual(attributes.read_text(), "*.txt text")
        self.assertNotIn("humigrate", self.tree.read(".git/config"))
        self.tree.git(*MERGE, status=1)

    def test_the_projects_attributes_stay(self):
        values = {"odd [name].h": "unset", "list.h": "union", "x.cpp": "humigrate"}
        self.tree.write({"odd [name].h": "", "list.h": ""})
        self.tree.commit({".gitattributes": "odd* binary\nlist.h merge=union\n"})
        self.install()
        for name, value in values.items():
            self.assertEqual(self.tree.git("check-attr", "merge", name).split()[-1], value)


A, B, C = (f'#include "{letter}.h"\n' for letter in "abc")
IMPORT_A, IMPORT_B, IMPORT_C = (f'import "{letter}.h";\n' for letter in "abc")
IMPORTS = IMPORT_A + IMPORT_B + IMPORT_C
STDIO = "#include <cstdio>\n"

# The base, ours, theirs and the result.
CLEAN = {
    "define": (A + B, IMPORT_A + IMPORT_B, A + "#define W\n" + B, IMPORT_A + "#define W\n" + B),
    "distant_pragma": (
        "\n\n\n" + A,
        "\n\n\n" + IMPORT_A,
        "#pragma pack(1)\n\n\n\n" + A,
        "#pragma pack(1)\n\n\n\n" + A,
    ),
    "lost_undef": ("#undef W\n" + A, "#undef W\n" + IMPORT_A, A, A),
    "project_header": (A + C, IMPORT_A + IMPORT_C, A + B + C, IMPORT_A + B + C),
    "comment": (A, IMPORT_A, "// Hello\n" + A, "// Hello\n" + IMPORT_A),
    "commented_out": (A + B, IMPORT_A + IMPORT_B, f"/*\n{A}*/\n{B}", f"/*\n{A}*/\n{IMPORT_B}"),
    "older_import": (
        IMPORT_A + B,
        IMPORT_A + IMPORT_B,
        "#define W\n" + IMPORT_A + B,
        "#define W\n" + IMPORT_A + B,
    ),
    "spelling": (
        '#  include "a.h"\n#include"b.h"\n',
        IMPORT_A + IMPORT_B,
        '#  include "a.h"\n#define W\n#include"b.h"\n',
        IMPORT_A + '#define W\n#include"b.h"\n',
    ),
    "two_branches": (
        f"#if W\n{A}#else\n{A}#endif\n",
        f"#if W\n{A}#else\n{IMPORT_A}#endif\n",
        f"#if W\n{A}#else\n{A}{B}#endif\n",
        f"#if W\n{A}#else\n{IMPORT_A}{B}#endif\n",
    ),
    "way_back": (IMPORTS, A + B + C, IMPORT_A + IMPORT_C, A + C),
    "smaller_guard": (A + B + C, guarded("a.h", "b.h", "c.h"), B + C, guarded("b.h", "c.h")),
    "split_guard": (
        A + B,
        guarded("a.h", "b.h"),
        A + STDIO + B,
        guarded("a.h") + STDIO + guarded("b.h"),
    ),
    "older_guards": (
        A + B + C,
        guarded("a.h") + guarded("b.h") + guarded("c.h"),
        A + C,
        guarded("a.h") + guarded("c.h"),
    ),
}

# The base, ours and theirs.
CONFLICTS = {
    "edited_import_dropped": (
        IMPORT_A + B,
        'import "a.h" ;\n' + IMPORT_B,
        B,
    ),
    "edited_import_taken_back": (IMPORT_A, A, 'import "a.h"; // why\n'),
    "two_forms": (A, IMPORT_A, guarded("a.h")),
    "uneven_guard": (A + B, guarded("a.h", "b.h").replace("#else", IMPORT_C + "#else"), B),
    "module_unit": (
        f"module;\n{A}export module m;\n",
        f"module;\nexport module m;\n{IMPORT_A}",
        f"module;\n#define W\n{A}export module m;\n",
    ),
}


class Texts(DriverTest):
    def merge(self, cases, save=str.encode):
        self.diverge(
            *({f"{name}.cpp": save(case[at]) for name, case in cases.items()} for at in range(3))
        )
        self.install()
        return self.tree.run("git", *MERGE, status=None)

    def check_clean(self, save):
        result = self.merge(CLEAN, save)
        for name, case in CLEAN.items():
            self.assertEqual((self.tree.root / f"{name}.cpp").read_bytes(), save(case[3]), name)
        self.assertEqual(result.returncode, 0)
        self.assertIn("define.cpp: left 1 include unconverted", result.err)

    def test_clean_merges(self):
        self.check_clean(str.encode)

    def test_crlf_and_a_byte_order_mark(self):
        self.check_clean(lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"))

    def test_no_final_newline(self):
        case = (A + B, guarded("a.h", "b.h"), B, guarded("b.h"))
        self.merge({"x": case}, lambda text: text.rstrip().encode())
        self.assertEqual(self.tree.read("x.cpp"), case[3].rstrip())

    def test_what_only_git_can_show_stays_a_conflict(self):
        self.merge(CONFLICTS)
        self.assertEqual(self.conflicts(), {f"{name}.cpp" for name in CONFLICTS})

    def test_binary_files_conflict_as_in_git(self):
        self.merge({"x": CLEAN["comment"]}, lambda text: text.encode("utf-16"))
        self.assertEqual(self.conflicts(), {"x.cpp"})

    def test_a_conflict_is_shown_among_the_imports(self):
        self.tree.git("config", "merge.conflictStyle", "diff3")
        self.merge({"x": (A + B + C, IMPORT_A + "import <map>;\n" + IMPORT_C, A + STDIO + C)})
        self.assertEqual(
            self.tree.read("x.cpp"),
            f"{IMPORT_A}<<<<<<< ours\nimport <map>;\n||||||| base\n{B}=======\n"
            f"{STDIO}>>>>>>> theirs\n{C}",
        )


def random_include(chance):
    library = ["<cstdio>", "<cstddef>", "<climits>", "<initializer_list>", "<version>"]
    name = chance.choice([f'"{name}"' for name in PROJECT_HEADERS] + library)
    return f"#include {name}" + chance.choice(["", "", "", " // why", " /* how */"])


def random_source(chance):
    lines = chance.choice([[], ["// A licence", ""]])
    for _ in range(chance.randint(1, 3)):
        lines += [random_include(chance) for _ in range(chance.randint(1, 4))] + [""]
    for number in range(chance.randint(1, 4)):
        lines += [f"int f{number}()", "{", f"    return {number};", "}", ""]
    return lines + ["int last();"]


def random_edits(chance, lines):
    lines = list(lines)
    for _ in range(chance.randint(1, 3)):
        includes = [at for at, line in enumerate(lines) if line.startswith("#include")]
        at = chance.choice(includes or [0])
        anywhere = chance.randrange(len(lines))
        number = chance.randrange(1000)
        kind = chance.choice("add add remove replace move define comment code".split())
        if kind == "add" or not includes:
            lines.insert(at + chance.randint(0, bool(includes)), random_include(chance))
        elif kind == "remove":
            del lines[at]
        elif kind == "replace":
            lines[at] = random_include(chance)
        elif kind == "move":
            line = lines.pop(at)
            lines.insert(chance.choice(includes), line)
        elif kind == "define":
            lines.insert(at, f"#define M{number}")
        elif kind == "comment":
            lines.insert(anywhere, f"// Note {number}")
        else:
            returns = [at for at, line in enumerate(lines) if "return" in line]
            lines[chance.choice(returns)] = f"    return {number};"
    return lines


def random_versions(seed):
    """A source, main's edit of it, and a branch's."""
    chance = random.Random(seed)
    base = random_source(chance)
    ours = random_edits(chance, base) if chance.random() < 0.6 else base
    ending = chance.choice(["\n", "\n", "\r\n"])
    last = chance.choice([ending, ending, ""])
    return [ending.join(lines) + last for lines in (base, ours, random_edits(chance, base))]


class RandomEdits(DriverTest):
    """Each seed is a source. HUMIGRATE_MERGE_SEEDS asks for more of them. Among thousands, a few
    conflict only with the histogram diff of `git merge`, which libgit2 lacks."""

    SEEDS = int(os.environ.get("HUMIGRATE_MERGE_SEEDS", 60))

    def compare_with_git(self, *words):
        cases = {f"s{seed}.cpp": random_versions(seed) for seed in range(self.SEEDS)}
        self.diverge(*({name: case[at] for name, case in cases.items()} for at in range(3)))
        self.tree.git(*MERGE, "--no-commit", status=None)
        conflicts = self.conflicts()
        expected = {name: self.tree.read(name) for name in cases if name not in conflicts}
        self.tree.git("merge", "--abort")

        self.migrate(*words)
        self.tree.git(*MERGE, "--no-commit", status=1)
        self.assertGreater(len(self.conflicts()), len(conflicts) + self.SEEDS // 5)
        self.tree.git("merge", "--abort")

        self.install()
        self.tree.git(*MERGE, "--no-commit", status=1)
        self.assertEqual(self.conflicts(), conflicts)
        self.tree.git("rm", "-qf", *conflicts)
        with_imports = [name for name in expected if "import " in self.tree.read(name)]
        self.assertGreater(len(with_imports), len(expected) // 2)
        self.tree.humigrate("--compiler", CLANG, "--to-include")
        self.assertEqual({name: self.tree.read(name) for name in expected}, expected)

    def test_imports(self):
        self.compare_with_git()

    def test_guards(self):
        self.compare_with_git("--guard", "UNITS")


class BlameIgnore(TreeTest):
    LIST = ".git-blame-ignore-revs"

    def setUp(self):
        super().setUp()
        self.tree.commit({"a.h": HEADER, "x.cpp": SOURCE, "y.cpp": SOURCE})
        self.start = self.tree.git("rev-parse", "HEAD").strip()

    def test_the_commits_are_listed_once(self):
        earlier = f"# Formatting\r\n{self.start}"
        self.tree.commit({self.LIST: earlier})
        for _ in range(2):
            self.tree.humigrate("--batch", "1", "--blame-ignore")
        commits = self.tree.git("rev-parse", "HEAD~2", "HEAD~").split()
        added = "".join(f"# Import header units\r\n{commit}\r\n" for commit in commits)
        self.assertEqual(self.tree.read(self.LIST), f"{earlier}\r\n{added}")
        self.assertEqual(self.tree.git("status", "--short"), "")

    def test_blame_looks_past_an_earlier_run(self):
        self.tree.humigrate("--commit")
        self.tree.humigrate("--commit", "--blame-ignore")
        self.assertEqual(self.tree.read("x.cpp"), MIGRATED)
        blame = self.tree.git("blame", "--porcelain", "--ignore-revs-file", self.LIST, "x.cpp")
        self.assertEqual(blame.split()[0], self.start)

    def test_refusals(self):
        self.assertIn("needs --commit", self.tree.humigrate("--blame-ignore", status=2).err)
        self.tree.write({self.LIST: "# Mine\n"})
        self.assertIn(self.LIST, self.tree.humigrate("--commit", "--blame-ignore", status=2).err)
        self.assertEqual(self.tree.read("x.cpp"), SOURCE)
