"""What clangd and clang-tidy say of a project, directly or through `humigrate tool`."""

import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import builds
from commands import ENVIRONMENT, JOBS, attempt
from lsp import Editor

CHECKS = (
    "-*,bugprone-macro-parentheses,llvm-include-order,misc-include-cleaner,modernize-use-nullptr,"
    "modernize-deprecated-headers,modernize-use-override,performance-unnecessary-value-param,"
    "readability-duplicate-include,readability-redundant-declaration"
)
FINDING = re.compile(r"^(\S+?:\d+):\d+: ((?:warning|error): .*)", re.M)
ERROR = 1


def findings_in(source: str, root: Path, launcher: tuple[str, ...]) -> set[str]:
    """By their lines, because a header's name stands in another column of an import."""
    config = f"--config={{Checks: '{CHECKS}', HeaderFilterRegex: '.*'}}"
    output = attempt(*launcher, "clang-tidy-22", config, "-p", "build", source, cwd=root).stdout
    found = {f"clang-tidy: {place}: {text}" for place, text in FINDING.findall(output)}

    editor = Editor([*launcher, "clangd-22", "--background-index=false"], root, ENVIRONMENT)
    for each in editor.open(source):
        if each["severity"] == ERROR:
            found.add(f"clangd: {source}:{each['range']['start']['line'] + 1}: {each['message']}")
    editor.close()
    return {text.replace(f"{root}/", "") for text in found}


def findings(root: Path, launcher: tuple[str, ...] = ()) -> set[str]:
    sources = sorted({entry["file"] for entry in builds.entries_of(root)})
    with ThreadPoolExecutor(int(JOBS)) as pool:
        return set().union(*pool.map(lambda source: findings_in(source, root, launcher), sources))
