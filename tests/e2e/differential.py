"""Migrates random projects, and has real compilers say whether any result changed.

    HUMIGRATE=PROGRAM python3 tests/e2e/differential.py COUNT [FIRST_SEED]

Headers and sources define, undefine, test, paste and use a few macros in random order. Every test
and use feeds the number that a source computes. GCC follows the macro rules of the standard, and
turns every include of a header into an import once it has that header's unit. Clang is lax.
"""

import os
import random
import re
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from support import CLANG, GCC, Tree

MACROS = ["M0", "M1", "M2", "M3", "M4", "M5"]
VALUES = ["1", "333", "4444"]  # no two have one length, and none has that of a macro's name
FLAGS = ["-DS(x)=#x", "-DSIZE(x)=sizeof(S(x))", "-DPASTE(a,b)=a##b"]


def write_steps(choose, name, headers, count):
    """Lines that define NAME_0 and so on, each a number that depends on the macros."""
    lines, parts = [], []
    for index in range(count):
        macro, other = choose.sample(MACROS, 2)
        value, part = choose.choice(VALUES), f"{name}_{index}"
        number = f"constexpr unsigned long {part} = "
        header = choose.choice(headers) if headers else None
        kinds = {
            "define": (3, f"#undef {macro}\n#define {macro} {value}"),
            "plain": (1, f"#define {macro} {value}"),
            "default": (1, f"#ifndef {macro}\n#define {macro} {value}\n#endif"),
            "alias": (1, f"#undef {macro}\n#define {macro} {other}"),
            "undef": (1, f"#undef {macro}"),
            "test": (2, f"#ifdef {macro}\n{number}1;\n#else\n{number}2;\n#endif"),
            "compare": (1, f"#if {macro} > 1\n{number}3;\n#else\n{number}4;\n#endif"),
            "use": (2, f"{number}SIZE({macro});"),
            "paste": (1, f"{number}SIZE(PASTE(M, {macro[1]}));"),
            "include": (8 if name[0] == "s" else 3, f'#include "{header}.h"\n{number}{header};'),
        }
        if not header:
            del kinds["include"]
        [text] = choose.choices([t for _, t in kinds.values()], [w for w, _ in kinds.values()])
        lines.append(text)
        parts += [part] if number in text else []

    total = "7"
    for part in parts:
        total = f"({total} * 1000003 + {part})"
    return "\n".join(lines), total


def generate(seed):
    choose = random.Random(seed)
    uses_once = choose.random() < 0.2
    files, headers = {}, []
    for name in [f"h{index}" for index in range(choose.randint(2, 4))]:
        body, total = write_steps(choose, name, headers, choose.randint(1, 3))
        body += f"\nconstexpr unsigned long {name} = {total};\n"
        guard = name.upper()
        files[f"{name}.h"] = (
            f"#pragma once\n{body}"
            if uses_once
            else f"#ifndef {guard}\n#define {guard}\n{body}#endif\n"
        )
        headers.append(name)
    for name in ("s0", "s1")[: choose.randint(1, 2)]:
        body, total = write_steps(choose, name, headers, choose.randint(3, 7))
        everything = "".join(
            f" + SIZE({macro}) * {10**n}" for n, macro in enumerate(MACROS) if choose.random() < 0.5
        )
        files[f"{name}.cpp"] = f"{body}\nunsigned long result = {total} * 1000003{everything};\n"

    flags = FLAGS + (
        [f"-D{choose.choice(MACROS)}={choose.choice(VALUES)}"] if choose.random() < 0.3 else []
    )
    arguments = ["--headers"] if choose.random() < 0.25 else []
    # GCC 12 pastes a `#pragma once` file again after importing it, so only Clang judges those.
    return files, flags, arguments, [CLANG] if uses_once else [GCC, CLANG]


