"""Patches, writing in place, reports and explanations."""

import json
import os
import pty
import random
import shutil
import subprocess

from support import CLANG, FIXTURES, HEADER, HUMIGRATE, MIGRATED, SOURCE, SOURCE_ROOT, TreeTest

MODE_HEADER = "#pragma once\n#ifdef FAST\n#endif\n"


class Writing(TreeTest):
    def setUp(self):
        super().setUp()
        self.tree.commit({"a.h": HEADER, "main.cpp": SOURCE, "other.cpp": SOURCE})

    def test_check_writes_nothing(self):
        self.assertIn(
            'main.cpp:1:1: fix: import "a.h"', self.tree.humigrate("--check", status=1).out
        )
        self.assertEqual(self.tree.git("status", "--short"), "")
        self.tree.humigrate()
        self.tree.humigrate("--check")

    def test_patch_goes_to_a_file(self):
        (self.tree.root / "main.cpp").chmod(0o755)
        self.tree.humigrate("--patch", "../out.patch")
        self.assertEqual(self.tree.read("main.cpp"), SOURCE)
        self.assertEqual(self.tree.run("git", "apply", "../out.patch").err, "")
        self.assertEqual(self.tree.read("main.cpp"), MIGRATED)

    def test_modes_and_links_stay(self):
        (self.tree.root / "main.cpp").chmod(0o751)
        (self.tree.root / "link.cpp").symlink_to("main.cpp")
        self.tree.commit()
        self.tree.humigrate("link.cpp")
        self.assertTrue((self.tree.root / "link.cpp").is_symlink())
        self.assertEqual(self.tree.read("main.cpp"), MIGRATED)
        self.assertEqual((self.tree.root / "main.cpp").stat().st_mode & 0o777, 0o751)
        self.assertEqual(self.tree.git("status", "--short"), " M main.cpp\n")

    def test_unsaved_work_stops_the_whole_run(self):
        for name, reason in [("other.cpp", "unstaged changes"), ("new.cpp", "not tracked")]:
            self.tree.write({name: SOURCE + "// work\n"})
            errors = self.tree.humigrate(status=2).err
            self.assertRegex(errors, f"{name}.*{reason}.*--force")
            self.assertEqual(self.tree.read("main.cpp"), SOURCE)
            self.tree.git("add", name)
        self.tree.humigrate()
        self.assertEqual(self.tree.read("new.cpp"), MIGRATED + "// work\n")

    def test_no_repository_needs_force(self):
        shutil.rmtree(self.tree.root / ".git")
        self.assertIn("not in a git repository", self.tree.humigrate(status=2).err)
        self.tree.humigrate("--force")
        self.assertEqual(self.tree.read("main.cpp"), MIGRATED)

    def test_a_file_that_is_not_understood_is_left_and_the_rest_goes_on(self):
        broken = {
            "comment.cpp": SOURCE + "/* open",
            "if.cpp": SOURCE + "#if 1\n",
            "bad.cpp": SOURCE + "#if 1 +\n#endif\n",
        }
        self.tree.commit(broken)
        output = self.tree.humigrate(status=1).out
        for name, text in broken.items():
            self.assertIn(f"{name}:3:1: error:", output)
            self.assertEqual(self.tree.read(name), text)
        self.assertEqual(self.tree.read("main.cpp"), MIGRATED)

    def test_a_second_run_changes_nothing(self):
        lines = [
            '#include "a.h"',
            ' # include "b.h" // c',
            '#inc\\\nlude "m.h"',
            "#include <new>",
            "#define FAST",
            "#undef FAST",
            "#undef B",
            "int n = B;",
            'namespace n {\n#include "b.h"\n}',
            '#if B\n#include "a.h"\n#endif',
            '/* #include "a.h" */',
        ]
        self.tree.write({"b.h": "#pragma once\n#define B 1\n", "m.h": MODE_HEADER})
        for seed in range(15):
            choose = random.Random(seed)
            ending = choose.choice(["\n", "\r\n"])
            self.tree.commit(
                {
                    f"s{n}.cpp": "\n".join(choose.choices(lines, k=8)).replace("\n", ending)
                    for n in range(3)
                }
            )
            self.tree.humigrate()
            self.assertEqual(self.tree.humigrate("--dry-run").out, "", f"seed {seed}")


