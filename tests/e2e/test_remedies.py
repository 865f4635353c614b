"""Follows each blocker's remedy, and sees that it frees what `humigrate plan` has said."""

import re

from support import CLANG, TreeTest

ONCE = "#pragma once\n"


def include(files, flags, headers, name):
    lines = "".join(f"#include {header}\n" for header in re.findall(r'["<]\S+[">]', headers))
    files[name] = re.sub(
        r"\A(#pragma once\n|#ifndef.*\n.*\n)?", lambda m: m[0] + lines, files[name]
    )


def guard(files, flags, name):
    macro = re.sub(r"\W", "_", name).upper()
    files[name] = f"#ifndef {macro}\n#define {macro}\n{files[name].replace(ONCE, '')}#endif\n"


def move_macro(files, flags, name, option):
    files[name] = re.sub(rf"#(define|undef) {option[2:]}\n", "", files[name])
    flags.append(option)


def make_inline(files, flags, name):
    files[name] = re.sub(r"^(static )?int ", "inline int ", files[name], flags=re.M)


def name_namespace(files, flags, name):
    files[name] = files[name].replace("namespace {", "inline namespace own {")


def move_declaration(files, flags, word, home, user):
    [line] = [line for line in files[home].splitlines(True) if f"struct {word}" in line]
    files[home] = files[home].replace(line, '#include "moved.h"\n')
    files["moved.h"] = ONCE + line
    include(files, flags, '"moved.h"', user)


def drop_include(files, flags, name, header):
    files[name] = files[name].replace(f'#include "{header}"\n', "struct Other;\n")


def put_first(files, flags, name, header):
    line = f'#include "{header}"\n'
    files[name] = line + files[name].replace(line, "")


def name_type(files, flags, word):
    for name in files:
        files[name] = files[name].replace(f"enum {{ {word}", f"enum Named {{ {word}")


REMEDIES = {
    r"Include (.*?) in (\S+)\.": include,
    r"Give (\S+) an include guard(?: in place of #pragma once)?\.": guard,
    r"Move (?:the #undef of )?\w+ from (\S+) to the command line \((\S+)\)\.": move_macro,
    r"Make the (?:definitions|static variables) in (\S+) inline, .*?\.": make_inline,
    r"Make the unnamed namespace in (\S+) a named inline one, .*?\.": name_namespace,
    r"Move the declaration of (\w+) from (\S+) to a header that (\S+) includes\.": move_declaration,
    r"Use a forward declaration, so that (\S+) need not include (\S+)\.": drop_include,
    r"In (\S+), put the pragma after the include, or move it into (\S+) between.*?\.": put_first,
    r"In (\S+), include (\S+) outside .*?\.": put_first,
    r"Give the type of (\w+) a name, or put this include first\.": name_type,
}

# By name: the file to change, whether --repair does it, the files, and perhaps the options.
PROJECTS = {
    "names_and_macros": (
        "inner.h",
        True,
        {
            "config.h": ONCE + "#define SIZE 2\n",
            "inner.h": ONCE + "struct Inner { std::vector<int> all[SIZE]; };\n",
            "outer.h": ONCE + '#include "inner.h"\n',
            "other.h": ONCE + '#include "inner.h"\n',
            "a.cpp": '#include <vector>\n#include "config.h"\n#include "outer.h"\n#include "other.h"\n',
        },
    ),
    "own_macro": (
        "macros.h",
        True,
        {
            "macros.h": "#if !defined FINAL && 1\n#define FINAL final\n#endif\n",
            "user.h": ONCE + '#include "macros.h"\n',
            "a.cpp": '#include "macros.h"\n#include "user.h"\n',
        },
    ),
    "pragma_once": (
        "point.h",
        True,
        {
            "point.h": ONCE + "struct Point {};\n",
            "line.h": ONCE + '#include "point.h"\n',
            "a.cpp": '#include "point.h" // humigrate: keep\nPoint p;\n#include "line.h"\n',
        },
    ),
    "configured_by_a_source": (
        "loud.cpp",
        False,
        {
            "log.h": ONCE + "#ifdef LOUD\nint loud();\n#endif\n",
            "loud.cpp": '#define LOUD\n#include "log.h"\n',
            "a.cpp": '#include "log.h"\n',
        },
    ),
    "configured_by_an_includer": (
        "all.h",
        False,
        {
            "log.h": ONCE + "#ifdef LOUD\nint loud();\n#endif\n",
            "all.h": ONCE + '#define LOUD\n#include "log.h"\n',
            "a.cpp": '#include "all.h"\n#include "log.h"\n',
        },
    ),
    "assertions": (
        "a.cpp",
        False,
        {
            "need.h": ONCE + "#include <cassert>\ninline void need(bool b) { assert(b); }\n",
            "a.cpp": '#undef NDEBUG\n#include "need.h"\n',
        },
    ),
    "definitions": (
        "one.h",
        False,
        {"one.h": ONCE + "int one() { return 1; }\nint two = 2;\n", "a.cpp": '#include "one.h"\n'},
    ),
    "statics": (
        "n.h",
        False,
        {"n.h": ONCE + "static int n;\n", "a.cpp": '#include "n.h"\nint next() { return ++n; }\n'},
    ),
    "unnamed_namespace": (
        "n.h",
        False,
        {"n.h": ONCE + "namespace { struct N {}; }\n", "a.cpp": '#include "n.h"\n'},
    ),
    "declared_in_a_source": (
        "box.h",
        False,
        {"box.h": ONCE + "struct Box : Base {};\n", "a.cpp": 'struct Base {};\n#include "box.h"\n'},
    ),
    "pragma": (
        "a.cpp",
        False,
        {"wire.h": ONCE + "struct Wire {};\n", "a.cpp": '#pragma pack(2)\n#include "wire.h"\n'},
    ),
    "linkage_block": (
        "c.h",
        False,
        {
            "f.h": "#ifndef F_H\n#define F_H\nint f();\n#endif\n",
            "c.h": ONCE + 'extern "C" {\n#include "f.h"\n}\n',
            "a.cpp": '#include "c.h"\n#include "f.h"\n',
        },
    ),
    "two_copies": (
        "e.h",
        False,
        {
            "e.h": "#ifndef E_H\n#define E_H\nenum { MOST };\n#endif\n",
            "user.h": ONCE + '#include "e.h"\n',
            "a.cpp": '#include "e.h" // humigrate: keep\n#include "user.h"\nint most = MOST;\n',
        },
    ),
    "cycle": (
        "a.h",
        False,
        {
            "a.h": ONCE + '#include "b.h"\n',
            "b.h": ONCE + '#include "a.h"\n',
            "a.cpp": '#include "b.h"\n',
        },
        "--headers",
    ),
}


