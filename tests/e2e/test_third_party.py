"""--third-party: other libraries' C++ headers are judged as the project's own are."""

from launcher import EXACT, LauncherTest
from support import CLANG

CONVERTED = "include-to-import"


def guarded(name, text):
    return f"#ifndef {name}\n#define {name}\n{text}\n#endif\n"


LIBRARY = {
    "shape.hpp": guarded("SHAPE", "struct Shape { int sides = 7; };"),
    "plain.h": guarded("PLAIN", "namespace plain { inline int n() { return 0; } }"),
    "Forward": '#include "plain.h"\n',
    "all.h": guarded("ALL", '#include "plain.h"\n#include "shape.hpp"'),
    "in_c.h": guarded("IN_C", "int f(void);\n#ifdef __cplusplus\nnamespace c {}\n#endif"),
    "detail/inner.hpp": guarded("INNER", "struct Inner {};"),
    "bare.hpp": "struct Bare {};\n",
    "needy.hpp": guarded("NEEDY", "inline int sides(Shape shape) { return shape.sides; }"),
    "tuned.hpp": guarded("TUNED", "#ifdef FAST\nstruct Fast {};\n#else\nstruct Slow {};\n#endif"),
    "after.hpp": guarded(
        "AFTER", "#ifdef SHAPE\nusing Size = int;\n#else\nusing Size = long;\n#endif"
    ),
    "defines.hpp": guarded("DEFINES", "int counter = 0;"),
    "state.hpp": guarded("STATE", "namespace { int state; }"),
    "picks.hpp": guarded(
        "PICKS", "inline int pick(long) { return 1; }\ninline int picked() { return pick(1.0); }"
    ),
}


class ThirdParty(LauncherTest):
    def setUp(self):
        super().setUp()
        self.tree.write({f"../lib/{name}": text for name, text in LIBRARY.items()})
        self.flags = [f"-isystem{self.tree.home}/lib"]
        self.tree.database("main.cpp", flags=self.flags, compiler=CLANG)

    def test_each_kind_of_header(self):
        for before, header, rule in [
            ("", "shape.hpp", CONVERTED),
            ("", "plain.h", CONVERTED),
            ("", "Forward", CONVERTED),
            ("", "all.h", CONVERTED),
            ("", "in_c.h", "system-header"),
            ("", "stdio.h", "system-header"),
            ("", "detail/inner.hpp", "system-header"),
            ("", "bare.hpp", "textual-header"),
            ("#include <shape.hpp>", "needy.hpp", "not-self-contained"),
            ("int pick(double);", "picks.hpp", "not-self-contained"),
            ("#define FAST", "tuned.hpp", "macro-not-inherited"),
            ("#include <shape.hpp>", "after.hpp", "macro-not-inherited"),
            ("", "defines.hpp", "external-definition"),
            ("", "state.hpp", "internal-linkage"),
        ]:
            with self.subTest(header):
                self.tree.write({"main.cpp": f"{before}\n#include <{header}>\n"})
                self.assertEqual(self.tree.rules("--third-party")["main.cpp:2"], rule)
                self.assertEqual(self.tree.rules()["main.cpp:2"], "system-header")

    def test_the_summary_offers_it_and_the_hook_follows_the_key(self):
        self.tree.commit()
        text = "#include <all.h>\n#include <in_c.h>\nint main() { return Shape().sides; }\n"
        self.tree.write({"main.cpp": text})
        self.assertIn("--third-party would free up to 1 ", self.tree.humigrate("--force").out)

        self.tree.git("add", "main.cpp")
        self.tree.humigrate("--staged", "--check")
        self.tree.write({".humigrate.yaml": "third-party: true\n"})
        self.tree.git("add", ".humigrate.yaml")
        self.tree.humigrate("--staged", "--check", status=1)

        self.assertNotIn("--third-party", self.tree.humigrate("--force", "--verify").out)
        self.assertEqual(
            self.tree.read("main.cpp"), text.replace("#include <all.h>", "import <all.h>;")
        )
        for env in ({}, EXACT):
            self.assertEqual(self.result_of(*self.flags, "main.cpp", env=env), 7)

    def test_nothing_outside_the_tree_is_repaired(self):
        self.tree.commit(
            {"main.cpp": "#include <shape.hpp>\n#include <needy.hpp>\n#include <bare.hpp>\n"}
        )
        patch = self.tree.humigrate("--third-party", "--repair", "--headers", "-n").out
        self.assertEqual(patch.count("+++ "), 1)


class Remedies(LauncherTest):
    def test_none_edits_a_file_outside_the_tree(self):
        library = "#pragma once\n#ifdef CHECKED\nnamespace checked {}\n#endif\nnamespace lib {}\n"
        self.tree.write({"../system/lib.hpp": library})
        self.tree.write({"defs.h": "#pragma once\n#define CHECKED\n#include <lib.hpp>\n"})
        self.tree.commit({"main.cpp": '#include <lib.hpp>\n#include "defs.h"\n'})
        self.tree.database("main.cpp", flags=[f"-isystem{self.tree.home}/system"], compiler=CLANG)
        said = self.tree.humigrate("--check", "-v", status=None)
        self.assertIn("remedy: Move CHECKED from defs.h to the command line", said.out + said.err)

    def test_a_template_that_a_library_only_announces_keeps_nothing(self):
        week = "#pragma once\n#include <boost/make_shared.hpp>\n"
        week += "struct Day {};\nstruct Week { boost::shared_ptr<Day> first; };\n"
        main = '#include "defs.h"\n#include <boost/mpl/integral_c.hpp>\n#include "week.h"\n'
        self.tree.write({"defs.h": "#pragma once\n#include <boost/config.hpp>\n"})
        self.tree.commit({"week.h": week, "main.cpp": main})
        self.assertEqual(self.tree.rules("--compiler", CLANG)["main.cpp:3"], CONVERTED)
