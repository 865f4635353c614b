"""--verify: the compiler judges what the scan cannot see."""

import json
import re

from support import CLANG, GCC, HEADER, TreeTest, needs_gcc

# The template needs Part to be complete, and the header only declares it.
OWNER = """#pragma once
struct Part;
template <class T> struct Box { T value; };
inline int owned() { return sizeof(Box<Part>); }
"""

# The owner vouches for every header, so that the rules leave the judgement to the compiler.
VOUCHED = {".humigrate.yaml": "importable: ['^[a-z_]+[.]h$']\n"}
FILES = VOUCHED | {
    "a.h": HEADER,
    "part.h": "#pragma once\nstruct Part { int n; };\n",
    "owner.h": OWNER,
    "main.cpp": '#include "a.h"\n#include "part.h"\n#include "owner.h"\nint main() { return a() + owned(); }\n',
}


class Verify(TreeTest):
    def test_a_header_that_needs_a_type_which_it_only_declares(self):
        self.tree.commit(FILES)
        self.assertEqual(self.tree.rules()["main.cpp:3"], "include-to-import")
        for compiler in (CLANG, GCC):
            report = self.tree.report("--verify", "-n", "--compiler", compiler)
            [failed] = [f for f in report["findings"] if f["rule"] == "verify-failed"]
            self.assertEqual((failed["line"], report["summary"]["converted"]), (3, 2))
            self.assertRegex(failed["message"], "owner.h:3:.*error.*incomplete")
        self.assertEqual(self.tree.git("status", "--short"), "")

    def test_a_refusal_lasts_until_the_header_changes(self):
        self.tree.commit(FILES)
        self.tree.humigrate("--verify", "--compiler", CLANG)
        self.assertEqual(self.tree.rules("--check")["main.cpp:3"], "verify-failed")
        self.tree.write({"main.cpp": self.tree.read("main.cpp") + "int more;\n"})
        self.tree.humigrate("--check")
        self.tree.write({"owner.h": self.tree.read("owner.h") + "int more();\n"})
        self.tree.humigrate("--check", status=1)

    def test_only_the_include_that_breaks_a_source_is_kept(self):
        # Each header compiles alone. A diagnostic pragma does not come out of a unit.
        quiet = '#pragma once\n#pragma clang diagnostic ignored "-Wunused-variable"\n'
        source = '#include "a.h"\n#include <new>\n#include "quiet.h"\n#include "part.h"\nvoid f() { int unused; }\n'
        self.tree.commit(
            FILES | {"quiet.h": quiet, "main.cpp": source, "other.cpp": '#include "quiet.h"\n'}
        )
        self.tree.database("main.cpp", "other.cpp", flags=["-Wall", "-Werror"], compiler=CLANG)
        rules = self.tree.rules("--verify")
        self.assertEqual(
            [place for place, rule in rules.items() if rule != "include-to-import"], ["main.cpp:3"]
        )

    def test_results_are_remembered(self):
        spy = self.tree.home / "clang++"
        spy.write_text(f'#!/bin/sh\necho >> {self.tree.home}/log\nexec {CLANG} "$@"\n')
        spy.chmod(0o755)
        self.tree.commit(FILES)
        first = self.tree.rules("--verify", "--compiler", spy)
        (self.tree.home / "log").unlink()
        self.assertEqual(self.tree.rules("--verify", "--compiler", spy), first)
        self.assertFalse((self.tree.home / "log").exists())

    def test_the_original_is_compiled_once_however_long_the_search(self):
        spy = self.tree.home / "clang++"
        spy.write_text(f'#!/bin/sh\necho "$*" >> {self.tree.home}/log\nexec {CLANG} "$@"\n')
        spy.chmod(0o755)
        files = {f"{name}.h": header(f"int {name}();") for name in "bcdefgh"}
        files["t.h"] = header("int seed();\ninline thread_local int base = seed();")
        source = includes(*files) + "thread_local int limit = base;\n"
        self.tree.commit(VOUCHED | files | {"main.cpp": source})
        self.assertEqual(
            self.tree.rules("--verify", "--compiler", spy)["main.cpp:8"], "verify-failed"
        )

        runs = [run for run in (self.tree.home / "log").read_text().splitlines() if " -S " in run]
        self.assertEqual(sum("-fmodule-file" not in run for run in runs), 1)
        self.assertLessEqual(len(runs), 6)

    def test_a_source_that_never_compiled_blames_no_include(self):
        self.tree.commit({"a.h": HEADER, "main.cpp": '#include "a.h"\nint x = y;\n'})
        report = self.tree.report("--verify", "--compiler", CLANG)
        self.assertEqual(report["summary"]["converted"], 1)
        self.assertIn("not verified", report["findings"][1]["message"])

    def test_with_headers(self):
        self.tree.commit(
            FILES
            | {
                "all.h": FILES["main.cpp"]
                .replace("int main", "inline int all")
                .replace('#include "a', '#pragma once\n#include "a'),
                "main.cpp": '#include "all.h"\nint main() { return all(); }\n',
            }
        )
        rules = self.tree.rules("--verify", "--headers", "--compiler", CLANG)
        self.assertEqual(
            {place for place, rule in rules.items() if rule == "verify-failed"}, {"all.h:4"}
        )


