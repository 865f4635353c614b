"""The large projects of the corpus: a check against clang-scan-deps, and other runs against a check.

Each command runs once, on two threads, and is measured in CPU time.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from common import CLANG, HUMIGRATE

sys.path.insert(0, str(Path(__file__).parents[1] / "corpus"))
from commands import run
from projects import PROJECTS
from support import BUILD
from workspace import Toolchain, Workspace

PEER = ("clang-scan-deps-22", "-j", "2", "-compilation-database=build/compile_commands.json")
RUNS = ("--check --headers", "--check --repair --per-source", "plan")


def cost(root, *command):
    """Seconds and megabytes."""
    with tempfile.TemporaryDirectory(prefix="humigrate-") as cache:
        environment = os.environ | {"HUMIGRATE_CACHE_DIR": cache}
        child = subprocess.Popen(command, cwd=root, env=environment, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in ((0, 1) if "--check" in command else (0,)):
        sys.exit(f"{command} exited {child.returncode}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def measure(name, root):
    options = ("-p", "build", "-j", "2")
    peer, _ = cost(root, *PEER)
    check, memory = cost(root, HUMIGRATE, "--check", *options)
    print(
        f"{name}: a check takes {check:.0f} s and {memory:.0f} MB, {check / peer:.1f} of clang-scan-deps",
        flush=True,
    )
    for words in RUNS:
        seconds, most = cost(root, HUMIGRATE, *words.split(), *options)
        print(
            f"  {words}: {seconds / check:.1f} checks, {most / memory:.1f} of the memory",
            flush=True,
        )


work = Path(os.environ.get("HUMIGRATE_CORPUS_DIR", f"{BUILD}-corpus")).resolve()
toolchain = Toolchain(CLANG, run(CLANG, "--version"), "")
for project in PROJECTS:
    if project.is_large and project.name in (sys.argv[1:] or [project.name]):
        measure(project.name, Workspace(project, toolchain, work).includes_tree())
