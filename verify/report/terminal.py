"""Plain text for the terminal, and the same text for a notebook. Intervals stand as the certificate states them."""

import html
import re
from collections.abc import Callable, Iterable, Sequence
from heapq import nlargest
from typing import Any

from verify.certificate.document import Certificate
from verify.checker.reading import number
from verify.numerics.interval import Interval

SCREEN_ROWS = 40
_ABRIDGED_ROWS = 12


def table(rows: Iterable[Sequence[object]], indent: str = "  ") -> str:
    """Left-aligned columns."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(len(row[i]) for row in cells if i < len(row)) for i in range(max(map(len, cells), default=0))]
    return "\n".join((indent + "  ".join(map(str.ljust, row, widths))).rstrip() for row in cells)


def law_rows(
    entries: Sequence[Any], label: Callable[[Any], str], abridge: bool, show: Callable[[Interval], str] = str
) -> list[tuple[str, str]]:
    """A row for each claimed frequency. `abridge` keeps only the greatest of a long list."""
    kept: Iterable[int] = range(len(entries))
    if short := abridge and len(entries) > SCREEN_ROWS:
        kept = sorted(nlargest(_ABRIDGED_ROWS, kept, key=lambda k: number(entries[k]["upper"], "an end")))
    rows = [(label(entries[k]), show(Interval.from_json(entries[k]))) for k in kept]
    return rows + [("...", f"and {len(entries) - len(rows):,} more, with no greater bounds")] * short


def near_zero(certificate: Certificate) -> list[str]:
    """A line to explain why the mean fitness lacks the digits that were asked for, if it does."""
    mean = certificate.mean_fitness
    blurred = 0 in mean and mean != Interval.exactly(0) and "least" not in certificate.claim
    return ["The mean fitness is zero or too close to zero to have significant digits; the bounds hold."] * blurred


def noted(notes: Iterable[str]) -> list[str]:
    return [f"Note: {note}" for note in notes]


def as_html(text: str) -> str:
    """Indented lines are tables, and keep their columns. The classes tell MathJax that a user's $ is no formula."""
    blocks = []
    for indented, prose in re.findall(r"(?m)((?:^  .*\n?)+)|^(.+)", text):
        tag = '<pre style="margin: 0.4em 0; white-space: pre; overflow-x: auto">' if indented else "<div>"
        blocks.append(f"{tag}{html.escape((indented or prose).rstrip())}</{tag[1:4]}>")
    return f'<div class="tex2jax_ignore mathjax_ignore" style="text-align: left">{"".join(blocks)}</div>'
