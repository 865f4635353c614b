"""A module with a list of names means what its headers mean, or their users keep their includes."""

import os
import shutil

from modules import BUILDERS, CONFIG, ModuleTest, header
from support import CLANG, GCC, needs_gcc

UNIT = "modules/lib.cppm"
PRINTF = 'extern "C" int printf(const char *, ...);\n'

OUTSIDE = """#ifndef OUTSIDE_H
    #define OUTSIDE_H
    namespace ext {
    struct Value { template <class T> int as() const { return 1; }
                   template <class T> struct In { static constexpr int value = 1; }; };
    template <class T> struct Box { int get() { return 1; } };
    template <class T> struct Wrap { Wrap(T) {} template <class U> Wrap(U) {}
                                     static constexpr int size = sizeof(T); };
    template <class T> struct Fast { static constexpr int value = 1; };
    template <class T> int describe(const T &) { return 1; }
    template <class T> int show(const T &t) { return describe(t); }
    }
    #endif
"""

# Each has a header's text, and an expression that is 2 only if the module keeps its meaning.
CARRIED = {
    "member template": (
        "template <> inline int ext::Value::as<lib::Id>() const { return 2; }",
        "ext::Value().as<lib::Id>()",
    ),
    "member class": (
        "template <class T> struct ext::Value::In<T *> { static constexpr int value = 2; };",
        "ext::Value::In<int *>::value",
    ),
    "member of a template": (
        "template <> inline int ext::Box<lib::Id>::get() { return 2; }",
        "ext::Box<lib::Id>().get()",
    ),
    "deduction guide": (
        "namespace ext { Wrap(lib::Id) -> Wrap<short>; }",
        "decltype(ext::Wrap(lib::Id()))::size",
    ),
    "hidden template": (
        """namespace lib {
        namespace detail { struct Base {}; template <class T> int weigh(T) { return 2; } }
        struct Rock : detail::Base {};
        template <class T> int cost(T t) { if constexpr (requires { weigh(t); }) return weigh(t); else return 1; } }""",
        "lib::cost(lib::Rock())",
    ),
    "underscore": (
        """namespace lib { template <class T> int _encode(T) { return 1; }
        template <class T> int encode(T t) { return _encode(t); }
        inline int _encode(Id) { return 2; } }""",
        "lib::encode(lib::Id())",
    ),
    "using-directive": (
        """namespace lib { namespace impl { inline int scale(double) { return 2; } }
        using namespace impl; inline int scale(int) { return 1; } }""",
        "[] { using namespace lib; return scale(1.5); }()",
    ),
    "using enum": (
        """namespace lib { struct Near { enum class Side { up }; };
        struct Far { enum class Side { left, right = 2 }; }; using enum Far::Side; }""",
        "int(lib::right)",
    ),
    "structured binding": (
        """namespace lib { struct Cell { int one; template <int> int get() const { return 2; } }; }
        template <> struct std::tuple_size<lib::Cell> { static constexpr int value = 1; };
        template <> struct std::tuple_element<0, lib::Cell> { using type = int; };""",
        "[] { auto [first] = lib::Cell{1}; return first; }()",
    ),
    "macro": (
        """namespace lib::detail { inline int note() { return 1; } inline int make_one() { return 1; } }
        #define LIB_NOTE(x) (::lib::detail::note() + ::lib::detail::make_##x())""",
        "LIB_NOTE(one)",
    ),
    "deprecated namespace": (
        "namespace lib { namespace [[deprecated]] v0 { inline int old() { return 0; } } }",
        "2",
    ),
}

# Each has a header's text, the rest of its user, and the name that keeps the include.
NOT_CARRIED = {
    "static overload": (
        """namespace lib { template <class T> int code(T) { return 1; }
        template <class T> int encode(T t) { return code(t); }
        namespace shapes { struct Rock {}; static inline int code(Rock) { return 2; } } }""",
        "int main() { return lib::encode(lib::shapes::Rock()); }",
        "code",
    ),
    "static hook of another library": (
        "namespace lib { static inline int describe(const Id &) { return 2; } }",
        "int main() { return ext::show(lib::Id()); }",
        "describe",
    ),
    "registration": (
        """namespace lib { inline int codecs = 0; inline int add() { return ++codecs; }
        namespace detail { inline const int plain = add(); } }""",
        "int at_start = lib::add();\nint main() { return at_start; }",
        "plain",
    ),
}


