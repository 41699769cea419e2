"""What a user should know beside a certificate. None of it is claimed, and each sentence says how sure it is."""

from contextlib import suppress
from dataclasses import replace

from verify.certificate.kinds import EquilibriumCertificate
from verify.errors import Undecided
from verify.finite.bulk import approx_bulk
from verify.finite.certify import pose
from verify.finite.problem import LITTLE_PATIENCE
from verify.finite.strategies import solve
from verify.finite.strategies.reducible import Tie
from verify.model.model import Model
from verify.model.rates import SIDES, ClassRates
from verify.numerics.exact import readable

_QUICK_CLASSES = 20_000
_RUNS = 4  # named at most


def where_the_population_is(model: Model) -> str | None:
    """None if that is not quick to find."""
    problem = replace(pose(model, 1, []), patience=LITTLE_PATIENCE, widest=_QUICK_CLASSES)
    with suppress(Undecided):
        runs = approx_bulk(replace(problem, local=model.N > _QUICK_CLASSES))
        runs = runs if len(runs) <= _RUNS else [range(runs[0].start, runs[-1].stop)]
        ends = ((readable(run.start), readable(run.stop - 1)) for run in runs)
        named = " and ".join(first if first == last else f"{first} to {last}" for first, last in ends)
        return f"class {named}" if runs[-1].stop - runs[0].start == 1 else f"the classes {named}"
    return None


def on_reducible_chain(model: Model, certificate: EquilibriumCertificate) -> list[str]:
    if not model.is_reducible:
        return []
    remarks = ["Some classes cannot reach others, so there may be several equilibria: the fittest is meant."]
    if not certificate.frequencies:
        try:
            solve(replace(pose(model, 1, []), locating=True, widest=0))
        except Tie as tie:
            remarks.append(f"No frequency is claimed, since {tie.blocks}.")
        except Undecided:
            pass
    for i, frequency in certificate.frequencies.items() if isinstance(model.rates, ClassRates) else ():
        if 1 in frequency and all(model.rate(i, side).is_zero() for side in SIDES):
            remarks.append(
                f"Nothing leaves class {i}, so the population ends there. To condition on not having got there, "
                "which gives the quasi-stationary law, make that class's fitness `lethal`."
            )
    return remarks
