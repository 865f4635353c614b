"""--repair with the other options. fixtures/cases/repair has the choice and the place of each edit."""

import json

from support import CLANG, HUMIGRATE, TreeTest

FILES = {
    "include/config.h": "#ifndef CONFIG_H\n#define CONFIG_H\n#define SIZE 4\n#endif\n",
    "include/pool.h": '#ifndef POOL_H\n#define POOL_H\n#include "empty.h"\nint pool(char (&)[SIZE]);\n#endif\n',
    "include/empty.h": "#ifndef EMPTY_H\n#define EMPTY_H\n#endif\n",
    "include/plain.h": "inline int line() { return __LINE__ > 0; }\n",
    "src/main.cpp": '#include "config.h"\n#include "pool.h"\n#include "plain.h"\nint main() { return line() - 1; }\n',
}


class Repair(TreeTest):
    def start(self, *flags, files=FILES):
        self.tree.database("src/main.cpp", flags=["-Iinclude", *flags], compiler=CLANG)
        self.tree.commit(files)

    def contents(self):
        return {name: self.tree.read(name) for name in FILES}

    def test_the_repairs_are_committed_first(self):
        self.start()
        self.tree.humigrate("--repair", "--commit")
        log = self.tree.git("log", "-2", "--reverse", "--format=%s", "--name-only").split("\n")
        self.assertEqual(
            list(filter(None, log)),
            [
                "Give headers the includes and guards that they lack in include",
                *("include/plain.h", "include/pool.h"),
                *("Import header units in src", "src/main.cpp"),
            ],
        )
        self.tree.humigrate("--repair", "--check")

    def test_a_repair_commit_has_no_import(self):
        self.start()
        self.tree.humigrate("--repair", "--headers", "--commit")
        self.assertIn('#include "config.h"', self.tree.git("show", "HEAD~:include/pool.h"))
        self.assertIn('import "config.h";', self.tree.git("show", "HEAD:include/pool.h"))

    def test_the_fixes_of_sarif_give_the_same_files(self):
        for arguments in (["--repair"], ["--repair", "--headers"]):
            self.tree = self.new_tree()
            self.start()
            log = json.loads(self.tree.humigrate("-n", "--format", "sarif", *arguments).out)
            edits = [
                (change["artifactLocation"]["uri"], replacement)
                for result in log["runs"][0]["results"]
                for fix in result.get("fixes", [])
                for change in fix["artifactChanges"]
                for replacement in change["replacements"]
            ]

            def span(name, edit):
                region, lines = edit["deletedRegion"], FILES[name].splitlines(keepends=True)
                return [
                    len("".join(lines[: region[f"{end}Line"] - 1])) + region[f"{end}Column"] - 1
                    for end in ("start", "end")
                ]

            files = dict(FILES)
            for name, edit in sorted(edits, key=lambda pair: span(*pair), reverse=True):
                start, end = span(name, edit)
                files[name] = (
                    files[name][:start] + edit["insertedContent"]["text"] + files[name][end:]
                )
            self.tree.humigrate(*arguments)
            self.assertEqual(files, self.contents())
            self.assertNotEqual(files["include/pool.h"], FILES["include/pool.h"])

    def test_verify_passes_repairs_and_imports(self):
        self.start("-Wall", "-Werror")
        summary = self.tree.report("--repair", "--verify")["summary"]
        self.assertEqual((summary["repairs"], summary["converted"], summary["warnings"]), (2, 3, 0))

    def test_verify_refuses_a_guard_that_draws_a_warning(self):
        files = {name: text.replace(" CONFIG_H", " __CONFIG_H") for name, text in FILES.items()}
        files = {name: text.replace(" EMPTY_H", " __EMPTY_H") for name, text in files.items()}
        for standard in ("-std=c++20", "-std=c++14"):
            self.tree = self.new_tree()
            self.start("-Wreserved-macro-identifier", standard, files=files)
            self.assertIn("__PLAIN_H", self.tree.humigrate("--repair", "-n").out)
            findings = self.tree.report("--repair", "--verify")["findings"]
            [refusal] = [f for f in findings if f["rule"] == "verify-failed"]
            self.assertEqual(refusal["path"], "include/plain.h")
            self.assertIn("reserved", refusal["message"])
            self.assertEqual(self.tree.read("include/plain.h"), FILES["include/plain.h"])
            self.assertIn("config.h", self.tree.read("include/pool.h"))

    def test_verify_with_gcc_does_not_blame_what_is_repaired(self):
        self.tree.database("src/main.cpp", flags=["-Iinclude"], compiler="g++")
        self.tree.commit(FILES)
        self.assertEqual(self.tree.report("--repair", "--verify")["summary"]["converted"], 3)

    def test_every_configuration_counts(self):
        self.start()
        main = FILES["src/main.cpp"].replace(
            '#include "config.h"\n', '#ifndef SIZE\n#include "config.h"\n#endif\n'
        )
        self.tree.commit({"src/main.cpp": main})
        self.tree.database(
            "src/main.cpp", flags=["-Iinclude", "-DSIZE=8"], compiler=CLANG, name="other.json"
        )
        self.assertIn("include/pool.h", self.tree.humigrate("--repair", "-n").out)
        both = self.tree.humigrate("--repair", "-n", "-p", ".", "-p", "other.json").out
        self.assertNotIn("include/pool.h", both)

    def test_the_bytes_around_a_repair_stay(self):
        saved = {
            name: text.replace("\n", "\r\n").rstrip().encode("utf-8-sig")
            for name, text in FILES.items()
        }
        self.start(files=saved)
        self.tree.humigrate("--repair")
        guarded = "#ifndef PLAIN_H\n#define PLAIN_H\n\n" + FILES["include/plain.h"] + "\n#endif\n"
        self.assertEqual(self.tree.read("include/plain.h"), "\ufeff" + guarded)
        self.assertEqual(
            (self.tree.root / "include/pool.h").read_bytes(),
            saved["include/pool.h"].replace(b"#include", b'#include "config.h"\r\n#include'),
        )

    def test_only_the_chosen_files_and_rules_are_repaired(self):
        self.start()
        self.assertEqual(self.tree.report("--repair", "-n", "src")["summary"]["repairs"], 0)
        self.tree.write({".humigrate.yaml": "repair: true\nrules:\n  include-guard: off\n"})
        rules = {finding["rule"] for finding in self.tree.report("-n")["findings"]}
        self.assertEqual(rules & {"missing-include", "include-guard"}, {"missing-include"})

    def test_the_hook_makes_none(self):
        self.tree.commit({".humigrate.yaml": "repair: true\n"})
        self.tree.database("src/main.cpp", flags=["-Iinclude"], compiler=CLANG)
        self.tree.write(FILES)
        self.tree.git("add", "-A")
        self.assertEqual(self.tree.report("--staged", status=1)["summary"]["repairs"], 0)
        self.assertIn("--repair", self.tree.humigrate("--staged", "--repair", status=2).err)

    def test_the_summary_tells_what_the_options_would_free(self):
        configured = {
            "a.h": "#pragma once\n#ifdef LOUD\nint loud();\n#endif\n",
            "b.h": "inline int b() { return 1; }\n",
            "loud.cpp": '#define LOUD\n#include "a.h"\n',
            "one.cpp": '#include "a.h"\n#include "b.h"\n',
            "two.cpp": '#include "a.h"\n',
        }
        self.tree.commit(configured)
        text = self.tree.humigrate("-n").err
        self.assertIn("--repair would free about 1 ", text)
        self.assertIn("--per-source would free about 2 ", text)
        self.tree.write({".humigrate.yaml": "repair: true\nper-source: true\n"})
        self.assertEqual(self.tree.report("-n")["summary"]["converted"], 3)


