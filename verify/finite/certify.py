"""The certificate of the equilibrium at one sequence length."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from verify import progress
from verify.certificate import gate
from verify.certificate.kinds import EquilibriumCertificate
from verify.errors import Undecided
from verify.finite.guess.fitting import SHORT, NoRoom, affordable_bits
from verify.finite.problem import LITTLE_PATIENCE, Precision, Problem
from verify.finite.stating import Proof
from verify.finite.strategies import Strategy, solve
from verify.finite.strategies.windows import near
from verify.model.model import Model
from verify.model.request import Request

_CHEAP_LENGTH = 20_000  # up to this N, visiting every class is quick
_CHEAP_WINDOW = 200_000  # classes
_MANY_DIGITS, _FEW_DIGITS = 5_000, 30
_DEFAULT_CLASSES = 11
_CANCELLATION_BITS = 1_000  # and so many more for each digit of the model's longest number:
_CANCELLATION_PER_DIGIT = 8
_SAMPLED_VALUES = 1_000  # of a list, in the search for that number


@progress.job("proving")
def certify(model: Model, request: Request) -> EquilibriumCertificate:
    """The default classes are claimed where they are cheap."""
    digits, classes, summaries = request.digits, request.classes, request.summaries
    problem = pose(model, digits, classes or [], summaries)
    if digits > _MANY_DIGITS:
        _rehearse(problem)
    proof = _with_cheap_classes(problem) if classes is None else solve(problem)
    return gate.issue(EquilibriumCertificate, "equilibrium", model.to_json(), proof.claim, proof.witness)


def pose(model: Model, digits: int, classes: list[int], summaries: bool = False) -> Problem:
    cancellation = _CANCELLATION_BITS + _CANCELLATION_PER_DIGIT * _input_digits(model.to_json())
    return Problem(model, digits, classes, summaries, cancellation)


def _rehearse(problem: Problem) -> None:
    """More digits need no fewer classes, so a quick proof shows whether a slow one is hopeless."""
    trial = solve(replace(problem, digits=_FEW_DIGITS, classes=[], summaries=False))
    if "well" not in trial.witness:
        affordable_bits(problem, Precision(problem.bits), trial.site.last - trial.site.first + 1)


def _with_cheap_classes(problem: Problem) -> Proof:
    """The proof with the default classes, unless they would cost far more than the rest of the problem."""
    landscape, N = problem.model.landscape, problem.model.N
    first = max(0, landscape.origin(N) - _DEFAULT_CLASSES // 2)
    classes = range(first, min(N + 1, first + _DEFAULT_CLASSES))
    hopeful = replace(
        problem, classes=list(classes), patience=LITTLE_PATIENCE, local=N > _CHEAP_LENGTH, widest=_CHEAP_WINDOW
    )
    if N <= _CHEAP_LENGTH or landscape.approx_peak(N):
        try:
            return solve(hopeful)
        except NoRoom:
            raise
        except Undecided:
            pass
    proof = solve(problem)
    # A window that the eigenvalue needs anyway may reach the classes, if no closure had to go far.
    site, closures = proof.site, {proof.witness["left"]["closure"], proof.witness["right"]["closure"]}
    if (
        N > _CHEAP_LENGTH
        and site.first <= classes[0]
        and classes[-1] <= site.last
        and not closures & {"sweep", "dominance", "barrier"}
    ):
        widest = min(problem.widest, 2 * (site.last - site.first + SHORT))
        with suppress(Undecided):
            return solve(replace(hopeful, widest=widest), [Strategy(lambda _: 1, partial(near, site))])
    return proof


def _input_digits(stored: Any) -> int:
    """The most digits that one number of the model spans. Such a number can cancel about as many of the eigenvalue."""
    if isinstance(stored, str):
        exponent = stored.rpartition("e-")[2]
        return len(stored) + (int(exponent) if exponent != stored and exponent.isdigit() else 0)
    parts = stored.values() if isinstance(stored, dict) else stored[:_SAMPLED_VALUES]
    return max(map(_input_digits, parts), default=0)
