"""Migrates one project, and compares its builds with the one with includes."""

import json
import re
import tempfile
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from typing import Optional

import alike
import builds
import diagnostics
import plain_units
import precompiled
import timing
import tokens
import tools
import transparent
from builds import Outcome
from commands import Failure, locked, run
from compile_cache import digest
from workspace import Workspace

# Includes that stay in any project, by choice, or because no build reaches them.
NOT_BLOCKED = {
    "system-header",
    "in-header",
    "hidden-import",
    "include-cycle",
    "inactive-branch",
    "not-in-database",
    "language-mode",
    "suppressed",
}
LIBRARY_INCLUDE = re.compile(r"^#\s*include <[a-z_]+>", re.M)
NO_HEADER = ("is a source file", "is a fragment, by its extension")


class Mode(Enum):
    COUNT = "count"
    QUICK = "quick"
    BUILD = "build"
    TIME = "time"
    OWN_PCH = "own-pch"
    ALIKE = "alike"
    TOOLS = "tools"
    TOKENS = "tokens"
    TRANSPARENT = "transparent"
    FULL = "full"


@dataclass(frozen=True)
class Job:
    humigrate: Path
    arguments: list[str]
    mode: Mode
    work: Path
    comparer: Path
    wants_warm: bool
    wants_precompiled: bool
    stride: int
    least_seconds: float
    migrates: bool
    accepts_third_party: bool


@dataclass
class Result:
    """What a mode does not measure is None. What is new has its messages, by its name."""

    name: str
    converted: int
    blocked: int
    taken_back: dict[str, str]
    errors: Optional[dict[str, str]] = None
    warnings: Optional[dict[str, str]] = None
    tests: Optional[dict[str, str]] = None
    clean: Optional[float] = None
    warm: Optional[float] = None
    precompiled: Optional[float] = None
    notes: list[str] = field(default_factory=list)

    @property
    def is_worse(self) -> bool:
        return bool(self.errors or self.warnings or self.tests)


def migrate(workspace: Workspace, root: Path, job: Job, *options: str) -> Result:
    with tempfile.TemporaryDirectory(prefix="humigrate-") as cache:
        command = [job.humigrate, "-p", "build", "--format", "json", *options, *job.arguments]
        text = run(*command, cwd=root, env={"HUMIGRATE_CACHE_DIR": cache})
    root.with_suffix(".report.json").write_text(text)

    report = json.loads(text)
    kept = [f for f in report["findings"] if f["path"] and f["severity"] != "fix"]
    kept = [f for f in kept if not f["message"].endswith(NO_HEADER)]
    return Result(
        workspace.project.name,
        converted=report["summary"]["converted"],
        blocked=sum(finding["rule"] not in NOT_BLOCKED for finding in kept),
        taken_back={
            f"{f['path']}:{f['line']}": f["message"] for f in kept if f["rule"] == "verify-failed"
        },
    )


def with_plain_units(workspace: Workspace, root: Path, job: Job, before: Outcome) -> Outcome:
    """Compiles the sources that have imports, and that compiled with includes."""
    builder = plain_units.Builder(job.work / "units" / digest(workspace.toolchain.version)[:8])
    entries = [
        entry
        for entry in builds.entries_of(root)
        if builds.object_of(entry) not in before.errors
        and (builder.has_imports(entry) or plain_units.imports_std(entry["file"]))
    ]
    results = builder.compile_each(entries, "-fsyntax-only" if job.mode is Mode.QUICK else "-c")

    outcome = Outcome()
    for entry, steps in zip(entries, results):
        for step in steps:
            if step.failed:
                text = f"compiling {step.command[-1]}\n{step.messages}"
                outcome.errors[builds.object_of(entry)] = diagnostics.excerpt(text, root)
    for messages in dict.fromkeys(step.messages for steps in results for step in steps):
        outcome.warnings |= diagnostics.warnings_in(messages, root)
    return outcome


