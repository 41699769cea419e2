"""A seeded search over families of landscapes and rates for violations of a statement."""

from bisect import insort
from dataclasses import replace
from functools import partial
from random import Random
from typing import NamedTuple

from verify.certificate.document import Certificate
from verify.conjectures import shrinking
from verify.conjectures.exploration import OUTCOMES, Counterexample, Search
from verify.conjectures.families import SWEPT_LENGTH, Case, draw
from verify.conjectures.statements import Statement
from verify.errors import InputError, Undecided
from verify.numerics.truth import Truth
from verify.parallel import run_tasks
from verify.progress import track

_BATCH = 25
_DRAWS = 50  # tries at a case that meets the statement's hypotheses
_OUTCOME = {Truth.TRUE: "held", Truth.FALSE: "violated", Truth.UNKNOWN: "undecided"}
_LENGTHS = {"N <= 20": 20, f"N <= {SWEPT_LENGTH}": SWEPT_LENGTH, "N <= 10^6": 10**6, "N <= 10^12": 10**12}
_PHASES = ("localised", "critical", "delocalised", "unequal rates")


class _Trial(NamedTuple):
    number: int
    family: str
    case: Case
    outcome: str


def search(
    chosen: Statement,
    names: tuple[str, ...],
    count: int,
    start: int,
    kept: int,
    jobs: int | None,
    scheduler: str | None,
) -> Search:
    """Draw `count` cases from the seed `start`, and shrink the `kept` simplest violations."""
    groups = {"family": names, "phase": _PHASES, **({"length": tuple(_LENGTHS)} if chosen.uses_length else {})}
    coverage = {aspect: {part: dict.fromkeys(OUTCOMES, 0) for part in parts} for aspect, parts in groups.items()}
    hits: list[_Trial] = []
    batches = (range(first, min(count, first + _BATCH)) for first in range(0, count, _BATCH))
    finished = run_tasks(partial(_run_batch, chosen, names, start), batches, jobs=jobs, scheduler=scheduler)
    for trial in track((trial for _, trials in finished for trial in trials), "cases", count):
        length = next(name for name, most in _LENGTHS.items() if most >= trial.case.N)
        for aspect, part in zip(groups, (trial.family, trial.case.phase, length), strict=False):
            coverage[aspect][part][trial.outcome] += 1
        if trial.outcome == "violated":
            insort(hits, trial, key=lambda hit: (shrinking.complexity(hit.case), hit.number))
            del hits[kept:]

    shrunk = dict(
        track(run_tasks(partial(_shrink, chosen), hits, jobs=jobs, scheduler=scheduler), "shrinking", len(hits))
        if hits
        else ()
    )
    distinct: dict[Case, Counterexample] = {}
    for hit in sorted(hits, key=lambda hit: shrinking.complexity(shrunk[hit][0])):
        case, certificate = shrunk[hit]
        found = Counterexample(case.describe(chosen.uses_length), hit.case.describe(chosen.uses_length), certificate)
        distinct.setdefault(case, found)
    return Search(chosen.name, chosen.wording, start, coverage, tuple(distinct.values()))


def _judge(statement: Statement, case: Case) -> tuple[str, Certificate | None]:
    try:
        decision = statement.decide(case) if statement.applies(case) else None
    except Undecided:
        return "undecided", None
    if decision is None:
        return "inapplicable", None
    truth, certificate = decision
    return _OUTCOME[truth], certificate


def _run_batch(statement: Statement, families: tuple[str, ...], seed: int, numbers: range) -> list[_Trial]:
    trials = []
    for number in numbers:
        family, random = families[number % len(families)], Random(f"{seed}/{number}")
        for _ in range(_DRAWS):
            case = draw(family, random)
            if statement.applies(case):
                break
        case = case if statement.uses_length else replace(case, N=1)
        trials.append(_Trial(number, family, case, _judge(statement, case)[0]))
    return trials


def _shrink(statement: Statement, hit: _Trial) -> tuple[Case, Certificate]:
    def violates(case: Case) -> bool:
        try:
            return _judge(statement, case)[0] == "violated"
        except InputError:  # a predicate need not be defined on cases smaller than those drawn
            return False

    simplest = shrinking.shrink(hit.case, violates)
    outcome, certificate = _judge(statement, simplest)
    if outcome != "violated" or certificate is None:
        raise InputError(f"the predicate gave two different answers on {simplest.describe(True)}")
    return simplest, certificate
