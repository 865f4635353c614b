"""What the releases a11355e, fc0167c and f9e88f8 offered. A later one adds, and takes nothing."""

import json
import shutil

from support import CLANG, FIXTURES, HEADER, MIGRATED, SOURCE, TreeTest

RULES = """
    include-to-import import-to-include import-one-line import-from-macro import-lookalike
    macro-not-inherited macro-undef-lost macro-not-exported macro-conflict macro-stateful
    import-is-macro pragma-state not-self-contained external-definition internal-linkage
    textual-header system-header not-global-scope language-mode in-header not-in-database
    inactive-branch computed-include unresolved-header global-module-fragment module-purview
    suppressed verify-failed import-placement import-cycle malformed-file toolchain

    pasted-and-imported initialisation-order main-file-warning hidden-import include-cycle
    missing-include include-guard import-std library-clash

    compiler-fault read-by-generator import-module beside-module not-exportable stale-module
""".split()

FILES = {
    "a.h": HEADER,
    "main.cpp": SOURCE,
    "outer.h": '#pragma once\n#include "a.h"\n',
    "mode.h": "#pragma once\n#ifdef MODE\n#endif\n",
    "mode.cpp": '#define MODE\n#include "mode.h"\n#include "outer.h"\n',
    "inc/deep.h": "#pragma once\n",
    "deep.cpp": "#if defined FAST && __cplusplus > 202002\n#include <deep.h>\n#endif\n",
    "lost.cpp": '#include "lost.h"\n#include "a.h"\n',
    "other.yaml": "textual: [a.h]\n",
}
CONVERTED = {"main.cpp:1", "mode.cpp:3"}
CONVERSION = "include-to-import"
GUARDED_INCLUDE = '#ifdef UNITS\nimport "a.h";\n#else\n#include "a.h"\n#endif\n'
DEEP = "-I inc -D FAST --std c++23"

# The includes that a run with these options converts.
SELECTIONS = {
    "": CONVERTED,
    "main.cpp": {"main.cpp:1"},
    "--only outer": {"mode.cpp:3"},
    "--headers": CONVERTED | {"outer.h:2"},
    "--ignore-missing": CONVERTED | {"lost.cpp:2"},
    "--config other.yaml": {"mode.cpp:3"},
    "-p one.json": {"main.cpp:1"},
    DEEP: CONVERTED | {"deep.cpp:2"},
    DEEP + " -U FAST": CONVERTED,
    "--shard 1/1 -j 1 --jobs 2 --no-cache": CONVERTED,
    f"--verify --compiler {CLANG}": CONVERTED,
}

# The status of a run that writes no source, and some of what it prints.
REPORTS = {
    "-n": (0, '+import "a.h";'),
    "--dry-run --guard UNITS": (0, "+#ifdef UNITS"),
    "--check": (1, "main.cpp:1:1: fix"),
    "--check -v": (1, "[in-header]"),
    "--check --verbose --color always": (1, "\033["),
    "--check --format text": (1, "Would convert"),
    "--check --format sarif": (1, '"version": "2.1.0"'),
    "--patch ../out.patch": (0, "git apply"),
    "explain mode.cpp:2": (0, "[macro-not-inherited]"),
    "deps main.cpp": (0, "main.o:"),
    "deps main.cpp --format p1689": (0, '"primary-output"'),
    "plan --html ../plan.html": (0, "mode.h"),
    "-h": (0, "Usage"),
    "--help": (0, "Usage"),
    "--version": (0, "humigrate "),
    "--no-such-option": (2, "error"),
}


