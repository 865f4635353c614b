"""The launcher behaves as a compiler does: its inputs, the -M options, ccache and signals."""

import json
import os
import re
import signal
import subprocess

from launcher import EXACT, LauncherTest
from support import CLANG, GCC, HEADER, HUMIGRATE, MIGRATED, SOURCE, wait_until

CCACHE_LINKS = "/usr/lib/ccache"


class Shared(LauncherTest):
    def setUp(self):
        super().setUp()
        self.tree.write({"a.h": HEADER, "main.cpp": MIGRATED})
        self.tree.env["CCACHE_DIR"] = str(self.tree.home / "ccache")

    def test_an_embedded_file(self):
        text = '#pragma once\nconstexpr char data[] = {\n#embed "data.bin"\n};\n'
        self.tree.write({"a.h": text + "inline int a() { return data[0]; }\n"})
        for letter in "AB":
            self.tree.write({"data.bin": letter})
            self.tree.settle()
            self.assertEqual(self.result_of("-w", "-MMD", "main.cpp"), ord(letter))
            self.assertEqual(self.tree.read("program.d").count("data.bin"), 1)

    def test_the_date(self):
        self.tree.write({"a.h": "#pragma once\ninline int a() { return __DATE__[10] - '0'; }\n"})
        self.tree.settle()
        for compiler in (CLANG, GCC):
            for year, seconds in enumerate(("0", "40000000")):
                date = {"SOURCE_DATE_EPOCH": seconds}
                self.assertEqual(
                    self.result_of("-Werror", "main.cpp", compiler=compiler, env=date), year
                )

    def test_the_name_of_a_header(self):
        header = "#pragma once\nconstexpr const char *%s = __FILE__;\n"
        uses = 'extern "C" int puts(const char *);\nint main() { puts(near); puts(far); }\n'
        self.tree.write({"src/near.h": header % "near", "inc/far.h": header % "far"})
        for compiler in (CLANG, GCC):
            for cwd, flags in [(".", ["-Iinc", "src/m.cpp"]), ("src", ["-I../inc", "m.cpp"])]:
                outputs = []
                for form in (
                    '#include "near.h"\n#include "far.h"',
                    'import "near.h";\nimport "far.h";',
                ):
                    self.tree.write({"src/m.cpp": f"{form}\n{uses}"})
                    self.cc(*flags, "-o", "program", compiler=compiler, cwd=cwd)
                    outputs.append(self.tree.run("./program", cwd=cwd).out)
                self.assertEqual(outputs[1], outputs[0], compiler)

    def rule(self, *words, **options):
        return self.cc(*words, **options).out.replace("\\\n", "").split()

    def test_the_options_for_a_rule(self):
        self.tree.write({"made.cpp": 'import "a.h";\n#include "gen.h"\nimport "later.h";\n'})
        for compiler in (CLANG, GCC):
            how = {"compiler": compiler}
            self.assertEqual(
                self.rule("-MM", "-MG", "made.cpp", **how),
                ["made.o:", "made.cpp", "a.h", "gen.h", "later.h"],
            )
            self.assertIn("gen.h", self.cc("-MM", "made.cpp", status=1, **how).err)
            self.assertEqual(
                self.rule(
                    "-MMD", "-MF", "-", "-MP", "-MT", "$a", "-MQ", "$b", "-c", "main.cpp", **how
                ),
                ["$a", "$$b:", "main.cpp", "a.h", "a.h:"],
            )
            self.cc("-MM", "main.cpp", "-o", "rule", **how)
            self.assertEqual(self.tree.read("rule"), "main.o: main.cpp \\\n  a.h\n")

    def test_clangs_own_options(self):
        self.tree.write({"ignore d.txt": "fun:x\n"})
        flags = ["-fsanitize=address", "-fsanitize-ignorelist=ignore d.txt", "-c", "main.cpp"]
        self.cc("-MMD", "-MV", "-MJ", "entry", *flags)
        self.assertRegex(self.tree.read("main.d"), r'"\S*ignore d.txt"')
        entry = json.loads(self.tree.read("entry").rstrip(",\n"))
        self.assertEqual((entry["file"], entry["arguments"][2:]), ("main.cpp", flags))

    def test_the_command_that_clang_records_is_the_users(self):
        flags = [
            "-g",
            "-grecord-gcc-switches",
            "-frecord-gcc-switches",
            '-DA="b c"',
            "-S",
            "main.cpp",
        ]
        recorded = []
        for text in (SOURCE, MIGRATED):
            self.tree.write({"main.cpp": text})
            self.cc(*flags)
            recorded.append(re.findall(r'".*record-command-line.*"', self.tree.read("main.s")))
        self.assertEqual((recorded[1], len(recorded[1])), (recorded[0], 2))

    def hits(self):
        lines = self.tree.run("ccache", "--print-stats").out.splitlines()
        return sum(int(line.split()[1]) for line in lines if "cache_hit" in line)

    def test_ccache_keeps_caching_and_is_never_stale(self):
        on_path = {"PATH": CCACHE_LINKS + os.pathsep + self.tree.env["PATH"]}
        for words, env in [
            (["humigrate", "cc", "ccache", CLANG], {}),
            (["humigrate", "cc", f"{CCACHE_LINKS}/g++"], {}),
            (["humigrate", "cc", "g++"], on_path),
            (["ccache", "humigrate", "cc", CLANG], {}),
            (["ccache", "humigrate", "cc", "g++"], on_path),
        ]:
            self.tree.run("ccache", "--clear", "--zero-stats")
            for value in (1, 2, 2, 1):
                self.tree.write({"a.h": HEADER.replace("1", str(value))})
                os.utime(self.tree.root / "a.h", (value, value))
                settled = env | {"CCACHE_SLOPPINESS": "include_file_ctime,include_file_mtime"}
                self.tree.run(
                    *words, "-std=c++20", "-MD", "-c", "main.cpp", "-o", "main.o", env=settled
                )
                self.assertEqual(self.result_of("main.o"), value, words)
                self.assertIn("a.h", self.tree.read("main.d"))
            self.assertEqual(self.hits(), 2, words)

    def test_a_signal_reaches_the_compiler(self):
        home = self.tree.home
        slow = home / "slow-clang++"
        slow.write_text(
            f'#!/bin/sh\ncase "$*" in *main.cpp*) echo $$ > {home}/new; mv {home}/new {home}/pid; exec sleep 600;; esac\nexec {CLANG} "$@"\n'
        )
        slow.chmod(0o755)
        for number in (signal.SIGTERM, signal.SIGHUP):
            (home / "pid").unlink(missing_ok=True)
            job = subprocess.Popen(
                [HUMIGRATE, "cc", slow, "-std=c++20", "-c", "main.cpp"],
                cwd=self.tree.root,
                env=self.tree.env,
                preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
            )
            wait_until(lambda: (home / "pid").exists() or job.poll() is not None)
            job.send_signal(number)
            self.assertEqual(job.wait(), -number)
            self.assertRaises(ProcessLookupError, os.kill, int((home / "pid").read_text()), 0)
            self.assertEqual(list(self.tree.cache.glob("work/*/")), [])


class Exact(Shared):
    def setUp(self):
        super().setUp()
        self.tree.env |= EXACT