def header(text):
    return f"#pragma once\n{text}\n"


def guarded(text):
    """GCC would read a file with #pragma once again after a unit that has it."""
    return f"#ifndef GUARD\n#define GUARD\n{text}\n#endif\n"


def includes(*names):
    return "".join(f'#include "{name}"\n' for name in names)


# use.h sees the specialisations of special.h only as text. Each test gives it a use for one.
TRAIT = {
    "a.h": HEADER,
    "trait.h": guarded(
        """struct Point {};
int plain(); int special(); int note(int);
template <class T> struct Trait {
    static constexpr int size = 4;
    static constexpr const char *name = "plain";
    static constexpr auto call = plain;
    struct Base { virtual int id() { return 1; } };
};
template <class T> using Of = Trait<T>;"""
    ),
    "special.h": header(
        """#include "trait.h"
template <> struct Trait<Point> {
    static constexpr int size = 8;
    static constexpr const char *name = "other";
    static constexpr auto call = special;
    struct Base { virtual int id() { return 1; } virtual void more() {} };
};"""
    ),
    "z.h": header("inline int z() { return 0; }"),
}


class Comparison(TreeTest):
    def verify(self, files, *arguments, flags=(), compiler=CLANG):
        """The messages of the includes that are taken back, by place. All others must convert."""
        self.tree.write(VOUCHED | files)
        self.tree.database("main.cpp", flags=flags, compiler=compiler)
        findings = self.tree.report("--verify", "-n", *arguments)["findings"]
        findings = [
            f for f in findings if f["path"] and f["rule"] not in ("in-header", "suppressed")
        ]
        self.assertTrue(findings)
        self.assertLessEqual(
            {f["rule"] for f in findings}, {"include-to-import", "verify-failed"}, findings
        )
        return {
            f"{f['path']}:{f['line']}": f["message"]
            for f in findings
            if f["rule"] == "verify-failed"
        }

    def assert_keeps(self, line, pattern, files, *arguments, **options):
        kept = self.verify(files, *arguments, **options)
        self.assertEqual(list(kept), [f"main.cpp:{line}"], kept)
        self.assertRegex(kept[f"main.cpp:{line}"], pattern)


