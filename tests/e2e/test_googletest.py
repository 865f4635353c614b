"""Debian's GoogleTest, migrated and compiled with plain Clang header units."""

import plain_units
from support import TreeTest

# Includes that no run could convert: of C headers, in headers, and those that no build reaches.
OUT_OF_REACH = {"system-header", "in-header", "inactive-branch", "not-in-database"}


class GoogleTest(TreeTest):
    def compile_all(self):
        database = self.tree.root / "build/compile_commands.json"
        self.assertEqual(plain_units.compile_all(database, self.tree.home / "units"), [])

    def test_converts_nearly_all_and_still_compiles(self):
        self.tree.add_googletest()
        one_thread = self.tree.report("--check", "-j1", status=1)
        report = self.tree.report("-j4")
        self.assertEqual(report, one_thread)
        self.assertGreaterEqual(report["summary"]["converted"], 220)
        self.assertEqual((report["summary"]["errors"], report["summary"]["warnings"]), (0, 0))
        reasons = {finding["rule"] for finding in report["findings"]} - OUT_OF_REACH
        self.assertEqual(reasons, {"include-to-import", "textual-header", "internal-linkage"})

        self.tree.humigrate("--check")
        self.compile_all()

    def test_with_headers(self):
        self.tree.add_googletest()
        findings = self.tree.report("--headers")["findings"]
        in_headers = [f for f in findings if f["severity"] == "fix" and f["path"].endswith(".h")]
        self.assertGreaterEqual(len(in_headers), 30)

        self.tree.humigrate("--check", "--headers")
        self.compile_all()
