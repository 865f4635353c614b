"""What the pragma rules believe about compilers, held against the compilers."""

import re

from small_build import Build, Refused
from support import CLANG, GCC, HEADER, OLD_CLANG, TreeTest, needs_old_clang

# -Wshadow has one warning that is on by default, and that is about Objective-C.
NOT_CXX = {"warn_ivar_use_hidden"}


class Warnings(TreeTest):
    def clang_groups(self):
        """Each group of warnings, with all the diagnostics in it."""
        groups, open_groups = {}, []
        for line in self.tree.run("diagtool-22", "tree", "--internal").out.splitlines():
            if match := re.fullmatch(r"( *)(-W)?(\S*)", line):
                del open_groups[len(match[1]) // 2 :]
                if match[2]:
                    open_groups.append(groups.setdefault(match[3], set()))
                for diagnostics in open_groups if not match[2] else []:
                    diagnostics.add(match[3])
        return groups

    def on_in_clang(self, groups, flags):
        lines = self.tree.run("diagtool-22", "show-enabled", *flags, "empty.cpp").out.splitlines()
        enabled = {line.split()[1] for line in lines} - NOT_CXX
        return {name for name, diagnostics in groups.items() if diagnostics & enabled}

    def on_in_gcc(self, flags):
        command = (GCC, "-std=c++20", *flags, "-Q", "--help=warnings", "-fsyntax-only", "empty.cpp")
        return set(re.findall(r"-W([\w+-]+)\s+\[enabled\]", self.tree.run(*command).out))

    def converted_under(self, names, flags):
        """The groups that can be silenced around an include at no cost."""
        blocks = [
            f'#pragma GCC diagnostic push\n#pragma GCC diagnostic ignored "-W{name}"\n'
            f'#include "{index}.h"\n#pragma GCC diagnostic pop\n'
            for index, name in enumerate(names)
        ]
        self.tree.write({f"{index}.h": "#pragma once\n" for index in range(len(names))})
        self.tree.write({"main.cpp": "".join(blocks)})
        self.tree.database("main.cpp", flags=flags)
        rules = self.tree.rules("main.cpp")
        return {n for i, n in enumerate(names) if rules[f"main.cpp:{4 * i + 3}"] != "pragma-state"}

    def test_no_warning_that_a_compiler_has_on_counts_as_off(self):
        self.tree.write({"empty.cpp": ""})
        groups = self.clang_groups()
        names = sorted(set(groups) | self.on_in_gcc(["-Wall", "-Wextra"]))
        for flags in ["", "-Wall", "-Wextra", "-Wall -Wextra -pedantic", "-Wconversion -Wunused"]:
            with self.subTest(flags):
                converted = self.converted_under(names, flags.split())
                enabled = self.on_in_clang(groups, flags.split()) | self.on_in_gcc(flags.split())
                self.assertEqual(converted & enabled, set())
                self.assertIn("old-style-cast", converted)

    def test_the_last_flag_decides(self):
        names = ["shadow", "unused-variable", "switch"]
        self.assertEqual(self.converted_under(names, ["-Weverything"]), set())
        self.assertEqual(self.converted_under(names, ["-Wno-shadow", "-Werror=shadow"]), {names[1]})
        self.assertEqual(
            self.converted_under(names, ["-Wall", "-Wno-unused-variable", "-Wno-switch"]),
            set(names),
        )


@needs_old_clang
class Lookahead(TreeTest):
    def test_clang_19_cannot_parse_an_import_after_a_header_that_ends_in_a_pragma(self):
        source = '#include <new> // humigrate: keep\n#include "a.h"\nint main() { return a(); }\n'
        self.tree.write({"a.h": HEADER, "main.cpp": source})
        for compiler, rule in ((OLD_CLANG, "pragma-state"), (CLANG, "include-to-import")):
            self.tree.database("main.cpp", compiler=compiler)
            self.assertEqual(self.tree.rules()["main.cpp:2"], rule)

        self.tree.write({"main.cpp": source.replace('#include "a.h"', 'import "a.h";')})
        Build(self.tree, CLANG, []).compile(["main.cpp"])
        with self.assertRaisesRegex(Refused, "expected a module name"):
            Build(self.tree, OLD_CLANG, []).compile(["main.cpp"])
