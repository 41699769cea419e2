"""The mean fitness Λ that a periodic tail reaches by itself, under unequal rates (docs/tails.md, Lemma I)."""

from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any

from ..arithmetic import bits
from ..reading import fields, items, numerals, rational, require
from .tails import Outline, afford, side

MOST_CUTS = 20_000


def cost(cuts: int, q: int, size: int) -> tuple[int, int]:
    """The steps and digits of so many sign tests on a period q, with numbers of so many bits."""
    return (cuts + 4) * q, q * size // 10


def _side(period: tuple[Fraction, ...], a: Fraction, b: Fraction, y: Fraction, z: Fraction, value: Fraction) -> int:
    """The sign of value - (E(m) - loss), where the ellipse's tangents at y and z meet in the point (m, loss)."""
    unit = a * b / (b + a * y * z)
    m, x = unit * (y + z), value + unit * (1 + y * z)
    return side(period, m, x) if m else (x > max(period)) - (x < max(period))


def confirm_background(
    witness: Any, weak: Outline, strong: Outline, mu: Fraction, mu_back: Fraction
) -> tuple[Fraction, Fraction]:
    """Bounds on Λ: from one point of the ellipse, and from a polygon around it."""
    fields(witness, "the background", ["lower", "upper", "point", "cuts"])
    lower, upper, point = (rational(witness[name], f"the background's {name}") for name in ("lower", "upper", "point"))
    texts = numerals(items(witness["cuts"], "the cuts", MOST_CUTS), "a cut")
    # A few characters such as 1e-200000 become a long integer, so the exponents are weighed before any is expanded.
    exponents = (abs(Decimal(text).adjusted()) for text in texts if "/" not in text)
    afford(*cost(len(texts), len(weak.period), 3 * max(exponents, default=0)))
    cuts = [rational(text, "a cut") for text in texts]
    afford(
        *cost(len(cuts), len(weak.period), max(bits([value]) for value in (upper, mu, mu_back, *cuts, *weak.period)))
    )
    a, b = sorted((mu, mu_back))
    require(0 <= point <= 1, "the background's point must lie between 0 and 1")
    require(_side(strong.period, a, b, point, point, lower) <= 0, "the background's lower end is not proved")
    for y, z in list(pairwise([Fraction(0), *cuts, Fraction(1)])):
        require(y <= z <= 1, "the cuts must rise from 0 to 1")
        require(_side(weak.period, a, b, y, z, upper) >= 0, "the background's upper end is not proved")
    return lower, upper
