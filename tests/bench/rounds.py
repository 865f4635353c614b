"""The runs that analyse a tree several times, against a plain check.

The generated project has 2,000 sources, and its headers lean on a prefix header. Arguments are the
folders of further projects, each with its database.
"""

import sys
from pathlib import Path

from common import HUMIGRATE, generate, race, scratch_tree

RUNS = ("--check", "--check --headers", "--check --repair --per-source", "plan")


def measure(title, tree):
    times = [time for time, _ in race(tree, [[HUMIGRATE, *run.split()] for run in RUNS], 3)]
    ratios = ", ".join(f"{run} {time / times[0]:.1f}" for run, time in zip(RUNS[1:], times[1:]))
    print(f"{title}: a check takes {times[0]:.2f} s; {ratios}", flush=True)


def lean_on_prefix(tree):
    """Every tenth header uses a type of the prefix header, which only the sources include."""
    tree.write({"prefix.h": "#pragma once\nstruct Base { int id; };\n"})
    for number, header in enumerate(sorted(tree.root.glob("c*/*.h"))):
        source = header.with_suffix(".cpp")
        source.write_text('#include "prefix.h"\n' + source.read_text())
        if number % 10 == 0:
            header.write_text(header.read_text() + f"struct D{number} : Base {{}};\n")
    tree.commit()


with scratch_tree() as scratch:
    generate(scratch, 2000)
    lean_on_prefix(scratch)
    measure("2,000 sources", scratch)
    for folder in sys.argv[1:]:
        scratch.root = Path(folder).resolve()
        measure(folder, scratch)
