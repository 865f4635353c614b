"""Child processes and locks between runs that share the work folder."""

import contextlib
import fcntl
import os
import shlex
import subprocess
from pathlib import Path
from typing import Iterator, Optional, Union

Word = Union[str, Path]

JOBS = str(os.cpu_count())

# The user's git settings, compiler flags and language must not reach the projects.
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if not name.startswith(("GIT_", "CMAKE_")) and name not in ("CFLAGS", "CXXFLAGS", "LDFLAGS")
} | {"GIT_CONFIG_GLOBAL": os.devnull, "LC_ALL": "C.UTF-8"}

# Qt would put the time of each file into the code for its resources.
ENVIRONMENT["QT_RCC_SOURCE_DATE_OVERRIDE"] = "1"


class Failure(Exception):
    """A project could not be measured."""


def attempt(
    *words: Word, cwd: Optional[Path] = None, env: Optional[dict[str, str]] = None
) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(
        [str(word) for word in words],
        cwd=cwd,
        env=ENVIRONMENT | (env or {}),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        errors="replace",
    )


def run(*words: Word, cwd: Optional[Path] = None, env: Optional[dict[str, str]] = None) -> str:
    """The output of a command that must succeed."""
    result = attempt(*words, cwd=cwd, env=env)
    if result.returncode != 0:
        output = result.stdout[-1000:] + result.stderr[-3000:]
        raise Failure(f"{shlex.join(result.args)} exited {result.returncode}\n{output}")
    return result.stdout


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield
