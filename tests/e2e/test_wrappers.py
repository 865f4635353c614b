"""The launcher with distcc, icecc and sccache, and with Bazel's options for layering_check.

The servers are started here, and listen on the loopback address alone.
"""

import itertools
import json
import os
import socket
import subprocess

from launcher import EXACT, LauncherTest
from support import CLANG, GCC, HUMIGRATE, wait_until

# A header with an import of its own, which the source reaches by two names.
FILES = {
    "inc/inner.h": "#pragma once\ninline const char *inner() { return __FILE__; }\n",
    "inc/outer.h": '#pragma once\nimport "inner.h";\ninline int outer() { int unused; return 4; }\n',
    "src/main.cpp": """#if __has_include("outer.h")
import "outer.h";
#endif
import "../inc/outer.h";
import<cstdio>;
int main() { int idle; std::printf("%s %s:%d", inner(), __FILE__, __LINE__); return outer(); }
""",
}
COMPILE = (
    "-std=c++20",
    "-Wall",
    "-Iinc",
    "-MMD",
    "-MF",
    "main.d",
    "-c",
    "src/main.cpp",
    "-o",
    "main.o",
)

# As an include, the header would give 9.
ISOLATED = '#define FAST\nimport "m.h";\nint main() { return f(); }\n'


def isolated_header(value):
    return f"#pragma once\ninline int f() {{\n#ifdef FAST\nreturn 9;\n#endif\nreturn {value}; }}\n"


def as_includes(text):
    lines = text.splitlines(keepends=True)
    return "".join(
        f"#include {line[6:].strip(' ;' + os.linesep)}\n" if line.startswith("import") else line
        for line in lines
    )


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class WrapperTest(LauncherTest):
    def outcome(self, *command, **options):
        """The messages, the depfile, and what the program prints and returns."""
        for name in ("main.o", "main.d"):
            (self.tree.root / name).unlink(missing_ok=True)
        messages = self.tree.run(*command, *COMPILE, **options).err
        self.tree.run(CLANG, "main.o", "-o", "program")
        run = self.tree.run("./program", status=None)
        return messages, self.tree.read("main.d"), run.out, run.returncode

    def script(self, name, text):
        path = self.tree.home / "bin" / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(f"#!/bin/sh\n{text}\n")
        path.chmod(0o755)
        return path


