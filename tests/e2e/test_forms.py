"""GCC is the judge of the one-line rule: it takes none of the older forms."""

import random
import re

from support import FIXTURES, GCC, HEADER, TreeTest
from test_cases import Case

# GCC 12 has no private module fragment.
BEYOND_GCC = {"module-declarations"}

IMPORTS = [
    ["import", '"a.h"', ";"],
    ["import", "<limits>", ";"],
    [
        "export",
        "import",
        '"a.h"',
        "[",
        "[",
        "vendor",
        "::",
        "hint",
        "(",
        "ONE",
        ",",
        "2",
        ")",
        "]",
        "]",
        ";",
    ],
    ["import", "base", ".", "core", ";"],
    ["export", "import", ":", "part", ";"],
]
TOKEN = re.compile(r'"[^"]*"|<\w+>|\w+|::|\S')
COMMENT = re.compile(r"/\* c\d+\s+\*/|// c\d+")


class Forms(TreeTest):
    def compile(self, tree, case, flags):
        """The first errors, with headers before module units before sources."""
        order = sorted(
            case.before, key=lambda name: (not name.endswith(".h"), name.endswith(".cpp"))
        )
        command = [GCC, "-std=c++20", "-fmodules-ts", "-w", *flags]
        tree.run(*command, "-xc++-system-header", "limits")
        for name in (name for name in order if not name.endswith(".inc")):
            language = "-xc++-header" if name.endswith(".h") else "-xc++"
            result = tree.run(*command, language, "-c", name, status=None)
            if result.returncode != 0:
                return result.err
        return ""

    def test_gcc_takes_every_repaired_form(self):
        cases = {path.stem: Case(path) for path in sorted((FIXTURES / "cases/form").glob("*.case"))}
        for name, case in cases.items():
            if case.after == case.before or case.words("exit") or name in BEYOND_GCC:
                continue
            with self.subTest(name):
                tree = self.new_tree()
                tree.commit(case.saved(case.before))
                self.assertIn("error", self.compile(tree, case, ["-DSHARE_A"]))
                tree.humigrate()
                for flags in ([], ["-DSHARE_A", "-DSHARE=2", "-DLEVEL=2", "-DUSE_A", "-DUSE_B"]):
                    self.assertEqual(self.compile(tree, case, flags), "")

    def scatter(self, choose, tokens, comments):
        """The tokens with breaks, splices and comments between them, and splices in them."""
        text = ""
        for token in tokens:
            cut = choose.randrange(len(token))
            text += token[:cut] + "\\\n" + token[cut:] if cut and choose.random() < 0.2 else token
            number = len(comments)
            gap = choose.choice(
                [
                    " ",
                    " ",
                    "\n",
                    "\n\n  ",
                    " \\\n",
                    f"/* c{number} */",
                    f"/* c{number}\n */",
                    f" // c{number}\n",
                ]
            )
            comments += COMMENT.findall(gap)
            text += gap
        return text

    def test_scattered_imports_come_out_whole(self):
        files, expected = {"a.h": HEADER}, {}
        for seed in range(300):
            choose, comments = random.Random(seed), []
            lines = [["export", "module", f"m{seed}", ";"], *choose.choices(IMPORTS, k=3)]
            text = "".join(self.scatter(choose, line, comments) for line in lines) + "int last;\n"
            files[f"m{seed}.cppm"] = text.replace("\n", "\r\n") if seed % 2 else text
            expected[f"m{seed}.cppm"] = ([*lines, ["int", "last", ";"]], sorted(comments))
        self.tree.commit(files)
        self.tree.humigrate()

        for name, (lines, comments) in expected.items():
            text = self.tree.read(name)
            self.assertEqual(
                text.count("\r\n"), text.count("\n") if "\r" in files[name] else 0, name
            )
            text = text.replace("\r\n", "\n")
            self.assertEqual(sorted(COMMENT.findall(text)), comments, name)
            code = [TOKEN.findall(line.rstrip("\\")) for line in COMMENT.sub(" ", text).split("\n")]
            self.assertEqual([line for line in code if line], lines, f"{files[name]}\n{text}")
        self.tree.humigrate("--check")