class Differences(Comparison):
    def assert_use_changes(self, use, pattern, *arguments, main="return use();", **options):
        source = includes("a.h", "special.h", "use.h", "z.h") + f"int main() {{ {main} }}\n"
        files = TRAIT | {"use.h": header(includes("trait.h") + use), "main.cpp": source}
        self.assert_keeps(3, f"changes the program: {pattern}", files, *arguments, **options)

    CONSTANT = """template <class T> int size() { return Of<T>::size; }
inline int use() { return size<Point>(); }"""

    def assert_caught(self, use, pattern, **options):
        """`use` defines get<T>(), which the header instantiates."""
        self.assert_use_changes(
            f"{use}\ninline int use() {{ return get<Point>(); }}", pattern, **options
        )

    def test_a_constant(self):
        self.assert_caught(
            "template <class T> int get() { return Of<T>::size; }",
            r"the code of int get<Point>\(\) differs",
        )

    def test_a_size(self):
        self.assert_caught(
            "template <class T> int get() { struct { char bytes[Of<T>::size]; } b; return note(*b.bytes); }",
            r"the code of int get<Point>\(\) differs",
        )

    def test_an_alignment(self):
        self.assert_caught(
            "template <class T> int get() { alignas(Of<T>::size) static char c; return c; }",
            r"get<Point>\(\)::c is `.*align 4` instead of `.*align 8`",
        )

    def test_a_callee(self):
        self.assert_caught(
            "template <class T> int get() { return Of<T>::call(); }",
            r"int get<Point>\(\) refers to plain\(\) instead of special\(\)",
        )

    def test_a_string(self):
        self.assert_caught(
            "template <class T> int get() { return *Of<T>::name; }",
            r"a constant in int get<Point>\(\) differs",
        )

    def test_data(self):
        self.assert_caught(
            "template <class T> int get() { static int table[] = {1, Of<T>::size}; return *table; }",
            r"the value of get<Point>\(\)::table differs",
        )

    def test_a_virtual_table(self):
        self.assert_caught(
            "template <class T> int get() { typename Of<T>::Base base; return base.id(); }",
            "the value of vtable for Trait<Point>::Base differs",
        )

    def test_a_handler(self):
        self.assert_caught(
            "template <class T> int get() { try { return plain(); } catch (...) { return Of<T>::size; } }",
            r"the code of int get<Point>\(\) differs",
        )

    def test_whatever_the_flags(self):
        use = """template <class T> int get() {
#if defined(__OPTIMIZE__) && !defined(__NO_INLINE__)
    return Of<T>::size;
#endif
    return 0;
}"""
        for compiler in (CLANG, GCC):
            self.assert_caught(
                use, "the code of int get", flags=["-O2", "-g", "-flto"], compiler=compiler
            )

    def test_gcc_shows_constants_callees_data_and_handlers(self):
        for body, pattern in {
            "return note(-Of<T>::size);": "the code of int get",
            "return Of<T>::call();": r"int get<Point>\(\) refers to plain",
            "static int table[] = {1, Of<T>::size}; return *table;": ".*::table",
            "try { return plain(); } catch (...) { return Of<T>::size; }": "the code of int get",
            "struct { char pad[Of<T>::size]; char c; } *p = {}; return p->c;": "the code of int get",
        }.items():
            self.assert_caught(f"template <class T> int get() {{ {body} }}", pattern, compiler=GCC)

    def test_gcc_sees_a_changed_header(self):
        files = TRAIT | {
            "use.h": header(includes("trait.h") + self.CONSTANT),
            "all.h": header(includes("special.h", "use.h")),
            "main.cpp": '#include "all.h" // humigrate: keep\nint main() { return use(); }\n',
        }
        self.assertIn("all.h:3", self.verify(files, "--headers", compiler=GCC))

    def test_under_a_guard(self):
        self.assert_use_changes(self.CONSTANT, "the code of int size", "--guard", "MODULES")

    def test_an_operator_declared_earlier(self):
        files = {
            "m.h": header("enum Mode { R = 1, W = 2 };"),
            "ops.h": header(includes("m.h") + "Mode operator|(Mode, Mode);"),
            "use.h": header(
                includes("m.h") + "int k(int); int k(Mode);\ninline int u() { return k(R | W); }"
            ),
            "main.cpp": includes("ops.h", "use.h") + "int main() { return u(); }\n",
        }
        self.assert_keeps(2, r"u\(\) refers to k\(int\)", files)

    def test_an_overload_found_by_its_argument(self):
        files = {
            "core.h": header(
                "namespace app { struct Pt {}; }\n"
                "template <class T> int weigh(const T &) { return 0; }\n"
                "template <class T> int cost(const T &t) { return weigh(t); }"
            ),
            "pt.h": header(includes("core.h") + "namespace app { int weigh(const Pt &); }"),
            "use.h": header(includes("core.h") + "inline int u() { return cost(app::Pt{}); }"),
            "main.cpp": includes("pt.h", "use.h") + "int main() { return u(); }\n",
        }
        self.assert_keeps(2, r"int cost<app::Pt>.* instead of app::weigh\(app::Pt const&\)", files)

    def test_a_constant_that_is_both_text_and_in_a_unit(self):
        files = {
            "a.h": HEADER,
            "names.h": '#ifndef NAMES\n#define NAMES\nstatic const char name[] = "hi";\n#endif\n',
            "kept.h": header(includes("names.h")),
            "unit.h": header(includes("names.h")),
            "main.cpp": '#include "kept.h" // humigrate: keep\n'
            + includes("unit.h", "a.h")
            + "int main() { return name[2]; }\n",
        }
        self.assert_keeps(2, "new warning: main.cpp:4:.*ambiguous use", files)
        self.assert_keeps(2, "does not compile with this import", files, flags=["-Werror"])

    def test_a_warning_that_was_off_around_the_include(self):
        files = {
            "noisy.h": header("inline int f(int unused) { return 1; }"),
            "main.cpp": '#pragma GCC diagnostic ignored "-Wunused-parameter"\nint before;\n'
            + includes("noisy.h"),
        }
        self.assert_keeps(3, "new warning: noisy.h:2:.*unused", files, flags=["-Wextra"])

    def test_a_weak_function(self):
        source = (
            '#pragma weak plugin\nint unused();\n#include "w.h"\nint main() { return plugin(); }\n'
        )
        self.assert_keeps(
            3,
            "plugin is `external` instead of `extern_weak`",
            {"w.h": header('extern "C" int plugin();'), "main.cpp": source},
            flags=["-w"],
        )

    def test_the_order_of_thread_local_variables(self):
        files = {
            "t.h": header("int seed();\ninline thread_local int base = seed();"),
            "main.cpp": includes("t.h") + "thread_local int limit = base + 2;\n",
        }
        self.assert_keeps(1, "initialiser of limit instead of the initialiser of base", files)

    def test_two_faults_in_one_source(self):
        files = TRAIT | {
            "use.h": header(includes("trait.h") + self.CONSTANT),
            "new.h": header("inline int *at(void *p) { return new (p) int(0); }"),
            "placement.h": header("void *operator new(decltype(sizeof 0), void *) noexcept;"),
            "main.cpp": includes("special.h", "use.h", "placement.h", "new.h", "z.h")
            + "int main() { return use(); }\n",
        }
        self.assertEqual(list(self.verify(files)), ["main.cpp:2", "main.cpp:4"])

    def test_a_new_warning_in_the_source(self):
        files = {
            "a.h": HEADER,
            "quiet.h": header('#pragma clang diagnostic ignored "-Wunused-variable"'),
            "main.cpp": includes("quiet.h", "a.h") + "void f() { int unused; }\n",
        }
        self.assert_keeps(1, "new warning: main.cpp:3:.*unused", files, flags=["-Wall"])

    def test_a_new_warning_in_a_unit_that_is_built_already(self):
        files = {
            "noisy.h": header("#pragma GCC system_header\ninline void f() { int unused; }"),
            "main.cpp": includes("noisy.h"),
        }
        for source in ("int first;\n", "int second;\n"):
            files["main.cpp"] += source
            self.assert_keeps(1, "new warning: noisy.h:3:.*unused", files, flags=["-Wall"])