class Distcc(WrapperTest):
    def setUp(self):
        super().setUp()
        port = free_port()
        self.log = self.tree.home / "served"
        with self.log.open("w") as log:
            self.server = subprocess.Popen(
                ["distccd", "--daemon", "--no-detach", "--jobs", "1", "--port", str(port)]
                + ["--listen", "127.0.0.1", "--allow", "127.0.0.1", "--enable-tcp-insecure"]
                + ["--log-stderr", "--log-level", "info"]
                + ["--user", "nobody"] * (os.geteuid() == 0),
                cwd="/",
                env={"PATH": "/usr/bin:/bin"},
                stderr=log,
                start_new_session=True,
            )
        self.addCleanup(self.stop_server)
        wait_until(lambda: "listening on" in self.log.read_text() or self.server.poll() is not None)
        self.assertIsNone(self.server.poll(), self.log.read_text())

        # A command that succeeds has thus been compiled by the server, if distcc was asked at all.
        self.tree.env.update(
            DISTCC_HOSTS=f"127.0.0.1:{port}",
            DISTCC_DIR=str(self.tree.home),
            DISTCC_FALLBACK="0",
            CCACHE_DIR=str(self.tree.home / "ccache"),
        )
        self.tree.write(FILES)

    def stop_server(self):
        self.server.terminate()
        self.server.wait()

    def sent(self):
        """How many sources the server has compiled. It logs each after its answer, and in order."""
        self.tree.write({"last.c": "int last;\n"})
        self.tree.run("distcc", "gcc", "-c", "last.c")
        wait_until(lambda: "ms gcc last.c" in self.log.read_text().replace("x86_64-linux-gnu-", ""))
        return self.log.read_text().count("COMPILE_OK") - 1

    def test_a_source_with_imports_fares_as_one_with_includes(self):
        for compiler in (CLANG, GCC):
            self.tree.write({name: as_includes(text) for name, text in FILES.items()})
            expected = self.outcome("distcc", compiler)
            self.assertIn("unused", expected[0])
            self.assertEqual(expected[2:], ("inc/inner.h src/main.cpp:6", 4))

            # The second run has a manifest.
            self.tree.write(FILES)
            self.tree.settle()
            for _ in range(2):
                self.assertEqual(self.outcome(HUMIGRATE, "cc", "distcc", compiler), expected)
        self.assertEqual(self.sent(), 6)

    def test_a_link_to_distcc_and_a_ccache_before_it(self):
        self.assertEqual(self.outcome(HUMIGRATE, "cc", "/usr/lib/distcc/g++")[3], 4)
        self.tree.run("ccache", "--set-config", "prefix_command=distcc")
        for _ in range(2):
            self.assertEqual(self.outcome(HUMIGRATE, "cc", "ccache", CLANG)[3], 4)
        self.assertEqual(self.sent(), 2)

    def test_a_command_that_clears_the_environment(self):
        names = ("PATH", "DISTCC_HOSTS", "DISTCC_DIR", "DISTCC_FALLBACK")
        env = ["env", "-i", *(f"{name}={self.tree.env[name]}" for name in names)]
        self.assertEqual(self.outcome(HUMIGRATE, "cc", *env, "distcc", CLANG)[3], 4)
        self.assertEqual(self.sent(), 1)

    def test_true_units_are_compiled_here(self):
        self.tree.write({"a.cpp": ISOLATED, "m.h": isolated_header(1)})
        for words in (["distcc", CLANG], ["distcc", GCC], ["/usr/lib/distcc/g++"]):
            self.tree.humigrate("cc", *words, "-std=c++20", "-c", "a.cpp")
            self.assertEqual(self.result_of("a.o"), 1)
        self.assertEqual(self.sent(), 0)

    def test_a_source_is_sent_although_it_has_had_a_precompiled_header(self):
        sources = [f"s{number}.cpp" for number in range(6)]
        self.tree.write({name: "import <string>;\nimport <vector>;\n" for name in sources})
        self.tree.database(*sources, compiler=CLANG)
        self.tree.settle()
        self.cc("-c", "s0.cpp")
        self.assertEqual(self.served(), {"library"})
        self.tree.humigrate("cc", "distcc", CLANG, "-std=c++20", "-c", "s0.cpp")
        self.assertIn("it goes to distcc", self.statistics())
        self.assertEqual(self.sent(), 1)

    def test_errors_and_a_server_that_is_down_are_reported(self):
        self.tree.write({"bad.cpp": 'import "inc/inner.h";\nint bad = inner();\n'})
        command = ("cc", "distcc", CLANG, "-std=c++20", "-c", "bad.cpp")
        self.assertIn("bad.cpp:2:5: error", self.tree.humigrate(*command, status=1).err)

        self.stop_server()
        failed = self.tree.humigrate("cc", "distcc", CLANG, *COMPILE, status=None)
        self.assertNotEqual(failed.returncode, 0)
        self.assertIn("failed to distribute", failed.err)
        fallback = {"DISTCC_FALLBACK": "1"}
        self.assertEqual(self.outcome(HUMIGRATE, "cc", "distcc", CLANG, env=fallback)[3], 4)


class Icecc(WrapperTest):
    def test_the_form_that_it_sends_needs_no_other_file(self):
        """Its daemon broadcasts, so a script does what its client does with Clang."""
        icecc = self.script(
            "icecc",
            '"$1" -std=c++20 -Iinc -E -frewrite-includes src/main.cpp -o sent.cpp &&\n'
            'env -i PATH=/usr/bin:/bin "$1" -std=c++20 -nostdinc -c sent.cpp -o sent.o',
        )
        self.tree.write(FILES)
        self.tree.humigrate("cc", icecc, CLANG, *COMPILE)
        self.assertEqual(self.result_of("sent.o"), 4)


