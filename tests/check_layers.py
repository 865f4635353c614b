"""Checks the direction of includes against the layout in docs/architecture.md."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def listed_folders() -> list[str]:
    layout = (ROOT / "docs/architecture.md").read_text().split("```")[1]
    folders, top = [], ""
    for indent, name in re.findall(r"^( *)(\w+)/", layout, re.M):
        top = top if indent else name
        folders.append(f"{top}/{name}" if indent else name)
    return folders


def may_include(folders: list[str], user: str, used: str) -> bool:
    """The files directly in a top folder, and the folders of cli/, may use all of that folder."""
    top = user.split("/")[0]
    if used.split("/")[0] == top and (user == top or top == "cli"):
        return True
    return used in folders[: folders.index(user) + 1]


def faults_of(name: str, folders: list[str]) -> list[str]:
    folder = str(Path(name).parent)
    if folder not in folders:
        return [f"{name}: docs/architecture.md does not list {folder}/"]
    included = re.findall(r'^#include "([\w/]+)/\w+\.h"', (ROOT / name).read_text(), re.M)
    return [
        f"{name}: includes from {used}/, which is built on it"
        for used in included
        if not may_include(folders, folder, used)
    ]


def main() -> int:
    folders = listed_folders()
    tops = [top for top in ROOT.iterdir() if not re.match(r"build|tests|fixtures|\.", top.name)]
    names = sorted(str(path.relative_to(ROOT)) for top in tops for path in top.glob("**/*.[ch]"))
    faults = [fault for name in names for fault in faults_of(name, folders)]
    faults += [f"{name}/ is listed and missing" for name in folders if not (ROOT / name).is_dir()]
    print(*faults, sep="\n", end="\n" * bool(faults))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
