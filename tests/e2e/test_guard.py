"""The guarded form of imports: how it is laid out, and how its branches are kept in step."""

from support import CLANG, HEADER, TreeTest

MAIN = "int main() { return 0; }\n"


def guarded(imports, includes, hash="#"):
    lines = ["#ifdef UNITS", *(f"import {name};" for name in imports), "#else"]
    return "\n".join([*lines, *(f"{hash}include {name}" for name in includes), "#endif\n"])


class Guard(TreeTest):
    def migrate(self, source, files=None):
        """Returns the guarded source, and checks that the way back restores every byte."""
        self.tree.commit({"a.cpp": source} | (files or {}))
        self.tree.humigrate("--guard", "UNITS", "--commit")
        result = self.tree.read("a.cpp")
        self.tree.humigrate("--check", "--guard", "UNITS")
        self.tree.humigrate("--to-include")
        self.assertEqual(self.tree.read("a.cpp"), source)
        return result

    def compile_both_ways(self):
        for flags in ([], ["-DUNITS"]):
            self.tree.humigrate("cc", CLANG, "-std=c++20", *flags, "-fsyntax-only", "a.cpp")

    def test_neighbours_share_a_guard(self):
        names = ["<map>", "<set>"]
        source = "#include <map>\n#include <set>\n" + MAIN
        self.assertEqual(self.migrate(source), guarded(names, names) + MAIN)
        self.assertEqual(
            self.migrate(source.replace("\n", "\r\n")),
            (guarded(names, names) + MAIN).replace("\n", "\r\n"),
        )

    def test_blank_lines_stay_inside_and_a_kept_include_parts_two_guards(self):
        result = self.migrate(
            "#include <map>\n\n#include <set>\n#include <cassert>\n#include <list>"
        )
        self.assertEqual(result.count("UNITS"), 2)
        self.assertIn("import <map>;\n\nimport <set>;\n#else", result)

    def test_the_indentation_is_the_projects(self):
        for hash in ("#  ", "  #", "#\t"):
            with self.subTest(hash):
                style = {"b.cpp": f"#ifdef A\n{hash}define B\n#endif\n"}
                result = self.migrate("#include <map>\n" + MAIN, style)
                self.assertEqual(result, guarded(["<map>"], ["<map>"], hash) + MAIN)

    def test_the_summary_names_the_macro(self):
        self.tree.commit({"a.cpp": "#include <map>\n"})
        self.assertIn("-DUNITS", self.tree.humigrate("--guard", "UNITS").out)

    def test_without_a_guard_the_summary_says_how_others_can_build(self):
        self.tree.commit({"a.cpp": "#include <map>\n", "CMakeLists.txt": "project(p)\n"})
        self.assertIn("add include(cmake/humigrate.cmake)", self.tree.humigrate().out)

    def test_a_header_that_one_branch_lacks_is_added_to_it(self):
        both = ["<map>", "<list>", "<set>"]
        rest = ["<map>", "<set>"]
        for imports, includes in ((rest, both), (both, rest)):
            with self.subTest(imports=imports):
                self.tree.commit({".humigrate.yaml": "guard: UNITS\n"})
                self.tree.write({"a.cpp": guarded(imports, includes) + "std::list<int> list;\n"})
                self.tree.git("add", "-A")
                for words in (["--check"], ["--staged"]):
                    self.assertIn("guard-mismatch", str(self.tree.report(*words, status=1)))
                self.tree.humigrate("--force")
                self.assertEqual(self.tree.read("a.cpp").split("std::")[0], guarded(both, both))
                self.compile_both_ways()
                self.tree.humigrate("--check")

    def test_an_include_that_must_stay_is_one_in_both_branches(self):
        source = guarded(["<map>"], ["<map>", "<cassert>"]) + "void f() { assert(true); }\n"
        self.tree.commit({"a.cpp": source})
        self.tree.humigrate("--guard", "UNITS")
        self.assertEqual(self.tree.read("a.cpp").count("#include <cassert>"), 2)
        self.compile_both_ways()
        self.tree.humigrate("--check", "--guard", "UNITS")

    def test_a_mismatch_is_only_reported_where_the_macro_is_not_configured(self):
        source = guarded(["<map>", "<set>"], ["<map>"])
        self.tree.commit({"a.cpp": source})
        self.assertIn("the guard lacks <set>", self.tree.humigrate().out)
        self.tree.humigrate("--to-include", status=1)
        self.assertEqual(self.tree.read("a.cpp"), source)

    def test_the_older_form_stays_as_it_is(self):
        older = guarded(['"a.h"'], ['"a.h"']) + guarded(["<map>"], ["<map>"])
        self.tree.commit({"a.h": HEADER, "a.cpp": older})
        self.tree.humigrate("--check", "--guard", "UNITS")
        self.tree.humigrate("--to-include")
        self.assertEqual(self.tree.read("a.cpp"), '#include "a.h"\n#include <map>\n')
