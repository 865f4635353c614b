"""--verify: the compiler judges what the scan cannot see."""

from support import CLANG, GCC, HEADER, TreeTest

# The template needs Part to be complete, and the header only declares it.
OWNER = """#pragma once
struct Part;
template <class T> struct Box { T value; };
inline int owned() { return sizeof(Box<Part>); }
"""
FILES = {
    "a.h": HEADER,
    "part.h": "#pragma once\nstruct Part { int n; };\n",
    "owner.h": OWNER,
    "main.cpp": '#include "a.h"\n#include "part.h"\n#include "owner.h"\nint main() { return a() + owned(); }\n',
}


class Verify(TreeTest):
    def test_a_header_that_needs_a_type_which_it_only_declares(self):
        self.tree.commit(FILES)
        self.assertEqual(self.tree.rules()["main.cpp:3"], "include-to-import")
        for compiler in (CLANG, GCC):
            report = self.tree.report("--verify", "-n", "--compiler", compiler)
            [failed] = [f for f in report["findings"] if f["rule"] == "verify-failed"]
            self.assertEqual((failed["line"], report["summary"]["converted"]), (3, 2))
            self.assertRegex(failed["message"], "owner.h:3:.*error.*incomplete")
        self.assertEqual(self.tree.git("status", "--short"), "")

    def test_the_offered_lines_make_it_permanent(self):
        self.tree.commit(FILES)
        lines = self.tree.humigrate("--verify", "--compiler", CLANG).out.splitlines()
        start = lines.index("textual:")
        self.tree.humigrate("--check", status=1)
        self.tree.write({".humigrate.yaml": "\n".join(lines[start : start + 2])})
        self.tree.humigrate("--check")

    def test_only_the_include_that_breaks_a_source_is_kept(self):
        # Each header compiles alone. A diagnostic pragma does not come out of a unit.
        quiet = '#pragma once\n#pragma clang diagnostic ignored "-Wunused-variable"\n'
        source = '#include "a.h"\n#include <new>\n#include "quiet.h"\n#include "part.h"\nvoid f() { int unused; }\n'
        self.tree.commit(
            FILES | {"quiet.h": quiet, "main.cpp": source, "other.cpp": '#include "quiet.h"\n'}
        )
        self.tree.database("main.cpp", "other.cpp", flags=["-Wall", "-Werror"], compiler=CLANG)
        rules = self.tree.rules("--verify")
        self.assertEqual(
            [place for place, rule in rules.items() if rule != "include-to-import"], ["main.cpp:3"]
        )

    def test_verdicts_are_remembered(self):
        spy = self.tree.home / "clang++"
        spy.write_text(f'#!/bin/sh\necho >> {self.tree.home}/log\nexec {CLANG} "$@"\n')
        spy.chmod(0o755)
        self.tree.commit(FILES)
        first = self.tree.rules("--verify", "--compiler", spy)
        (self.tree.home / "log").unlink()
        self.assertEqual(self.tree.rules("--verify", "--compiler", spy), first)
        self.assertFalse((self.tree.home / "log").exists())

    def test_a_source_that_never_compiled_blames_no_include(self):
        self.tree.commit({"a.h": HEADER, "main.cpp": '#include "a.h"\nint x = y;\n'})
        report = self.tree.report("--verify", "--compiler", CLANG)
        self.assertEqual(report["summary"]["converted"], 1)
        self.assertIn("not verified", report["findings"][1]["message"])

    def test_with_headers(self):
        self.tree.commit(
            FILES
            | {
                "all.h": FILES["main.cpp"]
                .replace("int main", "inline int all")
                .replace('#include "a', '#pragma once\n#include "a'),
                "main.cpp": '#include "all.h"\nint main() { return all(); }\n',
            }
        )
        rules = self.tree.rules("--verify", "--headers", "--compiler", CLANG)
        self.assertEqual(
            {place for place, rule in rules.items() if rule == "verify-failed"}, {"all.h:4"}
        )
