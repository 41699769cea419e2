"""The certificate of the equilibrium on genotypes, or of Eigen's model on classes."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal, getcontext, localcontext
from typing import Any

import numpy as np

from verify import progress
from verify.certificate import gate
from verify.certificate.kinds import EquilibriumCertificate
from verify.checker import budget
from verify.checker.perron import limits
from verify.errors import InputError, Undecided
from verify.model.eigen import EigenModel
from verify.model.genotypes import GenotypeModel
from verify.model.request import Request
from verify.numerics.exact import decimal_context, text
from verify.perron import stating
from verify.perron.arrays import LN10, ZERO, Decimals, log
from verify.perron.classes import Classes
from verify.perron.genotypes import Genotypes
from verify.perron.search import SPARE, Search
from verify.perron.system import System

NEAR_TIE = 5_000  # extra digits spent on peaks that mutation connects
ZERO_OR_TIE = 300  # and on a difference that may be exactly 0, besides those of the model's longest number
PATIENCE = 100_000_000  # the search's work, in the checker's units
_LITTLE_PATIENCE = PATIENCE // 10  # for frequencies that nobody asked for
_ROOM = stating.MARGIN + 2  # digits by which the witness is finer than the request
_USUAL = 12  # further digits that the frequencies seldom exceed
_DIGITS_PER_ROUND = 10


class _Tie(Undecided):
    """The mean fitness can be had, and the frequencies cannot."""


@progress.job("proving")
def certify(model: EigenModel | GenotypeModel, request: Request) -> EquilibriumCertificate:
    """Frequencies that are only a default are left out where the top eigenvalue is tied."""
    for name in ("gap", "ancestors"):
        if getattr(request, name):
            raise InputError(f"the option {name!r} is for Crow and Kimura's model on classes alone")
    with localcontext(decimal_context(request.digits + _ROOM + _USUAL + SPARE)), np.errstate(all="ignore"):
        system = Classes(model) if isinstance(model, EigenModel) else Genotypes(model)
        stored, wanted = model.to_json(), stating.Wanted.of(system, request)
        proof = _Proof(system, wanted.digits, model.N, stored)
        proof.resolve_mean(request.summaries)
        if wanted.needs_vector:
            plain = proof.digits
            try:
                proof.resolve_frequencies(PATIENCE if wanted.insists else _LITTLE_PATIENCE)
            except _Tie:
                if wanted.insists:
                    raise
                wanted = replace(wanted, classes=[], genotypes=[])
                proof.reach(plain)
                proof.digits = plain
        claim, witness = proof.state(wanted)
    del proof, system  # the checker needs the memory
    return gate.issue(EquilibriumCertificate, model.kind, stored, claim, witness)


@dataclass
class _Proof:
    """`digits` is the length of the witness's entries, which grows with what the search finds."""

    system: System
    asked: int
    N: int
    stored: dict[str, Any]

    def __post_init__(self) -> None:
        self.digits = self.asked + _ROOM
        self._require(self.digits, 1, PATIENCE, Undecided)
        self.search = Search(self.system.matrix(), self.system.cancelling())

    def _checker_digits(self, digits: int) -> int:
        return digits + len(str(max(len(self.system.originals), self.N))) + 1 + self.system.guard

    def _affords(self, digits: int, pins: int, patience: int) -> bool:
        system, states, digits = self.system, len(self.system.originals), self._checker_digits(digits)
        product = system.operations + limits.PER_STATE * states
        search = limits.work(pins * (product + 30 * pins**2), digits) * (digits // _DIGITS_PER_ROUND)
        return (
            digits <= budget.DIGITS
            and limits.work(system.overhead + 3 * product, digits) <= budget.WORK
            and states * digits <= budget.FILE_BYTES // 2
            and (search <= patience or digits <= 3 * (_ROOM + _USUAL) + min(self.asked, 30) and pins == 1)
        )

    def _require(self, digits: int, pins: int, patience: int, failure: type[Undecided]) -> None:
        if not self._affords(digits, pins, patience):
            cause = "the top two eigenvalues are too close: " * (failure is _Tie)
            raise failure(
                f"{cause}{digits:,} digits on {len(self.system.originals):,} states need more work than the limit"
            )

    def reach(self, digits: int) -> None:
        if digits + SPARE > getcontext().prec:
            getcontext().prec = digits + _USUAL + SPARE
            self.search.sharpen(self.system.matrix())
        self.search.refine(digits)
        self.digits = max(self.digits, digits)

    def _lost(self, share: Decimal) -> float:
        """The digits by which an error of the rows is magnified."""
        return max(0, log(share) / LN10)

    def _patience_with_zero(self) -> int:
        values = self.stored.get("fitness") or str(self.stored["landscape"]).split("'")
        return self.asked + _ROOM + ZERO_OR_TIE + 2 * max(map(_length, [*values, self.stored["mu"]]))

    def resolve_mean(self, with_load: bool) -> None:
        """A number that stays lost in the rounding is 0 for all that can be seen, and keeps an absolute width."""
        while True:
            self.reach(self.digits)
            search, needed = self.search, self.digits
            for value in [search.mean] + ([self.system.fitness().max() - search.mean] if with_load else []):
                if abs(value) > self.error:
                    needed = max(needed, self.asked + _ROOM + math.ceil(self._lost(search.size / abs(value))))
                elif self._affords(
                    more := min(2 * self.digits, self._patience_with_zero()), len(search.pins), PATIENCE
                ):
                    needed = max(needed, more)
            if needed == self.digits:
                return
            self._require(needed, len(search.pins), PATIENCE, Undecided)
            self.digits = needed

    @property
    def error(self) -> Decimal:
        """More than the width of the checker's enclosure of the mean fitness."""
        return self.search.size.scaleb(2 - self.digits)

    def resolve_frequencies(self, patience: int) -> None:
        system, advice = self.system, "; the mean fitness alone (classes and genotypes 'none') can be proved"
        while True:
            copies = system.originals[system.originals != np.arange(len(system.originals))]
            if self.search.present[np.searchsorted(system.searched, copies)].any():
                raise _Tie(
                    f"parts that mutation does not connect have the same mean fitness, so the equilibrium is not unique{advice}"
                )
            rivalry, connected = self.search.rivalry()
            self.lost = math.ceil(self._lost(rivalry * self.search.size))
            if (needed := self.asked + _ROOM + self.lost) <= self.digits:
                return
            most = (
                self.asked + _ROOM + NEAR_TIE if connected or len(self.search.pins) == 1 else self._patience_with_zero()
            )
            if needed > most:
                cause = (
                    "the top two eigenvalues are too close"
                    if connected
                    else "parts that mutation does not connect both ways may have the same mean fitness"
                )
                raise _Tie(
                    f"{cause}: the frequencies need more than the limit of {most - self.asked - _ROOM:,} extra digits{advice}"
                )
            hopeful = min(most, 2 * self.digits)  # a gap that is lost in the rounding may be far smaller
            if self.lost > self.digits - _ROOM and self._affords(hopeful, len(self.search.pins), patience):
                needed = max(needed, hopeful)
            self._require(needed, len(self.search.pins), patience, _Tie)
            self.reach(needed)

    def state(self, wanted: stating.Wanted) -> tuple[dict[str, Any], dict[str, Any]]:
        system, vectors = self.system, self.search.vectors(wanted.needs_vector)
        places = np.searchsorted(system.searched, system.originals)
        present = vectors.present[places] & (system.originals == np.arange(len(places)))
        x = vectors.x[places]
        witness = {"digits": text(self._checker_digits(self.digits)), "vector": _texts(x, self.digits)}
        if not present.all():
            witness["absent"] = list(map(str, np.flatnonzero(~present).tolist()))
        if wanted.needs_vector:
            witness["slack"] = _texts(np.where(present, vectors.slack[places], ZERO), self.lost + 3)
        return stating.claim(system, wanted, self.search.mean, self.error, np.where(present, x, ZERO)), witness


def _texts(vector: Decimals, digits: int) -> list[str]:
    """Rounded, so that noise in the search does not reach the file."""
    context = decimal_context(digits)
    context.capitals = 0
    return list(map(context.to_sci_string, map(context.normalize, vector)))


def _length(numeral: str) -> int:
    """The digits that a number spans. It can cancel about as many."""
    exponent = numeral.rpartition("e-")[2]
    return len(numeral) + (int(exponent) if exponent != numeral and exponent.isdigit() else 0)
