"""What the tests of `humigrate cc` share."""

import re

from support import CLANG, TreeTest

EXACT = {"HUMIGRATE_UNITS": "exact"}
WAYS = ("library", "header", "text", "unit", "fallback", "std")


class LauncherTest(TreeTest):
    def cc(self, *words, compiler=CLANG, **options):
        return self.tree.humigrate("cc", compiler, "-std=c++20", *words, **options)

    def result_of(self, *words, **options):
        self.cc(*words, "-o", "program", **options)
        return self.tree.run("./program", status=None).returncode

    def units(self):
        return sorted(self.tree.cache.glob("units/*/unit.pcm"))

    def statistics(self):
        return self.tree.humigrate("cc", "--stats", "-v").out

    def served(self):
        """The ways in which imports were served since the last call."""
        block = self.statistics().split("\n\n")[1]
        for tally in self.tree.cache.glob("tallies/*"):
            tally.unlink()
        counts = re.findall(r" (\d+)$", block, re.M)
        return {way for way, count in zip(WAYS, counts) if count != "0"}

    def spy(self, script=""):
        """A compiler that logs its builds of units and prefixes, and runs `script` before each."""
        path = self.tree.home / "spy-clang++"
        path.write_text(
            f'#!/bin/sh\ncase "$*" in *-xc++-header*) echo "$*" >> {self.tree.home}/log; {script}\n;; esac\nexec {CLANG} "$@"\n'
        )
        path.chmod(0o755)
        return path

    def builds(self):
        return (self.tree.home / "log").read_text().splitlines()
