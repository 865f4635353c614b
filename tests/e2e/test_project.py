"""Databases, compilers, the configuration, and which files are taken."""

import json
import os

from support import CLANG, HEADER, HUMIGRATE, MIGRATED, SOURCE, TreeTest

FIX = "include-to-import"
GUARDED_SOURCE = '#ifdef WANTED\n#include "a.h"\n#endif\n'


class Databases(TreeTest):
    def write_entry(self, **entry):
        entry = {"directory": str(self.tree.root), "file": "main.cpp"} | entry
        self.tree.write({"compile_commands.json": json.dumps([entry])})

    def test_a_command_with_a_launcher_quotes_and_a_response_file(self):
        self.tree.write(
            {
                "main.cpp": GUARDED_SOURCE,
                "my inc/a.h": HEADER,
                "f.rsp": '-I"my inc"\n@g.rsp',
                "g.rsp": "-DWANTED",
            }
        )
        self.write_entry(command="ccache c++ -std=c++20 '@f.rsp' -c main.cpp")
        self.assertEqual(self.tree.rules(), {"main.cpp:2": FIX})

    def test_it_is_found_in_a_build_folder(self):
        self.tree.write({"main.cpp": GUARDED_SOURCE, "a.h": HEADER})
        self.assertEqual(self.tree.rules(), {"main.cpp:2": "inactive-branch"})
        self.tree.database("main.cpp", flags=["-DWANTED"], name="build-debug/compile_commands.json")
        self.assertEqual(self.tree.rules(), {"main.cpp:2": FIX})

    def test_a_rewrite_must_be_safe_in_every_database(self):
        source = '#ifdef B\n#define FAST\n#endif\n#include "a.h"\n'
        self.tree.write({"main.cpp": source, "a.h": "#pragma once\n#ifdef FAST\n#endif\n"})
        self.tree.database("main.cpp", name="a.json")
        self.tree.database("main.cpp", flags=["-DB"], name="b.json")
        self.assertEqual(self.tree.rules("-p", "a.json"), {"main.cpp:4": "other-platform"})
        self.assertEqual(
            self.tree.rules("-p", "a.json", "-pb.json"), {"main.cpp:4": "macro-not-inherited"}
        )

    def test_a_source_that_it_lacks_borrows_flags_when_named(self):
        self.tree.write({"src/main.cpp": "", "src/new.cpp": GUARDED_SOURCE, "src/a.h": HEADER})
        self.tree.database("src/main.cpp", flags=["-DWANTED"])
        self.assertEqual(self.tree.rules("src"), {"src/new.cpp:2": "not-in-database"})
        self.assertEqual(self.tree.rules("src/new.cpp"), {"src/new.cpp:2": FIX})

    def test_thousands_of_named_sources_on_any_number_of_threads(self):
        names = [f"d{number % 50}/s{number // 50}.cpp" for number in range(2500)]
        self.tree.write({"a.h": HEADER, "mode.h": "#pragma once\n#ifdef FAST\n#endif\n"})
        self.tree.write(dict.fromkeys(names, '#include "a.h"\n#include "mode.h"\n#include <new>\n'))
        self.tree.write({names[-1]: '#define FAST\n#include "mode.h"\n'})
        self.tree.database(*names[1:], flags=["-I."])
        report = self.tree.report("-n", "-j1", *names)
        self.assertEqual(
            (report["summary"]["converted"], report["summary"]["kept"]), (2 * 2499, 2500)
        )
        self.assertTrue(report == self.tree.report("-n", "-j5", *names))

    def test_flags_add_to_it(self):
        self.tree.write({"main.cpp": GUARDED_SOURCE, "inc/a.h": HEADER})
        self.tree.database("main.cpp", flags=["-std=c++17"])
        self.assertEqual(self.tree.rules(), {"main.cpp:2": "language-mode"})
        self.assertEqual(
            self.tree.rules("--std", "c++20", "-Iinc", "-D", "WANTED"), {"main.cpp:2": FIX}
        )

    def test_a_broken_one_names_the_place(self):
        self.tree.commit({"main.cpp": SOURCE, "a.h": HEADER})
        for text, message in [
            ("", ":1:1: a compilation database is a list"),
            ('[\n {"file": nonsense}]', ":2:"),
            ('[\n\n {"file": "a", "command": "c"}]', ':3:2: this entry has no "directory"'),
            ('[{"file": "a", "directory": "/"}]', "neither"),
            ('[{"file": "a", "directory": "/", "command": "c \'"}]', "never closed"),
            (
                '[{"file": "a", "directory": "/", "command": "c @gone.rsp"}]',
                "gone.rsp: cannot read",
            ),
            ('[{"file": "a", "directory": "/", "command": "c"}', "expected ',' or ']'"),
        ]:
            self.tree.write({"compile_commands.json": text})
            errors = self.tree.humigrate(status=2).err
            self.assertIn("compile_commands.json:", errors)
            self.assertIn(message, errors)
        self.assertIn("gone", self.tree.humigrate("-p", "gone", status=2).err)
        self.assertEqual(self.tree.read("main.cpp"), SOURCE)


