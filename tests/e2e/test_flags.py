"""Commands are read as their compilers read them, by the analysis and by the launcher."""

import json
import os
import shutil

from support import CLANG, COMPILERS, GCC, HEADER, SOURCE, TreeTest

FIX = "include-to-import"

# What the program returns shows whether the header saw WIDE.
READS_WIDE = (
    "#pragma once\n#ifdef WIDE\ninline int a() { return 2; }\n"
    "#else\ninline int a() { return 1; }\n#endif\n"
)
IMPORTER = 'import "a.h";\nint main() { return a(); }\n'
ONLY_IF_WIDE = '#ifdef WIDE\n#include "a.h"\n#endif\n'


class FlagsTest(TreeTest):
    def commands(self, commands):
        """Writes a database from the command for each source."""
        entries = [
            {"directory": str(self.tree.root), "file": source, "command": f"{command} -c {source}"}
            for source, command in commands.items()
        ]
        self.tree.write({"compile_commands.json": json.dumps(entries)})

    def launch(self, *command, source="main.cpp", **options):
        """Builds a program through the launcher, and returns its exit status."""
        self.tree.humigrate("cc", *command, "-std=c++20", source, "-o", "app", **options)
        return self.tree.run("./app", status=None).returncode

    def assert_kept(self, cause, *words):
        findings = self.tree.report("-n", *words)["findings"]
        (finding,) = [f for f in findings if f["path"] == "main.cpp"]
        self.assertEqual((finding["rule"], finding["severity"]), ("toolchain", "warning"))
        self.assertIn(cause, finding["message"])


class Search(FlagsTest):
    def assert_same_order(self, command, env=None):
        """Each folder has a header that goes on to the next, so a make rule shows their order."""
        command += " -std=c++20 -idirafter end"  # GCC cannot look past the last folder
        self.commands({"main.cpp": command})
        theirs = self.tree.run("sh", "-c", f"{command} -M main.cpp", env=env).out
        ours = self.tree.humigrate("deps", env=env)
        self.assertEqual(ours.err, "")
        orders = [
            [(self.tree.root / word).resolve() for word in rule.split() if word.endswith("n.h")]
            for rule in (ours.out, theirs)
        ]
        self.assertGreater(len(orders[1]), 2)
        self.assertEqual(*orders)

    def write_chain(self, folders):
        link = "// {}\n#if __has_include_next(<n.h>)\n#include_next <n.h>\n#endif\n"
        self.tree.write({f"{folder}/n.h": link.format(folder) for folder in folders.split()})
        self.tree.write({"main.cpp": "#include <n.h>\n", "end/other.h": ""})

    def test_folders_come_in_each_compilers_order(self):
        self.write_chain("a b c d e f g h p/x p/y .")
        flags = "--include-directory-after d -Wp,-I,a -iprefix p/ -iwithprefix x"
        flags += " -iwithprefixbefore y --include-directory b -isystem c"
        for command in (GCC, f"{CLANG} -Xclang -Ie -cxx-isystem f"):
            self.assert_same_order(f"{command} {flags}", {"CPATH": "g:", "CPLUS_INCLUDE_PATH": "h"})

    def test_folders_in_the_sysroot(self):
        self.write_chain("sr/i sr/s sr/v sr/w sr/usr/include other/i")
        self.assert_same_order(f"{GCC} --sysroot sr -I=/i -isystem =/s '-I$SYSROOT/v'")
        self.assert_same_order(f"{CLANG} --sysroot=sr -I=/i -isystem=/s -iwithsysroot /w")
        self.assert_same_order(f"{CLANG} -isysroot other --sysroot=sr -I=/i -Isr/v")

    def test_variables_in_a_command(self):
        self.write_chain("a b c d e")
        env = {"CPATH": "d", "CPLUS_INCLUDE_PATH": "e"}
        self.assert_same_order(f"env CPATH=a:b C_INCLUDE_PATH=c {CLANG}", env)
        self.assert_same_order(f"env -u CPATH CPLUS_INCLUDE_PATH=c:b {GCC} -Ia", env)
        self.assertNotIn("d/n.h", self.tree.humigrate("deps", "-DX", env=env).out)

    def test_the_launcher_finds_the_header(self):
        self.tree.write({"inc/a.h": HEADER, "main.cpp": IMPORTER})
        folder = self.tree.root / "inc"
        for command in [
            (CLANG, "--sysroot=/", f"-I={folder}"),
            (CLANG, "-iprefix", f"{self.tree.root}/", "-iwithprefix", "inc"),
            (CLANG, "--include-directory", "inc"),
            (CLANG, "-Wp,-Iinc"),
            (CLANG, "-Iinc", "--define-macro", "X=1"),
            (CLANG, "-Iinc", "-mthread-model", "posix"),
            ("env", f"CPATH={folder}", CLANG),
            ("env", "CPLUS_INCLUDE_PATH=inc", GCC),
        ]:
            with self.subTest(command):
                self.assertEqual(self.launch(*command), 1)

    def test_a_change_of_cpath_reaches_the_caches(self):
        self.tree.write({"one/a.h": HEADER, "two/a.h": HEADER.replace("1", "2")})
        self.tree.write({"main.cpp": IMPORTER})
        for folder, value in [("one", 1), ("one", 1), ("two", 2)]:
            self.assertEqual(self.launch(CLANG, "-MMD", env={"CPATH": folder}), value)
            self.assertIn(f" {folder}/a.h", self.tree.read("app.d"))

    def test_each_source_of_a_command_gets_its_variables(self):
        self.tree.write({"inc/a.h": HEADER, "main.cpp": IMPORTER, "b.cpp": "#include <a.h>\n"})
        self.assertEqual(self.launch("env", "CPATH=inc", CLANG, "b.cpp"), 1)


