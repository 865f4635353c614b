"""`humigrate module`. Each importer is built by the compilers alone."""

import shutil
import unittest

from modules import BUILDERS, CONFIG, ModuleTest, header
from support import CLANG

UNIT = "modules/lib.cppm"
MACROS = "modules/lib-macros.h"
SIMPLE = {"lib/a.h": header("namespace lib { inline int a() { return 1; } }")}


class Exports(ModuleTest):
    def assert_same(self, library, code, before="", others=None):
        """`code` ends with a function `int test()`. Returns the status of each name."""
        main = f"#include <cstdio>\n{before}\n%s\n{code}\n"
        main += 'int main() { std::printf("%%d", test()); }\n'
        files = {"lib/a.h": header(library), "plain.cpp": main % '#include "lib/a.h"'}
        self.start(files | (others or {}))
        names = self.generate()
        self.tree.write({"importer.cpp": main % "import lib;"})
        wanted = self.output(CLANG, "plain.cpp", has_module=False)
        for compiler in BUILDERS:
            self.assertEqual(self.output(compiler, "importer.cpp"), wanted, compiler)
        return names

    def test_every_kind_of_name(self):
        library = """
            extern "C" { typedef struct point { int x; } point_t; int abs(int) noexcept;
                         inline int c_one(void) { return 1; } enum { C_TWO = 2 }; }
            namespace other { struct Far { int v = 3; }; inline int near() { return 4; } }
            namespace lib {
            using other::Far;
            namespace o = ::other;
            enum Flag { bold = 5 };
            enum class Scoped { inner = 6 };
            inline constexpr int seven = 7;
            template <class T> constexpr int size = sizeof(T);
            template <> inline constexpr int size<void> = 8;
            template <class T> concept Small = sizeof(T) < 8;
            template <class T> struct Box { T v; friend int open(Box b) { return b.v; } };
            template <class T> Box(T) -> Box<T>;
            template <class T> using Crate = Box<T>;
            union Either { int i; };
            inline namespace v2 { inline namespace literals {
            constexpr int operator""_k(unsigned long long v) { return int(v) * 1000; } } }
            }
            inline namespace top { namespace deep { inline int nine() { return 9; } } }"""
        code = """using namespace lib::literals;
            static_assert(lib::Small<int>);
            int test() {
                lib::Box box{10};
                return point_t{c_one()}.x + C_TWO + lib::Far().v + lib::o::near() + lib::bold +
                       int(lib::Scoped::inner) + lib::seven + lib::size<void> + deep::nine() +
                       open(box) + lib::Crate<int>{11}.v + lib::Either{12}.i + 1_k;
            }"""
        names = self.assert_same(library, code)
        self.assertEqual(set(names.values()), {"exported"})
        self.assertNotIn("lib::inner", names)
        self.assertEqual(self.findings, [])

    def test_an_operator_that_would_silently_be_another(self):
        library = """namespace lib { namespace detail {
            struct Id { int v; operator bool() const { return v != 0; } };
            inline bool operator==(Id a, Id b) { return a.v == b.v; }
            inline int weigh(Id) { return 2; }
            inline int helper() { return 3; } }
            inline detail::Id id(int v) { return {v}; }
            template <class T> int weight(T t) { return weigh(t); } }"""
        code = "int test() { return (lib::id(1) == lib::id(2)) + lib::weight(lib::id(1)); }"
        names = self.assert_same(library, code)
        self.assertEqual(names["lib::detail::operator=="], "exported")
        self.assertEqual(names["lib::detail::helper"], "hidden")
        self.assertEqual(names["lib::detail::Id"], "hidden")

    def test_specializations_of_outside_templates(self):
        traits = """template <class T> struct Weight { static constexpr int value = 1; };
            template <class T> constexpr int rank = 10;
            template <class T> int cost(T) { return 100; }"""
        library = """#include <functional>
            #include "../traits.h"
            namespace lib { struct Id { int v; }; template <class T> struct Box {}; }
            template <> struct std::hash<lib::Id> { size_t operator()(lib::Id) const { return 7000; } };
            template <class T> struct Weight<lib::Box<T>> { static constexpr int value = 2; };
            template <> inline constexpr int rank<lib::Id> = 20;
            template <> inline int cost(lib::Id) { return 200; }"""
        code = """int test() { return Weight<lib::Box<int>>::value + rank<lib::Id> + cost(lib::Id{}) +
            int(std::hash<lib::Id>{}({})); }"""
        before = '#include <functional>\n#include "traits.h"'
        guarded = f"#ifndef TRAITS_H\n#define TRAITS_H\n{traits}\n#endif\n"
        names = self.assert_same(library, code, before, {"traits.h": guarded})
        self.assertEqual(set(names), {"lib::Id", "lib::Box"})

    def test_a_using_directive(self):
        library = "namespace lib { namespace more { inline int one() { return 1; } } using namespace more; }"
        self.assert_same(library, "int test() { return lib::one(); }")

    def test_what_cannot_be_exported(self):
        library = """namespace lib {
            constexpr int limit = 3;
            static inline int hidden() { return limit; }
            inline int calls() { return hidden(); }
            inline int calls_that() { return calls(); }
            namespace { struct Local {}; }
            inline int fine() { return limit; }
            inline int mixed(int) { return 1; }
            static inline int mixed(char) { return 2; }
            }"""
        names = self.assert_same(library, "int test() { return lib::fine(); }")
        self.assertEqual([name for name in names if names[name] == "exported"], ["lib::fine"])
        remedies = {f["message"].split()[5].rstrip(":"): f["remedy"] for f in self.findings}
        self.assertEqual(set(remedies), set(names) - {"lib::fine"})
        self.assertIn("Declare it `inline`", remedies["lib::limit"])
        self.assertIn("`inline` in place of `static`", remedies["lib::hidden"])
        self.assertIn("Declare hidden `inline`", remedies["lib::calls_that"])

    def test_a_reference_to_an_internal_constant(self):
        library = """namespace lib { const char *const text = "abc";
            template <class T> int first(const T &t) { return t[0]; }
            template <class T> int letter(T) { return first(text); }
            inline int plain() { return text[1]; } }"""
        names = self.assert_same(library, "int test() { return lib::plain(); }")
        self.assertEqual(
            (names["lib::letter"], names["lib::plain"]), ("not-exportable", "exported")
        )

    def test_the_remedies_cure(self):
        library = """namespace lib { inline constexpr int limit = 3; inline int hidden() { return limit; }
            inline int calls() { return hidden(); } }"""
        names = self.assert_same(library, "int test() { return lib::calls() + lib::limit; }")
        self.assertEqual(set(names.values()), {"exported"})

    def test_clang_has_the_last_word(self):
        text = "static inline int s() { return 1; }\nnamespace lib { using ::s; inline int a(); }"
        self.start({"lib/a.h": header(text)})
        names = self.generate()
        self.assertEqual((names["lib::s"], names["lib::a"]), ("not-exportable", "exported"))

    def test_hide_takes_the_place_of_the_default(self):
        text = (
            "namespace lib { int _a(); namespace detail { int b(); } namespace priv { int c(); } }"
        )
        self.start({"lib/a.h": header(text)}, CONFIG + "    hide: ['::priv::']\n")
        hidden = [name for name, status in self.generate().items() if status == "hidden"]
        self.assertEqual(hidden, ["lib::priv::c"])

    def test_a_name_of_only_some_builds_keeps_its_condition(self):
        text = """#ifndef A_H
            #define A_H
            #if LEVEL > 1
            int high();
            #else
            int low();
            #endif
            #ifdef EXTRA
            #include "extra.h"
            #define GONE
            #endif
            #ifdef GONE
            int lost();
            #undef GONE
            #endif
            int always();
            #endif"""
        self.start({"lib/a.h": text, "lib/extra.h": header("int extra();"), "m.cpp": ""})
        self.tree.write({".humigrate.yaml": CONFIG.replace("^lib/", "^lib/a")})
        self.tree.database("m.cpp", flags=["-I.", "-DLEVEL=2", "-DEXTRA"], name="other.json")
        names = self.generate("-p", ".", "-p", "other.json")
        self.assertEqual([name for name in names if names[name] != "exported"], ["lost"])
        for flags, used in (([], "low"), (["-DLEVEL=2", "-DEXTRA"], "high, extra")):
            self.flags = ["-I.", *flags]
            uses = "".join(f"using T{name} = decltype({name}());" for name in used.split(", "))
            self.tree.write({"m.cpp": f"import lib;\n{uses}\nint main() {{}}\n"})
            self.output(CLANG, "m.cpp")


