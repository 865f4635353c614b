"""Checks the direction of includes against the layout in docs/architecture.md."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LAYERS = ("rewrite", "rules", "launcher", "cli")


def ranks() -> dict[str, tuple[int, int]]:
    """Each folder of the layout with its place. Those of cli/ may use each other."""
    layout = (ROOT / "docs/architecture.md").read_text().split("```")[1]
    found, layer = {}, ""
    for indent, name in re.findall(r"^( *)(\w+)/", layout, re.M):
        layer = layer if indent else name
        if indent and layer in LAYERS:
            found[f"{layer}/{name}"] = (LAYERS.index(layer), 0 if layer == "cli" else len(found))
    return found


def faults_of(path: Path, known: dict[str, tuple[int, int]]) -> list[str]:
    """The files directly in a layer are shared by all its folders."""
    name = path.relative_to(ROOT)
    folder = str(name.parent)
    if folder not in known and folder not in LAYERS:
        return [f"{name}: docs/architecture.md does not list {folder}/"]

    faults = []
    rank = known.get(folder, (LAYERS.index(name.parts[0]), len(known)))
    for used in re.findall(r'^#include "([\w/]+)/\w+\.h"', path.read_text(), re.M):
        if known.get(used, (LAYERS.index(used.split("/")[0]), 0)) > rank:
            faults.append(f"{name}: includes from {used}/, which is built on it")
    return faults


def main() -> int:
    known = ranks()
    paths = sorted(path for layer in LAYERS for path in (ROOT / layer).rglob("*.[ch]"))
    faults = [fault for path in paths for fault in faults_of(path, known)]
    print(*faults, sep="\n", end="\n" * bool(faults))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