class Toolchains(FlagsTest):
    def test_the_sysroot(self):
        self.tree.write({"sr/usr/include/sdk.h": "#pragma once\n#define SDK 7\n"})
        self.tree.write({"a.cpp": "import <sdk.h>;\nstatic_assert(SDK == 7);\n"})
        self.tree.humigrate("cc", CLANG, "-std=c++20", "--sysroot=sr", "-c", "a.cpp")
        self.tree.database("a.cpp", compiler=CLANG, flags=["--sysroot=sr"])
        self.assertIn("sr/usr/include/sdk.h", self.tree.humigrate("deps").out)

    def test_another_installation_of_gcc(self):
        machine = self.tree.run(GCC, "-dumpmachine").out.strip()
        install = f"tc/lib/gcc/{machine}/12"
        self.tree.write(
            {
                f"{install}/crtbegin.o": "",
                "tc/include/c++/12/version": "#pragma once\n#define OTHER 1\n",
                "a.cpp": "import <version>;\nstatic_assert(OTHER);\n",
            }
        )
        for flag in ("--gcc-toolchain=tc", f"--gcc-install-dir={self.tree.root / install}"):
            self.tree.humigrate("cc", CLANG, "-std=c++20", flag, "-c", "a.cpp")

    def test_options_that_change_predefined_macros(self):
        self.tree.write({"a.h": HEADER})
        for compiler, flags, condition in [
            (GCC, "-fno-signed-zeros", "defined __NO_SIGNED_ZEROS__"),
            (GCC, "--machine avx2 --optimize=s", "__AVX2__ && __OPTIMIZE_SIZE__"),
            (GCC, "-Wno-deprecated", "!defined __DEPRECATED"),
            (GCC, "-ansi -std=c++20", "__cplusplus > 201703"),
            (CLANG, "-fnew-alignment 64", "__STDCPP_DEFAULT_NEW_ALIGNMENT__ == 64"),
            (CLANG, "-Xpreprocessor -fopenmp", "defined _OPENMP"),
            (CLANG, "-fsanitize=cfi -flto -fvisibility=hidden -fno-sanitize-ignorelist", "1"),
        ]:
            with self.subTest(flags):
                self.tree.write({"main.cpp": f'#if {condition}\n#include "a.h"\n#endif\n'})
                self.tree.database("main.cpp", compiler=compiler, flags=flags.split())
                self.assertEqual(self.tree.rules(), {"main.cpp:2": FIX})

    def test_specs_are_read_only_when_the_command_is_run_anyway(self):
        self.tree.write({"a.h": HEADER, "main.cpp": SOURCE, "wide.specs": "*cpp:\n+ -DWIDE\n\n"})
        self.tree.database("main.cpp", compiler=GCC, flags=["-specs=wide.specs"])
        self.assert_kept("-specs=wide.specs can choose a program")
        self.assert_kept("-specs=wide.specs can choose a program", "--compiler", GCC)

        self.tree.write({"main.cpp": f"#ifdef WIDE\n{IMPORTER}#endif\n"})
        self.assertEqual(self.launch(GCC, "-specs=wide.specs"), 1)


