"""Text and certified values as LaTeX that needs no package. Bounds are only ever rounded outwards."""

import re
from collections.abc import Iterable
from itertools import pairwise

from verify.numerics.interval import Interval

SYMBOLS = {"N": "N", "mu": r"\mu", "mu_back": r"\mu_{\mathrm{back}}"}
PAGE_ROWS = 40
_MERGING = {"  ", "--", ",,", "<<", ">>", "``", "''", "!`", "?`"}  # TeX would set each pair as one character
_WORDS = {"mu_back": SYMBOLS["mu_back"], "mu_c": r"\mu_c", "mu*": r"\mu^*", "mu": r"\mu", ">=": r"\ge", "<=": r"\le"}
_SIGN = r"\bmu(?:_back|_c|\*|\b)|[<>]=?|="


def ends(interval: Interval) -> tuple[str, str]:
    return number(interval.to_json()["lower"]), number(interval.to_json()["upper"])


def number(numeral: str) -> str:
    """A certificate's numeral, for math mode."""
    mantissa, _, exponent = numeral.lower().partition("e")
    if exponent:
        return rf"{mantissa} \times 10^{{{int(exponent)}}}"
    return f"10^{{{len(numeral) - 1}}}" if len(numeral) > 6 and numeral.rstrip("0") == "1" else numeral


def verbatim(text: str) -> str:
    """Users' text in typewriter type. Special characters go by their codes, so that none acts as a command."""
    known = "".join(c if " " <= c <= "~" else f"<U+{ord(c):04X}>" for c in text)  # pdflatex has few others
    safe = ""
    for before, c in pairwise("\0" + known):
        safe += "{}" * (before + c in _MERGING) + (
            c if c.isalnum() or c in " .,:()[]+-*/=" else rf"\symbol{{{ord(c)}}}"
        )
    return rf"\texttt{{{safe}}}"


def prose(text: str) -> str:
    """One of our own sentences, whose only mathematics is comparisons of rates."""

    def formula(run: re.Match[str]) -> str:
        return "$" + " ".join(_WORDS.get(word, word) for word in run[0].split()) + "$"

    return re.sub(rf"(?:{_SIGN})(?: (?:{_SIGN}))*", formula, text)


def bounds(symbol: str, interval: Interval) -> str:
    """A row for `display`."""
    lower, upper = ends(interval)
    return rf"& {symbol} & {{}} = {upper}" if lower == upper else rf"{lower} \le {{}} & {symbol} & {{}} \le {upper}"


def display(rows: Iterable[str]) -> str:
    """Aligned rows that end a sentence. Many come in several displays, between which a page can break."""
    lines = [f"  {row}" for row in rows]
    pages = (", \\\\\n".join(lines[first : first + PAGE_ROWS]) for first in range(0, len(lines), PAGE_ROWS))
    opening, closing = "\\[\\begin{array}{r@{}c@{}l}\n", "\n\\end{array}\\]"
    return opening + f",{closing}\n{opening}".join(pages) + "." + closing


def tabular(header: list[str], rows: list[list[str]], right: int = 0, long: bool = False) -> str:
    """A table for each page's worth of rows, or one `long` table, which needs its package. `right` counts columns."""
    kind, columns = "longtable" if long else "tabular", ("r" * right).ljust(len(header), "l")
    tables = []
    for page in [rows] if long else (rows[first : first + PAGE_ROWS] for first in range(0, len(rows) or 1, PAGE_ROWS)):
        head, *lines = (" & ".join(row) + r" \\" for row in [header, *page])
        body = "\n".join([r"\hline", head, r"\hline" + r"\endhead" * long, *lines, r"\hline"])
        tables.append(f"\\begin{{{kind}}}{{{columns}}}\n{body}\n\\end{{{kind}}}")
    return "\n\n".join(tables)
