"""What a sweep is asked to prove, and the work on one point of it."""

import hashlib
import json
from bisect import bisect_right
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from verify.certificate import gate
from verify.certificate.kinds import EquilibriumCertificate
from verify.checker import budget
from verify.checker.reading import parse
from verify.errors import InputError, Rejected, Undecided
from verify.finite.certify import certify
from verify.model.landscape import Landscape
from verify.model.model import Model
from verify.model.request import Request
from verify.numerics.exact import decimal_context, readable, text
from verify.numerics.interval import Interval
from verify.reading.arguments import class_list, mutation_rate, sequence_length, significant_digits
from verify.reading.models import read_landscape, read_model, table_path
from verify.reading.rates import Backward
from verify.sweeps.grid import MAX_POINTS, read_axis

MAX_BOUNDS = 5_000_000  # points times classes
FUNCTION = "a Python function"  # the fingerprint of every function, since their values depend on the grid


@dataclass(frozen=True)
class Task:
    N: int
    mu: Fraction
    stored: bytes | None = field(default=None, repr=False)  # what an earlier run left; workers need no shared disk

    def __str__(self) -> str:
        return f"N = {readable(self.N)}, mu = {text(self.mu)}"


@dataclass(frozen=True)
class Plan:
    landscapes: dict[int, Landscape]  # by N, ascending: functions and unscaled fitness give one for each
    rates: list[Fraction]
    backward: Backward
    digits: int
    classes: list[int] | None
    summaries: bool
    unscaled: bool
    fingerprint: str  # of the landscape, whatever the grid

    def model(self, N: int, mu: Fraction) -> Model:
        return Model(self.landscapes[N], N, self.backward.rates(mu))

    def classes_at(self, N: int) -> list[int] | None:
        return None if self.classes is None else self.classes[: bisect_right(self.classes, N)]

    def settings(self) -> dict[str, Any]:
        """All that decides a point's certificate, besides N and mu."""
        return {
            "landscape": self.fingerprint,
            "unscaled": self.unscaled,
            "mu_back": self.backward.describe(),
            "digits": text(self.digits),
            "classes": self.classes and list(map(text, self.classes)),
            "summaries": self.summaries,
        }


def read_plan(
    landscape: Any,
    N: Any,
    mu: Any,
    backward: Backward,
    digits: Any,
    classes: Any,
    summaries: bool,
    unscaled: bool,
    **table: Any,
) -> Plan:
    """Read a whole request, so that a mistake in it shows before any work is done."""
    lengths: list[Any] = [None] if N is None else read_axis(N, "N", sequence_length)
    rates = read_axis(mu, "mu", mutation_rate)
    points = len(lengths) * len(rates)
    if points > MAX_POINTS:
        raise InputError(f"the sweep has {points:,} points, more than the limit of {MAX_POINTS:,}")
    wanted = significant_digits(digits)

    if path := table_path(landscape):
        from verify.reading.tables.table import read_table

        values = read_table(path, **table)
        if values.forward is not None:
            raise InputError(f"{path} gives rates for each class, so there is no mu to sweep over; use `certify`")
        landscape = values.fitness
    if callable(landscape) and not hasattr(landscape, "free_symbols"):  # a function of i, not a SymPy expression
        fingerprint = FUNCTION
        if N is not None and sum(lengths) >= budget.LISTED:
            raise InputError(f"a Python function is tabulated for each N, so they must sum to under {budget.LISTED:,}")
    else:
        landscape = read_landscape(landscape)
        fingerprint = "sha256:" + hashlib.sha256(json.dumps(landscape.to_json(), sort_keys=True).encode()).hexdigest()
    models = [read_model(landscape, length, rates[0], unscaled=unscaled) for length in lengths]

    chosen = None if classes is None else class_list(classes, 0, models[-1].N)
    if chosen and points * len(chosen) > MAX_BOUNDS:
        raise InputError(f"a sweep is limited to {MAX_BOUNDS:,} frequencies in all; ask for fewer points or classes")
    landscapes = {model.N: model.landscape for model in models}
    return Plan(landscapes, rates, backward, wanted, chosen, bool(summaries), bool(unscaled), fingerprint)


@dataclass(frozen=True)
class Outcome:
    """A worker's answer. The certificate travels without its model, which may be long and which the plan has."""

    certificate: EquilibriumCertificate | None = None
    reused: bool = False
    reason: str | None = None
    invalid: bool = False  # the point is undecided, and its stored certificate was found wanting


def settle(plan: Plan, task: Task) -> Outcome:
    """Keep the point's stored certificate if it proves what is asked, and otherwise prove it afresh."""
    model, classes = plan.model(task.N, task.mu), plan.classes_at(task.N)
    invalid = False
    try:
        kept = _reusable(task.stored, model, plan)
        invalid = task.stored is not None and kept is None
        certificate = kept or certify(model, Request(plan.digits, classes, plan.summaries))
        certificate.dumps()  # one that is too large to store leaves the point undecided
    except Undecided as reason:
        return Outcome(reason=str(reason), invalid=invalid)
    except MemoryError:
        return Outcome(reason="the worker ran out of memory", invalid=invalid)
    except InputError as error:
        raise InputError(f"at {task}: {error}") from None
    return Outcome(replace(certificate, model={}), reused=kept is not None)


def _reusable(stored: bytes | None, model: Model, plan: Plan) -> EquilibriumCertificate | None:
    if stored is None:
        return None
    try:
        certificate = gate.admit(parse(stored))
    except Rejected:
        return None
    if not isinstance(certificate, EquilibriumCertificate) or certificate.model != model.to_json():
        return None
    classes, frequencies = plan.classes_at(model.N), certificate.frequencies
    bounds = [getattr(certificate, name) for name in certificate.claim if name != "frequencies"]
    complete = (
        (classes is None or [entry["class"] for entry in certificate.claim["frequencies"]] == list(map(text, classes)))
        and len(bounds) == 1 + 3 * plan.summaries
        and all(_has_digits(interval, plan.digits) for interval in [*bounds, *frequencies.values()])
    )
    return certificate if complete else None


def _has_digits(interval: Interval, digits: int) -> bool:
    """Whether the ends are at most two steps apart in the last digit asked for, or, around zero, that near to it."""
    context = decimal_context(digits)
    ends = interval.rounded(digits).to_json()
    lower, upper = Decimal(ends["lower"]), Decimal(ends["upper"])
    if lower <= 0 <= upper:
        return max(lower.copy_negate(), upper) <= context.scaleb(1, -digits)
    return upper <= context.next_plus(context.next_plus(lower))
