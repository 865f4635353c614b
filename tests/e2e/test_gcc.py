"""GCC: what the launcher shows it, and what the rules keep for the sake of its true units."""

import os

from launcher import EXACT, LauncherTest
from support import CLANG, FIXTURES, GCC, GCC_VERSION, HEADER, MIGRATED, SOURCE, needs_gcc
from test_cases import Case, CaseTest
from test_sharing import BULK

TRUE_UNITS = EXACT | {"HUMIGRATE_FALLBACK": "never"}


class GccTest(LauncherTest):
    def setUp(self):
        super().setUp()
        self.tree.write({"a.h": HEADER, "main.cpp": MIGRATED})

    def cc(self, *words, compiler=GCC, **options):
        return super().cc(*words, compiler=compiler, **options)


class Text(GccTest):
    def in_both_forms(self, body, *flags):
        """The messages and the object file, with the include and with the import."""
        for line in ('#include "a.h"', 'import "a.h";'):
            self.tree.write({"main.cpp": f"{line}\n{body}\n"})
            os.utime(self.tree.root / "main.cpp", (10**9, 10**9))
            messages = self.cc(*flags, "-c", self.tree.root / "main.cpp").err
            yield messages, (self.tree.root / "main.o").read_bytes()

    def test_warnings_are_those_of_the_include(self):
        for body, flag, count in [
            ("namespace { struct A {}; }\nstruct B : A {};", "-Wsubobject-linkage", 0),
            ("int f(int x) {\n  if (x)\n    x++;\n    x++;\n  return x;\n}", "-Wall", 1),
            ("static const int idle = 3;", "-Wunused-const-variable=1", 1),
        ]:
            included, imported = self.in_both_forms(body, flag)
            self.assertEqual((imported[0], imported[0].count("warning:")), (included[0], count))

    def test_objects_are_those_of_the_include(self):
        body = "int table[4];\nconst char *about = __BASE_FILE__ __TIMESTAMP__;\nint n = a();"
        for flags in [
            ("-g3", f"-ffile-prefix-map={self.tree.root}=."),
            ("-fsanitize=address", "-frecord-gcc-switches"),
            ("-flto", "-frandom-seed=1"),
        ]:
            included, imported = self.in_both_forms(body, *flags)
            self.assertEqual(imported, included, flags)

    @needs_gcc(15)
    def test_embed_looks_beside_the_source(self):
        text = (
            'import "../a.h";\n#if __has_embed("d.bin")\nchar d[] = {\n#embed "d.bin"\n};\n#endif\n'
        )
        self.tree.write({"src/d.bin": "A", "other/d.bin": "B"})
        self.tree.write({"src/e.cpp": text + "int main() { return *d; }\n"})
        self.assertEqual(self.result_of("-std=c++26", "--embed-dir=other", "src/e.cpp"), ord("A"))

    def test_a_compiler_that_ignores_the_preload_gets_units(self):
        deaf = self.tree.home / "deaf-g++"
        deaf.write_text(f'#!/bin/sh\nexec env -u LD_PRELOAD {GCC} "$@"\n')
        deaf.chmod(0o755)
        self.assertEqual(self.result_of("main.cpp", compiler=deaf), 1)
        self.assertIn("LD_PRELOAD has no effect", self.statistics())
        self.assertEqual(self.served(), {"unit"})

        self.tree.commit({"main.cpp": SOURCE})
        refusal = self.tree.humigrate("--verify", "--compiler", deaf, status=2).err
        self.assertIn("LD_PRELOAD has no effect", refusal)

    def test_rules_for_named_modules_stay_in_the_depfile(self):
        self.tree.write({"m.cpp": "export module m;\n", "main.cpp": "import m;\n" + MIGRATED})
        self.cc("-fmodules-ts", "-c", "m.cpp")
        self.cc("-fmodules-ts", "-MMD", "-c", "main.cpp")
        rules = self.tree.read("main.d")
        self.assertRegex(rules, r"(?m)^main.o: m\.c\+\+\S+\nCXX_IMPORTS \+= m\.c\+\+\S+$")
        self.assertNotIn("a.h.c++", rules)

    def test_a_precompiled_header_keeps_its_warnings_off(self):
        quiet = '#pragma GCC diagnostic push\n#pragma GCC diagnostic ignored "-Warray-bounds"\n'
        quiet += "inline int peek(int *p) { return p[5]; }\n#pragma GCC diagnostic pop\n"
        old = "[[deprecated]] void old();\n"
        self.tree.write({"inc/big.h": f"#pragma once\n{quiet}{old}{BULK}"})
        self.tree.write({f"s{n}.cpp": "import <big.h>;\nvoid f() { old(); }\n" for n in range(9)})
        messages = self.cc("-O2", "-Wall", "-Iinc", "-c", "s0.cpp").err
        self.assertEqual((messages.count("warning:"), self.served()), (1, {"header"}))
        self.assertNotIn(str(self.tree.cache), messages)

        self.tree.write({"s0.cpp": "import <big.h>;\nint two[2];\nint g() { return peek(two); }\n"})
        self.assertEqual(self.cc("-O2", "-Wall", "-Iinc", "-c", "s0.cpp").err, "")


