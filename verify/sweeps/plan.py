"""What a sweep is asked to prove."""

import hashlib
import json
import re
from bisect import bisect_right
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from verify.checker import budget
from verify.errors import InputError
from verify.model.genotypes import GenotypeModel
from verify.model.kinds import AnyModel
from verify.model.landscape import Landscape
from verify.model.model import Model
from verify.model.request import Request
from verify.numerics.exact import text
from verify.reading.arguments import rate, read_request, sequence_length
from verify.reading.family import Family, read_family
from verify.reading.options import Options
from verify.reading.rates import Backward
from verify.reading.sources import Source, read_source
from verify.sweeps.grid import MAX_POINTS, echo, minding_commas, read_axis

MAX_BOUNDS = 5_000_000  # frequencies of all points together
FUNCTION = "a Python function"  # the fingerprint of every function, since their values depend on the grid
_SEVERAL_EQUILIBRIA = "Where some classes cannot reach others there may be several equilibria: the fittest is meant."


@dataclass(frozen=True)
class Plan:
    """Each worker gets it once, so no point has to carry its landscape."""

    families: dict[int, Family]  # by N, ascending
    rates: list[Fraction]
    request: Request  # at the greatest N
    last_class: bool  # the classes name N itself, which moves with the grid
    settings: dict[str, Any]  # all that decides a point's certificate, besides N and mu
    shapes: tuple[Landscape | GenotypeModel, ...]  # the fitness as it was given: as in `Source`, or none for a function
    grid_notes: tuple[str, ...]  # which do not concern a single point
    name: str | None  # this and the rest are as in `Reading`
    unscaled: bool
    notes: tuple[str, ...]

    @property
    def family(self) -> Family:
        """At the greatest N."""
        return self.families[next(reversed(self.families))]

    @property
    def backward(self) -> Backward:
        return self.family.backward or Backward()

    @property
    def continued(self) -> Landscape | None:
        """The one landscape of every N, in Crow and Kimura's model with exact values."""
        model, *others = self.family.corners
        if others or not isinstance(model, Model) or not self.shapes or self.settings["unscaled"]:
            return None
        return model.landscape

    def model(self, N: int, mu: Fraction) -> AnyModel:
        return self.families[N].model(mu)

    def request_at(self, N: int) -> Request:
        if not isinstance(classes := self.request.classes, list):
            return self.request
        within = classes[: bisect_right(classes, N)]
        return replace(self.request, classes=within + [N] * (self.last_class and within[-1:] != [N]))


def read_plan(landscape: Any, N: Any, mu: Any, options: Options, mu_back: Any, alphabet: Any, **asked: Any) -> Plan:
    """Read a whole request, so that a mistake shows before any work is done. `asked` is for `read_request`."""
    lengths: list[Any] = [None] if N is None else read_axis(N, "N", sequence_length)
    rates = [] if mu is None else read_axis(mu, "mu", rate)
    if (points := len(lengths) * len(rates)) > MAX_POINTS:
        raise InputError(f"the sweep has {points:,} points, more than the limit of {MAX_POINTS:,}")

    source = read_source(landscape, options, lengths[0] if len(lengths) == 1 else None)
    if source.by_class:
        table = source.name or "the table"
        raise InputError(f"{table} gives rates for each class, so there is no mu to sweep over; use `certify`")
    rates = rates or _stored_rate(source)
    if callable(source.fitness) and N is not None and sum(lengths) >= budget.LISTED:
        raise InputError(f"a Python function is tabulated for each N, so they must sum to under {budget.LISTED:,}")
    with minding_commas(N, "N"):
        families = [read_family(source, length, mu_back, alphabet) for length in lengths]
    with minding_commas(mu, "mu"):
        lowest, highest = (families[-1].model(rates[end]) for end in (0, -1))  # a rate between them is valid too
    request = read_request(highest, **asked)

    grid_notes, notes = [*echo(N, "N", lengths), *echo(mu, "mu", rates)], source.notes
    if source.stored.backward and mu_back is None and alphabet is None:
        notes += source.stored.backward.notes_if_kept()
    if isinstance(lowest, Model) and lowest.is_reducible:
        grid_notes.append(_SEVERAL_EQUILIBRIA)

    moving = _moving_classes(asked["classes"])
    plan = Plan(
        {family.N: family for family in families},
        rates,
        request,
        any(part.startswith("N") for part in moving),
        _settings(source, families[-1], request, moving),
        () if callable(source.fitness) else tuple(source.fitness),
        tuple(grid_notes),
        source.name,
        source.unscaled,
        notes,
    )
    if len(rates) * sum(_frequencies_asked(plan, length) for length in plan.families) > MAX_BOUNDS:
        fewer = "ask for fewer points, classes or genotypes"
        raise InputError(f"a sweep is limited to {MAX_BOUNDS:,} frequencies in all; {fewer}")
    return plan


def _stored_rate(source: Source) -> list[Fraction]:
    if source.stored.mu is None or source.stored.mu[0] != source.stored.mu[1]:
        raise InputError("a sweep needs the mutation rates mu, such as --mu 0.1:2:0.1")
    return [source.stored.mu[0]]


def _moving_classes(classes: Any) -> list[str]:
    """The parts of a choice of classes that depends on N, or none. `read_request` has found it well formed."""
    compact = re.sub(r"\s", "", classes) if isinstance(classes, str) else ""
    if compact.lower() == "all":
        return ["0:N"]
    return compact.split(",") if "N" in re.split("[,:]", compact) else []


def _frequencies_asked(plan: Plan, N: int) -> int:
    request, corner = plan.request_at(N), plan.families[N].corners[0]
    count = len(request.classes) * (1 + request.ancestors) if isinstance(request.classes, list) else 0
    if isinstance(request.genotypes, list):
        return count + len(request.genotypes)
    rows = len(corner.genotypes) if isinstance(corner, GenotypeModel) else 0
    return count + (rows if request.genotypes == "all" else min(rows, request.genotypes or 0))


def _settings(source: Source, family: Family, request: Request, moving: list[str]) -> dict[str, Any]:
    """Stored sweeps are compared with these, so a later option has an entry only where it is used."""
    backward = None if isinstance(family.corners[0], GenotypeModel) else family.backward
    classes = list(map(text, request.classes)) if isinstance(request.classes, list) else request.classes
    later = {
        "model": "eigen" if source.eigen else None,
        "gap": request.gap or None,
        "ancestors": request.ancestors or None,
        "genotypes": text(request.genotypes) if isinstance(request.genotypes, int) else request.genotypes,
    }
    return {
        "landscape": _fingerprint(source),
        "unscaled": source.to_scale,
        "mu_back": backward and backward.describe(),
        "digits": text(request.digits),
        "classes": ",".join(moving) or classes,
        "summaries": request.summaries,
        **{name: value for name, value in later.items() if value is not None},
    }


def _fingerprint(source: Source) -> str:
    """Of the values as they were read, whatever the grid and whatever options led to them."""
    if callable(source.fitness):
        return FUNCTION
    shapes = [
        [shape.letters, shape.genotypes, shape.fitness] if isinstance(shape, GenotypeModel) else shape.to_json()
        for shape in source.fitness
    ]
    spelled = json.dumps(shapes[0] if len(shapes) == 1 else shapes, sort_keys=True)
    return "sha256:" + hashlib.sha256(spelled.encode()).hexdigest()