class Headers(ModuleTest):
    def test_those_that_cannot_be_in_it_are_left_out(self):
        files = {
            "lib/win.h": header("#include <windows.h>"),
            "lib/impl.h": header("int made() { return 1; }"),
            "lib/broken.h": header("Unknown make();"),
            "lib/all.h": header('#define INSIDE\n#include "part.h"'),
            "lib/part.h": header("#ifndef INSIDE\n#error include all.h\n#endif\nint part();"),
        }
        self.start(SIMPLE | files)
        self.assertEqual(set(self.generate()), {"lib::a", "part"})
        self.assertEqual(
            {f["path"] for f in self.findings}, {"lib/win.h", "lib/impl.h", "lib/broken.h"}
        )

    def test_none_that_compiles(self):
        self.start({"lib/a.h": header("Unknown make();")})
        self.assertIn("lib/a.h:2: unknown type", self.tree.humigrate("module", status=2).err)
        self.assertFalse((self.tree.root / "modules").exists())

    def test_a_library_outside_the_tree(self):
        outside = self.tree.home / "include/acme"
        outside.mkdir(parents=True)
        (outside / "acme.h").write_text(header('#include "part.h"\n#define EXT 4'))
        (outside / "part.h").write_text(header("namespace acme { inline int one() { return 1; } }"))
        main = "#include <acme/acme.h>\nint main() { return acme::one() + EXT - 5; }\n"
        config = CONFIG.replace("^lib/", "^acme/acme")
        self.start({"m.cpp": main}, config, ["-isystem", str(outside.parent)])
        self.assertEqual(self.generate(), {"acme::one": "exported"})
        self.assertIn("#include <acme/acme.h>", self.tree.read(UNIT))
        self.tree.humigrate("--import-modules")
        self.assertIn("import lib;", self.tree.read("m.cpp"))
        self.output(CLANG, "m.cpp")

    def test_the_macros_follow_the_configuration_and_need_little(self):
        text = """#ifndef A_H
            #define A_H
            #include <cassert>
            #include <vector>
            #define TEMPORARY 1
            #ifdef WIDE
            #define WIDTH 8
            #else
            #define WIDTH 4
            #endif
            #ifdef NOTHING
            int nothing();
            #endif
            #define CHECK(x) \\
                assert(x)
            #undef TEMPORARY
            inline int a() { return WIDTH; }
            #endif\n"""
        self.start({"lib/a.h": text.replace("\n", "\r\n")})
        self.generate()
        macros = self.tree.read(MACROS)
        for absent in ("vector", "TEMPORARY", "NOTHING", "A_H", "\r"):
            self.assertNotIn(absent, macros)
        main = f'#include "{MACROS}"\nstatic_assert(WIDTH == 8);\nvoid f() {{ CHECK(1); }}\n'
        self.tree.write({"m.cpp": main + '#include "lib/a.h"\nint main() { return a() - 8; }\n'})
        self.flags.append("-DWIDE")
        self.output(CLANG, "m.cpp", has_module=False)


