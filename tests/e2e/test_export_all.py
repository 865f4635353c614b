"""Modules that export all that their headers declare, and the header of macros of any module."""

from modules import BUILDERS, CONFIG, ModuleTest, header
from support import CLANG
from test_module_meaning import CARRIED, OUTSIDE, PRINTF

ALL = CONFIG + "    export: all\n"
NO_LIBCLANG = {"HUMIGRATE_LIBCLANG": "/nonexistent"}


def printing(expression, include='"lib/a.h"'):
    return f'#include {include}\n{PRINTF}int main() {{ printf("%d", int({expression})); }}\n'


class ExportAll(ModuleTest):
    def convert(self, *words):
        self.tree.humigrate("module", "--verify", env=NO_LIBCLANG)
        self.tree.commit()
        self.tree.humigrate("--import-modules", "--only", "^lib$", *words)
        return self.tree.read("main.cpp")

    def test_it_needs_no_list_for_what_a_list_can_lose(self):
        kinds = [
            CARRIED[name] for name in ("member template", "deduction guide", "hidden template")
        ]
        text = "#include <outside.h>\nnamespace lib { struct Id {}; }\n"
        text += "\n".join(declaration for declaration, _ in kinds)
        expression = " * ".join(expression for _, expression in kinds)
        self.tree.write({"../system/outside.h": OUTSIDE})
        files = {"lib/a.h": header(text), "main.cpp": printing(expression)}
        self.start(files, ALL, ["-isystem", str(self.tree.home / "system")])
        self.assertIn("import lib;", self.convert())
        for compiler in BUILDERS:
            self.assertEqual(self.output(compiler, "main.cpp"), "8")

    def test_one_interface_is_right_for_each_configuration(self):
        text = """#ifdef BIG
            #define KIND 2
            #endif
            #if KIND == 2
            #include <cstdint>
            using Number = std::int64_t;
            #else
            using Number = char;
            #endif
            #ifndef HAS_POINT
            #define HAS_POINT
            #include <cstddef>
            struct Point { Number x; };
            #endif"""
        self.start({"lib/a.h": header(text), "main.cpp": printing("sizeof(Point)")}, ALL)
        self.assertIn("import lib;", self.convert())
        for flags, size in (([], "1"), (["-DBIG"], "8")):
            self.flags = ["-I.", *flags]
            self.assertEqual(self.output(CLANG, "main.cpp"), size)

    def test_the_librarys_own_source_imports_it(self):
        files = {
            "lib/a.h": header("struct Box { int size(); };"),
            "box.cpp": '#include "lib/a.h"\nint Box::size() { return 7; }\n',
            "main.cpp": printing("Box().size()"),
        }
        self.start(files, ALL)
        self.convert()
        self.assertIn("import lib;", self.tree.read("box.cpp"))
        for compiler in BUILDERS:
            self.assertEqual(self.output(compiler, "main.cpp", "box.cpp"), "7")

    def test_a_static_function_keeps_its_users_includes(self):
        text = "inline int pick(long) { return 1; }\nstatic inline int pick(int) { return 2; }"
        self.start({"lib/a.h": header(text), "main.cpp": printing("pick(0)")}, ALL)
        self.assertNotIn("import", self.convert())

    def test_a_source_that_another_platform_configures_keeps_its_includes(self):
        text = "#ifdef WIDE\nusing Unit = long;\n#else\nusing Unit = char;\n#endif"
        source = "#ifdef _WIN32\n#define WIDE\n#endif\n" + printing("sizeof(Unit)")
        self.start({"lib/a.h": header(text), "main.cpp": source}, ALL)
        self.assertEqual(self.convert("--verify"), source)
        self.assertEqual(self.tree.rules("--import-modules")["main.cpp:4"], "other-platform")

    def test_gcc_reads_headers_with_internal_names_as_text(self):
        text = "const int limit = 3;\ninline int one() { return 1; }"
        self.start({"lib/a.h": header(text), "main.cpp": printing("one()")}, ALL)
        self.assertIn("import lib;", self.convert("--verify"))
        for compiler in BUILDERS:
            self.assertEqual(self.output(compiler, "main.cpp"), "1")

    def test_only_an_include_or_a_macro_makes_it_stale(self):
        self.start({"lib/a.h": header("int one();"), "main.cpp": printing("1")}, ALL)
        self.convert()
        self.tree.write({"lib/a.h": header("int one();\nint two();")})
        self.tree.humigrate("module", "--check", env=NO_LIBCLANG)
        self.tree.write({"lib/a.h": header("#include <map>\nint one();")})
        self.assertIn("stale-module", self.tree.humigrate("module", "--check", status=1).out)

    def test_an_outside_header_that_includes_an_own_one_is_an_error(self):
        files = {
            "lib/a.h": header('#include "other/b.h"'),
            "lib/c.h": header("int c();"),
            "other/b.h": header('#include "lib/c.h"'),
            "main.cpp": printing("1"),
        }
        self.start(files | {"lib/a.h": header('#include "lib/c.h"\n#include "other/b.h"')}, ALL)
        self.assertIn(
            "lib/c.h would mean something else", self.tree.humigrate("module", status=2).err
        )

    def test_a_wrong_value_of_the_key(self):
        self.start({"lib/a.h": header("")}, CONFIG + "    export: some\n")
        self.assertIn("takes all or listed", self.tree.humigrate("module", status=2).err)


class Macros(ModuleTest):
    def generate_for(self, files):
        self.start(files | {"main.cpp": printing("1")}, ALL)
        return self.tree.humigrate("module").out

    def value_of(self, expression):
        self.tree.write({"user.cc": printing(expression, '"modules/lib-macros.h"')})
        return self.output(CLANG, "user.cc", has_module=False)

    def test_a_default_is_no_guard(self):
        default = "#ifndef API\n#define API\n#define LOCAL 1\n#endif\n"
        block = "#ifndef CHECKED\n#define CHECKED\n#define LEVEL 2\n#endif\n"
        text = f'#include "export.h"\n{block}API int area();'
        self.assertNotIn(
            "warning", self.generate_for({"lib/export.h": default, "lib/a.h": header(text)})
        )
        self.assertEqual(self.value_of("API CHECKED LOCAL + LEVEL"), "3")

    def test_a_header_that_many_branches_include(self):
        branches = "".join(f'#elif defined A{n}\n#include "os.h"\n' for n in range(6))
        text = f'#ifdef A\n{branches}#else\n#include "os.h"\n#endif'
        self.generate_for({"lib/os.h": header("#define PLATFORM 5"), "lib/a.h": header(text)})
        self.assertEqual(self.value_of("PLATFORM"), "5")

    def test_a_macro_that_would_get_another_value_is_reported(self):
        base = "#ifndef BASE_H\n#define BASE_H\nint one();\n#endif\n"
        for condition in ("defined BASE_H", '__has_include("base.h")'):
            with self.subTest(condition):
                self.tree = self.new_tree()
                text = f'#include "base.h"\n#if {condition}\n#define MODE 2\n#else\n#define MODE 1\n#endif'
                said = self.generate_for({"lib/base.h": base, "lib/a.h": header(text)})
                self.assertIn("gives MODE another value", said)
