"""--import-std with GCC's library, which has the module from version 15 on."""

import shutil
import unittest

from support import CLANG, GCC, needs_gcc
from test_import_std import INCLUDES, PRINT, StdTest

NAMED = "#pragma once\n#include <string>\ninline std::string name() { return {}; }\n"


@needs_gcc(15)
class WithGcc(StdTest):
    compiler = GCC
    flags = []

    def test_the_import_follows_what_stays(self):
        rest = '#include <cassert>\n#include "k.h" // humigrate: keep\n#include "a.h"\n'
        rest += "#ifdef _WIN32\n#include <windows.h>\n#endif\n"
        main = (
            f"#include <iostream>\n{rest}int main() {{ assert(name().empty()); std::cout << 1; }}\n"
        )
        wanted = rest.replace('#include "a.h"', 'import "a.h";') + "import std;\n"
        self.assert_head(
            main, wanted, others={"k.h": NAMED, "a.h": "#pragma once\n#include <map>\n"}
        )
        self.assertEqual(self.output(), "1")


@needs_gcc(15)
class WithClang(WithGcc):
    compiler = CLANG

    def test_flags_that_the_module_does_not_build_with(self):
        self.flags = ["-O2", "-D_FORTIFY_SOURCE=2"]
        self.assert_stays(INCLUDES, "toolchain", "cannot build the module std")


@unittest.skipUnless(shutil.which("g++-15"), "this release has no g++-15")
class WithGcc15(WithGcc):
    compiler = "g++-15"


@needs_gcc(15)
class Places(StdTest):
    compiler = GCC
    flags = []

    def test_a_header_that_leans_on_an_include_keeps_it(self):
        others = {
            "sum.h": "#pragma once\ninline int sum(std::vector<int> all) { return all[0]; }\n"
        }
        main = (
            '#include <vector>\n#include <map>\n#include "sum.h"\nint main() { return sum({0}); }\n'
        )
        self.assert_head(main, '#include <vector>\n#include "sum.h"\nimport std;\n', others=others)

    def test_so_may_one_in_another_configuration(self):
        rest = '#ifdef OTHER\n#include "other.h"\n#endif\n'
        main = f"#include <vector>\n{rest}#include <iostream>\nint main() {{ std::cout << 1; }}\n"
        self.assert_head(main, f"#include <vector>\n{rest}import std;\n")

    def test_library_text_below_the_first_code(self):
        main = '#include <vector>\nstd::vector<int> all;\n#include "k.h" // humigrate: keep\nint main() {}\n'
        self.assert_stays(main, "compiler-fault", '"k.h"', others={"k.h": NAMED})

    def test_the_guarded_form_builds_both_ways_and_goes_back(self):
        main = f"#include <iostream>\n#include <vector>\n#include <unistd.h>\n{PRINT}"
        self.migrate(main, "--guard", "NEW")
        self.assertEqual(self.output("-DNEW"), "a1")
        self.tree.humigrate("--to-include", "--force")
        self.assertEqual(self.tree.read("main.cpp"), main)

    def test_the_way_back(self):
        program = "int main() { std::cout << std::min_element(std::array{1}.begin(), {}) + std::lcm(2, 3); }\n"
        self.start({"main.cpp": "import std;\n" + program})
        self.tree.humigrate("--to-include")
        head = self.tree.read("main.cpp").removesuffix(program).split("\n")
        names = ("algorithm", "array", "iostream", "numeric")
        self.assertLessEqual({f"#include <{name}>" for name in names}, set(head))

    def test_the_summarys_command_builds_and_verify_compares(self):
        self.flags = ["-Iinc"]
        self.start({"main.cpp": '#include "k.h"\n' + INCLUDES, "inc/k.h": NAMED})
        summary = self.tree.humigrate("--import-std", "--verify").out
        self.assertEqual(self.tree.read("main.cpp"), 'import "k.h";\nimport std;\n' + PRINT)
        self.tree.run("sh", "-c", summary.partition("To build: ")[2].partition("\n")[0])
        self.tree.run(GCC, "main.o")
        self.assertEqual(self.tree.run("./a.out").out, "a1")

    def test_std_compat(self):
        self.start({"main.cpp": 'import std.compat;\nint main() { printf("%d", std::abs(-1)); }\n'})
        self.assertEqual(self.output(), "1")
