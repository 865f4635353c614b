"""Migrates random projects, and has real compilers say whether any result changed.

    HUMIGRATE=PROGRAM python3 tests/e2e/differential.py COUNT [--first SEED] [--kept]

GCC also turns every include of a header into an import once it has that header's unit.
"""

import argparse
import os
import re
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from random_project import generate
from small_build import Build, Refused
from support import CLANG, Tree


def results(tree, compiler, flags, sources):
    """The number that each source computes, or None when something does not compile."""
    strict = ["-Werror=modules-ambiguous-internal-linkage"] * (compiler == CLANG)
    build = Build(tree, compiler, [*flags, *strict])
    try:
        options = [build.options(source) for source in sources]
        outputs = [build.run(*more, "-S", "-o", "-", s) for more, s in zip(options, sources)]
    except Refused:
        return None
    return [int(re.search(r"^result:\n\s*\.quad\s+(-?\d+)", o, re.M)[1]) % 2**64 for o in outputs]


@dataclass
class Tally:
    converted: int = 0
    kept: int = 0
    rules: set = field(default_factory=set)  # that kept an include
    judged: int = 0  # of the kept includes, by importing them after all
    kept_but_safe: list = field(default_factory=list)
    failures: list = field(default_factory=list)


def is_safe(tree, finding, builds_alike):
    """Whether this kept include could have been converted as well."""
    text = tree.read(finding["path"])
    lines = text.split("\n")
    lines[finding["line"] - 1] = re.sub(r"#include (.*)", r"import \1;", lines[finding["line"] - 1])
    tree.write({finding["path"]: "\n".join(lines)})
    safe = builds_alike()
    tree.write({finding["path"]: text})
    return safe


def try_seed(seed, tally, cache, judges_kept):
    project = generate(seed)
    sources, flags = project.sources(), project.flags
    with tempfile.TemporaryDirectory(prefix="humigrate-") as folder:
        tree = Tree(folder)
        tree.env["HUMIGRATE_CACHE_DIR"] = cache
        tree.write(project.files)
        tree.database(*sources, flags=flags)
        expected = results(tree, project.compilers[0], flags, sources)
        report = tree.report("--force", "-j1", *project.arguments)

        def builds_alike():
            return all(results(tree, c, flags, sources) == expected for c in project.compilers)

        if expected is None or not builds_alike():
            what = "the original does not compile" if expected is None else "the result changed"
            tally.failures.append(f"seed {seed}: {what}")
            return
        second = tree.humigrate("--check", *project.arguments, status=None)
        if second.returncode != 0:
            tally.failures.append(f"seed {seed}: a second run is not content\n{second.out}")
            return

        findings = tree.report("--check", *project.arguments)["findings"]
        kept = [f for f in findings if f["message"].startswith("kept") and f["path"] in sources]
        tally.converted += report["summary"]["converted"]
        tally.kept += len(kept)
        tally.rules |= {finding["rule"] for finding in kept}

        # Redefining a macro is ill-formed, though compilers only warn. Nothing in such a project
        # can be called safe, and nothing that makes it one.
        flags.append("-Werror")
        if judges_kept and kept and builds_alike():
            tally.judged += len(kept)
            tally.kept_but_safe += [
                f"seed {seed}: {finding['path']}:{finding['line']}: {finding['message']}"
                for finding in kept
                if is_safe(tree, finding, builds_alike)
            ]


def run(seeds, judges_kept=False):
    tally = Tally()
    with tempfile.TemporaryDirectory() as cache, ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(lambda seed: try_seed(seed, tally, cache, judges_kept), seeds))
    return tally


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0, metavar="SEED")
    parser.add_argument("--kept", action="store_true", help="also import each kept include")
    options = parser.parse_args()

    tally = run(range(options.first, options.first + options.count), options.kept)
    for line in tally.kept_but_safe + tally.failures:
        print(line)
    print(f"{tally.converted} converted, {tally.kept} kept, {len(tally.failures)} projects failed")
    if options.kept:
        print(f"{len(tally.kept_but_safe)} of {tally.judged} kept includes were safe")
    return 1 if tally.failures else 0


if __name__ == "__main__":
    sys.exit(main())
