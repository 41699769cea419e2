"""What a user should know beside a certificate at one N. Each sentence says whether it is proved."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import ROUND_CEILING, Decimal
from functools import reduce
from itertools import pairwise
from typing import Any

from verify import progress
from verify.certificate.kinds import EquilibriumCertificate
from verify.checker import budget
from verify.errors import Undecided
from verify.finite.bulk import approx_bulk
from verify.finite.certify import pose
from verify.finite.problem import LITTLE_PATIENCE
from verify.finite.strategies import solve
from verify.finite.strategies.reducible import Tie
from verify.model.eigen import EigenModel
from verify.model.kinds import AnyModel, Uncertain
from verify.model.model import Model
from verify.model.rates import SIDES, ClassRates
from verify.model.request import BULK_REST, DEFAULT_CLASSES
from verify.numerics.exact import decimal_context, readable
from verify.numerics.interval import Interval

_QUICK_CLASSES = 20_000
_CLUSTERS = 4  # at most
_MISSED = Decimal("0.9")  # the default classes do not show a population of which they hold less


@progress.job("locating the population")
def approx_population(model: Model, ancestors: bool = False) -> list[range]:
    """Runs of classes that hold nearly all of it, or none if they are not quick to find."""
    problem = replace(pose(model, 1, []), patience=LITTLE_PATIENCE, widest=_QUICK_CLASSES, ancestors=ancestors)
    with suppress(Undecided):
        return approx_bulk(replace(problem, local=model.N > _QUICK_CLASSES))
    return []


def as_runs(classes: Iterable[int]) -> list[range]:
    runs: list[range] = []
    for i in sorted(set(classes)):
        runs.append(range(runs.pop().start if runs and runs[-1].stop == i else i, i + 1))
    return runs


def clusters(runs: list[range], apart: int = 2) -> list[range]:
    """Ascending runs, joined across all but the few widest gaps of at least so many classes."""
    gaps = sorted(((after.start - before.stop, k) for k, (before, after) in enumerate(pairwise(runs), 1)), reverse=True)
    cuts = [0, *sorted(k for width, k in gaps[: _CLUSTERS - 1] if width >= apart), len(runs)]
    return [range(runs[first].start, runs[stop - 1].stop) for first, stop in pairwise(cuts)]


def where_the_population_is(model: Model | EigenModel, witness: Mapping[str, Any]) -> str:
    """An estimate, with the way to prove it. In Eigen's model it comes from the eigenvector in the witness."""
    if not (runs := approx_population(model) if isinstance(model, Model) else _approx_from_vector(witness)):
        return "--classes bulk looks for the rest."
    spans = ((readable(run.start), readable(run.stop - 1)) for run in clusters(runs))
    named = " and ".join(first if first == last else f"{first} to {last}" for first, last in spans)
    count = sum(run.stop - run.start for run in runs)
    advice = "They are too many for --classes bulk, so name some with --classes."
    return f"An estimate, not proved, puts it in {'the classes' if count > 1 else 'class'} {named}. " + (
        advice if count > budget.WINDOW else "Ask for --classes bulk."
    )


def _approx_from_vector(witness: Mapping[str, Any]) -> list[range]:
    context, absent = decimal_context(12), set(map(Decimal, witness.get("absent", ())))
    shares = sorted((context.create_decimal(y), i) for i, y in enumerate(witness["vector"]) if i not in absent)
    spare = context.divide(reduce(context.add, (y for y, _ in shares)), BULK_REST.denominator)
    return as_runs(i for y, i in shares if (spare := context.subtract(spare, y)) < 0)


def share_if_missed(model: AnyModel, certificate: EquilibriumCertificate) -> Decimal | None:
    """The most that the classes hold, if they look like the default ones and leave out much of the population."""
    if not isinstance(model, Model | EigenModel) or len(certificate.claim["frequencies"]) != DEFAULT_CLASSES:
        return None
    ends = (Decimal(p.rounded(12).to_json()["upper"]) for p in certificate.frequencies.values())
    total = reduce(decimal_context(12, ROUND_CEILING).add, ends)
    return total if total < _MISSED and model.landscape.origin(model.N) in certificate.frequencies else None


def on_missed_population(model: AnyModel, certificate: EquilibriumCertificate) -> list[str]:
    if (total := share_if_missed(model, certificate)) is None:
        return []
    assert isinstance(model, Model | EigenModel)
    share = f"at most {Interval.outward(total, total, 2).to_json()['upper']}" if total else "none"
    return [f"These classes hold {share} of the population.", where_the_population_is(model, certificate.witness)]


def is_reducible(model: AnyModel, witness: Mapping[str, Any]) -> bool:
    """Whether some state cannot reach another, so that the claim is about the fittest of several equilibria."""
    if isinstance(model, Uncertain):
        return is_reducible(model.least, witness["least"]) or is_reducible(model.greatest, witness["greatest"])
    if isinstance(model, Model):
        return model.is_reducible
    rates = (model.rates.mu, model.rates.mu_back) if isinstance(model, EigenModel) else (model.mu,)
    return 0 in rates or bool(witness.get("absent"))


def on_reducible_chain(model: AnyModel, certificate: EquilibriumCertificate) -> list[str]:
    if not is_reducible(model, certificate.witness):
        return []
    noun = "genotypes" if certificate.model.get("of", certificate.kind) == "genotypes" else "classes"
    unique = bool(certificate.claim["frequencies"] or certificate.claim.get("genotypes"))
    remarks = [
        f"Some {noun} cannot reach others, so there may be several equilibria: the fittest is meant"
        + (", and it is unique." if unique else ".")
    ]
    if isinstance(model, Model) and not unique and model.N <= _QUICK_CLASSES:
        try:
            solve(replace(pose(model, 1, []), locating=True, widest=0))
        except Tie as tie:
            remarks.append(f"No frequency can be claimed, since {tie.blocks}.")
        except Undecided:
            pass
    if isinstance(model, Model) and isinstance(model.rates, ClassRates):
        remarks += [
            f"Nothing leaves class {i}, so the population ends there. To condition on not having got there, "
            "which gives the quasi-stationary law, make that class's fitness `lethal`."
            for i, frequency in certificate.frequencies.items()
            if 1 in frequency and all(model.rate(i, side).is_zero() for side in SIDES)
        ]
    return remarks