class Files(ModuleTest):
    def setUp(self):
        super().setUp()
        self.start(SIMPLE)

    def test_the_same_on_every_run_and_from_the_command_line(self):
        patch = self.tree.humigrate("module", "--dry-run").stdout
        self.assertEqual(self.tree.git("status", "--short"), "")
        self.tree.git("apply", input=patch)
        text = self.tree.read(UNIT)
        self.assertTrue(text.startswith("// Generated by `humigrate module lib`; do not edit.\n"))
        self.assertIn("up to date", self.tree.humigrate("module").out)

        shutil.rmtree(self.tree.root / "modules")
        (self.tree.root / ".humigrate.yaml").unlink()
        result = self.tree.humigrate("module", "lib", "a.h", cwd="lib")
        self.assertEqual(self.tree.read(UNIT), text.replace("module lib`", "module lib lib/a.h`"))
        self.tree.write({".humigrate.yaml": result.out.split(".yaml:\n")[1].split("To make")[0]})
        self.tree.humigrate("module", "--check")

    def test_commit(self):
        self.tree.humigrate("module", "--commit", "--verify")
        self.assertEqual(self.tree.git("status", "--short"), "")
        self.assertEqual(self.tree.git("log", "-1", "--format=%s"), "Generate the module lib\n")

    def test_a_refused_commit_leaves_no_file(self):
        hook = self.tree.root / ".git/hooks/pre-commit"
        self.tree.write({hook: "#!/bin/sh\nexit 1\n"})
        hook.chmod(0o755)
        self.tree.humigrate("module", "--commit", status=2)
        self.assertEqual(self.tree.git("status", "--short"), "")

    def test_it_overwrites_only_its_own(self):
        for name in (UNIT, MACROS):
            self.tree.write({name: "// mine\n"})
            self.assertIn(name, self.tree.humigrate("module", "--force", status=2).err)
            self.assertEqual(self.tree.read(name), "// mine\n")
            (self.tree.root / name).unlink()
        self.assertEqual(list((self.tree.root / "modules").iterdir()), [])

    def test_it_writes_through_no_link(self):
        (self.tree.home / "elsewhere").mkdir()
        (self.tree.root / "link").symlink_to(self.tree.home / "elsewhere")
        for output in ("link", "link/deeper"):
            self.tree.write({".humigrate.yaml": f"{CONFIG}    output: {output}\n"})
            self.tree.humigrate("module", status=2)
        self.assertEqual(list((self.tree.home / "elsewhere").iterdir()), [])

    def test_drift(self):
        self.tree.humigrate("module", "--check", status=1)
        self.generate()
        self.tree.write({UNIT: self.tree.read(UNIT).replace("\n", "\r\n")})
        self.tree.humigrate("module", "--check")
        self.tree.git("checkout", ".")

        text = self.tree.read("lib/a.h")
        for added in ("int added();", "#define ADDED"):
            self.tree.write({"lib/a.h": text + added + "\n"})
            self.tree.humigrate("--staged")
            self.tree.git("add", "-A")
            self.tree.write({"lib/a.h": text})
            self.assertIn("[stale-module]", self.tree.humigrate("--staged", status=1).out)
            self.tree.git("checkout", ".")
            for words in (["module", "--check"], ["--check"], ["--import-modules"]):
                self.assertIn("[stale-module]", self.tree.humigrate(*words, status=1).out)
            self.tree.git("reset", "--hard")
        self.tree.write({"lib/a.h": text + "// a comment\n"})
        self.tree.git("add", "-A")
        self.tree.humigrate("--staged")

    def test_without_libclang(self):
        self.generate()
        env = {"HUMIGRATE_LIBCLANG": str(self.tree.home / "none.so")}
        self.assertIn("libclang1-22", self.tree.humigrate("module", env=env, status=2).err)
        self.assertIn("not checked", self.tree.humigrate("--check", env=env).out)

    def test_no_plugin_is_loaded(self):
        mark = self.tree.home / "ran"
        code = (
            f'#include <stdio.h>\n__attribute__((constructor)) void f() {{ fopen("{mark}", "w"); }}'
        )
        self.tree.write({"plugin.c": code, "m.cpp": '#include "lib/a.h"\n'})
        self.tree.run("cc", "-shared", "-fPIC", "plugin.c", "-o", "plugin.so")
        plugin = str(self.tree.root / "plugin.so")
        flags = [f"-fplugin={plugin}", "-Xclang", "-load", "-Xclang", plugin]
        self.tree.database("m.cpp", flags=flags, compiler=CLANG)
        self.assertEqual(self.generate(), {"lib::a": "exported"})
        self.assertFalse(mark.exists())

    def test_bad_settings(self):
        for config, message in (
            ("modules: [{name: lib}]", "needs `name` and `headers`"),
            ("modules: [{name: 1x, headers: a}]", "cannot be the name"),
            ("modules: [{name: a, headers: a, output: ../x}]", "inside the project"),
            ("modules: [{name: a, headers: a}, {name: a, headers: b}]", "already"),
            ("modules: [{name: a, headers: a, hid: x}]", "unknown key `hid`"),
            ("modules: [{name: a, headers: ^nowhere/}]", "has no headers"),
            ("", "has no module"),
        ):
            self.tree.write({".humigrate.yaml": config})
            self.assertIn(message, self.tree.humigrate("module", status=2).err)


