"""`--staged` with one changed source among 15,000 files and a warm cache, against `git status`."""

import time

from common import HUMIGRATE, generate, race, scratch_tree

with scratch_tree() as tree:
    generate(tree, 7500)
    time.sleep(1)  # git rereads files that are as new as its index
    name = "c40/f4050.cpp"
    original = tree.read(name)
    changes = {
        "an edited body": original + "int added;\n",
        "a new include": '#include "c3/f310.h"\n' + original,
    }
    for title, text in changes.items():
        tree.write({name: text})
        tree.git("add", name)
        commands = [[HUMIGRATE, "--staged"], ["git", "status"]]
        race(tree, commands, 1)
        (ours, _), (theirs, _) = race(tree, commands, 15)
        print(
            f"{title:<16} --staged {ours * 1000:.0f} ms, git status {theirs * 1000:.0f} ms ({ours / theirs:.2f})"
        )
