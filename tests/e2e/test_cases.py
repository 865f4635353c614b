"""Runs every case under fixtures/cases. docs/testing.md describes the format."""

import json
import re
import shlex

from small_build import Build, Refused
from support import CLANG, FIXTURES, GCC, GCC_VERSION, HUMIGRATE, SHARED_CACHE, TreeTest

SOURCE_SUFFIXES = (".cpp", ".cc", ".cppm", ".c", ".C", ".CPP")
CODECS = {"latin-1": "latin-1", "shift-jis": "shift_jis", "bom": "utf-8-sig", "utf-16": "utf-16"}


def converted(files, places):
    """The files with the include at each "name:line" turned into an import."""
    files = dict(files)
    for place in places:
        name, number = place.rsplit(":", 1)
        lines = files[name].split("\n")
        index = int(number) - 1
        lines[index] = re.sub(r'#\s*include\s*(["<][^">]*[">])', r"import \1;", lines[index])
        files[name] = "\n".join(lines)
    return files


class Case:
    def __init__(self, path):
        self.settings, self.before, rewritten = {}, {}, {}
        section = None
        for line in path.read_text("utf-8").splitlines(keepends=True):
            if line.startswith(("--- ", "=== ")):
                section = (self.before if line[0] == "-" else rewritten, line[4:].strip())
                section[0][section[1]] = ""
            elif section:
                section[0][section[1]] += line
            elif not line.startswith("#"):
                key, value = line.split(":", 1)
                self.settings.setdefault(key, []).append(shlex.split(value))

        self.after = converted(self.before, self.words("convert")) | rewritten
        self.sources = [name for name in self.before if name.endswith(SOURCE_SUFFIXES)]

    def words(self, key):
        return [word for line in self.settings.get(key, []) for word in line]

    def cxx_sources(self):
        """Those that are compiled, and not included by another."""
        text = "".join(self.before.values())
        return [n for n in self.sources if not n.endswith(".c") and f'#include "{n}"' not in text]

    def saved(self, files):
        saved = {name: text.encode() for name, text in files.items()}
        ways = self.words("encode")
        if ways:
            text = files["main.cpp"]
            text = text.rstrip("\n") if "no-final-newline" in ways else text
            text = text.replace("\n", "\r\n") if "crlf" in ways else text
            saved["main.cpp"] = text.encode(next((CODECS[w] for w in ways if w in CODECS), "utf-8"))
        return saved


class CaseTest(TreeTest):
    def setUp(self):
        super().setUp()
        self.tree.env |= SHARED_CACHE
        self.behaviours = {}

    def build(self, case, files, compiler=CLANG, launcher=()):
        self.tree.write(files)
        return Build(self.tree, compiler, [*case.words("flags"), "-Iinclude"], launcher)

    def behaviour(self, case, files, **how):
        """Each way of building the same files is tried once."""
        key = repr((files, {"compiler": CLANG} | how))
        if key not in self.behaviours:
            try:
                self.behaviours[key] = self.build(case, files, **how).behaviour(case.cxx_sources())
            except Refused as refusal:
                self.behaviours[key] = refusal
        if isinstance(self.behaviours[key], Refused):
            raise self.behaviours[key]
        return self.behaviours[key]