class ByHand(ModuleTest):
    LIBRARY = """#include <functional>
        #ifndef EXPORT
        #define EXPORT
        #endif
        namespace lib { inline namespace v1 {
        EXPORT enum class Flag { a };
        Flag operator|(Flag, Flag);
        namespace detail { struct S; int helper(S); } } }
        template <> struct std::hash<lib::Flag> {};"""

    def lacks(self, unit):
        self.start({"lib/a.h": header(self.LIBRARY), "src/own.cppm": unit, "m.cpp": ""})
        report = self.tree.report("module", "--check", status=1)
        return [finding["message"].removeprefix("src/own.cppm ") for finding in report["findings"]]

    def test_a_list(self):
        unit = 'module;\n#include "lib/a.h"\nexport module lib;\nexport namespace lib { using lib::Flag; }\n'
        self.assertEqual(
            self.lacks(unit),
            ["does not export lib::operator|", "may drop this specialization of std::hash"],
        )

    def test_a_macro_in_the_headers(self):
        unit = "module;\n#include <functional>\nexport module lib;\n#define EXPORT export\n"
        self.assertEqual(
            self.lacks(unit + '#include "lib/a.h"\n'), ["does not export lib::operator|"]
        )


@unittest.skipUnless(shutil.which("g++-15"), "this release has no g++-15")
class Verify(ModuleTest):
    def test_a_compiler_that_refuses_the_module(self):
        text = "static inline int s() { return 1; }\nstruct A { int f() { return s(); } };"
        self.start({"lib/a.h": header(text + "\ninline int g() { return A().f(); }")})
        result = self.tree.humigrate("module", "--verify", "--compiler", "g++-15", status=2)
        self.assertIn("does not build the module", result.err)
        self.assertFalse((self.tree.root / UNIT).exists())
        result = self.tree.humigrate("module", "--verify", "--compiler", "g++")
        self.assertIn("builds with warnings", result.out)
