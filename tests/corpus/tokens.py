"""Has the compiler say whether the repairs alone change any source's tokens."""

import shlex
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from builds import entries_of
from commands import JOBS, Failure, run
from compile_cache import digest
from plain_units import Entry

WITHOUT_LINE_NUMBERS = ("-E", "-P", "-w", "-D__LINE__=0", "-o", "-")


def tokens_of(entry: Entry) -> str:
    words = shlex.split(entry["command"])
    del words[words.index("-o") : words.index("-o") + 2]
    return digest(run(*words, *WITHOUT_LINE_NUMBERS, cwd=Path(entry["directory"])).split())


def changed_by_repairs(root: Path) -> tuple[list[str], int]:
    """The sources that differ after the first commit of a migration, and how many were compared."""
    commits = run("git", "rev-list", "--reverse", "HEAD", cwd=root).split()
    if "repair" not in run("git", "log", "-1", "--format=%b", *commits[1:2], cwd=root):
        raise Failure("there is no repair to compare")

    entries, readings = entries_of(root), []
    for commit in commits[:2]:
        run("git", "reset", "-q", "--hard", commit, cwd=root)
        with ThreadPoolExecutor(int(JOBS)) as pool:
            readings.append(list(pool.map(tokens_of, entries)))
    changed = [entry["file"] for entry, old, new in zip(entries, *readings) if old != new]
    return changed, len(entries)
