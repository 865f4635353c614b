"""--import-modules."""

from modules import BUILDERS, CONFIG, ModuleTest, header
from support import CLANG, GCC, needs_gcc

A = """#include <cstdint>
#include <cstdlib>
#include <string>
#define VERSION 3
namespace lib {
constexpr int limit = 2;
inline std::string name() { return "a"; }
inline int twice(int v) { return 2 * v; }
struct Shape { int area() const; };
#ifdef WIDE
inline int width() { return 8; }
#endif
namespace detail { inline int secret() { return 1; } }
}"""
B = "namespace lib { inline int twice(double) { return 0; } inline int b() { return 5; } }"
FILES = {"lib/a.h": header(A), "lib/b.h": header(B)}
BOTH = '#include "lib/a.h"\n#include "lib/b.h"\n'
PRINT = 'int main() { std::printf("%s", (lib::name() + "b").c_str()); }\n'


class ImportTest(ModuleTest):
    def prepare(self, main, others=None, **options):
        self.start(FILES | (others or {}) | {"main.cpp": main}, **options)
        self.generate()

    def convert(self, *words):
        self.findings = self.tree.report("--import-modules", *words)["findings"]
        return self.tree.read("main.cpp")

    def assert_stays(self, main, rule, text, *words, others=None):
        self.prepare(main, others)
        self.assertEqual(self.convert("--only", "^lib$", *words), main)
        kept = [f for f in self.findings if f["path"] == "main.cpp" and f["rule"] == rule]
        self.assertTrue(kept, self.findings)
        self.assertIn(text, kept[0]["message"])


class Converts(ImportTest):
    def test_what_comes_back_stands_before_the_import(self):
        body = 'int main() { std::printf("%s%d", (lib::name() + "b").c_str(), abs(-VERSION)); }\n'
        self.prepare(f"{BOTH}#include <cstdio>\n{body}")
        head = '#include <cstdlib>\n#include <string>\n#include "modules/lib-macros.h"\n'
        text = self.convert()
        self.assertRegex(text, r"\n#include <cstdio>\nimport lib;\nint main")
        self.assertEqual(
            text.replace("#include <cstdlib>\n", "").split("#include <cstdio>")[0],
            head.replace("#include <cstdlib>\n", ""),
        )
        self.assertNotIn("cstdint", text)
        for compiler in BUILDERS:
            self.assertEqual(self.output(compiler, "main.cpp"), "ab3")
        self.tree.humigrate("--check", "--import-modules")
        self.tree.humigrate("--check")

    def test_a_c_header_comes_back_where_it_is_needed(self):
        library = {"lib/c.h": header("#include <stdio.h>\n#include <unistd.h>\nint c();")}
        self.prepare('#include "lib/c.h"\nint main() { puts("x"); }\n', library)
        self.assertEqual(
            self.convert(), '#include <stdio.h>\nimport lib;\nint main() { puts("x"); }\n'
        )

    def test_a_header_import(self):
        self.prepare('import "lib/b.h";\nint main() { return lib::b() - 5; }\n')
        self.assertEqual(self.convert(), "import lib;\nint main() { return lib::b() - 5; }\n")

    def test_two_modules(self):
        config = CONFIG + "  - name: other.part\n    headers: [^other/]\n"
        main = '#include "other/o.h"\n#include "lib/b.h"\nint main() { return lib::b() - o(); }\n'
        self.prepare(main, {"other/o.h": header("inline int o() { return 5; }")}, config=config)
        self.assertTrue(self.convert("--verify").startswith("import lib;\nimport other.part;\nint"))

    def test_verify_ignores_the_lines_that_move(self):
        self.prepare(f"#include <cstdio>\n{BOTH}int line() {{ return __LINE__; }}\n{PRINT}")
        self.assertIn("import lib;", self.convert("--verify"))

    def test_a_new_include_beside_the_import(self):
        config = CONFIG + "import-modules: true\n"
        self.prepare("import lib;\nint main() {}\n", config=config)
        self.tree.write(
            {"main.cpp": '#include "lib/b.h"\n#include <map>\nimport lib;\nint main() {}\n'}
        )
        self.tree.git("add", "-A")
        findings = self.tree.report("--staged", status=1)["findings"]
        self.assertEqual([f["rule"] for f in findings if f["severity"] == "fix"], ["import-module"])
        self.assertEqual(self.convert(), "#include <map>\nimport lib;\nint main() {}\n")

    def test_the_way_back(self):
        main = f"#include <cstdio>\n{BOTH}static_assert(VERSION);\n{PRINT}"
        self.prepare(main)
        self.convert("--commit")
        self.assertEqual(self.tree.git("log", "-1", "--format=%s"), "Import modules\n")
        self.tree.humigrate("--to-include")
        self.assertEqual(
            self.tree.read("main.cpp"), main.replace(BOTH, "#include <string>\n" + BOTH)
        )

    def test_guard(self):
        self.prepare(f"#include <cstdio>\n{BOTH}static_assert(VERSION);\n{PRINT}")
        self.assertIn("#ifdef M\nimport lib;\n", self.convert("--guard", "M", "--verify"))
        self.tree.commit()
        self.tree.humigrate("--check", "--import-modules", "--guard", "M", "--only", "^lib$")
        self.assertEqual(self.output(CLANG, "main.cpp", has_module=False), "ab")
        self.flags.append("-DM")
        self.assertEqual(self.output(CLANG, "main.cpp"), "ab")
        self.tree.humigrate("--to-include")
        self.assertNotRegex(self.tree.read("main.cpp"), "#if|import|macros")

    def test_the_plan_counts_it(self):
        self.prepare(f"#include <cstdio>\n{BOTH}{PRINT}")
        words = ("plan", "--import-modules", "--only", "^lib$")
        self.assertEqual(self.tree.report(*words)["summary"]["ready"], 2)
        self.convert()
        self.assertEqual(self.tree.report(*words)["summary"]["imported"], 1)

    def test_a_tool_understands_the_importer(self):
        self.prepare(f"#include <cstdio>\n{BOTH}int *p = 0;\n{PRINT}")
        self.convert()
        result = self.tree.humigrate(
            "tool", "clang-tidy-22", "--checks=-*,modernize-use-nullptr", "main.cpp"
        )
        self.assertRegex(result.out, r"main.cpp:4:10: warning: use nullptr")

    def test_without_modules_in_the_configuration(self):
        self.assertIn("needs a list", self.tree.humigrate("--import-modules", status=2).err)


