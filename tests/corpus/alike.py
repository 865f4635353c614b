"""Compiles each source with includes and through the launcher, and compares as --verify does."""

import json
import shlex
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import builds
import diagnostics
from commands import JOBS, attempt
from plain_units import Entry
from workspace import Workspace

COMPARABLE = (
    *("-S", "-emit-llvm", "-Xclang", "-disable-llvm-passes", "-fdiscard-value-names"),
    *("-O0", "-g0", "-w", '-D__FILE__="source"'),
)


def comparable(entry: Entry) -> Entry:
    return entry | {"command": shlex.join([*shlex.split(entry["command"]), *COMPARABLE])}


def difference_in(before: Entry, after: Entry, workspace: Workspace, comparer: Path) -> str:
    """Empty if there is none, or the source does not compile with includes."""
    with tempfile.TemporaryDirectory(prefix="humigrate-") as scratch:
        outputs = [Path(scratch, name) for name in ("includes", "launcher")]
        runs = [
            attempt(
                *(*launcher, *shlex.split(entry["command"])),
                *("-o", output, "-MD", "-MF", f"{output}.d"),
                cwd=Path(entry["directory"]),
                env=builds.launcher_environment(workspace),
            )
            for entry, launcher, output in zip(
                (before, after), ((), (workspace.humigrate, "cc")), outputs
            )
        ]
        if runs[0].returncode != 0 or runs[1].returncode != 0:
            return "" if runs[0].returncode else diagnostics.excerpt(runs[1].stderr, Path("/"))
        names = {Path(word).name for word in Path(scratch, "includes.d").read_text().split()}
        result = attempt(comparer, *outputs, *names)
        return "" if result.returncode == 0 else result.stdout.strip() or "the comparison failed"


def differences(workspace: Workspace, root: Path, comparer: Path, stride: int) -> dict[str, str]:
    """By object file, for each that was compared."""
    before = {builds.object_of(e): e for e in builds.entries_of(workspace.includes_tree())}
    entries = [comparable(e) for e in builds.entries_of(root) if not e["file"].endswith(".c")]

    def compare(entry: Entry) -> str:
        original = comparable(before[builds.object_of(entry)])
        return difference_in(original, entry, workspace, comparer)

    # The launcher plans by the database, so that must have the commands that are run.
    database = root / "build/compile_commands.json"
    saved = database.read_text()
    database.write_text(json.dumps(entries))
    try:
        with ThreadPoolExecutor(int(JOBS)) as pool:
            texts = list(pool.map(compare, entries[::stride]))
    finally:
        database.write_text(saved)
    return dict(zip(map(builds.object_of, entries[::stride]), texts))
