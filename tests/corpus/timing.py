"""CPU times of compiling every object file in several ways.

Each source is compiled in all the ways in turn, so a machine whose speed drifts slows them alike.
"""

import os
import shlex
import subprocess
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

import builds
from commands import ENVIRONMENT, JOBS
from plain_units import Entry

PRECOMPILED = (".pch", ".gch")


@dataclass
class Way:
    root: Path
    launcher: tuple[str, ...] = ()
    env: dict[str, str] = field(default_factory=dict)
    seconds: dict[str, float] = field(default_factory=lambda: defaultdict(float))  # by object file
    failed: set[str] = field(default_factory=set)  # object files

    def compile(self, entry: Entry, output: Path) -> None:
        words = shlex.split(entry["command"])
        words[words.index("-o") + 1] = str(output)
        child = subprocess.Popen(
            [*self.launcher, *words, "-MD", "-MF", f"{output}.d"],
            cwd=entry["directory"],
            env=ENVIRONMENT | self.env,
            stderr=subprocess.DEVNULL,
        )
        _, child.returncode, usage = os.wait4(child.pid, 0)
        self.seconds[builds.object_of(entry)] += usage.ru_utime + usage.ru_stime
        if child.returncode != 0:
            self.failed.add(builds.object_of(entry))

    def total(self, left_out: set[str]) -> float:
        return sum(seconds for name, seconds in self.seconds.items() if name not in left_out)


def measure(ways: list[Way], stride: int) -> None:
    """The first way names the sources. Any may also have precompiled headers to build."""
    entries = [{builds.object_of(e): e for e in builds.entries_of(way.root)} for way in ways]
    for way, own in zip(ways, entries):
        for name in own:
            if name.endswith(PRECOMPILED):
                way.compile(own[name], way.root / "build" / name)

    def compile_in_each_way(name: str) -> None:
        with tempfile.TemporaryDirectory(prefix="humigrate-") as scratch:
            for way, own in zip(ways, entries):
                way.compile(own[name], Path(scratch, "object.o"))

    objects = [name for name in entries[0] if not name.endswith(PRECOMPILED)]
    with ThreadPoolExecutor(int(JOBS)) as pool:
        list(pool.map(compile_in_each_way, objects[::stride]))