def gained(before: dict[str, str], after: dict[str, dict[str, str]]) -> dict[str, str]:
    """What any of the ways of building has, and the build with includes has not."""
    new = {}
    for name in sorted(set().union(*after.values()) - before.keys()):
        ways = [way for way, messages in after.items() if name in messages]
        new[name] = f"with {' and '.join(ways)}: {after[ways[0]][name]}"
    return new


def newly_failing(before: Outcome, after: Outcome) -> dict[str, str]:
    """Tests that passed, or that lost a GoogleTest case which passed, even if they had failed."""
    cases_after = after.passed | after.failed
    failing = {}
    for name, cases in (before.passed | before.failed).items():
        lost = sorted(set(cases) - set(cases_after.get(name, ())))
        if lost:
            failing[name] = f"{len(lost)} cases no longer pass: {' '.join(lost[:10])}"
        elif name in before.passed and name not in after.passed:
            failing[name] = "no longer passes"
    return failing


def notes_on(before: Outcome) -> list[str]:
    """What cannot be compared, because it is broken already."""
    notes = []
    if before.errors:
        names = " ".join(sorted({Path(name).name for name in before.errors}))
        notes.append(f"not built even with includes: {names}")
    if before.failed:
        notes.append(f"failing even with includes: {' '.join(sorted(before.failed))}")
    return notes


def build_and_compare(workspace: Workspace, root: Path, job: Job, result: Result) -> None:
    before = Outcome() if job.mode is Mode.ALIKE else builds.with_includes(workspace)
    result.notes += notes_on(before)

    ways = {}
    if job.mode is Mode.ALIKE:
        compared = alike.differences(workspace, root, job.comparer, job.stride)
        ways["the launcher"] = Outcome({name: text for name, text in compared.items() if text})
        result.notes.append(f"{len(compared)} sources compared")
    elif workspace.toolchain.is_clang:
        ways["plain units"] = with_plain_units(workspace, root, job, before)
    if job.mode in (Mode.BUILD, Mode.FULL):
        after = ways["the launcher"] = builds.with_launcher(workspace, root)
        result.tests = newly_failing(before, after) if before.passed or before.failed else None
        if after.fallbacks:
            result.notes.append("the launcher fell back to includes")

    result.errors = gained(before.errors, {way: ways[way].errors for way in ways})
    result.warnings = gained(before.warnings, {way: ways[way].warnings for way in ways})


def time_builds(workspace: Workspace, before: Path, root: Path, job: Job, result: Result) -> None:
    launcher, environment = (str(workspace.humigrate), "cc"), builds.launcher_environment(workspace)
    includes = timing.Way(before)
    ways = {"clean": timing.Way(root, launcher, environment)}
    if job.wants_warm:
        ways["warm"] = timing.Way(root, launcher, environment)
    if job.wants_precompiled:
        ways["precompiled"] = timing.Way(
            precompiled.configure(workspace), env=precompiled.HUGE_PAGES
        )

    rounds = 0
    while rounds == 0 or sum(includes.seconds.values()) < job.least_seconds:
        builds.empty_cache(workspace)
        timing.measure([includes, *ways.values()], job.stride)
        rounds += 1
    seconds = {name: way.seconds for name, way in {"includes": includes, **ways}.items()}
    root.with_suffix(".times.json").write_text(json.dumps(seconds, indent=1))
    root.with_suffix(".stats").write_text(run(*launcher, "--stats", "-v", env=environment))
    if includes.failed == includes.seconds.keys():
        raise Failure("no source compiles even with includes")
    for name, way in ways.items():
        setattr(result, name, way.total(includes.failed) / includes.total(includes.failed))
    spent = includes.total(includes.failed)
    result.notes.append(
        f"{spent:.0f} s of CPU time with includes" + (f", in {rounds} builds" if rounds > 1 else "")
    )
    if includes.failed:
        result.notes.append(f"{len(includes.failed)} sources fail with includes, and are not timed")

    lost = {name: "with the launcher" for name in ways["clean"].failed - includes.failed}
    result.errors = lost | (result.errors or {})
    if job.wants_precompiled and ways["precompiled"].failed - includes.failed:
        result.notes.append("some sources fail with CMake's precompiled headers, and so cost less")