class Forwarding(FlagsTest):
    def test_a_list_is_split(self):
        self.tree.write({"a.h": READS_WIDE, "main.cpp": IMPORTER})
        for compiler in (CLANG, GCC):
            self.assertEqual(self.launch(compiler, "-Wp,-DA,-DWIDE"), 2)
            self.assertEqual(self.launch(compiler, "-Wp,-DA,-UWIDE", "-DWIDE"), 1)

    def test_the_fortify_level_reaches_a_unit(self):
        header = "#include <features.h>\ninline int a() { return __USE_FORTIFY_LEVEL; }\n"
        self.tree.write({"a.h": f"#pragma once\n{header}", "main.cpp": IMPORTER})
        self.assertEqual(self.launch(CLANG, "-O2", "-Wp,-U_FORTIFY_SOURCE,-D_FORTIFY_SOURCE=3"), 3)

    def test_a_depfile_in_a_list(self):
        self.tree.write({"a.h": HEADER, "main.cpp": IMPORTER})
        self.tree.humigrate("cc", CLANG, "-std=c++20", "-Wp,-MMD,w.d,-MP", "-c", "main.cpp")
        self.assertEqual(
            self.tree.read("w.d").replace("\\", "").split(), ["main.o:", "main.cpp", "a.h", "a.h:"]
        )


class ConfigurationFiles(FlagsTest):
    def test_a_named_one(self):
        self.tree.write(
            {
                "cfg/top.cfg": "# -DNO\n-I<CFGDIR>/../inc \\\n  @more.cfg\n-Wl,-O1 $-lm\n",
                "cfg/more.cfg": "-DWIDE\n",
                "inc/a.h": READS_WIDE,
                "main.cpp": ONLY_IF_WIDE,
                "b.cpp": IMPORTER,
            }
        )
        flags = ["--config", "cfg/top.cfg", "-Werror"]
        self.tree.database("main.cpp", compiler=CLANG, flags=flags)
        self.assertEqual(self.tree.rules("main.cpp"), {"main.cpp:2": FIX})
        self.assertEqual(self.launch(CLANG, *flags, source="b.cpp"), 2)
        self.tree.write({"cfg/more.cfg": ""})
        self.assertEqual(self.launch(CLANG, *flags, source="b.cpp"), 1)

    def test_one_that_cannot_be_read(self):
        self.tree.write({"a.h": HEADER, "main.cpp": SOURCE, "loop.cfg": "@loop.cfg"})
        for name, cause in [("none.cfg", "none.cfg was not found"), ("./loop.cfg", "nest past")]:
            self.tree.database("main.cpp", compiler=CLANG, flags=[f"--config={name}"])
            self.assert_kept(cause)

    def test_a_default_one(self):
        """Clang looks beside the link by which it is run, when it is told not to resolve that."""
        compiler = self.tree.home / "bin/clang++"
        compiler.parent.mkdir()
        compiler.symlink_to(shutil.which(CLANG))
        self.tree.write({"first/a.h": HEADER, "second/a.h": HEADER, "main.cpp": ONLY_IF_WIDE})
        self.tree.database(
            "main.cpp", compiler=str(compiler), flags=["-no-canonical-prefixes", "-Isecond"]
        )
        self.assertEqual(self.tree.rules(), {"main.cpp:2": "inactive-branch"})

        self.tree.write({"../bin/clang++.cfg": f"-DWIDE -I{self.tree.root}/first\n"})
        self.assertEqual(self.tree.rules(), {"main.cpp:2": FIX})
        self.assertIn("first/a.h", self.tree.humigrate("deps").out)
        self.tree.write({"../bin/clang++.cfg": "-DWIDE -UWIDE\n"})
        self.assertEqual(self.tree.rules(), {"main.cpp:2": "inactive-branch"})


