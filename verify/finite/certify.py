"""The certificate of the equilibrium at one sequence length."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from verify import progress
from verify.certificate import gate
from verify.certificate.kinds import EquilibriumCertificate
from verify.checker import budget
from verify.errors import Undecided
from verify.finite import stating
from verify.finite.bulk import approx_bulk
from verify.finite.gap import enclose_second
from verify.finite.guess.fitting import SHORT, NoRoom, affordable_bits
from verify.finite.problem import LITTLE_PATIENCE, Precision, Problem
from verify.finite.stating import Proof
from verify.finite.strategies import Strategy, solve
from verify.finite.strategies.windows import near
from verify.model.model import Model
from verify.model.request import BULK_DIGITS, Request, default_classes
from verify.numerics.balls import to_bits, working
from verify.numerics.exact import readable

_CHEAP_LENGTH = 20_000  # up to this N, visiting every class is quick
_CHEAP_WINDOW = 200_000  # classes
_MANY_DIGITS, _FEW_DIGITS = 5_000, 30
_CANCELLATION_BITS = 1_000  # and so many more for each digit of the model's longest number:
_CANCELLATION_PER_DIGIT = 8
_SAMPLED_VALUES = 1_000  # of a list, in the search for that number


@progress.job("proving")
def certify(model: Model, request: Request) -> EquilibriumCertificate:
    """The default classes are claimed where they are cheap."""
    problem = pose(model, request.digits, [], request.summaries)
    if request.digits > _MANY_DIGITS:
        _rehearse(problem)
    second = enclose_second(problem) if request.gap else None
    problem = replace(problem, ancestors=request.ancestors, sharper=second.sharper if second else 0)
    if request.classes is None and not request.ancestors:
        proof = _with_cheap_classes(problem)
    elif request.classes == "bulk":
        sharper = max(problem.sharper, to_bits(BULK_DIGITS - request.digits))
        proof = solve(replace(problem, classes=_bulk(problem), bulk=True, sharper=sharper))
    else:
        classes = default_classes(model.landscape, model.N) if request.classes is None else request.classes
        proof = solve(replace(problem, classes=list(classes), ancestors=request.ancestors and bool(classes)))
    claim, witness = proof.claim, proof.witness
    if second:
        with working(int(witness["digits"]) + int(second.witness["digits"])):
            gap = stating.difference(proof.mean_fitness(), stating.ends(second.witness["bracket"]))
            claim["spectral_gap"], witness["gap"] = stating.claimed(gap, request.digits), second.witness
    return gate.issue(EquilibriumCertificate, model.kind, model.to_json(), claim, witness)


def pose(model: Model, digits: int, classes: list[int], summaries: bool = False) -> Problem:
    cancellation = _CANCELLATION_BITS + _CANCELLATION_PER_DIGIT * _input_digits(model.to_json())
    return Problem(model, digits, classes, summaries, cancellation)


def _rehearse(problem: Problem) -> None:
    """More digits need no fewer classes, so a quick proof shows whether a slow one is hopeless."""
    trial = solve(replace(problem.mean_alone(), digits=_FEW_DIGITS))
    if "well" not in trial.witness:
        affordable_bits(problem, Precision(problem.bits), trial.site.last - trial.site.first + 1)


def _bulk(problem: Problem) -> list[int]:
    runs = approx_bulk(problem)
    if (count := sum(run.stop - run.start for run in runs)) > budget.WINDOW:
        raise Undecided(f"the bulk has about {readable(count)} classes, more than the limit of {budget.WINDOW:,}")
    return [i for run in runs for i in run]


def _with_cheap_classes(problem: Problem) -> Proof:
    """The proof with the default classes, unless they would cost far more than the rest of the problem."""
    landscape, N = problem.model.landscape, problem.model.N
    classes = default_classes(landscape, N)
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
        and not problem.model.is_reducible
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