class Interface(TreeTest):
    def setUp(self):
        super().setUp()
        self.tree.database("main.cpp", name="one.json")
        self.tree.commit(FILES)

    def converted(self, *words):
        rules = self.tree.rules(*words)
        return {place for place, rule in rules.items() if rule == "include-to-import"}

    def assert_has(self, value, fields):
        self.assertLessEqual(set(fields.split()), set(value))

    def test_options_that_choose_includes(self):
        for words, places in SELECTIONS.items():
            self.assertEqual(self.converted(*words.split()), places, words)

    def test_commands_and_options_that_report(self):
        for words, (status, text) in REPORTS.items():
            result = self.tree.humigrate(*words.split(), status=status)
            self.assertIn(text, result.out + result.err, words)
        for quiet in ("-q", "--quiet"):
            self.assertEqual(self.tree.humigrate("--check", quiet, status=1).out, "")
        self.assertEqual(self.tree.git("status", "--short"), "")
        self.assertIn("<html", (self.tree.home / "plan.html").read_text())
        self.tree.git("apply", "../out.patch")

    def test_a_folder_that_is_called_module(self):
        self.tree.commit({"module/m.cpp": SOURCE.replace("a.h", "../a.h")})
        self.assertEqual(self.converted("module"), {"module/m.cpp:1"})

    def test_that_folder_among_other_paths(self):
        source = SOURCE.replace("a.h", "../a.h")
        self.tree.commit({f"{folder}/m.cpp": source for folder in ("module", "src", "app", "a-b")})
        self.tree.commit({"include/b.h": "#pragma once\nint b();\n"})
        for words in (["src"], ["src", "app"], ["src", "app/m.cpp"], ["a-b", "include"]):
            expected = {f"{word.split('/')[0]}/m.cpp:1" for word in ["module", *words]}
            self.assertEqual(self.converted("module", *words), expected - {"include/m.cpp:1"})
        self.assertIn("src.cppm", self.tree.humigrate("module", "src", "include", "-n").out)

        self.tree.humigrate("module", "src", "--commit")
        self.tree.humigrate("--to-include", "module", "src")
        self.assertEqual(self.tree.git("diff", "--name-only"), "module/m.cpp\nsrc/m.cpp\n")

    def test_options_that_write(self):
        self.tree.humigrate("--commit", "--branch", "units", "--batch", "1")
        self.assertEqual(self.tree.git("rev-list", "--count", "main..units"), "2\n")
        self.tree.humigrate("--to-include")
        self.assertEqual(self.tree.read("main.cpp"), SOURCE)
        self.tree.humigrate(status=2)
        self.tree.humigrate("--force")
        self.assertEqual(self.tree.read("main.cpp"), MIGRATED)

    def test_options_that_check_a_change(self):
        self.tree.write({"new.cpp": SOURCE})
        self.tree.git("add", "-A")
        self.assertIn("new.cpp:1", self.tree.humigrate("--staged", status=1).out)
        self.tree.commit()
        self.assertIn("new.cpp:1", self.tree.humigrate("--since", "HEAD~", status=1).out)

    def test_the_launcher_and_its_variables(self):
        self.tree.write({"main.cpp": MIGRATED})
        command = ("cc", CLANG, "-std=c++20", "-c", "main.cpp")
        cache = self.tree.home / "elsewhere"
        env = {"HUMIGRATE_CACHE_DIR": str(cache), "HUMIGRATE_CACHE_SIZE": "1G"}
        self.tree.humigrate(*command, env=env)
        self.assertTrue(list(cache.iterdir()))
        self.tree.humigrate(*command, env=env | {"HUMIGRATE_UNITS": "exact"})
        self.assertTrue(list(cache.rglob("*.pcm")))
        self.tree.humigrate(*command, env={"HUMIGRATE_CACHE_SIZE": "much"}, status=2)
        result = self.tree.humigrate(*command, env={"HUMIGRATE_FALLBACK": "always"})
        self.assertIn("read as includes", result.err)

    def test_rule_ids(self):
        for rule in RULES:
            self.assertTrue(self.tree.humigrate("explain", rule).out.startswith(rule))
        self.tree.write({".humigrate.yaml": json.dumps({"rules": dict.fromkeys(RULES, "off")})})
        self.assertEqual(self.tree.report("--check")["findings"], [])

    def test_json_fields(self):
        report = self.tree.report("-n")
        self.assertEqual(report["version"], 1)
        self.assert_has(report["summary"], "files changed converted kept errors warnings")
        [finding] = [f for f in report["findings"] if f["rule"] == "macro-not-inherited"]
        self.assert_has(finding, "rule severity path line column message remedy header related")
        self.assert_has(finding["related"][0], "path line column message")

        plan = self.tree.report("plan")
        self.assertEqual(plan["version"], 1)
        self.assert_has(plan["summary"], "imported ready blocked")
        self.assert_has(plan["folders"][0], "path imported ready blocked")
        blocker = plan["blockers"][0]
        self.assert_has(blocker, "header rule includes message remedy path line folders")
        self.assert_has(blocker["folders"][0], "path includes")

    def test_every_key_of_configuration_format_1(self):
        shutil.copy(
            FIXTURES / "released/configuration-format-1.yaml", self.tree.root / ".humigrate.yaml"
        )
        source = '#include "kept.h"\n#include "bare.h"\n#include <stdio.h>\n'
        files = {"kept.h": "#pragma once\n", "bare.h": "", "vendor/v.cpp": SOURCE, "k.cpp": source}
        self.tree.write(files)
        self.tree.database("k.cpp", "deep.cpp", "mode.cpp", "vendor/v.cpp", name="db/commands.json")

        self.assertEqual(self.converted(), {"k.cpp:2", "deep.cpp:2", "mode.cpp:3", "outer.h:2"})
        result = self.tree.humigrate("-n", "-v")
        self.assertIn("+#ifdef UNITS", result.out)
        self.assertRegex(result.err, r"k.cpp:3:1: warning: .*\[system-header\]")
        self.assertNotIn("vendor", result.err)

    def test_a_hook_of_format_1(self):
        hook = self.tree.root / ".git/hooks/pre-commit"
        hook.parent.mkdir(exist_ok=True)
        shutil.copy(FIXTURES / "released/hook-format-1", hook)
        hook.chmod(0o755)
        self.assertIn("installed already", self.tree.humigrate("hook", "install").out)

        for text, status in ((SOURCE, 1), (MIGRATED, 0)):
            self.tree.write({"new.cpp": text})
            self.tree.git("add", "-A")
            self.tree.git("commit", "-qm", "New", status=status)
        self.tree.humigrate("hook", "uninstall")
        self.assertFalse(hook.exists())

    def test_a_setting_of_in_header_covers_the_rules_that_were_part_of_it(self):
        ping = '#pragma once\n#include "pong.h"\n'
        pong = '#pragma once\n#include "ping.h"\n'
        self.tree.write({"ping.h": ping, "pong.h": pong, "main.cpp": '#include "ping.h"\n'})
        self.assertIn("ping.h:2", self.tree.rules("--headers"))
        self.tree.write({".humigrate.yaml": "rules: {in-header: off}\n"})
        self.assertNotIn("ping.h:2", self.tree.rules("--headers"))

    def test_guarded_imports_of_format_1(self):
        guarded = SOURCE.replace('#include "a.h"\n', GUARDED_INCLUDE)
        self.tree.commit({"main.cpp": guarded})
        self.assertEqual(self.tree.humigrate("-n", "--guard", "UNITS", "main.cpp").out, "")
        self.tree.humigrate("--to-include", "main.cpp")
        self.assertEqual(self.tree.read("main.cpp"), SOURCE)


