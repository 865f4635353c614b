"""--modules: gives a library its module, has its users import that, and builds with CMake alone."""

import json
import os
import re
from dataclasses import dataclass
from pathlib import Path

import builds
import timing
from commands import Failure, attempt, run
from projects import Module
from workspace import Workspace

HEADING = (
    f"{'project':<12}{'exported':>9}{'cannot':>7}{'users':>6}{'public':>7}{'import':>7}{'of public':>10}"
    f"{'module s':>9}{'includes s':>11}{'imports s':>10}{'ratio':>6}  build"
)
LEGEND = """users: the sources outside the library's target that include its headers.
public: those of them that read no other header of the project. import: the sources that now do.
The times are CPU seconds for the module's unit, and for the importers before and after."""


@dataclass
class Result:
    row: str
    notes: list[str]
    is_worse: bool


def humigrate(workspace: Workspace, program: Path, root: Path, *words: str) -> str:
    return run(program, *words, cwd=root, env=builds.launcher_environment(workspace))


def add_module(workspace: Workspace, program: Path, root: Path, module: Module) -> str:
    """Does what the summary says, and returns the name of the library's target."""
    (root / ".humigrate.yaml").write_text(
        f"modules:\n  - name: {module.name}\n    headers: [^{module.folder}/]\n"
    )
    option = "" if workspace.toolchain.is_clang else module.gcc_option
    summary = humigrate(workspace, program, root, "module", *([] if option else ["--verify"]))
    lines = re.findall(r"^  (target_\w+\((\S+) .*)", summary, re.M)
    with open(root / "CMakeLists.txt", "a") as file:
        file.write("".join(f"\n{line}" for line, _ in lines) + "\n")
        unit = f"modules/{module.name}.cppm"
        file.write(
            f"set_property(SOURCE {unit} PROPERTY COMPILE_OPTIONS {option})\n" * bool(option)
        )
    ending = re.findall(r"^  (FILE_SET .*)", summary, re.M)[0]
    for path in root.rglob("CMakeLists.txt"):
        pattern = r"(install\(\s*TARGETS [^)]*EXPORT[^)]*)\)"
        path.write_text(re.sub(pattern, rf"\1 {ending})", path.read_text()))
    return lines[0][1]


def find_users(root: Path, module: Module, target: str, rules: str) -> dict[str, bool]:
    """Each user, and whether it reads only the public headers."""
    library = [e for e in builds.entries_of(root) if f"/{target}.dir/" in builds.object_of(e)]
    own = {os.path.relpath(entry["file"], root) for entry in library}
    users = {}
    for rule in rules.replace("\\\n", " ").splitlines():
        source, *headers = [os.path.relpath(root / name, root) for name in rule.split()[1:]]
        headers = [name for name in headers if not name.startswith("..")]
        public = [name.startswith(f"{module.folder}/") for name in headers]
        if any(public) and source not in own and not source.endswith(".c"):
            users[source] = all(public)
    return users


def seconds_for(roots: list[Path], sources: set[str]) -> list[float]:
    """Each source is compiled in each tree in turn, and its least time of three counts."""
    totals = [0.0] * len(roots)
    for source in sources:
        times = [[compile_once(root, source) for root in roots] for _ in range(3)]
        totals = [total + min(each) for total, each in zip(totals, zip(*times))]
    return totals


def compile_once(root: Path, source: str) -> float:
    way = timing.Way(root)
    for entry in builds.entries_of(root):
        if os.path.relpath(entry["file"], root) == source:
            way.compile(entry, root.with_suffix(".o"))
    if way.failed:
        raise Failure(f"{source} does not compile alone")
    return way.total(set())


def losses(before: builds.Outcome, after: builds.Outcome) -> list[str]:
    found = [f"{name}: {text}" for name, text in after.errors.items() if name not in before.errors]
    found += [text for key, text in after.warnings.items() if key not in before.warnings]
    return found + [
        f"the test {name} no longer passes"
        for name, cases in before.passed.items()
        if name not in after.passed or set(cases) - set(after.passed[name])
    ]


def measure(workspace: Workspace, program: Path, module: Module) -> Result:
    plain, root = (workspace.configured(name, *module.options) for name in ("headers", "module"))
    run("git", "reset", "-q", "--hard", cwd=root)
    run("git", "clean", "-qfd", cwd=root)
    run("cmake", "build", "-DCMAKE_CXX_SCAN_FOR_MODULES=OFF", cwd=root)
    rules = humigrate(workspace, program, root, "deps")
    target = add_module(workspace, program, root, module)
    users = find_users(root, module, target, rules)
    names = json.loads(humigrate(workspace, program, root, "module", "--format=json"))
    statuses = [name["status"] for name in names["modules"][0]["names"]]

    words = ("--import-modules", "--verify", "--only", f"^{module.name}$", "--format=json")
    findings = json.loads(humigrate(workspace, program, root, *words))["findings"]
    importers = {each["path"] for each in findings if each["rule"] == "import-module"}
    reasons = {
        each["path"]: f"{each['path']} {each['message']}"
        for each in findings
        if users.get(each["path"]) and each.get("header", "").startswith(module.folder)
    }

    run("cmake", "build", "-DCMAKE_CXX_SCAN_FOR_MODULES=ON", cwd=root)
    before = builds.remembered(workspace, plain)
    harm = losses(before, builds.build_and_test(root, workspace.project.tests, {}))
    if attempt(program, "module", "--check", cwd=root).returncode != 0:
        harm.append("the module is stale once CMake builds it")
    [unit] = seconds_for([root], set() if harm else {f"modules/{module.name}.cppm"})
    old, new = seconds_for([plain, root], set() if harm else importers)
    row = (
        f"{workspace.project.name:<12}{statuses.count('exported'):>9}"
        f"{statuses.count('not-exportable'):>7}{len(users):>6}{sum(users.values()):>7}"
        f"{len(importers):>7}{sum(users.get(name, False) for name in importers):>10}{unit:>9.1f}{old:>11.1f}{new:>10.1f}"
        f"{f'{new / old:.2f}' if old else '-':>6}  {'worse' if harm else 'same'}"
    )
    notes = [reason for source, reason in reasons.items() if source not in importers]
    return Result(row, notes + harm, bool(harm))


def run_all(workspaces: list[Workspace], program: Path) -> int:
    print(HEADING, flush=True)
    results = []
    for workspace in workspaces:
        if workspace.project.module:
            results.append(measure(workspace, program, workspace.project.module))
            print(results[-1].row, flush=True)
    print("", LEGEND, *(note for result in results for note in result.notes), sep="\n")
    return 1 if any(result.is_worse for result in results) else 0