class Remedies(TreeTest):
    def plan(self, files, flags, options):
        sources = [name for name in files if name.endswith(".cpp")]
        self.tree.write(files)
        self.tree.database(*sources, flags=flags, compiler=CLANG)
        self.tree.run(CLANG, "-std=c++20", "-fsyntax-only", *flags, *sources)
        return self.tree.report("plan", *options)

    def check(self, culprit, is_repairable, files, *options):
        files, flags = dict(files), ["-DNDEBUG"]
        before = self.plan(files, flags, options)
        [blocker] = before["blockers"]
        self.assertEqual((blocker["header"], blocker["repairable"]), (culprit, is_repairable))
        self.assertLess(len(blocker["message"]), 120)

        rest = blocker["remedy"]
        while rest:
            matches = [
                (m, act) for p, act in REMEDIES.items() if (m := re.match(p + "( |$)", rest))
            ]
            self.assertTrue(matches, rest)
            match, act = matches[0]
            act(files, flags, *match.groups()[:-1])
            rest = rest[match.end() :]

        after = self.plan(files, flags, options)
        self.assertEqual(after["blockers"], [])
        if not options and "moved.h" not in files:
            self.assertEqual(
                after["summary"]["ready"] - before["summary"]["ready"], blocker["frees"]
            )

    def test_fixes_come_in_the_order_of_the_text_that_they_free(self):
        files = {
            "small.h": ONCE + "int small;\n",
            "large.h": ONCE + "#include <map>\nint large;\n",
            "waits.h": ONCE + '#include <regex>\n#include "small.h"\nint waits;\n',
            "a.cpp": '#include "small.h"\n#include "large.h"\n',
            "b.cpp": '#include "small.h"\n',
            "c.cpp": '#include "waits.h"\n',
        }
        blockers = self.plan(files, [], ())["blockers"]
        counts = [(b["header"], b["includes"], b["frees"]) for b in blockers]
        self.assertEqual(counts, [("large.h", 1, 1), ("small.h", 3, 2)])

    def test_a_file_that_repair_mends_in_part_is_listed_once_with_all_that_it_needs(self):
        files = {
            "config.h": ONCE + "#define WIDE\n",
            "a.h": "#ifdef WIDE\nextern long a;\n#endif\n",
            "c.h": ONCE + '#include "a.h"\n',
            "c.cpp": '#include "config.h"\n#include "c.h"\n',
            "a.cpp": '#include "config.h"\n#include "a.h"\n',
            "b.cpp": '#include "a.h"\n',
        }
        [blocker] = self.plan(files, [], ())["blockers"]
        self.assertEqual((blocker["header"], blocker["repairable"]), ("a.h", False))
        self.assertIn('Include "config.h" in a.h.', blocker["remedy"])
        self.assertEqual(blocker["frees"], blocker["includes"])
        self.assertNotIn("\\n", self.tree.humigrate("plan").out)

    def test_the_options_are_counted(self):
        files = PROJECTS["configured_by_a_source"][2] | {"b.h": "", "b.cpp": '#include "b.h"\n'}
        options = {each["options"]: each["frees"] for each in self.plan(files, [], ())["options"]}
        self.assertEqual(options, {"--repair": 1, "--per-source": 1, "--repair --per-source": 2})


for name, project in PROJECTS.items():
    setattr(Remedies, f"test_{name}", lambda self, project=project: self.check(*project))