class PrecompiledHeaders(FlagsTest):
    def setUp(self):
        super().setUp()
        self.tree.write({"pch/all.h": "#define WIDE 1\n", "a.h": READS_WIDE, "main.cpp": SOURCE})

    def precompile(self, compiler, output, *flags):
        (self.tree.root / output).parent.mkdir(exist_ok=True)
        self.tree.run(compiler, "-std=c++20", *flags, "-xc++-header", "pch/all.h", "-o", output)

    def test_meson_builds_the_same_program(self):
        project = "project('p', 'cpp', default_options: ['cpp_std=c++20'])\n"
        project += "executable('app', 'main.cpp', cpp_pch: 'pch/all.h')\n"
        for compiler in (CLANG, GCC):
            with self.subTest(compiler):
                self.tree.write({"meson.build": project, "main.cpp": SOURCE})
                folder = f"build-{compiler}"
                self.tree.run("meson", "setup", folder, env={"CXX": f"humigrate cc {compiler}"})
                self.tree.humigrate("--force", "-p", folder)
                self.assertEqual(self.tree.read("main.cpp"), IMPORTER)
                self.tree.run("ninja", "-C", folder)
                self.tree.run(f"{folder}/app", status=2)

    def test_the_database_names_its_header_and_its_macros(self):
        self.tree.write({"pch/all.h": "#pragma once\nstruct Narrow {};\n", "b.cpp": IMPORTER})
        self.tree.write({"main.cpp": ONLY_IF_WIDE})
        for compiler in (name for name in COMPILERS if "clang" in name):
            self.precompile(compiler, "out/x.pch", "-DWIDE")
            for flags in (["-include-pch", "out/x.pch"], ["-include", "out/x"]):
                self.commands(
                    {
                        "pch/all.h": f"{compiler} -std=c++20 -DWIDE -xc++-header -o out/x.pch",
                        "main.cpp": f"{compiler} -std=c++20 {' '.join(flags)}",
                    }
                )
                self.assertEqual(self.tree.rules("main.cpp"), {"main.cpp:2": FIX})
                self.assertEqual(self.launch(compiler, *flags, source="b.cpp"), 2)
        self.assertEqual(self.tree.rules("--verify", "main.cpp"), {"main.cpp:2": FIX})
        fallback = {"HUMIGRATE_FALLBACK": "always"}
        self.assertEqual(self.launch(compiler, *flags, source="b.cpp", env=fallback), 2)

    def test_clang_names_only_its_header(self):
        self.tree.write({"b.cpp": IMPORTER})
        for output, flags in [
            ("out/x.pch", ["-include-pch", "out/x.pch"]),
            ("out/x.pch", ["-include", "out/x"]),
            ("pch/all.h.gch", ["-include", "pch/all.h"]),
        ]:
            self.precompile(CLANG, output)
            self.tree.database("main.cpp", compiler=CLANG, flags=flags)
            self.assert_kept(f"{output} is not in")
            built = self.tree.humigrate("cc", CLANG, "-std=c++20", *flags, "b.cpp", "-o", "app")
            self.assertIn(f"{output} is not in", built.err)
            self.tree.run("./app", status=2)

    def test_one_of_unknown_origin_keeps_includes(self):
        self.precompile(GCC, "out/all.h.gch")
        self.tree.database("main.cpp", compiler=GCC, flags=["-Iout", "-include", "all.h"])
        self.assert_kept("out/all.h.gch was not found", "--ignore-missing")

        self.tree.database("main.cpp", compiler=CLANG, flags=["-include-pch", "out/x.pch"])
        self.assert_kept("out/x.pch was not found")
        self.precompile(CLANG, "out/x.pch")
        whole = (self.tree.root / "out/x.pch").read_bytes()
        for damaged in (whole[:4], whole[:1000], whole[:12] + bytes(range(256)) * 40):
            self.tree.write({"out/x.pch": damaged})
            self.assert_kept("out/x.pch was not found")


