"""`--staged` with a warm cache on generated trees and on GoogleTest, against `git status`.

Arguments are the numbers of files to generate.
"""

import sys
import time

from common import HUMIGRATE, generate, race, scratch_tree

ROUNDS = 7


def measure(tree, changes):
    """Each round edits the file anew, so that the cache never has the change already."""
    time.sleep(1)  # git rereads files that are as new as its index
    first = None
    for title, (name, start) in changes.items():
        original = tree.read(name)
        times = []
        for number in range(ROUNDS + 1):
            tree.write({name: f"{start}{original}// {number}\n"})
            tree.git("add", name)
            times.append(race(tree, [[HUMIGRATE, "--staged"], ["git", "status"]], 1))
        tree.git("checkout", "HEAD", name)
        ours, theirs = (sorted(t[side][0] for t in times[1:])[ROUNDS // 2] for side in (0, 1))
        first = first or ours
        print(
            f"  {title:<32} {ours * 1000:6.0f} ms: {ours / first:5.2f} of one source,"
            f" {ours / theirs:6.2f} of git status",
            flush=True,
        )


for files in map(int, sys.argv[1:] or ["15000"]):
    with scratch_tree() as tree:
        print(f"{files} generated files")
        generate(tree, files // 2)
        measure(
            tree,
            {
                "one source": ("c40/f4050.cpp", ""),
                "a header of one source": ("c40/f4099.h", ""),
                "a header of a hundred sources": ("c40/f4000.h", ""),
                "a new include": ("c40/f4050.cpp", '#include "c3/f310.h"\n'),
            },
        )

with scratch_tree() as tree:
    print("GoogleTest")
    tree.add_googletest()
    measure(
        tree,
        {
            "one source": ("googletest/samples/sample2_unittest.cc", ""),
            "a header of three sources": ("googletest/samples/sample2.h", ""),
            "a header of all sources": ("googletest/include/gtest/gtest-message.h", ""),
        },
    )
