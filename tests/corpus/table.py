"""The corpus's output: a row for each project, the totals, and what each one gained."""

import statistics
import textwrap
from typing import Callable, Iterable, Optional, Sequence

from measure import Result

COUNTS = ("converted", "blocked", "taken back", "new errors", "new warnings", "failing tests")
RATIOS = ("CPU clean", "CPU warm", "CPU PCH")


def counts_of(result: Result) -> list[Optional[int]]:
    lists = (result.taken_back, result.errors, result.warnings, result.tests)
    return [result.converted, result.blocked, *(None if x is None else len(x) for x in lists)]


def ratios_of(result: Result) -> list[Optional[float]]:
    return [result.clean, result.warm, result.precompiled]


def known(values: Iterable[Optional[float]]) -> list[float]:
    return [value for value in values if value is not None]


class Table:
    def __init__(self, is_verified: bool) -> None:
        self.titles = [title for title in COUNTS + RATIOS if is_verified or title != "taken back"]

    def line(self, name: str, cells: dict[str, str]) -> str:
        columns = "".join(f"  {cells.get(title, ''):>{len(title)}}" for title in self.titles)
        return f"{name:<20}{columns}".rstrip()

    def heading(self) -> str:
        return self.line("project", {title: title for title in self.titles})

    def row(self, result: Result) -> str:
        counts = ["-" if count is None else str(count) for count in counts_of(result)]
        ratios = ["-" if r is None else f"{r:.2f}" for r in ratios_of(result)]
        return self.line(result.name, dict(zip(COUNTS + RATIOS, counts + ratios)))

    def ratios(
        self, name: str, combine: Callable[[list[float]], float], results: Sequence[Result]
    ) -> list[str]:
        columns = map(known, zip(*map(ratios_of, results)))
        cells = {
            title: f"{combine(ratios):.2f}" for title, ratios in zip(RATIOS, columns) if ratios
        }
        return [self.line(name, cells)] if cells else []

    def totals(self, results: Sequence[Result]) -> list[str]:
        columns = map(known, zip(*map(counts_of, results)))
        cells = {title: str(sum(counts)) for title, counts in zip(COUNTS, columns) if counts}
        return [
            self.line("total", cells),
            *self.ratios("geometric mean", statistics.geometric_mean, results),
            *self.ratios("worst", max, results),
        ]


def details(result: Result) -> list[str]:
    """Each item on a line with its messages below, which are given once if several share them."""
    kinds = {
        "new error": result.errors,
        "new warning": result.warnings,
        "newly failing": result.tests,
        "taken back": result.taken_back,
    }
    paragraphs = []
    for kind, items in kinds.items():
        headings: dict[str, str] = {}
        for name, text in (items or {}).items():
            headings[text] = headings.get(text, "") + f"{result.name}: {kind}: {name}\n"
        paragraphs += [head + textwrap.indent(text, "    ") for text, head in headings.items()]
    return paragraphs
