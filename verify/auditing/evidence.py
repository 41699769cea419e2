"""The ways of checking a formula. Each returns a check, which turns a formula into one step of evidence."""

import ast
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

import sympy

from verify.auditing.calculus import total
from verify.auditing.deciding import AGREEMENT_DIGITS, Decision, Truth, between, decide
from verify.auditing.notation import Names, chains, value
from verify.auditing.results import Outcome, Role, Step, Theorem
from verify.certificate.document import Certificate

Check = Callable[[str], Step]
LazyNames = Names | Callable[[], Names]


@dataclass(frozen=True)
class Case:
    """One instance: what the formula's names mean in it, and the certificates that those values come from."""

    label: str
    names: Names
    certificates: Mapping[str, Certificate] = field(default_factory=dict)

    def also(self, **names: Any) -> "Case":
        return replace(self, names={**self.names, **names})

    def over(self, **ranges: Iterable[int]) -> list["Case"]:
        """This case for every combination of the letters' values."""
        combinations = product(*(map(sympy.Integer, values) for values in ranges.values()))
        return [self.also(**dict(zip(ranges, values, strict=True))) for values in combinations]


Cases = Callable[[], Iterable[Case]]

_OUTCOMES: dict[Truth, Outcome] = {Truth.TRUE: "holds", Truth.FALSE: "fails"}


def identity(why: str, names: LazyNames, by: Theorem | None = None) -> Check:
    """The formula holds for all values of its letters. `why` says what `names` stand for, if need be `by` a theorem."""
    return lambda formula: _symbolic("proof", why, decide(formula, _resolved(names)), by)


def given(why: str, formula: str, names: LazyNames) -> Check:
    """A fact that the other checks of a claim rely on. Unless it is confirmed, the claim is undecided."""
    return lambda _: _symbolic("premise", why, decide(formula, _resolved(names)), None)


def induction(
    why: str, letter: str, start: Any, ratio: Callable[[Any], Any], names: Names, by: Theorem | None = None
) -> Check:
    """In `x[letter] = term`, the term is `start` at 0 and then grows as x does, by `ratio(letter)` a step."""

    def check(formula: str) -> Step:
        [chain] = chains(formula)
        [term] = chain.comparators
        if not (isinstance(chain.ops[0], ast.Eq) and isinstance(chain.left, ast.Subscript | ast.Call)):
            return _symbolic("proof", why, Decision(Truth.UNKNOWN), None)
        index = sympy.Symbol(letter, integer=True, nonnegative=True)
        initial, now, following = (value(term, {**names, letter: at}) for at in (sympy.S.Zero, index, index + 1))
        sides = {"initial": initial, "start": start, "following": following, "grown": now * ratio(index + 1)}
        return _symbolic("proof", why, decide("initial = start; following = grown", sides), by)

    return check


def instances(why: str, cases: Cases, by: Theorem | None = None) -> Check:
    """The formula holds in each of the cases, which says nothing about other cases. One failure refutes it."""

    def check(formula: str) -> Step:
        tried: list[Case] = []
        worst = Truth.TRUE
        for case in cases():
            tried.append(case)
            decision = decide(formula, case.names)
            if decision.truth not in (Truth.TRUE, Truth.AGREES):
                detail = f"For {case.label}, {decision.counterexample or 'nothing could be decided'}."
                return _on_cases(_OUTCOMES.get(decision.truth, "open"), f"{why} {detail}", [case], by)
            worst = min(worst, decision.truth, key=lambda truth: truth.value)
        if not tried:
            raise ValueError("a check on instances needs at least one")
        precision = f" Equalities agree to {AGREEMENT_DIGITS} decimal places." if worst is Truth.AGREES else ""
        labels = "; ".join(dict.fromkeys(case.label for case in tried))
        return _on_cases("holds", f"{why} Tried: {labels}.{precision}", tried, by)

    return check


def cross_check(why: str, cases: Cases) -> Check:
    """Instances beside a general proof, by another route. They add no generality, and guard against a slip of ours."""
    return lambda formula: replace(instances(why, cases)(formula), role="cross-check")


def written(theorem: Theorem, why: str, cases: Cases) -> Check:
    """A theorem in the documentation states this very formula, as a test confirms, and the run tries it on cases."""

    def check(formula: str) -> Step:
        guard = f"The cited result states this formula in general, and the instances only guard it. {why}"
        step = instances(guard, cases, theorem)(formula)
        # The cases may only approximate a limit, so a failure withholds the theorem and refutes nothing.
        return replace(step, role="proof", quoted=formula, outcome="holds" if step.outcome == "holds" else "open")

    return check


def nearly(number: Any) -> Any:
    """A number give or take its last places, so that a term of a sequence can stand for the limit."""
    slack = sympy.Rational(1, 10 ** (AGREEMENT_DIGITS + 2))
    return between(number - slack, number + slack)


def far_out(at: int) -> Callable[..., Any]:
    """A stand-in for `Limit` in the cases of `written`: the term at one large index."""
    return lambda term, _: nearly(term(sympy.Integer(at)))


def truncated(terms: int) -> Callable[..., Any]:
    """A stand-in for `Sum` in the cases of `written`: an infinite sum is cut after so many terms."""
    return lambda term, first, last: nearly(total(term, first, terms)) if last == sympy.oo else total(term, first, last)


def _resolved(names: LazyNames) -> Names:
    return names() if callable(names) else names


def _symbolic(role: Role, why: str, decision: Decision, by: Theorem | None) -> Step:
    outcome = _OUTCOMES.get(decision.truth, "open")
    detail = {"holds": "", "fails": f" It fails: {decision.counterexample}.", "open": " Nothing could be decided."}
    return Step(role, outcome, "symbolic algebra", why + detail[outcome], by)


def _on_cases(outcome: Outcome, text: str, cases: list[Case], by: Theorem | None) -> Step:
    certificates = {name: certificate for case in cases for name, certificate in case.certificates.items()}
    return Step("instances", outcome, "certificates" if certificates else "exact instances", text, by, certificates)
