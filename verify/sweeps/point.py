"""The work on one point of a sweep. A model may be long and the plan has it, so certificates travel without theirs."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from verify.certificate import gate
from verify.certificate.kinds import EquilibriumCertificate
from verify.errors import InputError, Rejected, Undecided
from verify.model.kinds import AnyModel
from verify.model.request import BULK_REST, DEFAULT_GENOTYPES, Request
from verify.numerics.exact import decimal_context, nearest_floats, readable, text
from verify.numerics.interval import Interval
from verify.proving import prove
from verify.sweeps.plan import MAX_BOUNDS, Plan
from verify.sweeps.stored import SUMMARIES, bounds

_FLOAT_DIGITS = 12


@dataclass(frozen=True)
class Task:
    N: int
    mu: Fraction
    stored: dict[str, Any] | None = field(default=None, repr=False)  # from `Folder.stored`; workers need no shared disk

    def __str__(self) -> str:
        return f"N = {readable(self.N)}, mu = {text(self.mu)}"


@dataclass(frozen=True)
class Outcome:
    certificate: EquilibriumCertificate | None = None
    reused: bool = False
    reason: str | None = None
    invalid: bool = False  # the point is undecided, and its stored certificate was found wanting


def settle(plan: Plan, task: Task) -> Outcome:
    """Keep the point's stored certificate if it proves what is asked, and otherwise prove it afresh."""
    model, request = plan.model(task.N, task.mu), plan.request_at(task.N)
    invalid = False
    try:
        if task.stored and (kept := _reusable(task.stored, model, request)):
            return Outcome(replace(kept, model={}), reused=True)
        invalid = task.stored is not None
        certificate = prove(model, request)
        certificate.dumps()  # one that is too large to store leaves the point undecided
        if request.classes == "bulk":
            _require_room(plan, len(certificate.claim["frequencies"]) * (1 + request.ancestors))
    except Undecided as reason:
        return Outcome(reason=str(reason), invalid=invalid)
    except MemoryError:
        return Outcome(reason="the worker ran out of memory", invalid=invalid)
    except InputError as error:
        raise InputError(f"at {task}: {error}") from None
    return Outcome(replace(certificate, model={}))


def _require_room(plan: Plan, count: int) -> None:
    """The size of a bulk is not known beforehand, so each point has an equal share of the limit."""
    if count * len(plan.families) * len(plan.rates) > MAX_BOUNDS:
        raise Undecided(f"the bulk has {count:,} frequencies, more than one point's share of a sweep's {MAX_BOUNDS:,}")


def _reusable(stored: dict[str, Any], model: AnyModel, request: Request) -> EquilibriumCertificate | None:
    try:
        certificate = gate.admit({**stored, "model": model.to_json()})
    except Rejected:
        return None
    if certificate.kind != model.kind or not isinstance(certificate, EquilibriumCertificate):
        return None
    claim = certificate.claim
    # A range is as wide as the values are uncertain. Its two ends have the digits.
    sharp = (entry for name, _, _, entry in bounds(claim) if name != "mean_fitness" or "least" not in claim)
    complete = (
        all((name in claim) == request.summaries for name in SUMMARIES)
        and ("spectral_gap" in claim) == request.gap
        and _has_classes(certificate, request)
        and _has_genotypes(certificate, request)
        and all(_has_digits(Interval.from_json(entry), request.digits) for entry in sharp)
    )
    return certificate if complete else None


def _has_classes(certificate: EquilibriumCertificate, request: Request) -> bool:
    claim = certificate.claim
    listed = [entry["class"] for entry in claim["frequencies"]]
    if [entry["class"] for entry in claim.get("ancestral_frequencies", [])] != (listed if request.ancestors else []):
        return False
    if "bulk" in claim:
        return request.classes == "bulk" and certificate.bulk in Interval(1 - BULK_REST, Fraction(2))
    if request.classes is None:  # the default classes are claimed only where they are cheap
        return bool(listed) or not request.ancestors
    return request.classes != "bulk" and listed == list(map(text, request.classes))


def _has_genotypes(certificate: EquilibriumCertificate, request: Request) -> bool:
    if certificate.kind != "genotypes":
        return True
    rows, wanted = certificate.model["genotypes"], request.genotypes
    listed = [entry["genotype"] for entry in certificate.claim.get("genotypes", [])]
    if isinstance(wanted, list | str):
        return listed == list(rows if wanted == "all" else wanted)
    if wanted is None and not listed:  # a tie leaves out every default frequency
        return not certificate.claim["frequencies"]
    count = min(wanted or DEFAULT_GENOTYPES, len(rows))
    return len(listed) == count and _are_commonest(set(listed), certificate, request.digits)


def _are_commonest(names: set[str], certificate: EquilibriumCertificate, digits: int) -> bool:
    """No claim says so, but the witness holds the whole eigenvector."""
    witness: Any = certificate.witness
    shares = nearest_floats(tuple(witness["vector"]))
    for state in witness.get("absent", []):
        shares[int(Fraction(state))] = 0
    others: dict[str, float] = dict(zip(certificate.model["genotypes"], shares, strict=True))
    least = min(others.pop(name, -1) for name in names)
    return least * (1 + 10.0 ** -min(digits, _FLOAT_DIGITS)) >= max(others.values(), default=0)


def _has_digits(interval: Interval, digits: int) -> bool:
    """Whether the ends are at most two steps apart in the last digit asked for, or, around zero, that near to it."""
    context = decimal_context(digits)
    ends = interval.rounded(digits).to_json()
    lower, upper = Decimal(ends["lower"]), Decimal(ends["upper"])
    if lower <= 0 <= upper:
        return max(lower.copy_negate(), upper) <= context.scaleb(1, -digits)
    return upper <= context.next_plus(context.next_plus(lower))
