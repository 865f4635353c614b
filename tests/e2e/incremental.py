"""Makes random changes to a repository. After each, the hook and `explain` must say with their
cache what they say without.

usage: incremental.py COUNT [--first SEED]
"""

import argparse
import random
import sys
import tempfile

from support import SHARED, Tree

FOLDERS = ("src", "inc", "lib")
HEADERS = tuple(f"h{number}.h" for number in range(5))
STEPS = 6


class History:
    def __init__(self, tree, seed):
        self.tree, self.draw = tree, random.Random(seed)
        self.has_database = seed % 3 > 0

        # Only the compiler's answers are shared between seeds.
        tree.env["HUMIGRATE_CACHE_DIR"] = f"{SHARED.name}/incremental"

    def header_line(self):
        name = self.draw.choice((*HEADERS, "generated.h"))
        return self.draw.choice((f'#include "{name}"\n',) * 3 + (f'import "{name}";\n',))

    def lines(self):
        number = self.draw.randrange(3)
        return self.draw.choice(
            (
                *(self.header_line(),) * 4,
                f"#define M{number}\n",
                f"#undef M{number}\n",
                f"#ifdef M{number}\nint on{number}();\n#endif\n",
                f"#ifdef FLAG\n{self.header_line()}#endif\n",
                f'#if __has_include("{self.draw.choice(HEADERS)}")\n#define M{number}\n#endif\n',
                f"struct S{number};\n",
                f"S{number} *make{number}();\n",
            )
        )

    def text(self, name):
        guard = "#pragma once\n" * name.endswith(".h")
        return guard + "".join(self.lines() for _ in range(self.draw.randrange(4)))

    def new_name(self):
        source = f"src/s{self.draw.randrange(6)}.cpp"
        header = f"{self.draw.choice(FOLDERS)}/{self.draw.choice(HEADERS)}"
        return self.draw.choice((source, header, header))

    def tracked(self):
        return self.draw.choice(self.tree.git("ls-files", "*.h", "*.cpp").split() or [None])

    def write(self):
        name = self.new_name()
        self.tree.write({name: self.text(name)})

    def edit(self):
        if name := self.tracked():
            self.tree.write({name: self.tree.read(name) + self.lines()})

    def delete(self):
        if name := self.tracked():
            self.tree.git("rm", "-qf", name)

    def rename(self):
        old, new = self.tracked(), self.new_name()
        if old and old[-2:] == new[-2:] and not (self.tree.root / new).exists():
            self.tree.write({new: self.tree.read(old)})
            self.tree.git("rm", "-qf", old)

    def switch(self):
        commit = self.draw.choice(self.tree.git("rev-list", "--all").split())
        self.tree.git("checkout", "-qf", "-B", f"b{self.draw.randrange(3)}", commit)
        self.edit()

    def generate(self):
        if self.draw.randrange(4):
            self.tree.write({"build/generated.h": self.text("generated.h")})
        else:
            (self.tree.root / "build/generated.h").unlink(missing_ok=True)
        self.edit()

    def configure(self):
        folders = self.draw.sample(("-Iinc", "-Ilib", "-Ibuild"), 3)
        self.tree.write({"build/flags.rsp": self.draw.choice(("", "-DFLAG"))})
        if self.has_database and (
            self.draw.randrange(2) or not (self.tree.root / "build/compile_commands.json").exists()
        ):
            flags = folders + self.draw.choice(([], ["-DFLAG"], ["@build/flags.rsp"]))
            sources = [f"src/s{number}.cpp" for number in self.draw.sample(range(6), 5)]
            self.tree.database(*sources, flags=flags, name="build/compile_commands.json")
        self.edit()

    def change_settings(self):
        self.tree.write({".humigrate.yaml": self.draw.choice(("", "headers: true\n"))})
        self.edit()

    def start(self):
        for _ in range(14):
            self.write()
        self.tree.commit({".gitignore": "/build/\n"})
        self.configure()

    def step(self):
        """Returns the name of what it did."""
        if self.draw.randrange(2):
            self.tree.commit()
        common = (self.edit, self.edit, self.write, self.delete, self.rename, self.switch)
        change = self.draw.choice(
            common * 2 + (self.generate, self.configure, self.change_settings)
        )
        change()
        self.tree.git("add", "-A")
        if change in (self.generate, self.configure):
            self.tree.settle()
        return change.__name__


def check(seed):
    """Returns what differed, or None; and how many reports had a finding."""
    with tempfile.TemporaryDirectory(prefix="humigrate-") as folder:
        history = History(Tree(folder), seed)
        history.start()
        tree, steps, loud = history.tree, [], 0
        for _ in range(STEPS):
            steps.append(history.step())
            cached = tree.report("--staged", status=None)
            fresh = tree.report("--staged", "--no-cache", status=None)
            loud += bool(fresh["findings"])
            if cached == fresh and (name := history.tracked()):
                cached, fresh = (
                    tree.humigrate("explain", "-v", name, *more, status=None).out
                    for more in ([], ["--no-cache"])
                )
            if cached != fresh:
                return f"seed {seed}, after {' '.join(steps)}:\n{cached}\n{fresh}", loud
    return None, loud


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0)
    options = parser.parse_args()
    results = [check(seed) for seed in range(options.first, options.first + options.count)]
    faults = [fault for fault, _ in results if fault]
    print(*faults, sep="\n")
    print(
        f"{len(faults)} of {len(results)} differ; {sum(n for _, n in results)} reports had findings"
    )
    sys.exit(bool(faults))
