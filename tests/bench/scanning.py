"""`--check --no-cache` against clang-scan-deps and rg, on two threads, and its growth with size."""

import sys

from common import HUMIGRATE, generate, race, scratch_tree

RG = ["rg", "-j2", "-c", "-tcpp", r"^\s*#\s*include"]


def check(threads):
    return [HUMIGRATE, "--check", "--no-cache", f"-j{threads}"]


def against_peer(title, tree, database, rounds):
    peer = ["clang-scan-deps-22", "-j", "2", f"-compilation-database={database}"]
    (ours, _), (theirs, _), (floor, _) = race(tree, [check(2), peer, RG], rounds)
    print(
        f"{title:<16}{ours:6.2f} s, clang-scan-deps {theirs:.2f} s ({ours / theirs:.2f}), ", end=""
    )
    print(f"{ours / floor:.0f} times rg")


def at_size(files, rounds):
    with scratch_tree() as tree:
        generate(tree, files // 2)
        if len({tree.run(*check(threads), status=1).stdout for threads in (1, 2)}) > 1:
            sys.exit("one thread and two print different reports")
        (two, memory), (one, _), (floor, _) = race(tree, [check(2), check(1), RG], rounds)
        print(
            f"{files:>7} files   {two:6.2f} s, {memory:.0f} MB, {two / floor:.0f} times rg; ",
            end="",
        )
        print(f"one thread takes {one / two:.2f} times as long")
        return two, memory


sys.stdout.reconfigure(line_buffering=True)
with scratch_tree() as googletest:
    googletest.add_googletest()
    against_peer("GoogleTest", googletest, "build/compile_commands.json", 21)
with scratch_tree() as generated:
    generate(generated, 2000)
    against_peer("2,000 + 2,000", generated, "compile_commands.json", 3)
small, large = at_size(10_000, 7), at_size(100_000, 3)
print(f"growth: time {large[0] / small[0]:.1f} times, memory {large[1] / small[1]:.1f} times")
