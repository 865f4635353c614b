"""`--check --no-cache` against clang-scan-deps and rg, on two threads, and its growth with size."""

import sys

from common import HUMIGRATE, generate, race, scratch_tree


def check(threads):
    return [HUMIGRATE, "--check", "--no-cache", "-q", f"-j{threads}"]


RG = ["rg", "-j2", "-c", "-tcpp", r"^\s*#\s*include"]


def against_peer(title, tree, database, rounds):
    peer = ["clang-scan-deps-22", "-j", "2", f"-compilation-database={database}"]
    (ours, _), (theirs, _), (floor, _) = race(tree, [check(2), peer, RG], rounds)
    print(f"{title:<16}{ours:6.2f} s, clang-scan-deps {theirs:.2f} s ({ours / theirs:.2f}), {ours / floor:.0f} times rg")


def at_size(files):
    with scratch_tree() as tree:
        generate(tree, files // 2)
        (two, memory), (one, _), (floor, _) = race(tree, [check(2), check(1), RG], 1)
        print(f"{files:>7} files   {two:6.2f} s, {memory:.0f} MB, {two / floor:.0f} times rg; one thread takes {one / two:.2f} times as long")
        return two, memory


sys.stdout.reconfigure(line_buffering=True)
with scratch_tree() as googletest:
    googletest.add_googletest()
    against_peer("GoogleTest", googletest, "build/compile_commands.json", 7)
with scratch_tree() as generated:
    generate(generated, 2000)
    against_peer("2,000 + 2,000", generated, "compile_commands.json", 1)
small, large = at_size(10_000), at_size(100_000)
print(f"growth: time {large[0] / small[0]:.1f} times, memory {large[1] / small[1]:.1f} times")
