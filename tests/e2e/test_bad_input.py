"""Input past the limits gets an answer that names the file, and the rest of the run goes on."""

import json
import os
import resource
from pathlib import Path

from support import HEADER, HUMIGRATE, MIGRATED, SOURCE, TreeTest

DOUBLING = "#define M0 x\n" + "".join(f"#define M{n + 1} M{n} M{n}\n" for n in range(60))
ODD_NAMES = [
    "a b.cpp",
    "q\"u'o.cpp",
    "new\nline.cpp",
    "esc\x1b[31m.cpp",
    "-dash.cpp",
    "b\\s.cpp",
    "é.cpp",
    os.fsdecode(b"\xff.cpp"),
]


def cap_memory():
    """Sanitizers reserve far more address space than the cap; test_install runs these without."""
    if b"__asan_init" not in Path(HUMIGRATE).read_bytes():
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


class Limits(TreeTest):
    def check(self, text, cause, culprit="bad.cpp", opening='#include "a.h"\n'):
        source = opening + text
        self.tree.write({"a.h": HEADER, "good.cpp": SOURCE, "bad.cpp": source})
        result = self.tree.humigrate("--force", "-j16", status=1, preexec_fn=cap_memory)
        self.assertRegex(result.out, f"{culprit}.*error: .*{cause}")
        self.assertEqual(self.tree.read("good.cpp"), MIGRATED)
        self.assertTrue(self.tree.read("bad.cpp") == source)

    def test_doubling_macro_in_text(self):
        self.check(DOUBLING + "M60\n", "limit")

    def test_doubling_macro_in_a_condition(self):
        self.check(DOUBLING + "#if M60\n#endif\n", "limit")

    def test_doubling_argument(self):
        self.check("#define D(x) x x\n" + "D(" * 60 + "1" + ")" * 60 + "\n", "limit")

    def test_doubling_token(self):
        self.check(
            "#define P(x) x##x\n#define D(x) P(x)\n" + "D(" * 60 + "a" + ")" * 60 + "\n", "limit"
        )

    def test_header_that_includes_itself(self):
        self.tree.write({"self.h": '#include "self.h"\n#include "self.h"\n'})
        self.check('#include "self.h"\n', "200", culprit="self.h", opening="")

    def test_parentheses_in_a_condition(self):
        self.check("#if " + "(" * 500_000 + "1" + ")" * 500_000 + "\n#endif\n", "256")

    def test_nested_calls(self):
        self.check("#define F(x) x\n" + "F(" * 500_000 + ")" * 500_000 + "\n", "limit")

    def test_long_line(self):
        self.check("x" * 100_000_000, "64 MiB")

    def test_binary_file(self):
        self.check("\x7fELF\0\0\1", "binary")

    def test_deep_code_is_no_fault(self):
        for opening, closing in ("()", "{}", "<>", ("namespace n {", "}"), ("struct s {", "};")):
            self.tree.write(
                {"a.h": HEADER, "deep.cpp": SOURCE + opening * 500_000 + closing * 500_000}
            )
            self.assertIn("deep.cpp:1", self.tree.rules(status=None, preexec_fn=cap_memory))

    def test_fifo_and_symlink_loop(self):
        self.tree.write(
            {
                "a.h": HEADER,
                "good.cpp": SOURCE,
                "f.cpp": '#include "fifo.h"\n',
                "l.cpp": '#include "loop.h"\n',
            }
        )
        for ending in ("h", "cpp"):
            os.mkfifo(self.tree.root / f"fifo.{ending}")
            os.symlink(f"loop.{ending}", self.tree.root / f"loop.{ending}")
        os.symlink(".", self.tree.root / "again")
        expected = {"good.cpp:1": "include-to-import"}
        expected |= dict.fromkeys(("f.cpp:1", "l.cpp:1"), "unresolved-header")
        expected |= dict.fromkeys(("fifo.cpp:1", "fifo.h:1"), "malformed-file")
        self.assertEqual(self.tree.rules(status=1), expected)
        self.assertIn("loop.cpp", self.tree.humigrate("loop.cpp", status=2).err)

    def test_pattern_that_backtracks(self):
        self.tree.commit(
            {
                ".humigrate.yaml": "exclude: ['^(a|aa)+(b|c)$']\n",
                "a.h": HEADER,
                "a" * 90 + ".cpp": SOURCE,
            }
        )
        self.assertRegex(self.tree.humigrate(status=2).err, r"\.humigrate\.yaml.*limit")
        self.assertEqual(self.tree.git("status", "--short"), "")


class Names(TreeTest):
    def setUp(self):
        super().setUp()
        self.tree.commit({"a.h": HEADER} | dict.fromkeys(ODD_NAMES, SOURCE))

    def test_patch(self):
        self.tree.git("apply", input=self.tree.humigrate("--dry-run").stdout)
        self.assertEqual({self.tree.read(name) for name in ODD_NAMES}, {MIGRATED})

    def test_json_and_sarif(self):
        self.assertEqual(set(self.tree.rules()), {f"{name}:1" for name in ODD_NAMES})
        sarif = json.loads(self.tree.humigrate("-n", "--format", "sarif").stdout)
        places = {
            r["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]
            for r in sarif["runs"][0]["results"]
        }
        self.assertLessEqual({"a%20b.cpp", "new%0Aline.cpp", "%FF.cpp"}, places)

    def test_terminal(self):
        text = self.tree.humigrate("--check", status=1).stdout.decode()
        self.assertNotIn("\x1b", text)
        self.assertNotIn("\nline.cpp", text)

    def test_commits_and_the_hook(self):
        self.tree.humigrate("--commit")
        self.assertEqual(self.tree.git("status", "--short"), "")
        self.tree.write(dict.fromkeys(ODD_NAMES, "#include <map>\n"))
        self.tree.git("add", "-A")
        self.assertEqual(
            {f["path"] for f in self.tree.report("--staged", status=1)["findings"]}, set(ODD_NAMES)
        )


class AsPeopleSaveThem(TreeTest):
    def test_every_kind_of_file(self):
        entry = {
            "directory": str(self.tree.root),
            "file": "MAIN.CPP",
            "command": "c++ -std=c++20 -DON -c MAIN.CPP",
        }
        files = {
            "MAIN.CPP": '#ifdef ON\n#include "A.HPP"\n#include "b.h"\n#endif\n',
            "A.HPP": HEADER,
            "b.h": "#pragma once\n",
            ".humigrate.yaml": "# a comment\ntextual:\n  - b\\.h\n",
            "compile_commands.json": json.dumps([entry], indent=1),
        }
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be"):
            for ending in ("\n", "\r\n", "\r"):
                mark = "\ufeff" * (encoding == "utf-16-be")
                self.tree.write(
                    {
                        name: (mark + text.replace("\n", ending)).encode(encoding)
                        for name, text in files.items()
                    }
                )
                with self.subTest(encoding=encoding, ending=ending):
                    self.assertEqual(
                        self.tree.rules(),
                        {"MAIN.CPP:2": "include-to-import", "MAIN.CPP:3": "suppressed"},
                    )

    def test_configuration_in_a_code_page(self):
        config = "# caf\xe9\ntextual: [a.h]\n".encode("latin-1")
        self.tree.write({".humigrate.yaml": config, "a.h": HEADER, "main.cpp": SOURCE})
        self.assertEqual(self.tree.rules(), {"main.cpp:1": "suppressed"})