class UnknownOptions(FlagsTest):
    def test_they_keep_includes(self):
        self.tree.write({"a.h": HEADER, "main.cpp": SOURCE})
        for flags, cause in [
            ("--frobnicate much", "--frobnicate much is not known"),
            ("-ffrobnicate=much", "-ffrobnicate=much is not known"),
            ("-ffrobnicate", "'-ffrobnicate'"),
            ("-Wp,-Jx,--frobnicate", "--frobnicate is not known"),
            ("-I-", "-I- is not supported"),
            ("-I=/inc", "=/inc is in a sysroot"),
        ]:
            with self.subTest(flags):
                self.tree.database("main.cpp", compiler=CLANG, flags=flags.split())
                self.assert_kept(cause)
                self.assertIn(cause, self.tree.humigrate("deps").err)

    def test_a_stand_in_gets_the_flags_that_it_knows(self):
        source = '#ifdef __OPTIMIZE__\n#include "a.h"\n#endif\n'
        self.tree.write({"a.h": HEADER, "main.cpp": source})
        self.tree.database("main.cpp", compiler=GCC, flags=["-O2", "-fno-gnu-unique", "-fno-weak"])
        self.assertEqual(self.tree.rules("--compiler", CLANG), {"main.cpp:2": FIX})

    def test_the_launcher_warns_and_hands_them_on(self):
        wrapper = self.tree.home / "wide-clang++"
        wrapper.write_text(
            "#!/bin/sh\nfor word; do shift; [ $word = --wide ] && word=-DWIDE\n"
            f'set -- "$@" "$word"; done\nexec {CLANG} "$@"\n'
        )
        wrapper.chmod(0o755)
        self.tree.write({"a.h": READS_WIDE, "main.cpp": IMPORTER})
        result = self.tree.humigrate("cc", wrapper, "--wide", "-std=c++20", "main.cpp", "-o", "app")
        self.assertRegex(
            result.err, r"warning: main.cpp: the option --wide is not known.*toolchain"
        )
        self.tree.run("./app", status=2)


class OtherLanguages(FlagsTest):
    def setUp(self):
        super().setUp()
        self.tree.write(
            {
                "inc/i.h": "#pragma once\n#define N 1\n",
                "inc/h.h": '#pragma once\n#include "i.h"\n',
                "inc/own.h": '#pragma once\n#include "i.h"\n',
                "a.cpp": "#include <h.h>\n#include <own.h>\n",
            }
        )

    def rule_in_shared_header(self, source, text, command):
        self.tree.write({source: text})
        commands = {"a.cpp": f"{CLANG} -std=c++20 -Iinc"}
        self.commands(commands | ({source: command} if command else {}))
        rules = self.tree.rules("--headers")
        os.remove(self.tree.root / source)
        self.assertEqual(rules["inc/own.h:2"], FIX)
        return rules["inc/h.h:2"]

    def test_a_header_that_they_reach_gains_no_import(self):
        for source, text, command in [
            ("m.m", "#import <h.h>\n", "clang-22 -Iinc"),
            ("s.S", "# it's a comment\n#include <h.h>\n", "clang-22 -Iinc"),
            ("k.cu", "#ifdef __CUDA_ARCH__\n#include <h.h>\n#endif\n", "nvcc --options-file k.rsp"),
            ("o.mm", "#ifdef __OBJC__\n#include NAME\n#endif\n", "clang-22 -Iinc '-DNAME=<h.h>'"),
            ("x.cpp", "#include <h.h>\n", f"{CLANG} -std=c++20 -Iinc -x objective-c++"),
            ("unlisted.cu", '#include "h.h"\n', None),
        ]:
            with self.subTest(source):
                rule = self.rule_in_shared_header(source, text, command)
                self.assertEqual(rule, "language-mode")

    def test_nor_does_one_that_a_doubtful_command_could_reach(self):
        text = "#ifdef FROBNICATED\n#include <h.h>\n#endif\n"
        rule = self.rule_in_shared_header("b.cpp", text, f"{CLANG} -std=c++20 --frob")
        self.assertEqual(rule, "toolchain")

    def test_nor_does_a_source_that_they_include(self):
        self.tree.write({"k.cu": '#include "a.cpp"\n'})
        self.commands({"a.cpp": f"{CLANG} -std=c++20 -Iinc", "k.cu": "nvcc -Iinc"})
        self.assertEqual(self.tree.rules()["a.cpp:1"], "language-mode")
