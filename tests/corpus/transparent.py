"""Compares what a compiler says and records with includes, and through the launcher.

Both sides are compiled in one tree, before and after its migration, so their paths are the same.
"""

import os
import re
import shlex
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import builds
import diagnostics
from commands import JOBS, attempt, run
from plain_units import Entry
from workspace import Workspace

SAMPLE_SIZE = 4
SOURCE_PATH = re.compile(rb"[\w./+-]*/[\w.+-]+\.(?:c|cc|cpp|h|hpp|inc|ipp|tcc)(?=\0)")
COVERAGE_RECORD = re.compile(r"__covrec_|__profc_|__gcov0\.")

Traces = dict[tuple[str, str], set[str]]  # by object file and set of flags


def flag_sets(root: Path, is_clang: bool) -> dict[str, str]:
    return {
        "warnings": "-Wall -Wextra -Wno-error",
        "debug information": f"-g -ffile-prefix-map={root}=/project",
        "coverage": "-fprofile-instr-generate -fcoverage-mapping" if is_clang else "--coverage",
        "sanitizers": "-fsanitize=address,undefined",
        "LTO": "-flto -ffat-lto-objects",
    }


def sample_of(root: Path) -> list[Entry]:
    entries = [entry for entry in builds.entries_of(root) if not entry["file"].endswith(".c")]
    return entries[:: max(1, len(entries) // SAMPLE_SIZE)][:SAMPLE_SIZE]


def messages_in(text: str) -> set[str]:
    """An import's line has other columns than the include's."""
    matches = map(diagnostics.DIAGNOSTIC.match, diagnostics.COLOUR.sub("", text).splitlines())
    return {f"message {m['path']}:{m['line']}: {m['text']}" for m in matches if m}


def symbols_in(path: Path) -> set[str]:
    """The size of a coverage record counts its regions."""
    symbols = set()
    for line in run("nm", "-P", path).splitlines():
        name, kind, *place = line.split()
        if COVERAGE_RECORD.match(name):
            symbols.add(f"coverage record {name} of size {place[-1]}")
        elif kind.isupper():
            symbols.add(f"symbol {name}")
    return symbols


def debug_paths_in(path: Path) -> set[str]:
    """The files that have a line of code."""
    table = attempt("objdump", "--dwarf=decodedline", "--wide", path).stdout
    return {f"debug path {name}" for name in re.findall(r"^(?:CU: )?(\S+):$", table, re.M)}


def traces_of(entry: Entry, flags: str, launcher: list[str], env: dict[str, str]) -> set[str]:
    with tempfile.TemporaryDirectory(prefix="humigrate-") as scratch:
        output = Path(scratch, "object.o")
        words = shlex.split(entry["command"]) + shlex.split(flags)
        words[words.index("-o") + 1] = os.fspath(output)
        result = attempt(*launcher, *words, cwd=Path(entry["directory"]), env=env)
        traces = messages_in(result.stderr)
        if result.returncode != 0:
            return traces | {"a failure"}
        if "-g" in words:
            return traces | symbols_in(output) | debug_paths_in(output)
        paths = {f"path {name.decode()}" for name in SOURCE_PATH.findall(output.read_bytes())}
        return traces | symbols_in(output) | paths


def collect(workspace: Workspace, root: Path, launcher: list[str]) -> Traces:
    sets = flag_sets(root, workspace.toolchain.is_clang)
    jobs = [(entry, name) for entry in sample_of(root) for name in sets]
    env = builds.launcher_environment(workspace)
    with ThreadPoolExecutor(int(JOBS)) as pool:
        found = pool.map(lambda job: traces_of(job[0], sets[job[1]], launcher, env), jobs)
        return {(builds.object_of(entry), name): each for (entry, name), each in zip(jobs, found)}


def differences(before: Traces, after: Traces) -> dict[str, str]:
    found = {}
    for (name, flags), wanted in before.items():
        got = after[name, flags]
        lines = [f"lost: {each}" for each in sorted(wanted - got)]
        lines += [f"new: {each}" for each in sorted(got - wanted)]
        if lines:
            found[f"{name}, with {flags}"] = "\n".join(lines[: diagnostics.MOST_LINES])
    return found