class MeaningTest(ModuleTest):
    def start_library(self, text, user="", compiler=CLANG, flags=()):
        outside = self.tree.home / "outside"
        self.tree.write({outside / "outside.h": OUTSIDE})
        library = "#include <outside.h>\nnamespace lib { struct Id {}; }\n" + text
        files = {"lib/a.h": header(library), "m.cpp": f'#include "lib/a.h"\n{user}\n'}
        self.start(files, flags=["-isystem", str(outside), *flags])
        self.tree.database("m.cpp", flags=self.flags, compiler=compiler)
        self.tree.commit()

    def refusal(self):
        findings = self.tree.report("--import-modules", "--only", "^lib$", "-v")["findings"]
        self.assertNotIn("import lib;", self.tree.read("m.cpp"))
        return " ".join(finding["message"] for finding in findings)


class Declarations(MeaningTest):
    def test_what_the_list_carries(self):
        self.start_library("#include <utility>\n" + "\n".join(row[0] for row in CARRIED.values()))
        self.generate()
        self.assertEqual(self.findings, [])
        prints = "".join(f'printf("{name}: %d\\n", {row[1]});\n' for name, row in CARRIED.items())
        start = '#include <outside.h>\n#include "modules/lib-macros.h"\nimport lib;\n'
        self.tree.write({"user.cc": f"{start}{PRINTF}int main() {{\n{prints}}}\n"})
        for compiler in BUILDERS:
            lines = self.output(compiler, "user.cc").splitlines()
            self.assertEqual(lines, [f"{name}: 2" for name in CARRIED], compiler)

    def test_a_user_of_what_it_carries_is_converted(self):
        rows = [row for name, row in CARRIED.items() if name != "structured binding"]
        user = "int main() { return %s; }" % " + ".join(f"({row[1]} - 2)" for row in rows)
        self.start_library("\n".join(row[0] for row in rows), user)
        self.generate()
        self.tree.humigrate("--import-modules", "--only", "^lib$")
        self.assertIn("import lib;", self.tree.read("m.cpp"))
        self.output(CLANG, "m.cpp")

    def test_what_it_cannot_carry_keeps_the_include(self):
        for kind, (text, user, name) in NOT_CARRIED.items():
            with self.subTest(kind):
                self.tree = self.new_tree()
                self.start_library(text, user)
                self.generate()
                self.assertIn(f"{name} in lib/a.h", self.refusal())


class Reading(MeaningTest):
    def test_the_compilers_branches(self):
        text = """#define VERSION (__GNUC__ * 100)
            #if VERSION >= 900 && !defined(__clang__)
            int with_gcc();
            template <> struct ext::Fast<lib::Id> {};
            #else
            int with_clang();
            #endif"""
        self.start_library(text, compiler=GCC)
        self.assertEqual(set(self.generate()), {"lib::Id", "with_gcc"})
        self.assertIn("using ::ext::Fast;", self.tree.read(UNIT))

    def test_a_branch_that_clang_cannot_read(self):
        text = """#ifndef __clang__
            inline int only_gcc() { return __builtin_has_attribute(only_gcc, cold); }
            template <> struct ext::Fast<lib::Id> {};
            #endif"""
        self.start_library(text, "lib::Id id;", compiler=GCC)
        self.assertEqual(set(self.generate()), {"lib::Id"})
        self.assertIn("may need Fast", self.refusal())

    def test_a_forced_include(self):
        self.tree.write({"config.h": "#define EXTRA\n"})
        text = "#ifdef EXTRA\ninline int extra() { return 0; }\n#endif"
        self.start_library(text, "int main() { return extra(); }", flags=["-include", "config.h"])
        self.assertIn("extra", self.generate())
        self.tree.humigrate("--import-modules", "--verify", "--only", "^lib$")
        self.assertIn("import lib;", self.tree.read("m.cpp"))

    def test_a_value_that_only_gcc_knows(self):
        if os.uname().machine != "x86_64":
            self.skipTest("the option is for x86-64")
        self.start_library("", compiler=GCC, flags=["-mtune=intel"])
        self.assertIn("lib::Id", self.generate())

    def start_with_own_library(self, version):
        compiler = self.tree.home / "bin/g++"
        library = self.tree.home / "library"
        script = f'#!/bin/sh\nexec {shutil.which(GCC)} -nostdinc++ -isystem {library} "$@"\n'
        self.tree.write({compiler: script, library / "version": version})
        compiler.chmod(0o755)
        text = "#include <version>\n#ifdef OWN\nint with_own();\n#endif"
        self.start_library(text, compiler=str(compiler))

    def test_the_compilers_library(self):
        self.start_with_own_library("#define OWN\n")
        self.assertIn("with_own", self.generate())

    def test_a_library_that_is_too_new(self):
        self.start_with_own_library("using type = __builtin_of_tomorrow(int);\n")
        self.assertIn("libclang is too old", self.tree.humigrate("module", status=2).err)

    def test_a_crash(self):
        self.start_library("")
        self.generate()
        self.tree.write({"lib/deep.h": "inline int deep(int x) { return " + "- " * 20000 + "x; }"})
        self.tree.git("add", "-A")
        for command in ("module", "--staged", "--check"):
            error = self.tree.humigrate(command, status=2).err
            self.assertIn("the module lib: libclang has crashed", error)