class Stays(ImportTest):
    def test_a_name_that_is_not_exported(self):
        for name in ("limit", "detail::secret()"):
            self.tree = self.new_tree()
            main = f"{BOTH}int main() {{ return lib::{name}; }}\n"
            self.assert_stays(main, "not-exportable", "does not export")

    def test_a_header_import(self):
        main = 'import "lib/a.h";\nint main() { return lib::limit; }\n'
        self.assert_stays(main, "not-exportable", "limit")

    def test_an_operator_that_is_not_exported(self):
        text = "struct I { operator bool() const; };\nstatic inline bool operator==(I, I) { return 0; }"
        main = '#include "lib/c.h"\nint main() { return I() == I(); }\n'
        self.assert_stays(main, "not-exportable", "operator==", others={"lib/c.h": header(text)})

    def test_a_source_that_configures_the_headers(self):
        self.assert_stays(f"#define WIDE\n{BOTH}", "macro-not-inherited", "WIDE")

    def test_a_command_that_does(self):
        self.prepare(BOTH, {"lib/a.cpp": BOTH})
        self.tree.database("lib/a.cpp", flags=["-I."], compiler=CLANG, name="a.json")
        for flag, text in (("-DWIDE", "WIDE"), ("-std=c++23", "-std"), ("-fno-rtti", "-frtti")):
            self.tree.database("main.cpp", flags=["-I.", flag], compiler=CLANG, name="b.json")
            both = self.tree.read("a.json")[:-1] + "," + self.tree.read("b.json")[1:]
            self.tree.write({"compile_commands.json": both})
            self.assertEqual(self.convert("main.cpp"), BOTH)
            self.assertIn(text, self.findings[0]["message"])

    def test_the_implementation(self):
        self.assert_stays(
            f"{BOTH}int lib::Shape::area() const {{ return 1; }}\n", "library-clash", "area"
        )

    def test_a_header_that_includes_them_too(self):
        others = {"util.h": header('#include "lib/b.h"')}
        self.assert_stays(
            f'{BOTH}#include "util.h"\n', "library-clash", "still include", others=others
        )

    def test_a_header_that_leans_on_them(self):
        others = {"util.h": header("inline int u() { return lib::b(); }")}
        self.assert_stays(
            f'{BOTH}#include "util.h"\n', "library-clash", "before the place", others=others
        )

    def test_an_initializer_that_would_be_lost(self):
        others = {"lib/c.h": header("int count();\nstatic int counted = count();")}
        self.assert_stays('#include "lib/c.h"\n', "library-clash", "counted", others=others)

    def test_a_macro_that_would_be_gained(self):
        others = {"lib/c.h": header("#define total 1")}
        main = f"{BOTH}int total = VERSION;\n"
        self.assert_stays(main, "library-clash", "total", others=others)

    def test_what_another_header_would_change_unnamed(self):
        first = """struct I { operator bool() const; };
            template <class T> struct W { static constexpr int v = 1; };
            template <class T> int weigh(T) { return 1; }
            template <class T> int cost(T t) { return weigh(t); }"""
        main = '#include "lib/c.h"\nint main() { return cost(I()) + W<I>::v + (I() == I()); }\n'
        for name, text in (
            ("operator==", "bool operator==(I, I);"),
            ("W", "template <> struct W<I> { static constexpr int v = 2; };"),
            ("weigh", "int weigh(I);"),
        ):
            self.tree = self.new_tree()
            others = {"lib/c.h": header(first), "lib/d.h": header(f'#include "c.h"\n{text}')}
            self.assert_stays(main, "library-clash", f"{name} in", others=others)
            self.assertEqual(self.convert("--verify", "--only", "^lib$"), main)

    def test_state_that_a_header_leaves(self):
        for text, word in (("#pragma pack(1)", "pack"), ("enum { a = __COUNTER__ };", "COUNTER")):
            self.tree = self.new_tree()
            main = '#include "lib/c.h"\nstruct S { char c; int i = __COUNTER__; };\n'
            self.assert_stays(main, "library-clash", word, others={"lib/c.h": header(text)})

    def test_an_overload_from_another_header(self):
        main = '#include "lib/a.h"\nint main() { return lib::twice(%s); }\n'
        self.assert_stays(main % "1.5", "library-clash", "twice")
        self.assertEqual(self.convert("--verify", "--only", "^lib$"), main % "1.5")
        self.assertIn("refers to lib::twice(double)", str(self.findings))
        self.tree.commit({"main.cpp": main % "1"})
        self.assertIn("import lib;", self.convert("--verify"))


