"""Compiles each source through the launcher, shared and exact, and compares as --verify does."""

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


def difference_in(entry: Entry, workspace: Workspace, comparer: Path) -> str:
    """Empty if there is none, or the source compiles in neither way."""
    with tempfile.TemporaryDirectory(prefix="humigrate-") as scratch:
        outputs = [Path(scratch, units) for units in ("exact", "shared")]
        runs = [
            attempt(
                *(workspace.humigrate, "cc", *shlex.split(entry["command"]), *COMPARABLE),
                *("-o", output, "-MD", "-MF", f"{output}.d"),
                cwd=Path(entry["directory"]),
                env=builds.launcher_environment(workspace) | {"HUMIGRATE_UNITS": output.name},
            )
            for output in outputs
        ]
        failed = [run for run in runs if run.returncode != 0]
        if failed:
            return "" if failed == runs else diagnostics.excerpt(failed[0].stderr, Path("/"))
        names = {Path(word).name for word in Path(scratch, "shared.d").read_text().split()}
        result = attempt(comparer, *outputs, *names)
        return "" if result.returncode == 0 else result.stdout.strip() or "the comparison failed"


def differences(workspace: Workspace, entries: list[Entry], comparer: Path) -> dict[str, str]:
    with ThreadPoolExecutor(int(JOBS)) as pool:
        texts = pool.map(lambda entry: difference_in(entry, workspace, comparer), entries)
        return {builds.object_of(entry): text for entry, text in zip(entries, texts) if text}