class Reports(TreeTest):
    def setUp(self):
        super().setUp()
        self.tree.commit(
            {
                "mode.h": MODE_HEADER,
                "main.cpp": '#define FAST\n#include "mode.h"\n#include <cstdio>\n',
            }
        )

    def test_text_reads_like_a_compilers(self):
        lines = self.tree.humigrate().out.splitlines()
        start = lines.index(
            "main.cpp:2:1: warning: kept: mode.h reads FAST, which a header unit would not see [macro-not-inherited]"
        )
        self.assertEqual(
            lines[start + 1 : start + 4],
            ['    2 | #include "mode.h"', "      | ^", "main.cpp:1:9: note: FAST is defined here"],
        )
        self.assertIn("The main reason is macro-not-inherited. Move the macro", "\n".join(lines))
        self.assertNotIn("[system-header]", "\n".join(lines))
        self.assertIn("[system-header]", self.tree.humigrate("-v").out)
        self.assertEqual(self.tree.humigrate("-q").out, "")

    def test_json(self):
        report = self.tree.report("--compiler", "clang++-22")
        self.assertEqual(report["version"], 1)
        self.assertEqual(
            report["summary"],
            {
                "files": 2,
                "changed": 0,
                "converted": 0,
                "repairs": 0,
                "kept": 2,
                "errors": 0,
                "warnings": 1,
            },
        )
        related = [
            (place["path"], place["line"], place["column"])
            for place in report["findings"][0]["related"]
        ]
        self.assertEqual(related, [("main.cpp", 1, 9), ("mode.h", 2, 8)])

    def test_colour_only_on_a_terminal(self):
        self.assertNotIn("\033[", self.tree.humigrate().out)
        self.assertIn("\033[", self.tree.humigrate("--color=always").out)
        reader, writer = pty.openpty()
        env = self.tree.env | {"TERM": "xterm", "NO_COLOR": ""}
        subprocess.run([HUMIGRATE], cwd=self.tree.root, env=env, stdout=writer, check=True)
        self.assertIn(b"\033[", os.read(reader, 4096))
        os.close(reader)
        os.close(writer)

    def test_explain(self):
        self.assertIn(
            "<cstdio> is a C or POSIX header", self.tree.humigrate("explain", "main.cpp").out
        )
        self.assertNotIn("cstdio", self.tree.humigrate("explain", "main.cpp:2").out)
        self.assertIn("mode.h reads FAST", self.tree.humigrate("explain", "mode.h").out)
        self.assertRegex(self.tree.humigrate("explain", "pragma-state").out, r"(.+\n){2}\nRemedy: ")
        self.assertIn(
            "neither a file nor a rule", self.tree.humigrate("explain", "nope", status=2).err
        )

    def test_bad_arguments(self):
        for words, message in [
            (["--nope"], "unknown option"),
            (["-j0"], "above 0"),
            (["--format", "xml"], "xml"),
            (["-p"], "needs a value"),
            (["gone"], "gone: cannot read"),
        ]:
            self.assertIn(message, self.tree.humigrate(*words, status=2).err)