class Sccache(WrapperTest):
    def setUp(self):
        super().setUp()
        self.tree.env.update(
            SCCACHE_DIR=str(self.tree.home / "sccache"),
            SCCACHE_SERVER_PORT=str(free_port()),
            SCCACHE_IDLE_TIMEOUT="120",
        )
        self.addCleanup(self.tree.run, "sccache", "--stop-server", status=None)

    def hits_and_misses(self):
        shown = self.tree.run("sccache", "--show-stats", "--stats-format", "json").out
        stats = json.loads(shown)["stats"]
        return [sum(stats[key]["counts"].values()) for key in ("cache_hits", "cache_misses")]

    def test_behind_the_launcher_it_hits_until_a_header_is_edited(self):
        """The first command starts the server, which outlives it."""
        for compiler in (CLANG, GCC):
            self.tree.write(FILES)
            first = self.outcome(HUMIGRATE, "cc", "sccache", compiler)
            self.assertIn("inc/inner.h", first[1])
            self.assertEqual(first[2:], ("inc/inner.h src/main.cpp:6", 4))
            self.assertEqual(self.outcome(HUMIGRATE, "cc", "sccache", compiler), first)

            self.tree.write({"inc/inner.h": FILES["inc/inner.h"].replace("__FILE__", '"new"')})
            self.assertEqual(
                self.outcome(HUMIGRATE, "cc", "sccache", compiler)[2], "new src/main.cpp:6"
            )
        self.assertEqual(self.hits_and_misses(), [2, 4])

    def test_a_new_compiler_misses_and_an_error_is_shown_once(self):
        self.tree.write(FILES)
        for version in (1, 1, 22):
            compiler = self.script("clang++", f'# {version}\nexec {CLANG} "$@"')
            self.assertEqual(self.outcome(HUMIGRATE, "cc", "sccache", compiler)[3], 4)
        self.assertEqual(self.hits_and_misses(), [1, 2])

        self.tree.write({"inc/inner.h": "#pragma once\ninline int inner() { return gone; }\n"})
        refused = self.tree.humigrate("cc", "sccache", CLANG, *COMPILE, status=1)
        self.assertEqual(refused.err.count("undeclared identifier 'gone'"), 1)

    def test_true_units_are_never_stale(self):
        self.tree.run("sccache", "--start-server")
        before = self.script("g++", f'exec {HUMIGRATE} cc /usr/bin/g++ "$@"')
        self.tree.write({"a.cpp": ISOLATED})
        for words in (["sccache", before], [HUMIGRATE, "cc", "sccache", CLANG]):
            for value in (1, 2, 2):
                self.tree.write({"m.h": isolated_header(value)})
                self.tree.run(*words, "-std=c++20", "-c", "a.cpp", "-o", "a.o")
                self.assertEqual(self.result_of("a.o"), value)
        self.assertEqual(self.hits_and_misses(), [1, 2])


class Preprocessing(LauncherTest):
    def test_every_form_changes_with_a_header_behind_an_import(self):
        forms = {
            CLANG: [
                "",
                "-P",
                "-dD",
                "-dM",
                "-P -dD",
                "-frewrite-includes",
                "-P -frewrite-includes",
            ],
            GCC: ["", "-P", "-dD", "-dM", "-fdirectives-only", "-P -fdirectives-only"],
        }
        self.tree.write({"a.cpp": 'import "a.h";\n', "a.h": '#pragma once\nimport "b.h";\n'})
        for compiler, env in itertools.product(forms, ({}, EXACT)):
            outputs = []
            for value in (1, 2):
                header = f"#pragma once\n#define B {value}\ninline int b = B;\n"
                self.tree.write({"b.h": header})
                outputs.append(
                    {
                        form: self.cc("-E", *form.split(), "a.cpp", compiler=compiler, env=env).out
                        for form in forms[compiler]
                    }
                )
            same = [form for form in forms[compiler] if outputs[0][form] == outputs[1][form]]
            self.assertEqual(same, [], (compiler, env))


class Layering(LauncherTest):
    FLAGS = (
        *("-fmodule-name=//:a", "-fmodule-map-file=a.cppmap", "-fmodules-strict-decluse"),
        *("-Xclang", "-fno-cxx-modules", "-Wprivate-header"),
    )

    def write_map(self, use="", access=""):
        text = f'module "//:a" {{ {use} }}\nmodule "//:m" {{ {access} textual header "m.h" }}\n'
        self.tree.write({"a.cppmap": text})
        self.tree.settle()

    def test_the_check_holds_for_includes_and_for_true_units(self):
        for source in (ISOLATED, ISOLATED.replace("FAST", "OTHER")):
            self.tree.write({"a.cpp": source, "m.h": isolated_header(1)})
            self.write_map('use "//:m"')
            self.assertEqual(self.result_of(*self.FLAGS, "a.cpp"), 1)
            self.assertEqual(self.served(), {"unit" if source == ISOLATED else "text"})

            self.write_map()
            refused = self.cc(*self.FLAGS, "a.cpp", status=1)
            self.assertRegex(refused.err, "a.cpp:2:.* //:a does not .*depend on a module exporting")
            self.write_map('use "//:m"', "private")
            self.assertIn("use of private header", self.cc(*self.FLAGS, "a.cpp", status=1).err)

    def test_a_missing_header_is_reported_as_that(self):
        self.tree.write({"a.cpp": 'import "gone.h";\n', "m.h": ""})
        self.write_map()
        self.assertIn("'gone.h' file not found", self.cc(*self.FLAGS, "a.cpp", status=1).err)
