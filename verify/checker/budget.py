"""Bounds on the checker's work. The prover reads them too, so that it starts nothing too costly to check."""

import re

FILE_BYTES = 400_000_000
NUMBER_LENGTH = 250_000
EXPONENT = 250_000
SEQUENCE_LENGTH = 10**1000
DIGITS = 100_000
LISTED = 5_000_001  # values in a landscape
WINDOW = 2_000_001  # classes held at full precision
BLOCKS = 400_000  # blocks of classes tried, in all
FORMULA_LENGTH = 4_000
FORMULA_DEPTH = 150
FORMULA_NUMBER_BITS = 7_000
PIECES = 50  # of a formula with conditions, in the maximum principle
DEGREE = 400  # of a polynomial in a witness
WORK = 40_000_000


def work(classes: int, digits: int, formula: str = "") -> int:
    """The cost of visiting so many classes, in units of roughly one elimination step in double-length arithmetic."""
    step = 1 + digits // 50 + (digits // 300) ** 2
    operations = len(formula) // 8
    # A power needs log and exp, unless its exponent is a short whole number.
    functions = len(re.findall(r"exp|log|sqrt|\*\*(?![0-9]{1,2}(?![0-9.eE]| *\*\*))", formula))
    return classes * step * (1 + operations + functions * (1 + digits // 10))


def exact_work(bits: int) -> int:
    """The further cost of one operation on a fraction of so many bits, or of turning it into a decimal."""
    return (bits // 1_500) ** 2


def boxes(digits: int, formula: str) -> int:
    """How many boxes the maximum principle may try. Each needs an expansion, which costs more than the formula."""
    return min(BLOCKS // 4, WORK // work(1 + len(formula) // 50, digits, formula + "sqrt"))
