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


def line_at(path: str, number: int) -> str:
    lines = Path(path).read_bytes().splitlines() if os.path.isfile(path) else []
    return lines[number - 1].decode(errors="replace").strip() if 0 < number <= len(lines) else ""


def warnings_in(messages: str, root: Path) -> dict[str, str]:
    """The text of each warning with its notes, by its file, the text of its line, and its option.

    Numbers will not do, because added imports move the lines below them.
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
                path = os.path.realpath(root / "build" / place)
                place = f"{path}: `{line_at(path, int(match['line']))}`"
            warnings.setdefault(plain(f"{place} {match['option'] or match['text']}", root), lines)
        lines.append(line)
    return {key: excerpt("\n".join(lines), root) for key, lines in warnings.items()}
