"""The recipes of docs/build-systems.md, run as the page has them."""

import re
import shlex
from pathlib import Path

from support import HUMIGRATE, SOURCE_ROOT, TreeTest

PAGE = (SOURCE_ROOT / "docs/build-systems.md").read_text()
SHARE = Path(HUMIGRATE).parent / "share/humigrate"


def blocks_of(heading):
    section = PAGE.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return re.findall(r"```\w+\n(.*?)```", section, re.DOTALL)


def header(name, value, start=""):
    return f"#pragma once\n{start}inline int {name}() {{ return {value}; }}\n"


class Autotools(TreeTest):
    def test_a_library_through_libtool(self):
        self.tree.commit(
            {
                "configure.ac": "AC_INIT([app], [1])\nAM_INIT_AUTOMAKE([foreign])\nAC_PROG_CXX\n"
                "LT_INIT\nAC_CONFIG_FILES([Makefile])\nAC_OUTPUT\n",
                "Makefile.am": "lib_LTLIBRARIES = libpart.la\n"
                "libpart_la_SOURCES = part.cpp part.h a.h\n"
                "bin_PROGRAMS = app\napp_SOURCES = main.cpp\napp_LDADD = libpart.la\n",
                "a.h": header("a", 1),
                "part.h": "#pragma once\nint part();\n",
                "part.cpp": '#include "a.h"\nint part() { return a(); }\n',
                "main.cpp": '#include "part.h"\nint main() { return part(); }\n',
            }
        )
        self.tree.run("autoreconf", "--install")
        recipe, distcheck = blocks_of("Autotools")
        self.assertNotIn("include-reader", self.tree.run("sh", "-ec", f"exec 2>&1\n{recipe}").out)
        self.assertIn('import "a.h";', self.tree.read("part.cpp"))
        self.assertIn('import "part.h";', self.tree.read("main.cpp"))
        self.tree.run("./app", status=1)

        self.tree.write({"a.h": header("a", 2)})
        self.tree.run("make")
        self.tree.run("./app", status=2)
        self.tree.run(*shlex.split(distcheck))


class SCons(TreeTest):
    def test_an_edit_of_an_imported_header_rebuilds(self):
        script, recipe = blocks_of("SCons")
        self.tree.commit(
            {
                "SConstruct": script.replace("/usr/local/share/humigrate", str(SHARE))
                + 'env.Append(CPPPATH=["include"])\n',
                "include/deep.h": header("deep", 1),
                "b.h": header("b", "deep()", "#include <deep.h>\n"),
                "a.h": header("a", "b()", '#include "b.h"\n'),
                "main.cpp": '\ufeff/* a() */ #include "a.h"\nint main() { return a(); }\n',
                ".humigrate.yaml": "headers: true\n",
            }
        )
        self.assertNotIn("include-reader", self.tree.run("sh", "-ec", f"exec 2>&1\n{recipe}").out)
        for name in ("main.cpp", "a.h", "b.h"):
            self.assertNotIn("#include", self.tree.read(name))
        self.tree.run("./app", status=1)

        self.tree.write({"include/deep.h": header("deep", 2)})
        self.tree.run("scons")
        self.tree.run("./app", status=2)

        self.tree.write({"a.h": header("a", 3)})
        self.tree.run("scons")
        self.tree.run("./app", status=3)
        self.tree.run("scons", "--question", "app")