class Rules(GccTest):
    ONCE = {
        "base.h": "#pragma once\nstruct Base { int n = 7; };\n",
        "first.h": '#pragma once\n#include "base.h"\n',
        "kept.h": '#pragma once\n#include "base.h"\nint kept();\n',
    }
    KEPT = '#include "kept.h" // humigrate: keep\n'

    def migrate(self, files, *options, compiler=GCC, flags=()):
        """The rule for each line of main.cpp. The result must build as true units."""
        self.tree.database("main.cpp", compiler=compiler, flags=flags)
        self.tree.commit(files)
        findings = self.tree.report(*options)["findings"]
        self.assertEqual(
            self.cc(*flags, "-c", "main.cpp", compiler=compiler, env=TRUE_UNITS).err, ""
        )
        return [f["rule"] for f in findings if f["path"] == "main.cpp"]

    def test_a_once_file_that_comes_again_as_text(self):
        files = self.ONCE | {"main.cpp": f'#include "a.h"\n#include "first.h"\n{self.KEPT}'}
        converted = ["include-to-import", "include-to-import", "suppressed"]
        self.assertEqual(self.migrate(files), ["include-to-import", "textual-header", "suppressed"])
        self.assertEqual(self.migrate(files, compiler=CLANG), converted)
        self.assertEqual(self.migrate(files, "--repair"), converted)
        self.assertIn("#ifndef", self.tree.read("base.h"))

    def test_a_compiler_that_is_only_assumed_keeps_nothing(self):
        self.tree.write(self.ONCE | {"main.cpp": f'#include "first.h"\n{self.KEPT}'})
        self.assertEqual(self.tree.rules()["main.cpp:1"], "include-to-import")
        self.assertEqual(self.tree.rules("--compiler", GCC)["main.cpp:1"], "textual-header")

    def test_one_that_came_as_text_first(self):
        files = self.ONCE | {
            "main.cpp": f'{self.KEPT}#include "first.h"\n#include "base.h" // humigrate: keep\n'
        }
        self.assertEqual(self.migrate(files)[1], "include-to-import")

    def test_pragmas_that_gcc_loses(self):
        quiet = '#pragma GCC diagnostic push\n#pragma GCC diagnostic ignored "-Wsign-compare"\n'
        quiet += "template <class A> bool below(A a) { return a < 3u; }\n#pragma GCC diagnostic pop"
        reduction = (
            "struct P { int n; };\n#pragma omp declare reduction(add : P : omp_out.n += omp_in.n)"
        )
        parallel = "void f(P p) {\n#pragma omp parallel reduction(add : p)\np.n++;\n}"
        for header, main, flag, is_lost in [
            (quiet, "bool f(int n) { return below(n); }", "-Wall", GCC_VERSION < 16),
            (quiet, "bool f(int n) { return below(n); }", "-O0", False),
            (reduction, parallel, "-fopenmp", True),
            (reduction, parallel, "-O0", False),
        ]:
            files = {"x.h": f"#pragma once\n{header}\n", "main.cpp": f'#include "x.h"\n{main}\n'}
            wanted = "compiler-fault" if is_lost else "include-to-import"
            self.assertEqual(self.migrate(files, flags=[flag]), [wanted], (header, flag))

    @needs_gcc(13)
    def test_what_gcc_cannot_merge(self):
        def header(name, text):
            return f"#ifndef {name}\n#define {name}\n{text}\n#endif\n"

        in_c = header("IN_C", 'extern "C" {\n#include <math.h>\n}')
        gtest = "/usr/src/googletest/googletest/include"
        for files, flags in [
            (
                {"x.h": in_c, "main.cpp": '#include <vector>\n#include "x.h"\nstd::vector<int> v;'},
                [],
            ),
            (
                {
                    "x.h": header("X", "struct stat;"),
                    "main.cpp": '\n#include "x.h"\n#include <fcntl.h>\n#include <sys/stat.h>\n'
                    'int n = stat("", 0);',
                },
                [],
            ),
            (
                {
                    "x.h": header("X", "#include <gtest/gtest.h>"),
                    "main.cpp": '#include <gtest/gtest.h>\n#include "x.h"\nTEST(A, B) {}',
                },
                ["-isystem", gtest, "-fsyntax-only"],
            ),
        ]:
            with self.subTest(files["x.h"]):
                self.tree.write(files)
                self.tree.database("main.cpp", compiler=CLANG, flags=flags)
                self.assertEqual(self.tree.rules()["main.cpp:2"], "include-to-import")
                self.assertIn("compiler-fault", self.migrate(files, flags=flags))
                self.assertIn('#include "x.h"', self.tree.read("main.cpp"))

    def test_one_behind_a_system_header(self):
        files = {
            "../lib/base.h": self.ONCE["base.h"],
            "../lib/outer.h": "#include <base.h>\n",
            "first.h": "#pragma once\n#include <base.h>\n",
            "main.cpp": '#include "first.h"\n#include <outer.h>\n',
        }
        rules = self.migrate(files, flags=[f"-isystem{self.tree.home}/lib"])
        self.assertEqual(rules, ["textual-header", "system-header"])

    def test_an_overload_that_comes_as_text_between_two_units(self):
        guarded = "#ifndef {0}\n#define {0}\n{1}\n#endif\n".format
        files = {
            "two.h": guarded("TWO", "int pick(int, int);"),
            "one.h": guarded("ONE", "int pick(int);"),
            "again.h": guarded("AGAIN", '#include "one.h"'),
        }
        head = '#include "two.h"\n#include "one.h" // humigrate: keep\n#include "again.h"\n'
        for use, rule in (("int n = pick(1);", "compiler-fault"), ("", "include-to-import")):
            rules = self.migrate(files | {"main.cpp": head + use})
            self.assertEqual(rules, ["include-to-import", "suppressed", rule])

    def test_an_operator_of_a_class_that_the_unit_does_not_instantiate(self):
        call = "#pragma once\ntemplate <class T> struct Call { int operator*() const; };\n"
        call += "template <class T> struct Call<T *> { void operator()() const; int operator*() const; };\n"
        alias = "using Hook = Call<int *>;"
        for header, use, is_kept in [
            ("extern Call<int *> hook;", "void f() { hook(); }", True),
            ("struct S { static Call<int *> hook; };", "void f() { S::hook(); }", True),
            (alias, "void f(const Hook &hook) { hook(); }", True),
            (f"{alias} Hook &get();", "void f() { get()(); }", True),
            (alias, "int f(const Hook &hook) { return *hook; }", True),
            ("template <class T> using To = Call<T *>;", "void f(To<int> &to) { to(); }", True),
            (alias, "void f(Hook hook) { hook(); }", False),
            (f"{alias} struct S {{ Hook hook; }};", "void f(Hook &hook) { hook(); }", False),
            ("Call<int *> make();", "void f() { make()(); }", False),
            ("extern Call<int *> hook;", "void f() {}", False),
        ]:
            with self.subTest(header=header, use=use):
                files = {"c.h": f"{call}{header}\n", "main.cpp": f'#include "c.h"\n{use}\n'}
                wanted = "compiler-fault" if is_kept else "include-to-import"
                self.assertEqual(self.migrate(files), [wanted])

    def test_which_of_the_librarys_classes_those_are(self):
        self.tree.database("main.cpp", compiler=GCC)
        for kind, rule in {
            "function<int(int)>": "compiler-fault",
            "unique_ptr<int[]>": "compiler-fault",
            "unique_ptr< int[] >": "compiler-fault",
            "unique_ptr<int[], void (*)(int *)>": "compiler-fault",
            "unique_ptr<int>": "include-to-import",
            "vector<int *>": "include-to-import",
        }.items():
            header = "#pragma once\n#include <functional>\n#include <memory>\n#include <vector>\n"
            main = '#include "t.h"\nvoid f(const T &) {}\n'
            self.tree.write({"t.h": f"{header}using T = std::{kind};\n", "main.cpp": main})
            self.assertEqual(self.tree.rules()["main.cpp:1"], rule, kind)

    def test_a_function_that_is_only_a_friend(self):
        friend = "#pragma once\nstruct T;\nstruct S { friend void reset(T *); };\n"
        main = '#include "s.h"\nvoid reset(T *) {}\n'
        for header, flags, rule in [
            (friend, ["-Wmissing-declarations"], "compiler-fault"),
            (friend, ["-Wall", "-Wextra"], "include-to-import"),
            (friend + "void reset(T *);\n", ["-Wmissing-declarations"], "include-to-import"),
        ]:
            self.assertEqual(self.migrate({"s.h": header, "main.cpp": main}, flags=flags), [rule])

    def test_two_headers_of_one_size(self):
        files = {f"{n}.h": f"#ifndef G{n}\n#define G{n}\nint {n}();\n#endif\n" for n in "xy"}
        files["main.cpp"] = '#include "x.h"\n#include "y.h" // humigrate: keep\n'
        self.assertEqual(self.migrate(files), ["compiler-fault", "suppressed"])

    def test_a_function_with_options_of_its_own(self):
        function = "inline int twice(int n) { return 2 * n; }\n"
        for text, rule in {
            f'__attribute__((cold, optimize("O1"))) {function}': "compiler-fault",
            f"[[gnu::optimize(2)]] {function}": "compiler-fault",
            f'#pragma GCC push_options\n#pragma GCC optimize("Og")\n{function}#pragma GCC pop_options\n': "compiler-fault",
            f'int target(const char *);\ninline int f() {{ return target("x"); }}\n{function}': "include-to-import",
        }.items():
            files = {
                "t.h": f"#pragma once\n{text}",
                "main.cpp": '#include "t.h"\nint n = twice(1);\n',
            }
            self.assertEqual(self.migrate(files, flags=["-O2"]), [rule], text)
            self.tree.write(files)
            self.assertEqual(
                self.tree.rules("--compiler", CLANG)["main.cpp:1"], "include-to-import"
            )

    def test_a_function_for_another_processor(self):
        text = '#pragma once\n__attribute__((target("default"))) inline int f() { return 1; }\n'
        files = {"t.h": text, "main.cpp": '#include "t.h"\n'}
        self.assertEqual(self.migrate(files), ["compiler-fault"])


