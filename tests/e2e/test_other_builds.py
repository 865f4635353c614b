"""Projects as they are found: presets, other compilers, packages in the tree, and large reports."""

import json
import re
import shutil
from pathlib import Path

from support import CLANG, GCC, HEADER, MIGRATED, SOURCE, TreeTest

FIX = "include-to-import"
MINGW = "x86_64-w64-mingw32-g++-posix"


class ProjectTest(TreeTest):
    def setUp(self):
        super().setUp()
        self.tree.commit({"a.h": HEADER, "main.cpp": SOURCE})

    def write_command(self, command, **fields):
        entry = {"directory": str(self.tree.root), "file": "main.cpp"} | fields
        entry["command"] = f"{command} -c main.cpp"
        self.tree.write({"compile_commands.json": json.dumps([entry])})

    def write_script(self, path, text):
        self.tree.write({path: f"#!/bin/sh\n{text}\n"})
        (self.tree.root / path).chmod(0o755)
        return (self.tree.root / path).resolve()


class FindingTheDatabase(ProjectTest):
    def test_the_order_of_folders(self):
        folders = """. build build-b build/Debug build/Release build-b/a out/build/x cmake-build-debug _build
                     out/Default build/gcc/Release""".split()
        for folder in folders:
            name = f"{folder}/compile_commands.json"
            self.tree.database("main.cpp", flags=["-std=c++17"], name=name)
        for folder in folders:
            path = Path(folder, "compile_commands.json")
            self.assertIn(f"Took the compilation database {path}.\n", self.tree.humigrate().out)
            self.assertEqual(self.tree.read("main.cpp"), SOURCE)
            (self.tree.root / path).unlink()
        self.assertIn("No compilation database was found", self.tree.humigrate().out)

    def test_any_folder_that_cmake_made_for_this_tree(self):
        self.tree.database("main.cpp", name="examples/compile_commands.json")
        lists = "cmake_minimum_required(VERSION 3.20)\nproject(p CXX)\nadd_executable(app main.cpp)"
        self.tree.commit({"CMakeLists.txt": lists, ".gitignore": "bin\n"})
        self.tree.configure(folder="bin/debug")
        summary = self.tree.humigrate().out
        self.assertIn("database bin/debug/compile_commands.json", summary)

        [hint] = re.findall(r"To build: (cmake -S \. -B bin/debug .*)", summary)
        self.tree.run("sh", "-c", hint)
        self.tree.run("bin/debug/app", status=1)

    def test_a_root_whose_name_is_like_a_pattern(self):
        self.tree.root = self.tree.root.rename(self.tree.home / "t[r]*e?")
        self.tree.database("main.cpp", name="build/debug/compile_commands.json")
        self.assertIn("Took the compilation database build/debug/", self.tree.humigrate().out)

    def test_the_hook_takes_it_in_silence(self):
        self.tree.write({"main.cpp": "#include <vector>\n" + SOURCE})
        self.tree.git("add", "main.cpp")
        self.assertNotIn("database", self.tree.humigrate("--staged", status=1).out)
        self.tree.database("main.cpp", flags=["-std=c++17"], name="build/a/compile_commands.json")
        self.assertEqual(self.tree.humigrate("--staged").out, "")


class OtherCompilers(ProjectTest):
    def test_mingw_judges_the_branch_that_it_compiles(self):
        source = '#ifdef _WIN32\n#include "a.h"\n#else\n#include "b.h"\n#endif\n'
        self.tree.write({"main.cpp": source, "b.h": "#pragma once\n"})
        self.write_command(f"{MINGW} -std=c++20")
        self.assertEqual(self.tree.rules(), {"main.cpp:2": FIX, "main.cpp:4": "inactive-branch"})

    def test_which_names_are_run(self):
        compilers = "x86_64-conda-linux-gnu-c++ x86_64-w64-mingw32-g++-12-win32 g++-mp-14 clang++22"
        others = "gcc-ar-12 clang-tidy c++filt g++-deploy posix clang-cl-22"
        for name in (compilers + " " + others).split():
            program = self.write_script(f"../bin/{name}", f'touch "$0.ran"\nexec {GCC} "$@"')
            self.write_command(f"{program} -std=c++20")
            self.tree.humigrate("-n")
            self.assertEqual(Path(f"{program}.ran").exists(), name in compilers.split(), name)

    def test_intels_processor_is_no_language(self):
        self.write_command("icpx -std=c++20 -xCORE-AVX2")
        self.assertEqual(self.tree.rules(), {"main.cpp:1": "toolchain"})
        self.assertIn("-xCORE-AVX2 is not known", self.tree.humigrate("--check").out)
        self.write_command("icpx -std=c++20 -xc++")
        self.assertEqual(self.tree.rules(), {"main.cpp:1": FIX})

    def test_msvc_gets_one_warning_and_no_advice_that_fails(self):
        for command, options in (
            ("cl.exe /std:c++20", []),
            ("clang-cl-22 -MT -std:c++20", []),
            (f"{CLANG} --driver-mode=cl /std:c++latest", []),
            ("CL.EXE /std:c++20", ["--compiler", CLANG]),
        ):
            self.tree.git("checkout", ".")
            self.write_command(command)
            report = self.tree.humigrate(*options).out
            self.assertEqual(self.tree.read("main.cpp"), MIGRATED)
            self.assertEqual(report.count("warning:"), 1, report)
            self.assertIn("MSVC and clang-cl are not supported", report)
            self.assertNotRegex(report, "To build|--compiler|--verify compares")

    def test_windows_paths_are_an_error(self):
        for fields in (
            {"directory": "C:/p/build", "file": "C:/p/main.cpp"},
            {"directory": "c:\\p"},
            {"file": "\\\\server\\p\\main.cpp"},
        ):
            self.write_command("cl.exe @flags.rsp", **fields)
            message = self.tree.humigrate(status=2).err
            self.assertRegex(message, "compile_commands.json:1:.*Windows paths.*WSL")