class PrecompiledHeader(TreeTest):
    def test_the_projects_own_blocks_nothing(self):
        self.tree.commit(
            {
                ".gitignore": "/build/\n",
                "CMakeLists.txt": "cmake_minimum_required(VERSION 3.16)\nproject(p CXX)\n"
                "add_executable(p main.cpp)\ntarget_precompile_headers(p PRIVATE prefix.h)\n",
                "prefix.h": "#pragma once\n#define MASS 3\nstatic constexpr int scale = 2;\nstruct Unit {};\n",
                "body.h": "#pragma once\nstruct Body : Unit { int mass = MASS * scale; };\n",
                "main.cpp": '#include "prefix.h"\nUnit early;\n#include "body.h"\n'
                "int main() { return Body().mass - MASS * scale; }\n",
            }
        )
        self.tree.configure(f"-DCMAKE_CXX_COMPILER_LAUNCHER={HUMIGRATE};cc")
        summary = self.tree.report("--verify")["summary"]
        self.assertEqual((summary["converted"], summary["warnings"]), (1, 0))
        for units in ("exact", "shared"):
            self.tree.run("ninja", "-C", "build", "clean")
            self.tree.run("ninja", "-C", "build", env={"HUMIGRATE_UNITS": units})
            self.tree.run(self.tree.root / "build/p")
