"""--project: turns a whole project into named modules, and builds it with CMake alone."""

import re
import resource
from pathlib import Path
from statistics import geometric_mean

import builds
import diagnostics
import precompiled
from commands import attempt, run
from modules import humigrate, losses
from workspace import Workspace

LEGEND = """The times are CPU seconds of a whole build, with its scans, modules and links.
A line that names a header is the rebuild after its edit. The ratios are to the includes."""


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def build(root: Path, env: dict[str, str]) -> tuple[float, str]:
    start = cpu_seconds()
    log = builds.ninja(root, env)
    return cpu_seconds() - start, log


def clean_build(
    workspace: Workspace, root: Path, env: dict[str, str], has_tests: bool
) -> tuple[float, builds.Outcome]:
    run("ninja", "-t", "clean", cwd=root / "build")
    seconds, log = build(root, env)
    outcome = builds.Outcome(builds.errors_in(log, root), diagnostics.warnings_in(log, root))
    if has_tests:
        builds.run_tests(root, workspace.project.tests, outcome)
    return seconds, outcome


def rebuild_after_edit(root: Path, env: dict[str, str], header: str) -> float:
    with open(root / header, "a") as file:
        file.write("\n// An edit.\n")
    return build(root, env)[0]


def migrate(workspace: Workspace, program: Path) -> tuple[Path, str]:
    """The tree, and how many of its sources import modules."""
    root = workspace.configured("project")
    run("git", "reset", "-q", "--hard", cwd=root)
    run("git", "clean", "-qfd", cwd=root)
    run("cmake", "build", cwd=root)
    summary = humigrate(workspace, program, root, "module", "--project", "--repair")
    root.with_suffix(".summary").write_text(summary)
    with open(root / "CMakeLists.txt", "a") as file:
        file.write("\ninclude(modules/modules.cmake)\n")
    run("cmake", "build", cwd=root)
    return root, re.findall(r"^(\d+ of \d+) sources import", summary, re.M)[0]


def print_row(title: str, seconds: list[float]) -> None:
    ratios = "".join(f"{each / seconds[0]:>10.2f}" for each in seconds[1:])
    print(f"{title:<34}{seconds[0]:>10.1f}{ratios}", flush=True)


def measure(workspace: Workspace, program: Path, has_peers: bool) -> tuple[float, list[str]]:
    """The ratio of the clean builds, and what the project has lost."""
    root, importers = migrate(workspace, program)
    ways = [(workspace.configured("plain"), {}), (root, {})]
    if has_peers:
        ways.append((workspace.fresh_tree(program), builds.launcher_environment(workspace)))
        ways.append((precompiled.configure(workspace), {}))
        builds.empty_cache(workspace)

    results = [clean_build(workspace, *way, has_tests=way in ways[:2]) for way in ways]
    before = results[0][1]
    harm = losses(before, results[1][1])
    harm += [
        f"{way[0].name}: {name} is not built"
        for way, (_, outcome) in zip(ways[2:], results[2:])
        for name in outcome.errors.keys() - before.errors.keys()
    ]
    if attempt(program, "--check", "-q", cwd=root).returncode != 0:
        harm.append("--check fails once CMake builds the modules")

    print_row(f"{workspace.project.name}, {importers}", [seconds for seconds, _ in results])
    for header in workspace.project.edited if has_peers else ():
        print_row(f"  {header}", [rebuild_after_edit(*way, header) for way in ways])
    return results[1][0] / results[0][0], harm


def run_all(workspaces: list[Workspace], program: Path, has_peers: bool) -> int:
    peers = f"{'launcher':>10}{'CMake PCH':>10}" if has_peers else ""
    print(f"{'project, importers':<34}{'includes':>10}{'modules':>10}{peers}", flush=True)
    results = [measure(workspace, program, has_peers) for workspace in workspaces]
    print(f"{'geometric mean':<44}{geometric_mean(ratio for ratio, _ in results):>10.2f}")
    harm = [text for _, texts in results for text in texts]
    print("", LEGEND, *harm, sep="\n")
    return 1 if harm else 0