@needs_gcc(15)
class WithGcc(ImportTest):
    def test_library_text_after_the_import(self):
        library = {"lib/c.h": header("#include <map>")}
        main = f"{BOTH}int x;\n#include <map>\n"
        self.assert_stays(main, "compiler-fault", "<map>", "--compiler", GCC, others=library)

    def test_a_member_that_refers_to_an_internal_constant(self):
        text = """const char *const text = "abc";
            template <class T> int first(const T &t) { return t[0]; }
            struct A { template <class T> int letter(T) { return first(text); } };"""
        main = '#include "lib/c.h"\nint main() { return A().letter(1); }\n'
        others = {"lib/c.h": header(text)}
        self.assert_stays(main, "compiler-fault", "text", "--compiler", GCC, others=others)
        self.assertEqual(self.convert("--verify", "--compiler", GCC, "--only", "^lib$"), main)

    def test_an_operator_of_a_class_that_the_module_only_names(self):
        text = """template <class T> struct H { int operator*() const { return 1; } };
            template <class T> struct H<T *> { int operator*() const { return 2; } };
            using X = H<int *>;"""
        main = '#include "lib/c.h"\nint f(const X &x) { return *x; }\nint main() {}\n'
        others = {"lib/c.h": header(text)}
        self.assert_stays(main, "compiler-fault", "operator", "--compiler", GCC, others=others)

    def test_verify_with_a_module_that_has_an_initializer(self):
        library = {"lib/c.h": header("int count();\nstatic int counted = count();")}
        for more in ("", "int made = lib::b();\n"):
            self.tree = self.new_tree()
            self.prepare(f"#include <cstdio>\n{BOTH}{more}{PRINT}", library)
            for compiler in (GCC, CLANG):
                result = self.tree.humigrate(
                    "--import-modules", "--verify", "-n", "--compiler", compiler
                )
                self.assertIn("+import lib;", result.out, result.err)