class Version(TreeTest):
    def generate(self, source, env=None):
        """Runs the build's script for sources in that folder, and returns the file that it writes."""
        script = SOURCE_ROOT / "packaging/version.cmake"
        self.tree.run(
            "cmake", "-DVERSION=1.2.3", f"-DSOURCE={source}", "-P", script, cwd="..", env=env
        )
        return self.tree.home / "version.c"

    def test_only_the_option_names_the_commit(self):
        line = self.tree.humigrate("--version").out
        self.assertRegex(line, r"\Ahumigrate 0\.4\.0( \([0-9a-f]{7,}\))?\n\Z")
        report = json.loads(self.tree.humigrate("--check", "--format", "sarif").stdout)
        driver = report["runs"][0]["tool"]["driver"]
        self.assertEqual((driver["version"], driver["semanticVersion"]), ("0.4.0", "0.4.0"))

    def test_the_file_changes_with_the_commit_and_not_otherwise(self):
        for _ in range(2):
            self.tree.commit()
            commit = self.tree.git("rev-parse", "--short=7", "HEAD").strip()
            file = self.generate(self.tree.root)
            self.assertIn(f'"humigrate 1.2.3 ({commit})"', file.read_text())
        os.utime(file, (1, 1))
        self.assertEqual(self.generate(self.tree.root).stat().st_mtime, 1)

    def test_a_linked_work_tree_has_its_own_commit(self):
        self.tree.commit()
        commit = self.tree.git("rev-parse", "--short=7", "HEAD").strip()
        self.tree.git("worktree", "add", "-q", "../linked")
        self.tree.commit()
        self.assertIn(f"({commit})", self.generate(self.tree.home / "linked").read_text())

    def test_a_tarball_takes_no_commit_from_a_repository_around_it(self):
        self.tree.commit({"tarball/CMakeLists.txt": ""})
        for env in [{}, {"GIT_DIR": str(self.tree.root / ".git")}]:
            file = self.generate(self.tree.root / "tarball", env)
            self.assertIn('"humigrate 1.2.3"', file.read_text())


class Summary(TreeTest):
    def test_doubts_are_resolved_once_if_nothing_is_repaired(self):
        """A second round would find every ruling made, and have no parse to tell of."""
        self.tree.database("main.cpp", compiler=CLANG)
        self.tree.commit(
            {
                "a.h": "#pragma once\nint f(int);\n",
                "b.h": "#pragma once\nint f(long);\ninline int g() { return f(2L); }\n",
                "main.cpp": '#include "a.h"\n#include "b.h"\n',
            }
        )
        for options in [["--resolve"], ["--repair", "--resolve"]]:
            result = self.tree.humigrate("-n", "--no-cache", *options)
            self.assertIn('+import "b.h";', result.out)
            self.assertIn("Asked Clang about 1 doubt, in 2 parses.", result.err)


class Demo(TreeTest):
    def test_it_shows_both_outcomes(self):
        self.tree.copy_in(FIXTURES / "demo")
        rules = set(self.tree.rules().values())
        self.assertLessEqual({"include-to-import", "macro-not-inherited", "system-header"}, rules)


class Specifications(TreeTest):
    def test_braces_in_sarif_are_no_placeholders(self):
        self.tree.write({"b.cpp": '#include "x{0}.h"\n'})
        report = json.loads(self.tree.humigrate("--check", "--format", "sarif").stdout)
        [result] = report["runs"][0]["results"]
        self.assertIn("x{{0}}.h", result["message"]["text"])

    def test_the_truth_values_of_yaml(self):
        self.tree.write({"a.h": "#pragma once\n#include <new>\n", "main.cpp": '#include "a.h"\n'})
        for word, rule in [
            ("True", "include-to-import"),
            ("FALSE", "in-header"),
            ("False", "in-header"),
        ]:
            self.tree.write({".humigrate.yaml": f"headers: {word}\n"})
            self.assertEqual(self.tree.rules()["a.h:2"], rule)

    def test_a_malformed_file_of_c_is_an_error_only_where_cxx_reads_it(self):
        self.tree.write(
            {
                "bad.c": "/* open\n",
                "odd.c": '#include "odd.h"\n#if +\n#endif\n',
                "odd.h": "/* open\n",
            }
        )
        self.assertEqual(self.tree.report("--check")["summary"]["errors"], 0)
        self.tree.write({"main.cpp": '#include "bad.c"\n'})
        self.assertRegex(self.tree.humigrate("--check", status=1).out, r"bad.c:1:1: error")