class SecondRelease(TreeTest):
    def setUp(self):
        super().setUp()
        self.tree.commit(
            {
                "a.h": HEADER,
                "lean.h": "#pragma once\ninline int lean() { return a(); }\n",
                "lean.cpp": '#include "a.h"\n#include "lean.h"\n',
                "mode.h": FILES["mode.h"],
                "mode.cpp": '#define MODE\n#include "mode.h"\n',
                "plain.cpp": '#include "mode.h"\n#include <vector>\nstd::vector<int> all;\n',
            }
        )
        sources = ("lean.cpp", "mode.cpp", "plain.cpp")
        self.tree.database(*sources, compiler=CLANG, flags=["-stdlib=libc++"])

    def test_each_option_and_its_key(self):
        for name, place, rule in [
            ("repair", "lean.cpp:2", "include-to-import"),
            ("per-source", "plain.cpp:1", "include-to-import"),
            ("import-std", "plain.cpp:2", "import-std"),
        ]:
            self.tree.write({".humigrate.yaml": ""})
            self.assertNotEqual(self.tree.rules()[place], rule)
            self.assertEqual(self.tree.rules(f"--{name}")[place], rule)
            self.tree.write({".humigrate.yaml": f"{name}: true\n"})
            self.assertEqual(self.tree.rules()[place], rule)

    def test_json_fields(self):
        self.assertEqual(self.tree.report("-n", "--repair")["summary"]["repairs"], 1)
        plan = self.tree.report("plan")
        self.assertLessEqual({"options", "frees", "tokens"}, set(plan["options"][0]))
        self.assertLessEqual({"frees", "tokens", "repairable"}, set(plan["blockers"][0]))

    def test_commands(self):
        self.tree.write({"main.cpp": MIGRATED})
        self.tree.humigrate("tool", CLANG, "-std=c++17", "-fsyntax-only", "main.cpp")
        self.tree.humigrate("cc", CLANG, "-std=c++20", "-c", "main.cpp")
        self.assertRegex(self.tree.humigrate("cc", "--stats").out, r"(?m) 1$")
        self.tree.humigrate("cc", "--clear")
        self.assertNotRegex(self.tree.humigrate("cc", "--stats").out, r"(?m) 1$")


