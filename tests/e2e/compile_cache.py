"""Runs a compiler, unless the same command has read the same files before.

Each command has a folder with a record for each state of the files that it read, as its depfile
names them. An output is named after that state, so a command that names it depends on it too.
"""

import hashlib
import json
import os
import re
import subprocess
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Sequence

DEPFILE_WORD = re.compile(r"(?:\\[ #]|[^\s])+")


@dataclass(frozen=True)
class Step:
    """One run of the compiler."""

    command: tuple[str, ...]
    failed: bool
    messages: str
    inputs: tuple[str, ...]
    output: Path


def digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:20]


def inputs_of(depfile: Path, directory: Path) -> list[str]:
    words = DEPFILE_WORD.findall(os.fsdecode(depfile.read_bytes()).replace("\\\n", " "))
    names = [re.sub(r"\\([ #])", r"\1", word) for word in words if not word.endswith(":")]
    return [str(directory / name) for name in names if not name.endswith(".pcm")]


class CompileCache:
    """Files must not change during the life of one of these. Its folder may be shared."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.contents: dict[str, str] = {}
        self.locks: dict[Path, threading.Lock] = {}

    def content_of(self, path: str) -> str:
        if path not in self.contents:
            is_there = os.path.isfile(path)
            hashed = hashlib.sha256(Path(path).read_bytes()).hexdigest() if is_there else ""
            self.contents[path] = hashed
        return self.contents[path]

    def state_of(self, inputs: Sequence[str]) -> str:
        return digest([(path, self.content_of(path)) for path in inputs])

    def recall(self, command: tuple[str, ...], records: Path) -> Optional[Step]:
        for path in records.glob("*.json"):
            record = json.loads(path.read_text())
            if self.state_of(record["inputs"]) == path.stem:
                inputs, unit = tuple(record["inputs"]), path.with_suffix(".pcm")
                return Step(command, record["failed"], record["messages"], inputs, unit)
        return None

    def execute(self, command: tuple[str, ...], directory: Path, records: Path) -> Step:
        records.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=records) as scratch:
            output, depfile, record = (Path(scratch, name) for name in ("out", "deps", "record"))
            destination = [] if "-fsyntax-only" in command else ["-o", str(output)]
            result = subprocess.run(
                [*command, "-MD", "-MF", str(depfile), *destination],
                cwd=directory,
                capture_output=True,
                errors="replace",
            )
            failed = result.returncode != 0
            inputs = inputs_of(depfile, directory) if depfile.exists() else []
            unit = records / f"{self.state_of(inputs)}.pcm"
            if not failed and {"-xc++-header", "--precompile"} & set(command):
                output.replace(unit)

            # A compiler that crashed or was killed does not say what it read.
            if inputs:
                fields = {"failed": failed, "messages": result.stderr, "inputs": inputs}
                record.write_text(json.dumps(fields))
                record.replace(unit.with_suffix(".json"))
        return Step(command, failed, result.stderr, tuple(inputs), unit)

    def run(self, words: Sequence[str], directory: Path) -> Step:
        """The command names no output. A header unit is kept, and an object file is not."""
        command = tuple(words)
        records = self.folder / digest((command, str(directory)))
        with self.locks.setdefault(records, threading.Lock()):
            return self.recall(command, records) or self.execute(command, directory, records)
