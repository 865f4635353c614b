"""Macro findings in each form of report, and a quick batch of the differential test."""

import json

import differential
from support import HEADER, TreeTest
from test_cases import FIXTURES, Case

CHAIN = {
    "config.h": "#pragma once\n#define POOL 16\n",
    "pool.h": "#pragma once\n#if POOL > 4\n#endif\n#define POOL_SIZE 4\n#undef OLD\n",
    "api.h": '#pragma once\n#include "pool.h"\n',
}
USER = '#include "config.h"\n#include "api.h"\n'


class Macros(TreeTest):
    def test_random_projects_keep_their_results(self):
        tally = differential.run(range(40))
        self.assertEqual(tally.failures, [])
        self.assertGreater(tally.converted, tally.kept)
        self.assertLessEqual({"macro-not-inherited", "not-self-contained"}, tally.rules)

    def test_only_the_stated_places_are_errors(self):
        for name in ("undefinition-travels", "verdicts-inside-header-units", "active-definitions"):
            case, tree = Case(FIXTURES / f"cases/macro/{name}.case"), self.new_tree()
            tree.write(case.before)
            findings = tree.report("--check", status=1)["findings"]
            errors = {f"{f['path']}:{f['line']}" for f in findings if f["severity"] == "error"}
            self.assertEqual(errors, {line[0] for line in case.settings["finding"]})

    def test_a_finding_shows_the_way_from_the_definition_to_the_read(self):
        self.tree.write(CHAIN | {"main.cpp": USER})
        [finding] = [
            f for f in self.tree.report("-n")["findings"] if f["rule"] == "macro-not-inherited"
        ]
        self.assertEqual(
            [(p["path"], p["line"]) for p in finding["related"]],
            [("config.h", 2), ("api.h", 2), ("pool.h", 2)],
        )
        self.assertIn('Include "config.h" in pool.h', finding["remedy"])

    def test_one_cause_is_printed_once(self):
        self.tree.write(CHAIN | {f"s{index}.cpp": USER for index in range(500)})
        text = self.tree.humigrate("-n").err
        self.assertEqual(text.count("[macro-not-inherited]"), 1)
        self.assertIn("500 places", text)

    def test_explain_lists_the_macros_of_a_header(self):
        self.tree.write(CHAIN | {"main.cpp": USER})
        text = self.tree.humigrate("explain", "api.h").out
        self.assertRegex(text, r"takes in:\n  POOL +pool.h:2\n\n")
        self.assertRegex(text, r"gives out:\n  POOL_SIZE +pool.h:4\n")
        self.assertRegex(text, r"only an include of it.*\n  OLD +pool.h:5\n")


class Sarif(TreeTest):
    def test_results_have_rules_places_and_fixes_that_work(self):
        source = '/* é */ #include "a.h"\nimport\n"a.h"; int x;\n'
        self.tree.commit(CHAIN | {"main.cpp": USER, "a.h": HEADER, "my [1].cpp": source})
        log = json.loads(self.tree.humigrate("--format", "sarif", "--check", status=1).stdout)
        [run] = log["runs"]
        self.assertEqual(log["version"], "2.1.0")
        for result in run["results"]:
            rule = run["tool"]["driver"]["rules"][result["ruleIndex"]]
            self.assertEqual(rule["id"], result["ruleId"])
            self.assertTrue(rule["shortDescription"]["text"] and rule["help"]["text"])
        [warning] = [result for result in run["results"] if result["level"] == "warning"]
        self.assertEqual(len(warning["relatedLocations"]), 3)

        lines = source.splitlines(keepends=True)
        changes = [
            change
            for r in run["results"]
            for fix in r.get("fixes", [])
            for change in fix["artifactChanges"]
        ]
        for change in reversed(
            [c for c in changes if c["artifactLocation"]["uri"] == "my%20%5B1%5D.cpp"]
        ):
            [replacement] = change["replacements"]
            region = replacement["deletedRegion"]
            start, end = (
                len("".join(lines[: region[f"{side}Line"] - 1])) + region[f"{side}Column"] - 1
                for side in ("start", "end")
            )
            source = source[:start] + replacement["insertedContent"]["text"] + source[end:]
        self.tree.humigrate()
        self.assertEqual(source, self.tree.read("my [1].cpp"))
