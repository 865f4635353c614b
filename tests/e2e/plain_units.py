"""Compiles a migrated project with plain Clang header units, each built alone.

Nothing here asks humigrate anything, so the result is the compiler's own verdict.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

MOST_FAILURES = 5
DIRECTIVE = re.compile(r'(?:^|\*/)[ \t]*(import|#[ \t]*include)[ \t]*(["<])([^">\n]+)[">]', re.M)


def flags_of(entry):
    """The compiler and its flags, without the source and the output."""
    words = iter(entry.get("arguments") or shlex.split(entry["command"]))
    flags = []
    for word in words:
        if word == "-o":
            next(words)
        elif word not in ("-c", entry["file"]):
            flags.append(word)
    return flags


def include_folders(flags, directory):
    folders = [flag[2:] for flag in flags if flag.startswith("-I")]
    folders += [value for flag, value in zip(flags, flags[1:]) if flag == "-isystem"]
    return [Path(directory, folder) for folder in folders]


def imports_of(path, folders, seen):
    """The headers that a file imports, itself or in what it includes: paths, or library names."""
    for kind, quote, name in DIRECTIVE.findall(path.read_text(errors="replace")):
        places = ([path.parent] if quote == '"' else []) + folders
        found = next(((p / name).resolve() for p in places if (p / name).is_file()), None)
        if kind == "import":
            yield found or name
        elif found and found not in seen:
            seen.add(found)
            yield from imports_of(found, folders, seen)


class Builder:
    def __init__(self, output):
        self.output = Path(output)
        self.output.mkdir(exist_ok=True)
        self.locks = {}
        self.tried = set()
        self.failures = []

    def run(self, command, directory):
        if len(self.failures) >= MOST_FAILURES:
            return
        result = subprocess.run(command, cwd=directory, capture_output=True, errors="replace")
        if result.returncode != 0:
            self.failures.append(f"{shlex.join(command)}\n{result.stderr[:3000]}")

    def unit_flags(self, path, flags, directory):
        headers = dict.fromkeys(imports_of(path, include_folders(flags, directory), {path}))
        return [f"-fmodule-file={self.unit(header, flags, directory)}" for header in headers]

    def unit(self, header, flags, directory):
        key = hashlib.sha256(repr((header, flags)).encode()).hexdigest()[:16]
        unit = self.output / f"{key}.pcm"
        with self.locks.setdefault(key, threading.Lock()):
            if key not in self.tried:
                self.tried.add(key)
                if isinstance(header, Path):
                    mode = ["-fmodule-header", *self.unit_flags(header, flags, directory)]
                else:
                    mode = ["-fmodule-header=system"]
                self.run(
                    [*flags, "-w", *mode, "-xc++-header", str(header), "-o", str(unit)], directory
                )
        return unit

    def compile(self, entry):
        flags, directory = flags_of(entry), entry["directory"]
        source = Path(directory, entry["file"])
        units = self.unit_flags(source, flags, directory)
        self.run([*flags, "-w", *units, "-c", str(source), "-o", os.devnull], directory)


def compile_all(database, output):
    """Returns the commands that failed, with their errors."""
    builder = Builder(output)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(builder.compile, json.loads(Path(database).read_text())))
    return builder.failures
