"""Where the population is along one curve of a sweep, for a picture. The sweep's own claims may miss it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from verify.certificate.kinds import EquilibriumCertificate
from verify.errors import InputError, Undecided
from verify.model.eigen import EigenModel
from verify.model.genotypes import GenotypeModel
from verify.model.kinds import Definite
from verify.model.landscape import Landscape
from verify.model.model import Model
from verify.model.request import Request
from verify.parallel import WorkerLost, run_tasks
from verify.progress import track
from verify.proving import prove
from verify.reading.family import Family
from verify.sweeps.plan import Plan
from verify.sweeps.result import Point

DIGITS = 2
_MOST = 0.999  # of the population, which a claim has to list to be drawn in its place
_LONGEST, _STAND_IN = 10_000, 1_000  # values of N
_FEWEST_POINTS, _MOST_POINTS = 4, 60
_EFFORT, _EFFORT_ALONE = 1_000_000, 10_000  # in classes: of all points, and what is done before a worker has started

Law = dict[int, float]  # the midpoints of frequencies, by ascending class


@dataclass(frozen=True)
class Population:
    """A law for each of some points, in their order. It is empty where the point is undecided."""

    laws: dict[tuple[int, Fraction], Law]
    ancestors: dict[tuple[int, Fraction], Law]
    claimed: bool  # by the sweep's certificates, and not proved for the picture alone


def law(certificate: EquilibriumCertificate | None, field: str = "frequencies") -> Law:
    frequencies = getattr(certificate, field) if certificate and field in certificate.claim else {}
    return {i: float(frequency) for i, frequency in sorted(frequencies.items())}


def survey(plan: Plan, curves: Sequence[Sequence[Point]], jobs: int | None) -> Population:
    """Along the first of the curves that is claimed or quick to prove, or else the last, at a shorter length."""
    fields = ["frequencies", *["ancestral_frequencies"] * plan.request.ancestors]
    for curve in curves:
        found = {field: {(point.N, point.mu): law(point.certificate, field) for point in curve} for field in fields}
        proved = [(point.N, point.mu) for point in curve if point.certificate]
        if proved and all(sum(laws[where].values()) >= _MOST for laws in found.values() for where in proved):
            return Population(found["frequencies"], found.get("ancestral_frequencies", {}), claimed=True)
        if short := [(point.N, point.mu) for point in curve if point.N <= _LONGEST]:
            return _proved(plan.families, short, plan.request.ancestors, jobs)
    shortest = curve[0].N
    family = _stand_in(plan) or plan.families[shortest]
    places = [(family.N, point.mu) for point in curve if shortest == point.N]
    return _proved({family.N: family}, places, plan.request.ancestors, jobs)


def _stand_in(plan: Plan) -> Family | None:
    """At a length where the whole population is quick to prove. A whole list or a table has no other length."""
    model = plan.family.corners[0]
    if isinstance(model, Model) and plan.shapes and isinstance(shape := plan.shapes[0], Landscape):
        with suppress(InputError):
            N = shape.length(_STAND_IN)
            landscape = shape.scaled(N) if plan.settings["unscaled"] else shape
            return replace(plan.family, corners=[replace(model, landscape=landscape, N=N)])
    return None


def _proved(
    families: Mapping[int, Family], places: list[tuple[int, Fraction]], ancestors: bool, jobs: int | None
) -> Population:
    size = _size(families[places[-1][0]].corners[0])
    count = min(len(places), max(_FEWEST_POINTS, min(_MOST_POINTS, _EFFORT // size)))
    places = [places[k * (len(places) - 1) // max(1, count - 1)] for k in range(count)]
    work = partial(_laws, families, Request(DIGITS, "bulk", ancestors=ancestors, genotypes=[]))
    found = Population({where: {} for where in places}, {where: {} for where in places if ancestors}, claimed=False)
    with suppress(WorkerLost):
        results = run_tasks(work, places, jobs=1 if count * size <= _EFFORT_ALONE else jobs)
        for where, (population, lineage) in track(results, "locating the population", count):
            found.laws[where] = population
            if ancestors:
                found.ancestors[where] = lineage
    return found


def _size(model: Definite) -> int:
    """The work of one proof, roughly, in classes."""
    if isinstance(model, GenotypeModel):
        return len(model.genotypes) * model.N
    return model.N + isinstance(model, EigenModel) * model.N**2 // 10


def _laws(families: Mapping[int, Family], request: Request, where: tuple[int, Fraction]) -> tuple[Law, Law]:
    try:
        certificate = prove(families[where[0]].model(where[1]), request)
    except (Undecided, InputError, MemoryError):
        return {}, {}
    return law(certificate), law(certificate, "ancestral_frequencies")
