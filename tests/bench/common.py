"""What the benchmarks share: scratch trees, a generated project, and timing in turns."""

import contextlib
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "e2e"))
from support import CLANG, GOOGLETEST_OPTIONS, HUMIGRATE, Tree

__all__ = ["CLANG", "GOOGLETEST_OPTIONS", "HUMIGRATE", "generate", "race", "scratch_tree"]

LIBRARY = "algorithm array chrono functional map memory optional set sstream string vector".split()
COMPONENT_SIZE = 100


@contextlib.contextmanager
def scratch_tree():
    with tempfile.TemporaryDirectory(prefix="humigrate-") as folder:
        yield Tree(folder)


def generate(tree, pairs):
    """Sources and headers in components. A header uses its own component, the first, and the library."""
    draw = random.Random(1)

    def stem(number):
        return f"c{number // COMPONENT_SIZE}/f{number}"

    def body(number, count):
        near = range(number - number % COMPONENT_SIZE, number)
        used = draw.sample(near, min(count, len(near)))
        used += [draw.randrange(COMPONENT_SIZE)] if number >= COMPONENT_SIZE else []
        lines = [f'#include "{stem(other)}.h"\n' for other in used]
        lines += [f"#include <{name}>\n" for name in draw.sample(LIBRARY, 2)]
        return "".join(lines), "".join(f" + f{other}()" for other in used)

    for number in range(pairs):
        includes, calls = body(number, 3)
        members = "".join(f"    int get{n}() const {{ return value + {n}; }}\n" for n in range(20))
        header = f"#pragma once\n{includes}#define F{number} {number}\nstruct S{number} {{\n    int value;\n{members}}};\n"
        header += f"inline int f{number}() {{ return F{number}{calls}; }}\n"
        includes, calls = body(number, 4)
        functions = "".join(
            f"int g{number}_{n}(S{number} s) {{ return s.get{n}(){calls}; }}\n" for n in range(20)
        )
        source = f'#include "{stem(number)}.h"\n{includes}{functions}'
        tree.write({f"{stem(number)}.h": header, f"{stem(number)}.cpp": source})
    tree.database(
        *(f"{stem(n)}.cpp" for n in range(pairs)), flags=["-I."], compiler=f"/usr/bin/{CLANG}"
    )
    tree.git("config", "gc.auto", "0")
    tree.commit({".gitignore": "compile_commands.json\n"})


def race(tree, commands, rounds):
    """Runs the commands in turn. Gives the median seconds and the peak megabytes of each."""
    samples = [[] for _ in commands]
    for _ in range(rounds):
        for command, taken in zip(commands, samples):
            start = time.perf_counter()
            child = subprocess.Popen(
                command,
                cwd=tree.root,
                env=tree.env,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
            )
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
            if child.returncode not in (0, 1):
                sys.exit(f"{command} exited {child.returncode}")
            taken.append((time.perf_counter() - start, usage.ru_maxrss / 1024))
    return [(statistics.median(s for s, _ in taken), max(m for _, m in taken)) for taken in samples]