class ThirdRelease(TreeTest):
    def setUp(self):
        super().setUp()
        self.tree.write({"main.cpp": '#include "geo/point.h"\ngeo::Point point;\n'})
        self.tree.copy_in(FIXTURES / "released/generated-module-format-1")

    def test_a_generated_module_of_format_1_is_not_stale(self):
        self.tree.humigrate("module", "--check")
        self.assertEqual(self.tree.rules("--import-modules")["main.cpp:1"], "import-module")
        with open(self.tree.root / ".humigrate.yaml", "a") as configuration:
            configuration.write("import-modules: true\n")
        self.assertEqual(self.tree.rules()["main.cpp:1"], "import-module")

    def test_the_keys_and_fields_of_a_module(self):
        entry = {"name": "geo", "headers": "^include/geo/", "hide": ["Point"], "output": "made"}
        self.tree.write({".humigrate.yaml": json.dumps({"modules": [entry]})})
        [module] = self.tree.report("module")["modules"]
        self.assertEqual((module["name"], module["interface"]), ("geo", "made/geo.cppm"))
        self.assertTrue((self.tree.root / module["macros"]).is_file())
        statuses = {name["name"]: name["status"] for name in module["names"]}
        self.assertEqual(statuses["geo::Point"], "hidden")

    def test_the_variable_for_libclang(self):
        result = self.tree.humigrate("module", env={"HUMIGRATE_LIBCLANG": "/absent.so"}, status=2)
        self.assertIn("/absent.so", result.err)

    def test_third_party_headers(self):
        other = "#pragma once\nnamespace other { struct Thing {}; }\n"
        self.tree.write({"../lib/other.hpp": other, "use.cpp": "#include <other.hpp>\n"})
        folder = ("-I", str(self.tree.home / "lib"))
        self.assertEqual(self.tree.rules(*folder)["use.cpp:1"], "system-header")
        self.assertEqual(self.tree.rules(*folder, "--third-party")["use.cpp:1"], CONVERSION)
        self.tree.write({".humigrate.yaml": "third-party: true\n"})
        self.assertEqual(self.tree.rules(*folder)["use.cpp:1"], CONVERSION)

    def test_a_verified_comment_of_format_1(self):
        source = '#include "a.h"\nimport "lean.h";%s\n'
        self.tree.write({"a.h": HEADER, "lean.h": "#pragma once\ninline int b() { return a(); }\n"})
        for comment, rule in (("", "not-self-contained"), (" // humigrate: verified", None)):
            self.tree.write({"use.cpp": source % comment})
            self.assertEqual(self.tree.rules("use.cpp", status=None).get("use.cpp:2"), rule)