class Compilers(TreeTest):
    def test_macros_and_answers_are_the_compilers_own(self):
        source = '#if defined __clang__ && __has_builtin(__builtin_rotateleft8)\n#include "a.h"\n#endif\n'
        self.tree.write({"main.cpp": source, "a.h": HEADER})
        for _ in ("asked", "cached"):
            self.assertEqual(self.tree.rules("--compiler", CLANG), {"main.cpp:2": FIX})
            self.assertEqual(
                self.tree.rules("--compiler", "g++"), {"main.cpp:2": "inactive-branch"}
            )

    def test_one_run_answers_the_questions_that_are_written_out(self):
        spy = self.tree.home / "spy-clang++"
        spy.write_text(f'#!/bin/sh\necho run >> {self.tree.home}/log\nexec {CLANG} "$@"\n')
        spy.chmod(0o755)
        rejected = "".join(f'#if 0 && __is_target_arch("{n}")\n#endif\n' for n in range(30))
        conditions = [
            '__has_warning("-Wshadow")',
            '__has_warning("-Wnone")',
            "__has_builtin(__builtin_rotateleft8)",
        ]
        source = "".join(f'#if {condition}\n#include "a.h"\n#endif\n' for condition in conditions)
        expected = {"main.cpp:2": FIX, "main.cpp:5": "inactive-branch", "main.cpp:8": FIX}
        self.tree.write({"main.cpp": source, "a.h": HEADER})
        self.assertEqual(self.tree.rules("--no-cache", "--compiler", spy), expected)
        self.assertEqual(self.tree.read("../log"), "run\n")

        # The compiler gives up on these before it comes to the questions that matter.
        self.tree.write({"first.h": rejected})
        self.assertEqual(self.tree.rules("--no-cache", "-j1", "--compiler", spy), expected)

    def test_a_damaged_cache_is_rebuilt(self):
        self.tree.write({"main.cpp": "#include <vector>\n"})
        self.tree.humigrate("-n", "--no-cache")
        self.assertFalse(self.tree.cache.exists())
        self.tree.rules()
        [record] = (self.tree.cache / "compilers").iterdir()
        whole = record.read_bytes()
        record.write_bytes(whole[: len(whole) // 2])
        self.assertEqual(self.tree.rules(), {"main.cpp:1": FIX})
        self.assertEqual(record.read_bytes(), whole)

    def test_no_program_of_the_repository_runs(self):
        marker = self.tree.home / "ran"
        self.tree.write(
            {"main.cpp": SOURCE, "a.h": HEADER, "bin/g++": f"#!/bin/sh\n: > {marker}\n"}
        )
        (self.tree.root / "bin/g++").chmod(0o755)
        (self.tree.root / "bin/cc1plus").symlink_to("g++")
        for compiler, flags in [
            ("bin/g++", []),
            ("sh", ["bin/g++"]),
            ("g++", ["-wrapper", "bin/g++", "-Bbin"]),
        ]:
            self.tree.database("main.cpp", compiler=compiler, flags=flags)
            self.assertEqual(self.tree.rules(), {"main.cpp:1": FIX})
        self.assertFalse(marker.exists())

    def test_without_any_compiler(self):
        self.tree.write(
            {
                "main.cpp": '#include <vector>\n#include <cstdio>\n#include "a.h"\n#include "sum.h"\n',
                "debug.cpp": "#define _GLIBCXX_DEBUG\n#include <vector>\n",
                "a.h": HEADER,
                "sum.h": "#pragma once\nint sum(const std::vector<int> &);\n",
            }
        )
        bare = {"PATH": os.path.dirname(HUMIGRATE)}
        self.assertEqual(
            self.tree.rules(env=bare),
            {
                "debug.cpp:2": "macro-not-inherited",
                "main.cpp:1": FIX,
                "main.cpp:2": "system-header",
                "main.cpp:3": FIX,
                "main.cpp:4": "not-self-contained",
            },
        )
        self.assertIn("no compiler was found", self.tree.humigrate("-n", env=bare).err)


class Configuration(TreeTest):
    def test_every_key(self):
        self.tree.write(
            {
                ".humigrate.yaml": "exclude: ['^old/']\nimportable:\n  - ^cstdio$\n  - bare\\.h\n"
                "include-dirs: [inc]\ndefines: [WANTED=1]\nstd: 20\ndatabase: out\n"
                "textual:\nrules:\n  system-header: off\n  textual-header: error\n",
                "main.cpp": GUARDED_SOURCE
                + '#include <cstdio>\n#include <ctime>\n#include "bare.h"\n#include "t.h"\n',
                "old/old.cpp": '#include "a.h"\n/* open',
                "inc/a.h": HEADER,
                "bare.h": "",
                "t.h": "",
            }
        )
        self.tree.database(
            "main.cpp", "old/old.cpp", flags=["-std=c++11"], name="out/compile_commands.json"
        )
        expected = {
            "main.cpp:2": FIX,
            "main.cpp:4": FIX,
            "main.cpp:6": FIX,
            "main.cpp:7": "textual-header",
        }
        self.assertEqual(self.tree.rules(status=1), expected)

    def test_a_broken_one_names_the_place(self):
        for text, message in [
            ("\nexclud: [a]\n", ".humigrate.yaml:2:1: unknown key `exclud`"),
            ("exclude: ['(']\n", ".humigrate.yaml:1:11: bad pattern '('"),
            ("exclude: [a\n", ".humigrate.yaml:2:1:"),
            ("rules:\n  nonsense: off\n", ":2:3: unknown rule `nonsense`"),
            ("rules:\n  in-header: loud\n", ":2:14: `in-header` takes"),
            ("std: fortran\n", ":1:6: `std` takes"),
            ("- a\n", ":1:1: expected"),
        ]:
            self.tree.write({".humigrate.yaml": text})
            self.assertIn(message, self.tree.humigrate(status=2).err)


class Discovery(TreeTest):
    def test_ignored_files_other_repositories_and_builds_count_only_when_named(self):
        self.tree.commit({".gitignore": "ignored/\n", "a.h": HEADER, "main.cpp": SOURCE})
        inner = '#include "../a.h"\n'
        self.tree.write({f"{name}/x.cpp": inner for name in ("ignored", "nested", "out", "new")})
        self.tree.write({"out/CMakeCache.txt": ""})
        self.tree.git("init", "-q", "nested")
        self.assertEqual(set(self.tree.rules()), {"main.cpp:1", "new/x.cpp:1"})
        self.assertEqual(
            set(self.tree.rules("ignored", "nested/x.cpp", "out")),
            {f"{n}/x.cpp:1" for n in ("ignored", "nested", "out")},
        )

    def test_a_path_limits_the_rewrite_and_not_the_analysis(self):
        self.tree.commit(
            {
                "a.h": "#pragma once\n#ifdef X\n#endif\n",
                "b.h": HEADER,
                "other.cpp": '#define X\n#include "a.h"\n#include "b.h"\n',
                "src/main.cpp": '#include "../a.h"\n',
            }
        )
        self.assertEqual(self.tree.rules(cwd="src"), {"src/main.cpp:1": "macro-not-inherited"})

    def test_a_path_in_another_repository(self):
        self.tree.commit({"a.h": HEADER, "main.cpp": SOURCE})
        self.tree.humigrate("tree", cwd="..")
        self.assertEqual(self.tree.read("main.cpp"), MIGRATED)
