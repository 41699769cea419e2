"""How many digits the witness needs, and whether the search and the checker can afford them."""

import math
from decimal import Decimal, getcontext
from functools import cached_property
from typing import Any

import numpy as np

from verify.checker import budget
from verify.checker.perron import limits
from verify.errors import Undecided
from verify.numerics.exact import decimal_context, text
from verify.perron.arrays import LN10, Decimals, log, only
from verify.perron.search import GAIN, SPARE, Search
from verify.perron.stating import MARGIN
from verify.perron.system import System

NEAR_TIE = 5_000  # extra digits spent on peaks that mutation joins
ZERO_OR_TIE = 300  # and on a difference that may be exactly 0, besides twice those of the model's longest number
PATIENCE = 100_000_000  # the work of one rise in precision, in the checker's units
_LITTLE_PATIENCE = PATIENCE // 10  # for frequencies that nobody asked for
_ROOM = MARGIN + 2  # digits by which the witness is finer than the request
_USUAL = 12  # further digits that the frequencies seldom exceed


class Tie(Undecided):
    """The mean fitness can be had, and the frequencies cannot."""


def first_precision(digits: int) -> int:
    return digits + _ROOM + _USUAL + SPARE


class Proof:
    """`digits` is the length of the witness's entries. It grows with what the search finds."""

    def __init__(self, system: System, asked: int, operations: int) -> None:
        self.system, self._least, self._overhead = system, asked + _ROOM, system.overhead + operations
        self._states, self._pins, self.digits = len(system.originals), 1, 0
        self._slack_digits: int | None = None
        self._require(self._least)
        self.search = Search(system.matrix(), system.cancelling())
        self._pins = len(self.search.pins)

    @property
    def error(self) -> Decimal:
        """More than the width of the checker's enclosure of the mean fitness."""
        return self.search.size.scaleb(2 - self.digits)

    def resolve_mean(self, with_load: bool) -> None:
        """A number that stays lost in the rounding is 0 for all that can be seen, and keeps an absolute width."""
        needed = self._least
        while needed > self.digits:
            self._require(needed)
            self._reach(needed)
            mean = self.search.mean
            for value in [mean, self.system.fitness().max() - mean] if with_load else [mean]:
                if abs(value) > self.error:
                    needed = max(needed, self._least + _digits_of(self.search.size / abs(value)))
                elif self._affords(more := min(2 * self.digits, self._most_for_zero), PATIENCE):
                    needed = max(needed, more)

    def resolve_frequencies(self, insists: bool) -> None:
        plain, originals = self.digits, self.system.originals
        copied = np.searchsorted(self.system.searched, originals[originals != np.arange(self._states)])
        try:
            lost = self._part_rivals(PATIENCE if insists else _LITTLE_PATIENCE)
            if self.search.present[copied].any():
                raise Tie("parts that mutation does not join have the same mean fitness, so no equilibrium is unique")
        except Tie:
            self.digits = plain
            raise
        self._slack_digits = lost + 3

    def _part_rivals(self, patience: int) -> int:
        """The digits that the frequencies lose."""
        while True:
            rivalry, bond = self.search.rivalry()
            lost = _digits_of(rivalry * self.search.size)
            if (needed := self._least + lost) <= self.digits:
                return lost
            # A gap that is lost in the rounding may be far smaller, but hardly less than the peaks' bond allows.
            most = needed + _digits_of(1 / bond) + _ROOM if bond else 0
            if not (0 < most <= self._least + NEAR_TIE and self._affords(most, patience)):
                most = self._most_for_zero
            if needed > most or not self._affords(needed, patience):
                cause = "are too close" if bond else "may be equal, and mutation does not join their peaks both ways"
                raise Tie(
                    f"the top two eigenvalues {cause}: the frequencies need at least {lost:,} extra digits, "
                    f"which on {self._states:,} states is beyond the limit"
                )
            if lost > self.digits - _ROOM and self._affords(doubled := min(most, 2 * self.digits), patience):
                needed = max(needed, doubled)
            self._reach(needed)

    def witness(self) -> tuple[dict[str, Any], Decimals]:
        """With the eigenvector that it shows."""
        originals, (x, slack) = self.system.originals, self.search.vectors(self._slack_digits is not None)
        places = np.searchsorted(self.system.searched, originals)
        present, x = self.search.present[places] & (originals == np.arange(self._states)), x[places]
        witness = {"digits": text(self._checker_digits(self.digits)), "vector": _texts(x, self.digits)}
        if not present.all():
            witness["absent"] = list(map(str, np.flatnonzero(~present).tolist()))
        if self._slack_digits:
            witness["slack"] = _texts(only(present, slack[places]), self._slack_digits)
        return witness, only(present, x)

    def _reach(self, digits: int) -> None:
        if digits + SPARE > getcontext().prec:
            getcontext().prec = digits + _USUAL + SPARE
            self.search.sharpen(self.system.matrix())
        self.search.refine(digits)
        self.digits, self._pins = digits, len(self.search.pins)

    @cached_property
    def _most_for_zero(self) -> int:
        return self._least + ZERO_OR_TIE + 2 * max(map(_span, self.system.numerals()))

    def _checker_digits(self, digits: int) -> int:
        """Its sums have as many terms as there are states or sites."""
        return digits + len(str(max(self._states, self.system.N))) + 1 + self.system.guard

    def _affords(self, digits: int, patience: int) -> bool:
        rounds, digits = (digits - self.digits) // GAIN, self._checker_digits(digits)
        product = self.system.operations + limits.PER_STATE * self._states
        return (
            digits <= budget.DIGITS
            and self._states * digits <= budget.FILE_BYTES // 2
            and limits.work(self._overhead + 3 * product, digits) <= budget.WORK
            and rounds * limits.work(self._pins * (product + 30 * self._pins**2), digits) <= patience
        )

    def _require(self, digits: int) -> None:
        if not self._affords(digits, PATIENCE):
            raise Undecided(
                f"this request needs {digits:,} digits on {self._states:,} states: more work than the limit"
            )


def _digits_of(factor: Decimal) -> int:
    return math.ceil(max(0, log(factor) / LN10))


def _span(numeral: str) -> int:
    """The digits that a number spans. It can cancel about as many."""
    exponent = numeral.partition("e")[2].lstrip("+-")
    return len(numeral) + (int(exponent) if exponent.isdigit() else 0)


def _texts(vector: Decimals, digits: int) -> list[str]:
    """Rounded, so that noise in the search does not reach the file."""
    context = decimal_context(digits)
    context.capitals = 0
    return list(map(context.to_sci_string, map(context.normalize, vector)))
