"""What the certificates of the central peak and the additive landscape share."""

from fractions import Fraction
from typing import Any

from verify.checker import budget
from verify.checker.arithmetic import bits
from verify.checker.reading import integer, items
from verify.coq import terms
from verify.coq.kinds.planning import within_limit

BITS = 100_000  # of a mantissa
CLASSES = 10_000  # whose frequencies are claimed


def precision(witness: dict[str, Any], *parameters: Fraction | int) -> int:
    """Coq's formulas may cancel where the witness's do not, so it gets twice the digits and room for the parameters."""
    digits = integer(witness["digits"], "the witness's digits", 1, budget.DIGITS)
    needed = 7 * digits + 128 + 4 * bits([Fraction(parameter) for parameter in parameters])
    within_limit(needed, BITS, "the precision in bits")
    return needed


def precision_term(mantissa_bits: int) -> str:
    return f"(Estimates.with_bits {mantissa_bits})"


def frequencies(claimed: Any, least: int, most: int) -> str:
    entries = items(claimed, "the frequencies", budget.WINDOW)
    within_limit(len(entries), CLASSES, "the number of frequencies")
    return terms.frequencies(entries, least, most)
