"""`explore`: a seeded search over families of landscapes and rates for violations of a statement."""

from bisect import insort
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any, NamedTuple

from verify import checker
from verify.certificate import Certificate
from verify.conjectures import shrinking
from verify.conjectures.exploration import OUTCOMES, Counterexample, Exploration
from verify.conjectures.families import FAMILIES, SWEPT_LENGTH, Case, draw
from verify.conjectures.logic import Truth
from verify.conjectures.statements import STATEMENTS, Predicate, Statement, from_predicate
from verify.errors import InputError, Undecided
from verify.model.numbers import quoted, whole
from verify.parallel import run_tasks
from verify.progress import track

MAX_CASES = 10**9
MAX_SHRUNK = 10_000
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


def explore(
    statement: str | Predicate,
    *,
    cases: Any = 1000,
    seed: Any = 0,
    families: str | Iterable[str] | None = None,
    shrink: Any = 3,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Exploration:
    """Search for violations of a statement. Each case that counts has a certificate that the checker confirmed.

    The result depends on the arguments alone, and not on the workers.

    Args:
        statement: "remark-3.4", "remark-3.4-bound", "lemma-3.10", "decay-1/N", or a predicate on an equilibrium.
        cases: how many cases to draw.
        seed: of the draws.
        families: the names of those to draw from, as an iterable or joined by commas. The default is all that apply.
        shrink: how many of the violations to shrink and keep, simplest first.
        jobs: local processes. The default is one for each core.
        scheduler: the address of a Dask scheduler, in place of local processes.

    Raises:
        InputError: the request is malformed, or the predicate raised an error.
    """
    chosen = _read_statement(statement)
    count, start = whole(cases, "the number of cases", 1, MAX_CASES), whole(seed, "the seed", 0, 10**100)
    kept = whole(shrink, "the number of violations to shrink", 1, MAX_SHRUNK)
    names = chosen.families if families is None else _read_families(families)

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
    return Exploration(chosen.name, chosen.wording, start, coverage, tuple(distinct.values()))


def _read_statement(statement: Any) -> Statement:
    if callable(statement):
        return from_predicate(statement)
    for name, known in STATEMENTS.items():
        if isinstance(statement, str) and statement.strip().lower() == name.lower():
            return known
    raise InputError(f"unknown statement {quoted(statement)}: the names are {', '.join(STATEMENTS)}")


def _read_families(families: Any) -> tuple[str, ...]:
    listed = [name.strip() for name in families.split(",")] if isinstance(families, str) else families
    known = f"the names are {', '.join(FAMILIES)}"
    chosen = set()
    for name in listed if isinstance(listed, Iterable) else [listed]:
        if not isinstance(name, str) or name not in FAMILIES:
            raise InputError(f"unknown family {quoted(name)}: {known}")
        chosen.add(name)
    if not chosen:
        raise InputError(f"at least one family is needed: {known}")
    return tuple(name for name in FAMILIES if name in chosen)


def _judge(statement: Statement, case: Case) -> tuple[str, Certificate | None]:
    """A certificate that the checker rejects is a fault in the prover, so `Rejected` ends the search."""
    try:
        decision = statement.decide(case) if statement.applies(case) else None
    except Undecided:
        return "undecided", None
    if decision is None:
        return "inapplicable", None
    truth, certificate = decision
    checker.confirm(certificate.to_json())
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
