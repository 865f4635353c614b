"""A compiler's messages, in a form that can be compared between two copies of a project."""

import os
import re
from pathlib import Path

COLOUR = re.compile(r"\x1b\[[0-9;]*[mK]")
DIAGNOSTIC = re.compile(
    r"(?P<path>\S+?):(?:(?P<line>\d+):(?:\d+:)?)? (?P<kind>warning|error|fatal error): "
    r"(?P<text>.*?)(?: \[(?P<option>-W[^\]]*)\])?$"
)
MOST_LINES = 40


def plain(messages: str, root: Path) -> str:
    return COLOUR.sub("", messages).replace(f"{root}/", "")


def excerpt(messages: str, root: Path) -> str:
    return "\n".join(plain(messages, root).splitlines()[:MOST_LINES])


def warnings_in(messages: str, root: Path) -> dict[str, str]:
    """The text of each warning with its notes, by its file, line and option.

    The column is left out, because an import is shorter than the include that it replaces.
    """
    warnings: dict[str, list[str]] = {}
    lines: list[str] = []
    for line in COLOUR.sub("", messages).splitlines():
        match = DIAGNOSTIC.match(line)
        if match or line.startswith(("In file included from", "In module")):
            lines = []
        if match and match["kind"] == "warning":
            place = match["path"]
            if match["line"]:
                place = f"{os.path.realpath(root / 'build' / place)}:{match['line']}"
            warnings.setdefault(plain(f"{place} {match['option'] or match['text']}", root), lines)
        lines.append(line)
    return {key: excerpt("\n".join(lines), root) for key, lines in warnings.items()}