class FirstFormat(MeaningTest):
    LIBRARY = "\n".join(
        CARRIED[name][0] for name in ("member template", "underscore", "using enum")
    ) + ("\n#ifdef __clang__\nint with_clang();\n#endif\n")
    MARK = "// Generated by `humigrate module lib`; do not edit.\n"
    FILES = {
        UNIT: MARK
        + """module;

#include "lib/a.h"

export module lib;

export using ::with_clang;

export namespace lib {
    using ::lib::Far;
    using ::lib::Id;
    using ::lib::Near;
    using ::lib::encode;
}
""",
        "modules/lib-macros.h": MARK
        + "#ifndef LIB_MODULE_MACROS_H\n#define LIB_MODULE_MACROS_H\n\n#endif\n",
    }

    def test_it_is_stale_only_if_the_headers_change(self):
        self.start_library(self.LIBRARY, "lib::Id id;", compiler=GCC)
        self.tree.commit(self.FILES)
        self.tree.humigrate("module", "--check")
        self.assertIn("may need as", self.refusal())

        text = self.tree.read("lib/a.h")
        for changed in (text + "int more();", text + "#define MORE", text.replace("Near", "Close")):
            self.tree.write({"lib/a.h": changed + "\n"})
            self.assertIn("[stale-module]", self.tree.humigrate("module", "--check", status=1).out)


class Builds(MeaningTest):
    def test_a_path_with_a_space_is_one_argument(self):
        self.start({"lib/a.h": header("int a();")}, CONFIG + "    output: C++ modules\n")
        self.assertIn('FILES "C++ modules/lib.cppm")', self.tree.humigrate("module").out)

    def test_hidden_visibility(self):
        self.start_library("", compiler=GCC, flags=["-fvisibility=hidden"])
        self.generate()
        self.assertIn("hidden visibility", self.findings[0]["message"])

    @needs_gcc(15)
    def test_verify_before_cmake_has_built_anything(self):
        cmake = """cmake_minimum_required(VERSION 3.28)
            project(p CXX)
            add_library(lib)
            target_include_directories(lib PUBLIC .)
            target_sources(lib PUBLIC FILE_SET CXX_MODULES FILES modules/lib.cppm)
            add_executable(app m.cpp)
            target_link_libraries(app lib)"""
        files = {
            "CMakeLists.txt": cmake,
            "lib/a.h": header("inline int a() { return 0; }"),
            "m.cpp": '#include "lib/a.h"\nint main() { return a(); }\n',
        }
        self.tree.commit(files | {".humigrate.yaml": CONFIG, ".gitignore": "build\n"})
        self.generate("-I", ".")
        self.tree.configure(compiler=GCC)
        self.tree.humigrate("--import-modules", "--verify", "--only", "^lib$")
        self.assertIn("import lib;", self.tree.read("m.cpp"))
        self.tree.run("ninja", "-C", "build")
        self.tree.run("build/app")