class PackagesInTheTree(ProjectTest):
    def test_the_compilers_own_headers(self):
        listed = self.tree.run(GCC, "-xc++", "-M", "-", input=b"#include <cstdlib>").out
        library = Path(re.search(r"\S+/cstdlib", listed)[0]).parent
        shutil.copytree(library, self.tree.root / ".env/include")
        folder = self.tree.root / ".env/include"
        compiler = self.write_script(".env/bin/g++", f'exec {GCC} -isystem {folder} "$@"')
        source = "#include <map>\n#include <string>\n#include <vector>\n#include <cstdio>\n"
        self.tree.write({".env/.gitignore": "*\n", "main.cpp": source})
        outside = self.tree.rules("--compiler", GCC)
        self.assertIn(FIX, outside.values())
        self.assertEqual(self.tree.rules("--compiler", compiler), outside)

    def test_a_package_is_a_third_partys_and_a_generated_header_is_not(self):
        folders = [".pixi/envs/default", "vcpkg_installed/x64-linux", "env", "build/deps/zlib"]
        files = {"env/conda-meta/history": "", "build/deps/zlib/conanmanifest.txt": ""}
        files |= {"build/made/made.h": HEADER, ".gitignore": "build\n"}
        for n, folder in enumerate(folders):
            files[f"{folder}/include/p{n}.h"] = f"#pragma once\n#include <new>\nclass P{n};\n"
        files["main.cpp"] = "".join(f"#include <{name}.h>\n" for name in "made p0 p1 p2 p3".split())
        self.tree.write(files)
        flags = ["-Ibuild/made", *(f"-I{folder}/include" for folder in folders)]
        self.tree.database("main.cpp", flags=flags)

        self.assertEqual(list(self.tree.rules("--headers").values()), [FIX] + ["system-header"] * 4)
        self.assertEqual(list(self.tree.rules("--third-party").values()), [FIX] * 5)
        self.assertNotIn("+import <new>", self.tree.humigrate("--headers", "-n", "env").out)


class Reports(ProjectTest):
    def test_p1689_has_a_unit_for_each_command_under_which_it_differs(self):
        self.tree.write({"outer.h": '#pragma once\nimport "x.h";\n'})
        self.tree.write({"x.h": '#pragma once\n#ifdef WITH_A\nimport "a.h";\n#endif\n'})
        self.tree.write({"main.cpp": 'import "outer.h";\n'})
        databases = []
        for macro in ("PLAIN", "WITH_A", "OTHER"):
            self.tree.database("main.cpp", flags=[f"-D{macro}"], name=f"{macro}.json")
            databases.append(f"-p{macro}.json")

        rules = json.loads(self.tree.humigrate("deps", "--format", "p1689", *databases).out)[
            "rules"
        ]
        units = [
            " ".join(
                each["logical-name"].strip('"') for each in rule["provides"] + rule["requires"]
            )
            for rule in rules
            if rule["provides"]
        ]
        self.assertEqual(units, ["outer.h x.h", "x.h", "x.h a.h", "a.h"])

    def test_sarif_keeps_the_gravest_within_githubs_limit(self):
        headers = {f"h{n}.h": f"#pragma once\nint f{n}();\n" for n in range(50)}
        source = "".join(f'#include "{name}"\n' for name in headers)
        self.tree.write(headers | {f"s{n}.cpp": source for n in range(501)})
        self.tree.write({"a.cpp": "#include <stdio.h>\n", "z.cpp": "/* never closed"})
        result = self.tree.humigrate("--check", "--format", "sarif", "--compiler", CLANG, status=1)

        [run] = json.loads(result.out)["runs"]
        rules = [each["ruleId"] for each in run["results"]]
        self.assertEqual(rules, ["malformed-file"] + [FIX] * 24999)
        [notice] = run["invocations"][0]["toolExecutionNotifications"]
        self.assertIn("left out: error 0, warning 0, fix 52, note 1", notice["message"]["text"])
        self.assertIn(notice["message"]["text"], result.err)