@needs_gcc(14)
class Programs(CaseTest):
    """Cases that were written for Clang. Whatever GCC's rules make of them must do the same."""

    NAMES = """
        copies/constant-used-after-the-import copies/unnamed-enum-in-an-alias-template
        dependency/hash-declared-earlier dependency/operator-declared-before-a-template
        dependency/operator-declared-earlier dependency/overload-found-by-argument
        dependency/placement-new dependency/specialisation-declared-earlier
        keep/thread-local-order macro/per-source pragma/import-right-after-a-pragma
        pragma/pack-popped-to-a-value pragma/system-header pragma/warning-off-around-the-include
        pragma/weak-before-the-header repair/library-header repair/prefix-header
    """.split()

    def check(self, case):
        self.tree.database(*case.sources, flags=[*case.words("flags"), "-Iinclude"], compiler=GCC)
        self.tree.commit(case.before)
        original = self.behaviour(case, case.before, compiler=GCC)
        self.tree.humigrate(*case.words("args"))
        for settings in ((), (f"{name}={value}" for name, value in TRUE_UNITS.items())):
            launcher = ("env", *settings, "humigrate", "cc")
            self.assertEqual(self.behaviour(case, {}, compiler=GCC, launcher=launcher), original)


def add_test(name):
    case = Case(FIXTURES / f"cases/{name}.case")
    title = f"test_{name}".replace("/", "_").replace("-", "_")
    setattr(Programs, title, lambda self: self.check(case))


for each in Programs.NAMES:
    add_test(each)