class Build:
    """One build of the files as they are on disk, with each unit built alone."""

    def __init__(self, tree, compiler, flags):
        self.tree, self.compiler = tree, compiler
        self.command = [compiler, "-std=c++20", *flags]
        if compiler == CLANG:
            self.command += ["-Wno-experimental-header-units", "-Wno-pragma-once-outside-header"]
        self.units = {}
        shutil.rmtree(tree.root / "gcm.cache", ignore_errors=True)

    def imports(self, name, seen):
        for kind, header in re.findall(r'^(import|#include) "(.*)"', self.tree.read(name), re.M):
            if kind == "import":
                yield header
            elif header not in seen:
                yield from self.imports(header, seen | {header})

    def options(self, name):
        units = [self.unit(header) for header in dict.fromkeys(self.imports(name, set()))]
        return (
            [f"-fmodule-file={unit}" for unit in units]
            if self.compiler == CLANG
            else ["-fmodules-ts"]
        )

    def unit(self, header):
        if header not in self.units:
            options, unit = self.options(header), f"{header}.pcm"
            if self.compiler == CLANG:
                options += ["-fmodule-header", "-o", unit]
            else:
                mapping = "".join(f"./{h} ,/{h}.gcm\n" for h in [header, *self.closure(header)])
                self.tree.write({"units.map": f"$root gcm.cache\n{mapping}"})
                (self.tree.root / "gcm.cache/,").mkdir(parents=True, exist_ok=True)
                options += ["-fmodule-mapper=units.map"]
            self.tree.run(*self.command, *options, "-xc++-header", header)
            self.units[header] = unit
        return self.units[header]

    def closure(self, header):
        return {h for inner in self.imports(header, set()) for h in (inner, *self.closure(inner))}

    def results(self, sources):
        """The number that each source computes, or None when something does not compile."""
        try:
            options = [self.options(source) for source in sources]
            outputs = [
                self.tree.run(*self.command, *o, "-S", "-o", "-", s).out
                for o, s in zip(options, sources)
            ]
        except AssertionError:
            return None
        return [
            int(re.search(r"^result:\n\s*\.quad\s+(-?\d+)", o, re.M)[1]) % 2**64 for o in outputs
        ]


@dataclass
class Tally:
    converted: int = 0
    kept: int = 0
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


def try_seed(seed, tally, cache):
    files, flags, arguments, compilers = generate(seed)
    sources = [name for name in files if name.endswith(".cpp")]
    with tempfile.TemporaryDirectory(prefix="humigrate-") as folder:
        tree = Tree(folder)
        tree.env["HUMIGRATE_CACHE_DIR"] = cache
        tree.write(files)
        tree.database(*sources, flags=flags)
        expected = Build(tree, compilers[0], flags).results(sources)
        report = tree.report("--force", "-j1", *arguments)

        def builds_alike():
            return all(Build(tree, c, flags).results(sources) == expected for c in compilers)

        if expected is None or not builds_alike():
            tally.failures.append(f"seed {seed}: the result changed, or it does not compile")
            return
        second = tree.humigrate("--check", *arguments, status=None)
        if second.returncode != 0:
            tally.failures.append(f"seed {seed}: a second run is not content\n{second.out}")
            return

        tally.converted += report["summary"]["converted"]

        findings = tree.report("--check", *arguments)["findings"]
        kept = [f for f in findings if f["message"].startswith("kept") and f["path"] in sources]

        # Redefining a macro is ill-formed, though compilers only warn. Nothing in such a project
        # can be called safe, and nothing that makes it one.
        flags.append("-Werror")
        if not kept or not builds_alike():
            return
        tally.kept += len(kept)
        tally.kept_but_safe += [
            f"seed {seed}: {finding['path']}:{finding['line']}: {finding['message']}"
            for finding in kept
            if is_safe(tree, finding, builds_alike)
        ]


def run(seeds):
    tally = Tally()
    with tempfile.TemporaryDirectory() as cache, ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(lambda seed: try_seed(seed, tally, cache), seeds))
    return tally


if __name__ == "__main__":
    first = int(sys.argv[2]) if len(sys.argv) > 2 else 0
    outcome = run(range(first, first + int(sys.argv[1])))
    print(*outcome.kept_but_safe, *outcome.failures, sep="\n")
    safe = len(outcome.kept_but_safe)
    print(
        f"{outcome.converted} converted, {outcome.kept} kept in sources, of which {safe} "
        f"({safe / max(outcome.kept, 1):.1%}) were safe; {len(outcome.failures)} projects failed"
    )
    sys.exit(1 if outcome.failures else 0)
