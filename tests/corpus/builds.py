"""Builds a configured copy with its own build files, runs its tests, and says how that went."""

import json
import re
import shlex
import shutil
import tempfile
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from xml.etree import ElementTree

import diagnostics
from commands import JOBS, Failure, attempt, locked, run
from compile_cache import digest
from plain_units import Entry
from workspace import Workspace

STEP_MARK = "@step@ "
PASSED_CASE = re.compile(r"^\[       OK \] (\S+)", re.M)
TEST_SECONDS = "300"


@dataclass
class Outcome:
    errors: dict[str, str] = field(default_factory=dict)  # messages, by the file not made
    warnings: dict[str, str] = field(default_factory=dict)
    passed: dict[str, list[str]] = field(default_factory=dict)  # GoogleTest cases, by test
    failed: dict[str, list[str]] = field(default_factory=dict)  # the same: those that passed
    fallbacks: int = 0


def entries_of(root: Path) -> list[Entry]:
    return json.loads((root / "build/compile_commands.json").read_text())


def object_of(entry: Entry) -> str:
    words = shlex.split(entry["command"])
    return words[words.index("-o") + 1]


def ninja(root: Path, env: dict[str, str]) -> str:
    """Makes what can be made, and returns the log."""
    command = ["ninja", "-j", JOBS, "-k", "0"]
    result = attempt(*command, cwd=root / "build", env=env | {"NINJA_STATUS": STEP_MARK})
    if result.returncode != 0 and "FAILED: " not in result.stdout:
        raise Failure(f"ninja exited {result.returncode} in {root}\n{result.stderr}")
    return result.stdout


def errors_in(log: str, root: Path) -> dict[str, str]:
    steps = [
        re.search(r"^FAILED: (?:\[.*?\] )?(\S+).*\n.*\n((?s:.*))", step, re.M)
        for step in log.split(STEP_MARK)
    ]
    return {step[1]: diagnostics.excerpt(step[2], root) for step in steps if step}


def run_tests(root: Path, choice: tuple[str, ...], outcome: Outcome) -> None:
    """A test that depends on timing gets a second try."""
    report = root.with_suffix(".tests.xml")
    report.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory(prefix="humigrate-") as scratch:
        result = attempt(
            # One at a time: a project's tests may write to the same files.
            *("ctest", "-j", "1", "--timeout", TEST_SECONDS, "--repeat", "until-pass:2"),
            *("--test-output-size-passed", "10000000", "--test-output-size-failed", "10000000"),
            *("--output-junit", report, *choice),
            cwd=root / "build",
            env={"TMPDIR": scratch, "TEST_TMPDIR": scratch + "/"},
        )
    if not report.exists():
        raise Failure(f"ctest wrote no report in {root}\n{result.stderr}")

    for test in ElementTree.parse(report).iter("testcase"):
        tests = outcome.passed if test.get("status") == "run" else outcome.failed
        tests[test.attrib["name"]] = PASSED_CASE.findall(test.findtext("system-out", ""))


def build_and_test(root: Path, choice: tuple[str, ...], env: dict[str, str]) -> Outcome:
    run("ninja", "-t", "clean", cwd=root / "build")
    log = ninja(root, env)
    root.with_suffix(".log").write_text(log)

    outcome = Outcome(errors_in(log, root), diagnostics.warnings_in(log, root))
    outcome.fallbacks = log.count("read as includes")
    run_tests(root, choice, outcome)
    return outcome


def remembered(workspace: Workspace, root: Path) -> Outcome:
    """Built once, and then remembered."""
    tests = workspace.project.tests
    memory = workspace.folder / f"{root.name}-{digest(tests)[:8]}.json"
    with locked(memory):
        if not memory.exists():
            outcome = build_and_test(root, tests, {})
            memory.with_suffix(".new").write_text(json.dumps(asdict(outcome), indent=1))
            memory.with_suffix(".new").replace(memory)
    known = json.loads(memory.read_text())
    return Outcome(**{each.name: known[each.name] for each in fields(Outcome)})


def with_includes(workspace: Workspace) -> Outcome:
    return remembered(workspace, workspace.includes_tree())


def launcher_environment(workspace: Workspace) -> dict[str, str]:
    return {"HUMIGRATE_CACHE_DIR": str(workspace.folder / "cache")}


def empty_cache(workspace: Workspace) -> None:
    shutil.rmtree(workspace.folder / "cache", ignore_errors=True)


def with_launcher(workspace: Workspace, root: Path) -> Outcome:
    return build_and_test(root, workspace.project.tests, launcher_environment(workspace))
