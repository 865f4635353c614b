"""Each fix of a plan has its own edits, and any subset of them can be made."""

import json

from small_build import Build
from support import CLANG, TreeTest

HEADERS = {f"{name}.h": f"#pragma once\nstruct {name.upper()} {{}};\n" for name in "abc"}
MODULE = """module;
// For A.
#include "a.h"
#ifndef LEAN
#include "b.h"
#include "c.h"
#endif
export module m;
A a; B b; C c;
"""


def apply(text, fix):
    """The text after one fix of a SARIF report."""
    starts = [0]
    for line in text.splitlines(keepends=True):
        starts.append(starts[-1] + len(line))
    edits = []
    for replacement in fix["artifactChanges"][0]["replacements"]:
        region = replacement["deletedRegion"]
        start = starts[region["startLine"] - 1] + region["startColumn"] - 1
        end = starts[region["endLine"] - 1] + region["endColumn"] - 1
        edits.append((start, end, replacement["insertedContent"]["text"]))
    for start, end, inserted in sorted(edits, reverse=True):
        text = text[:start] + inserted + text[end:]
    return text


class Moves(TreeTest):
    def test_each_move_can_be_made_alone(self):
        self.tree.commit(HEADERS | {"m.cppm": MODULE})
        report = json.loads(self.tree.humigrate("-n", "--format", "sarif").out)
        texts = [apply(MODULE, result["fixes"][0]) for result in report["runs"][0]["results"]]
        self.assertEqual(len(texts), 3)
        self.assertIn('export module m;\n// For A.\nimport "a.h";\nA a;', texts[0])
        self.assertIn('#include "b.h"\n#endif\nexport module m;\n#ifndef LEAN\nimport "c', texts[2])
        for text in texts:
            self.assertEqual((text.count("import "), text.count("#include")), (1, 2))
            self.tree.write({"m.cppm": text})
            Build(self.tree, CLANG, []).compile(["m.cppm"])

    def test_moves_that_are_made_together_share_their_conditional(self):
        self.tree.commit(HEADERS | {"m.cppm": MODULE})
        self.tree.humigrate()
        moved = '// For A.\nimport "a.h";\n#ifndef LEAN\nimport "b.h";\nimport "c.h";\n#endif\n'
        self.assertEqual(
            self.tree.read("m.cppm"), f"module;\nexport module m;\n{moved}A a; B b; C c;\n"
        )

    def test_the_hook_moves_only_the_new_include(self):
        self.tree.commit(HEADERS | {"m.cppm": MODULE.replace('#include "c.h"\n', "")})
        self.tree.write({"m.cppm": MODULE})
        self.tree.git("add", "-A")
        patch = self.tree.humigrate("--staged", "-n", status=1).out
        self.assertEqual([l for l in patch.splitlines() if "import" in l], ['+import "c.h";'])

    def test_a_move_takes_the_repair_of_its_line_along(self):
        self.tree.commit(HEADERS | {"m.cppm": 'module;\nimport\n"a.h";\nexport module m;\n'})
        self.tree.humigrate("--verify", "--compiler", CLANG)
        self.assertEqual(self.tree.read("m.cppm"), 'module;\nexport module m;\nimport "a.h";\n')

    def test_verify_blames_the_move_that_is_at_fault(self):
        files = {
            ".humigrate.yaml": "importable: [c.h]\n",
            "b.h": "#pragma once\nstruct B {};\nconstexpr int size(int) { return 2; }\n",
            "c.h": "#pragma once\nconstexpr int size(long) { return 1; }\nstruct C { char bytes[size(0)]; };\n",
        }
        self.tree.commit(HEADERS | files | {"m.cppm": MODULE})
        rules = self.tree.rules("--verify", "--compiler", CLANG)
        self.assertEqual(
            [rules[f"m.cppm:{line}"] == "include-to-import" for line in (3, 6)], [True, False]
        )


class Needs(TreeTest):
    def test_a_conversion_in_a_header_brings_the_import_that_its_importer_needs(self):
        # The insertion was due before the change already, for A, and so is not new itself.
        outer, main = '#pragma once\n#include "a.h"\n', 'import "outer.h";\nA a;\n'
        self.tree.commit(HEADERS | {"outer.h": outer, "main.cpp": main})
        self.tree.write({"outer.h": outer + '#include "b.h"\n', "main.cpp": main + "B b;\n"})
        self.tree.git("add", "-A")
        patch = self.tree.humigrate("--staged", "--headers", "-n", status=1).stdout
        self.tree.git("apply", input=patch)
        self.assertEqual(self.tree.read("outer.h"), outer + 'import "b.h";\n')
        self.assertIn('import "b.h";', self.tree.read("main.cpp"))
        Build(self.tree, CLANG, []).compile(["main.cpp"])
