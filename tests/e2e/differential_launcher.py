"""Builds the programs of random libraries with and without the launcher, and compares them.

HUMIGRATE=PROGRAM python3 tests/e2e/differential_launcher.py COUNT [--first SEED]
"""

import argparse
import os
import re
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from random_library import generate
from support import CLANG, GCC, HUMIGRATE, Tree


@dataclass
class Tally:
    programs: int = 0
    precompiled: int = 0  # of those
    failures: list = field(default_factory=list)


def behaviour(tree, *command):
    """Its warnings and what the program prints, or None if it does not build."""
    build = tree.run(*command, "-o", "program", status=None)
    if build.returncode != 0:
        return None
    return sorted(re.findall(r"(\w+\.\w+:\d+):\d+: warning", build.err)), tree.run("./program").out


def try_seed(seed, tally, cache):
    library = generate(seed)
    with tempfile.TemporaryDirectory(prefix="humigrate-") as folder:
        tree = Tree(folder)
        tree.cache.mkdir()
        (tree.cache / "compilers").symlink_to(cache)
        tree.write(library.files)
        for compiler in (CLANG, GCC):
            for source in library.sources:
                command = [compiler, *library.flags, source]
                wanted = behaviour(tree, *command)
                got = behaviour(tree, HUMIGRATE, "cc", *command) if wanted else None
                if got != wanted:
                    tally.failures.append(f"seed {seed}, {compiler}, {source}: {got}, not {wanted}")
                tally.programs += wanted is not None
            took = re.search(r"(\d+) sources? without", tree.humigrate("cc", "--stats").out)
            tally.precompiled += int(took[1]) if took else 0
            for record in tree.cache.glob("tallies/*"):
                record.unlink()


def try_seeds(seeds):
    tally = Tally()
    with tempfile.TemporaryDirectory(prefix="humigrate-") as cache:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            list(pool.map(lambda seed: try_seed(seed, tally, cache), seeds))
    return tally


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0)
    options = parser.parse_args()
    result = try_seeds(range(options.first, options.first + options.count))
    print(*result.failures, sep="\n", end="\n" * bool(result.failures))
    print(f"{result.programs} programs, {result.precompiled} with a precompiled header")
    sys.exit(1 if result.failures else 0)