class Doubts(TreeTest):
    """The scan keeps use.h, for an overload that its call does not choose."""

    FILES = {
        "more.h": header("inline int put(const char *) { return 7; }"),
        "use.h": header(
            "inline int put(long) { return 1; }\n"
            "template <class T> int put_any(T value) { return put(value); }\n"
            "inline int use() { return put_any(5); }"
        ),
        "main.cpp": includes("more.h", "use.h") + "int main() { return use(); }\n",
    }
    MARKED = (
        'import "more.h";\nimport "use.h"; // humigrate: verified\nint main() { return use(); }\n'
    )

    def start(self, files=None, compiler=CLANG):
        self.tree.database("main.cpp", compiler=compiler)
        self.tree.commit(self.FILES | (files or {}))

    def units_used(self, *flags):
        self.tree.humigrate("cc", CLANG, "-std=c++20", *flags, "-c", "main.cpp", "-o", "../main.o")
        return not re.search(r"own header units +0\n", self.tree.humigrate("cc", "--stats").out)

    def test_the_decision_lasts(self):
        self.start()
        self.assertIn("may free up to 1 include", self.tree.humigrate("-n").err)
        self.tree.humigrate("hook", "install")
        self.assertNotIn("No compiler has checked", self.tree.humigrate("--verify").out)
        self.assertIn('import "use.h";\n', self.tree.read("main.cpp"))
        self.tree.git("add", "-A")
        self.assertEqual(self.tree.git("commit", "-qm", "Migrate"), "")
        self.assertEqual(self.tree.report("--check")["summary"]["warnings"], 0)
        self.assertFalse(self.units_used())

    def test_it_lapses_with_a_header_and_is_renewed(self):
        self.start()
        self.tree.humigrate("--verify")
        self.tree.commit({"main.cpp": self.tree.read("main.cpp") + "int more;\n"})
        self.assertEqual(self.tree.report("--check")["summary"]["warnings"], 0)
        self.tree.commit({"more.h": header("inline int put(void *) { return 7; }")})
        self.assertEqual(self.tree.report("--check")["summary"]["warnings"], 1)
        self.assertEqual(self.tree.report("--verify")["summary"]["warnings"], 0)
        self.assertEqual(self.tree.report("--check")["summary"]["warnings"], 0)
        self.assertEqual(self.tree.read(".humigrate.lock").count("\tverified\t"), 1)

    def test_a_comment_still_counts_and_is_checked_again(self):
        self.start({"main.cpp": self.MARKED})
        self.assertEqual(self.tree.report("--check")["summary"]["warnings"], 0)
        self.assertEqual(self.tree.report("--verify", "--check")["summary"]["errors"], 0)
        self.tree.commit({"more.h": header("inline int put(int) { return 7; }")})
        findings = self.tree.report("--verify", "--check", status=1)["findings"]
        self.assertEqual([(f["rule"], f["line"]) for f in findings], [("verify-failed", 2)])

    def test_the_way_back_takes_the_comment_away(self):
        self.start({"main.cpp": self.MARKED})
        self.tree.humigrate("--to-include")
        self.assertEqual(self.tree.read("main.cpp"), self.FILES["main.cpp"])

    def test_a_doubt_that_the_compiler_bears_out_keeps_its_reason(self):
        self.start({"more.h": header("inline int put(int) { return 7; }")})
        [kept] = [f for f in self.tree.report("--verify")["findings"] if f["severity"] != "fix"]
        self.assertEqual((kept["rule"], kept["line"]), ("not-self-contained", 2))
        self.assertRegex(kept["related"][-1]["message"], r"refers to put\(long\)")
        self.tree.humigrate("--check")

    def test_a_doubt_stays_where_the_programs_were_not_compared(self):
        for ending in ("int x = y;\n", "static_assert(__FILE__[sizeof __FILE__ - 2] == 'p');\n"):
            self.start({"main.cpp": self.FILES["main.cpp"] + ending})
            self.assertEqual(self.tree.rules("--verify")["main.cpp:2"], "not-self-contained")

    def test_every_configuration_must_agree(self):
        wider = "#ifdef WIDE\ninline int put(int) { return 8; }\n#endif\n"
        self.start({"more.h": self.FILES["more.h"] + wider})
        self.tree.database("main.cpp", flags=["-DWIDE"], compiler=CLANG, name="wide.json")
        rules = self.tree.rules("--verify", "-p", "compile_commands.json", "-p", "wide.json")
        self.assertEqual(rules["main.cpp:2"], "not-self-contained")

    def test_a_header_has_includers_that_no_compiler_sees(self):
        both = header(includes("more.h", "use.h"))
        self.start({"both.h": both, "main.cpp": includes("both.h")})
        self.assertEqual(self.tree.rules("--verify", "--headers")["both.h:3"], "not-self-contained")

    def test_gcc_does_not_speak_for_clang(self):
        files = {"own.h": header("namespace { struct Own {}; }")}
        files["main.cpp"] = includes("own.h") + self.FILES["main.cpp"]
        self.start(files, compiler=GCC)
        rules = self.tree.rules("--verify")
        self.assertEqual(rules["main.cpp:1"], "internal-linkage")
        self.assertEqual(rules["main.cpp:3"], "include-to-import")

    def test_the_launcher_reads_the_lock_file_and_importable(self):
        source = 'import "more.h";\nimport "use.h";\nint main() { return use(); }\n'
        self.start({"more.h": header("inline int put(int) { return 1; }"), "main.cpp": source})
        self.tree.settle()
        self.assertFalse(self.units_used())
        self.tree.humigrate("--resolve", status=1)
        self.assertTrue(self.units_used())
        self.tree.write({".humigrate.yaml": "importable: '^use[.]h$'\n"})
        self.assertFalse(self.units_used())

    def test_the_launcher_finds_a_ruling_that_rests_on_a_package_in_the_tree(self):
        flag = "-isystemvcpkg_installed/include"
        package = header("#define ONE 1\nint packaged(int);")
        use = self.FILES["use.h"] + "#include <p.h>\ninline int one() { return packaged(ONE); }\n"
        files = {"vcpkg_installed/include/p.h": package, "use.h": use}
        files["more.h"] = header("inline int put(int) { return 1; }")
        files["main.cpp"] = 'import "more.h";\nimport "use.h";\nint main() { return use(); }\n'
        self.tree.database("main.cpp", flags=[flag], compiler=CLANG)
        self.tree.commit(self.FILES | files)
        self.tree.settle()
        self.assertFalse(self.units_used(flag))
        self.tree.humigrate("--resolve", status=1)
        self.assertTrue(self.units_used(flag))


