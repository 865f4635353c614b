"""What commit a11355e released. Later releases add to these lists, and never take from them."""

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
