"""Debian's GoogleTest, migrated, and a part of it compiled with plain Clang header units.

`./dev corpus googletest` compiles all of it.
"""

import json
from pathlib import Path

import plain_units
from support import TreeTest

# Includes that no run could convert: of C headers, in headers, and those that no build reaches.
OUT_OF_REACH = {"system-header", "in-header", "hidden-import", "inactive-branch", "not-in-database"}

# A sample, and a test that uses the library's internals.
COMPILED = ("sample6_unittest.cc", "googletest-options-test.cc")


class GoogleTest(TreeTest):
    def compile_some(self):
        entries = json.loads(self.tree.read("build/compile_commands.json"))
        by_name = {Path(entry["file"]).name: entry for entry in entries}
        database = self.tree.home / "some.json"
        database.write_text(json.dumps([by_name[name] for name in COMPILED]))
        self.assertEqual(plain_units.compile_all(database, self.tree.home / "units"), [])

    def test_converts_nearly_all_and_still_compiles(self):
        self.tree.add_googletest()
        one_thread = self.tree.report("--check", "-j1", status=1)
        report = self.tree.report("-j4")
        self.assertEqual(report, one_thread)
        self.assertGreaterEqual(report["summary"]["converted"], 220)
        self.assertEqual((report["summary"]["errors"], report["summary"]["warnings"]), (0, 0))
        reasons = {finding["rule"] for finding in report["findings"]} - OUT_OF_REACH
        kept = {"textual-header", "internal-linkage", "read-by-generator", "not-self-contained"}
        self.assertEqual(reasons - kept, {"include-to-import"})
        self.assertLessEqual(sum(f["rule"] == "not-self-contained" for f in report["findings"]), 1)

        self.tree.humigrate("--check")
        self.compile_some()

    def test_with_headers(self):
        self.tree.add_googletest()
        findings = self.tree.report("--headers")["findings"]
        in_headers = [f for f in findings if f["severity"] == "fix" and f["path"].endswith(".h")]
        self.assertGreaterEqual(len(in_headers), 30)

        self.tree.humigrate("--check", "--headers")
        self.compile_some()