class Cases(CaseTest):
    def assert_files(self, files):
        self.assertEqual({name: (self.tree.root / name).read_bytes() for name in files}, files)

    def assert_findings(self, case, findings):
        for place, rules, *words in case.settings.get("finding", []):
            matches = [
                finding
                for finding in findings
                if finding["rule"] in rules.split("|")
                and any(place == f"{p['path']}:{p['line']}" for p in [finding, *finding["related"]])
                and all(word in finding["message"] for word in words)
            ]
            self.assertTrue(matches, f"no {rules} at {place} with {words} in {findings}")

        # Only the rules that the case names may warn.
        named = {rule for line in case.settings.get("finding", []) for rule in line[1].split("|")}
        loud = {f["rule"] for f in findings if f["severity"] in ("warning", "error")}
        self.assertEqual(loud - named - {"toolchain"}, set(), findings)

    def changes_with(self, compiler, case, forced):
        """Whether the forced line is what does it: the rewrite without it must be right."""
        original = self.behaviour(case, case.before, compiler=compiler)
        try:
            if self.behaviour(case, case.after, compiler=compiler) != original:
                return False
        except Refused:
            return False
        try:
            return self.behaviour(case, forced, compiler=compiler) != original
        except Refused as refusal:
            return "internal compiler error" not in str(refusal)

    def assert_program(self, case):
        """It does the same after the rewrite, and would not with any line of `breaks` imported."""
        original = self.behaviour(case, case.before)
        if case.after != case.before:
            self.assertEqual(self.behaviour(case, case.after), original)
            self.assertEqual(self.behaviour(case, case.after, launcher=(HUMIGRATE, "cc")), original)
        if any(GCC_VERSION >= int(version) for version in case.words("mended-in-gcc")):
            self.skipTest("this GCC no longer has the fault")
        for place in case.words("breaks"):
            forced = converted(case.after, [place])
            self.assertTrue(any(self.changes_with(c, case, forced) for c in (CLANG, GCC)), place)
            is_doubt = self.found_at(place, forced, "not-self-contained")
            if is_doubt:
                self.assert_stays_in_doubt(case, forced, place)
            elif "compiler-fault" not in case.words("finding"):
                self.assert_served_as_units(case, forced)

    def assert_served_as_units(self, case, files):
        """The launcher must see that an import relies on isolation."""
        try:
            wanted = self.behaviour(case, files)
        except Refused:
            return
        served = self.behaviour(case, files, launcher=(HUMIGRATE, "cc"))
        self.assertEqual((served.status, served.output), (wanted.status, wanted.output))

    def found_at(self, place, files, rule, *arguments):
        """The severities of the rule's findings there."""
        self.tree.write(files)
        result = self.tree.humigrate("--dry-run", "--format", "json", *arguments, status=None)
        findings = json.loads(result.out)["findings"]
        return [
            f["severity"]
            for f in findings
            if (f"{f['path']}:{f['line']}", f["rule"]) == (place, rule)
        ]

    def assert_stays_in_doubt(self, case, files, place):
        """The scan only warns. Clang must not dispel that, and what it confirms is isolated."""
        self.assertEqual(self.found_at(place, files, "not-self-contained"), ["warning"])
        resolved = self.found_at(place, files, "not-self-contained", "--resolve")
        self.assertTrue(resolved, f"--resolve accepts {place}")
        if resolved == ["error"]:
            self.tree.humigrate("--resolve", "--force", "--only", "^$", status=1)
            self.assert_served_as_units(case, files)
            (self.tree.root / ".humigrate.lock").unlink()

    def assert_served_as_text(self, case, files):
        self.tree.env["HUMIGRATE_CACHE_DIR"] = str(self.tree.cache)
        self.tree.write(files)
        self.tree.humigrate("--dry-run")
        served = self.build(case, files, launcher=(HUMIGRATE, "cc"))
        served.compile(case.cxx_sources())
        self.assertRegex(self.tree.humigrate("cc", "--stats").out, r"own header units +0\n")

    def assert_won_back(self, case, places):
        """--verify converts just these too. With its lock file or without, they are no fault."""
        self.assert_served_as_text(case, converted(case.after, places))
        self.tree.write(case.before)
        self.tree.humigrate("--verify", "--compiler", CLANG)
        won = converted(case.after, places)
        self.assert_files(case.saved(won))
        self.assertEqual(self.behaviour(case, won), self.behaviour(case, case.before))
        self.tree.write(won)
        findings = self.tree.report("--check", "--compiler", CLANG)["findings"]
        self.assertEqual([f for f in findings if f"{f['path']}:{f['line']}" in places], [])

    def assert_compiles(self, case):
        """Clang must accept the result, with each unit built alone."""
        if "breaks" in case.settings:
            self.assert_program(case)
        elif case.after != case.before and not case.words("builds") and not case.words("encode"):
            self.build(case, case.after).compile(case.cxx_sources())

    def check(self, case):
        tree, arguments = self.tree, case.words("args")
        before, after = case.saved(case.before), case.saved(case.after)
        status = int(*case.words("exit") or "0")
        if "flags" in case.settings:
            compiler = CLANG if "-stdlib=libc++" in case.words("flags") else "c++"
            tree.database(*case.sources, flags=case.words("flags"), compiler=compiler)
        tree.commit(before)

        patch = tree.humigrate(*arguments, "--dry-run", status=status).stdout
        self.assert_files(before)
        if patch:
            tree.git("apply", "--whitespace=nowarn", input=patch)
        self.assert_files(after)

        tree.write(before)
        findings = tree.report(*arguments, status=status)["findings"]
        self.assert_files(after)
        self.assert_findings(case, findings)
        self.assertEqual(tree.humigrate(*arguments, "--dry-run", status=status).out, "")
        self.assert_compiles(case)
        if "verify" in case.settings:
            self.assert_won_back(case, case.words("verify"))


def add_test(path):
    name = f"test_{path.parent.name}_{path.stem}".replace("-", "_")
    setattr(Cases, name, lambda self: self.check(Case(path)))


for each in sorted((FIXTURES / "cases").rglob("*.case")):
    add_test(each)