class Harmless(Comparison):
    # Clang emits a unit's functions later, and so numbers and infers differently.
    FILES = {
        "lib/first.h": header(
            """struct Guard { Guard() {} ~Guard(); };
struct Incomplete;
int risky();
inline int calm() { return 1; }
inline const char *word() { return "first"; }
static inline int unused() { return 2; }
static const int numbers[] = {1, 2, 3};
template <class T> struct Box { T value; };
inline int guarded(bool b) { Guard g; try { return b && (Guard(), calm()); } catch (...) { return risky(); } }
inline int strict() noexcept { return calm(); }
inline int noisy(int parameter) { return 0; }"""
        ),
        "lib/where.h": header(
            """template <unsigned long N> int length(const char (&)[N]) { return N; }
template <class T> const char *pretty(const T &) { return __PRETTY_FUNCTION__; }
int say(const char *);
inline int file() { return length(__FILE__) + say(__builtin_FILE()) + say(pretty([] {})); }
inline const char *when() { return __DATE__ __TIME__ __TIMESTAMP__; }"""
        ),
        "main.cpp": """#include "../tree/lib/first.h"
#include "lib/../lib/where.h"
static auto twice = [](int n) { return 2 * n; };
const char *own() { return "own" __FILE__; }
int main(int count, char **) {
    Guard guard;
    Box<long> wide{count};
    Box<char> narrow{*word()};
    return twice(calm()) + guarded(count) + strict() + numbers[count] + file() + *when() + __LINE__ +
           wide.value + narrow.value + say(__builtin_FILE());
}
""",
    }

    def test_order_numbers_paths_times_and_old_warnings(self):
        for compiler in (CLANG, GCC):
            self.assertEqual(self.verify(self.FILES, flags=["-Wextra"], compiler=compiler), {})

    def test_flags(self):
        flags = "-O2 -g -flto -fsanitize=address,undefined --coverage -Werror -Wdate-time".split()
        for compiler in (CLANG, GCC):
            self.assertEqual(self.verify(self.FILES, flags=flags, compiler=compiler), {})
        self.assertEqual(list(self.tree.root.rglob("*.gcno")), [])

    @needs_gcc(14)
    def test_gcc_compiles_the_library_to_other_instructions_in_a_unit(self):
        main = '#include <string>\nint main() { return std::string("a").size(); }\n'
        self.assertEqual(self.verify({"main.cpp": main}, compiler=GCC), {})

    def test_an_unnamed_type_in_a_name_and_the_streams_mark(self):
        packed = """#include <iostream>
enum { most = 15 };
template <bool, class> struct If {};
template <class T> struct If<true, T> { using type = T; };
struct Arguments { template <int N, typename If<N <= most, int>::type = 0> int pack() { return N; } };"""
        main = '#include "p.h"\nstatic auto one = [] { return 1; };\n'
        main += "int main() { return one() + Arguments().pack<2>(); }\n"
        self.assertEqual(self.verify({"p.h": header(packed), "main.cpp": main}), {})

    def test_lines_that_a_guard_adds(self):
        self.assertEqual(self.verify(self.FILES, "--guard", "MODULES"), {})

    def test_a_module_leaves_no_file_behind(self):
        source = (
            'module;\n#include "a.h"\nexport module m;\nexport int f() { return a() + __LINE__; }\n'
        )
        self.assertEqual(self.verify({"a.h": HEADER, "main.cpp": source}), {})
        self.assertEqual(list(self.tree.root.rglob("*.pcm")), [])

    def test_a_source_that_needs_its_true_file_name_is_still_compiled(self):
        source = FILES["main.cpp"] + "static_assert(__FILE__[sizeof __FILE__ - 2] == 'p');\n"
        self.tree.commit(FILES | {"main.cpp": source})
        findings = self.tree.report("--verify", "-n", "--compiler", CLANG)["findings"]
        self.assertIn("its program was not compared", json.dumps(findings))
        self.assertEqual([f["line"] for f in findings if f["rule"] == "verify-failed"], [3])
