"""clang-tidy and other programs behind `humigrate tool`."""

import json

from support import CLANG, GCC, HEADER, MIGRATED, TreeTest

TIDY = "clang-tidy-22"
INCLUDES = {
    "a.h": '#pragma once\n#include "b.h"\ninline int *a() { return 0; }\n',
    "b.h": "#pragma once\nstruct B { B(); };\n",
    "main.cpp": '#include <stddef.h>\n#include "a.h"  // first\n\nint *p = 0;\nstruct C { B b; C() : b() {} };\n',
}
IMPORTS = {
    name: text.replace('#include "b.h"', 'import "b.h";').replace('#include "a.h"', 'import "a.h";')
    for name, text in INCLUDES.items()
}
FIXED = {
    name: text.replace(" 0;", " nullptr;").replace(": b() ", " ") for name, text in IMPORTS.items()
}
CHECKS = "-*,modernize-use-nullptr,readability-redundant-member-init"


class Tidy(TreeTest):
    def setUp(self):
        super().setUp()
        self.configure(CHECKS)
        self.tree.write(IMPORTS)
        self.tree.database("main.cpp", compiler=GCC)

    def configure(self, checks):
        self.tree.write({".clang-tidy": f"Checks: '{checks}'\nHeaderFilterRegex: .*\n"})

    def texts(self):
        return {name: self.tree.read(name) for name in IMPORTS}

    def test_the_findings_are_those_of_the_includes(self):
        after = self.tree.humigrate("tool", TIDY, "main.cpp").out
        self.tree.write(INCLUDES)
        self.assertEqual(after, self.tree.run(TIDY, "main.cpp").out)
        self.assertEqual(after.count("warning:"), 3)

    def test_fixes_change_the_files_and_not_their_imports(self):
        for command in [
            ["humigrate", "tool", TIDY, "--fix", "main.cpp"],
            ["humigrate", "tool", "run-clang-tidy-22", "-p", ".", "-fix"],
            ["run-clang-tidy-22", "-clang-tidy-binary", self.link(), "-p", ".", "-fix"],
        ]:
            self.tree.write(IMPORTS)
            self.tree.run(*command)
            self.assertEqual(self.texts(), FIXED, command)

    def link(self):
        link = self.tree.home / f"humigrate-{TIDY}"
        link.unlink(missing_ok=True)
        link.symlink_to(self.tree.run("which", "humigrate").out.strip())
        return link

    def test_a_fix_that_sorts_includes(self):
        self.configure("-*,llvm-include-order,modernize-use-nullptr")
        self.tree.run("run-clang-tidy-22", "-clang-tidy-binary", self.link(), "-p", ".", "-fix")
        self.assertEqual(
            self.tree.read("main.cpp"), IMPORTS["main.cpp"].replace(" 0;", " nullptr;")
        )
        self.tree.humigrate("tool", TIDY, "--fix", "main.cpp")
        self.assertRegex(
            self.tree.read("main.cpp"), r'^import "a.h"; +// first\n#include <stddef.h>\n'
        )

    def test_every_form_comes_back(self):
        text = (
            '\ufeffimport"a.h";\r\n#ifdef UNITS\r\n  import   "b.h"  ;\r\n#else\r\n#include "b.h"\r\n#endif\r\n'
            'const char *text = R"(\r\nimport "none.h";\r\n)";\r\nstatic_assert(R"(\nimport "x";)"[1] == \'i\');\r\nint *p = 0;\r\n'
        )
        self.tree.write({"main.cpp": text})
        self.tree.humigrate("tool", TIDY, "--fix", "main.cpp")
        self.assertEqual(self.tree.read("main.cpp"), text.replace(" 0;", " nullptr;"))

    def test_a_database_that_names_the_launcher(self):
        entry = {"directory": str(self.tree.root), "file": "main.cpp"}
        words = ["/usr/bin/humigrate", "cc", CLANG, "-std=c++20", "-c", "main.cpp"]
        for form in ({"command": " ".join(words)}, {"arguments": words}):
            self.tree.write({"compile_commands.json": json.dumps([entry | form], indent=1)})
            self.assertEqual(self.tree.humigrate("tool", TIDY, "main.cpp").out.count("warning:"), 3)

    def test_as_cmakes_checker(self):
        project = "cmake_minimum_required(VERSION 3.20)\nproject(p CXX)\nadd_library(p main.cpp)\n"
        self.tree.write({"CMakeLists.txt": project})
        self.tree.configure(
            "-DCMAKE_CXX_COMPILER_LAUNCHER=humigrate;cc",
            f"-DCMAKE_CXX_CLANG_TIDY=humigrate;tool;{TIDY}",
        )
        self.assertEqual(self.tree.run("ninja", "-C", "build").out.count("warning:"), 3)


class Programs(TreeTest):
    def test_the_status_is_the_programs(self):
        self.tree.write({"a.h": HEADER, "main.cpp": MIGRATED + "int x = y;\n"})
        self.assertIn(
            "main.cpp:3:9: error",
            self.tree.humigrate("tool", "clang-check-22", "main.cpp", "--", status=1).err,
        )
        self.assertIn("no-such: cannot run", self.tree.humigrate("tool", "no-such", status=127).err)
        self.tree.humigrate("tool", status=2)

    def test_a_wrapper_may_use_any_descriptor(self):
        script = f"import os, sys; os.closerange(3, 999); os.execvp('{TIDY}', sys.argv)"
        self.tree.write({"a.h": HEADER, "main.cpp": MIGRATED})
        words = ["--checks=-*,misc-unused-parameters", "main.cpp", "--", "-std=c++20"]
        self.tree.humigrate("tool", "sh", "-c", f'exec 3>log; exec {TIDY} "$@"', "-", *words)
        self.tree.humigrate("tool", "python3", "-c", script, *words)

    def test_no_disguise_reaches_git(self):
        padding = "// a line that makes git map the file\n" * 1500
        self.tree.commit({"a.h": HEADER, "main.cpp": MIGRATED, "big.cpp": MIGRATED + padding})
        self.tree.write({"main.cpp": MIGRATED + "int  y ;\n"})
        self.tree.humigrate(
            "tool", "git-clang-format-22", "--binary", "clang-format-22", "--force", status=None
        )
        self.assertEqual(self.tree.read("main.cpp"), MIGRATED + "int y;\n")

        self.tree.write({"big.cpp": MIGRATED + padding + "int z;\n"})
        self.tree.humigrate("tool", "sh", "-c", "git add big.cpp")
        self.assertEqual(self.tree.git("show", ":big.cpp"), self.tree.read("big.cpp"))

    def test_humigrate_itself_sees_no_disguise(self):
        self.tree.commit({"a.h": HEADER, "main.cpp": MIGRATED})
        self.tree.humigrate(
            "tool", "env", "ASAN_OPTIONS=verify_asan_link_order=0", "humigrate", "--to-include"
        )
        self.assertIn('#include "a.h"', self.tree.read("main.cpp"))

    def test_a_source_that_a_tool_prints_has_its_imports(self):
        text = 'import "a.h";\n#include "b.h"\nint main() { return a(); }\n'
        self.tree.write({"a.h": HEADER, "b.h": "#pragma once\n", "main.cpp": text})
        printed = self.tree.humigrate(
            "tool", "clang-include-cleaner-22", "--print", "main.cpp", "--"
        )
        self.assertEqual(printed.out, MIGRATED)

    def test_a_rewrite_names_the_setting(self):
        self.tree.commit({"a.h": HEADER, "main.cpp": '#include "a.h"\n'})
        self.assertRegex(self.tree.humigrate().out, r"In your editor: .*/humigrate-clangd\n")