def compare_tools(workspace: Workspace, root: Path, result: Result) -> None:
    before = tools.findings(workspace.includes_tree())
    after = tools.findings(root, (str(workspace.humigrate), "tool"))
    result.warnings = dict.fromkeys(sorted(before - after), "only with includes")
    result.warnings |= dict.fromkeys(sorted(after - before), "only with imports")
    errors = sum(text.startswith("clangd") for text in before)
    result.notes.append(
        f"with includes: {errors} errors of clangd, {len(before) - errors} findings of clang-tidy"
    )


def count_std_importers(workspace: Workspace, root: Path) -> str:
    sources = {Path(entry["file"]) for entry in builds.entries_of(root)}
    names = [path.relative_to(root) for path in sources if path.is_relative_to(root)]
    originals = {name: (workspace.includes_tree() / name).read_text("latin-1") for name in names}
    users = [name for name, text in originals.items() if LIBRARY_INCLUDE.search(text)]
    count = sum(plain_units.imports_std(root / name) for name in users)
    return f"{count} of the {len(users)} sources that include a C++ library header import std"


def compare_tokens(workspace: Workspace, root: Path, job: Job) -> Result:
    result = migrate(workspace, root, job, "--repair", "--commit")
    changed, count = tokens.changed_by_repairs(root)
    result.errors = dict.fromkeys(changed, "the repairs change its tokens")
    result.notes.append(f"{count} sources compared")
    return result


def compare_traces(workspace: Workspace, root: Path, job: Job) -> Result:
    before = transparent.collect(workspace, root, [])
    result = migrate(workspace, root, job)
    builds.empty_cache(workspace)
    launcher = [str(workspace.humigrate), "cc"]
    result.errors = transparent.differences(before, transparent.collect(workspace, root, launcher))
    failed = sum("a failure" in traces for traces in before.values())
    result.notes.append(f"{len(before)} compilations compared; {failed} fail even with includes")
    builds.empty_cache(workspace)
    return result


def time_with_own_pch(workspace: Workspace, job: Job) -> Result:
    root = workspace.fresh_tree(job.humigrate, "own-pch", precompiled.cmake_option(workspace))
    result = migrate(workspace, root, job)
    time_builds(workspace, precompiled.configure(workspace), root, job, result)
    return result


def measure(workspace: Workspace, job: Job) -> Result:
    if job.mode is Mode.COUNT:
        return migrate(workspace, workspace.includes_tree(), job, "--dry-run")

    with locked(workspace.folder / "migrated"):
        if job.mode is Mode.OWN_PCH:
            return time_with_own_pch(workspace, job)
        root = workspace.fresh_tree(job.humigrate)
        if job.mode is Mode.TOKENS:
            return compare_tokens(workspace, root, job)
        if job.mode is Mode.TRANSPARENT:
            return compare_traces(workspace, root, job)
        if job.accepts_third_party and workspace.project.third_party:
            pattern = workspace.project.third_party
            (root / ".humigrate.yaml").write_text(f"precompile: ['^{pattern}$']\n")
        result = migrate(workspace, root, job, *(() if job.migrates else ("--dry-run",)))
        if "--import-std" in job.arguments:
            result.notes.append(count_std_importers(workspace, root))
        builds.empty_cache(workspace)
        if job.mode is Mode.TOOLS:
            compare_tools(workspace, root, result)
        elif job.mode is not Mode.TIME:
            build_and_compare(workspace, root, job, result)
        if job.mode in (Mode.TIME, Mode.FULL):
            time_builds(workspace, workspace.includes_tree(), root, job, result)
        builds.empty_cache(workspace)
    return result
