"""Runs every case under fixtures/cases. docs/testing.md describes the format."""

import re
import shlex

import plain_units
from support import CLANG, FIXTURES, TreeTest

SOURCE_SUFFIXES = (".cpp", ".cc", ".cppm", ".c", ".C", ".CPP")
CODECS = {"latin-1": "latin-1", "shift-jis": "shift_jis", "bom": "utf-8-sig", "utf-16": "utf-16"}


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

        self.after = dict(self.before)
        for place in self.words("convert"):
            name, number = place.rsplit(":", 1)
            lines = self.after[name].split("\n")
            index = int(number) - 1
            lines[index] = re.sub(r'#\s*include\s*(["<][^">]*[">])', r"import \1;", lines[index])
            self.after[name] = "\n".join(lines)
        self.after |= rewritten
        self.sources = [name for name in self.before if name.endswith(SOURCE_SUFFIXES)]

    def words(self, key):
        return [word for line in self.settings.get(key, []) for word in line]

    def saved(self, files):
        saved = {name: text.encode() for name, text in files.items()}
        ways = self.words("encode")
        if ways:
            text = files["main.cpp"]
            text = text.rstrip("\n") if "no-final-newline" in ways else text
            text = text.replace("\n", "\r\n") if "crlf" in ways else text
            saved["main.cpp"] = text.encode(next((CODECS[w] for w in ways if w in CODECS), "utf-8"))
        return saved


class Cases(TreeTest):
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

    def assert_compiles(self, case):
        """Clang must accept the result, with each unit built alone."""
        is_plain = not any(name.endswith(".cppm") for name in case.before)
        if (
            case.after == case.before
            or not is_plain
            or case.words("builds")
            or case.words("encode")
        ):
            return
        sources = [name for name in case.sources if not name.endswith(".c")]
        self.tree.database(*sources, flags=[*case.words("flags"), "-Iinclude"], compiler=CLANG)
        database = self.tree.root / "compile_commands.json"
        self.assertEqual(plain_units.compile_all(database, self.tree.home / "units"), [])

    def check(self, case):
        tree, arguments = self.tree, case.words("args")
        before, after = case.saved(case.before), case.saved(case.after)
        status = int(*case.words("exit") or "0")
        if "flags" in case.settings:
            tree.database(*case.sources, flags=case.words("flags"))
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


def add_test(path):
    name = f"test_{path.parent.name}_{path.stem}".replace("-", "_")
    setattr(Cases, name, lambda self: self.check(Case(path)))


for each in sorted((FIXTURES / "cases").rglob("*.case")):
    add_test(each)
