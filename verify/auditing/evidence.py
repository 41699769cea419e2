"""Instances: they can refute a formula, and can guard a proof against a slip of ours, but they prove nothing."""

import ast
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, product
from typing import Any

import sympy

from verify.auditing.algebra import Enclosed, Stuck, Undefined, ball, is_constant
from verify.auditing.context import Context
from verify.auditing.notation import conditions, expression, letters, negation, sides, substituted
from verify.auditing.proving import context
from verify.auditing.records import WHOLE, Fact, Proof, Use
from verify.auditing.results import Outcome, Step
from verify.certificate.document import Certificate

AGREEMENT_DIGITS = 12
_POINTS = 5  # for each instance
_WHOLE_TRIALS, _REAL_TRIALS = ("1", "2", "0", "3", "4"), ("2/5", "1")


@dataclass(frozen=True)
class Case:
    """One instance. `given` describes it, `names` holds what was computed, and `letters` picks free letters' values.

    With `cites`, the values come from theorems instead, so that it can refute but cannot confirm.
    """

    label: str
    given: str = ""
    names: Mapping[str, Any] = field(default_factory=dict)
    certificates: Mapping[str, Certificate] = field(default_factory=dict)
    letters: Mapping[str, object] = field(default_factory=dict)
    cites: Proof | None = None

    def also(self, names: Mapping[str, Any]) -> "Case":
        return replace(self, names={**self.names, **names})


Cases = Callable[[], Iterable[Case]]


def try_cases(fact: Fact, cases: Iterable[Case]) -> Step | None:
    """The first counterexample, or else the instances that bear the formula out. Each must meet the hypotheses."""
    confirmed, complete = [], True
    for case in cases:
        outcomes = set()
        for point, within, goals in islice(_points(fact, case), _POINTS):
            for goal in goals:
                outcome, detail = _decide(within, goal)
                if outcome == "open" and isinstance(goal, ast.Compare) and within.stating(negation(goal), {}):
                    outcome, detail = "fails", "a theorem states the opposite"
                if outcome == "fails":
                    place = ", ".join([case.label, *(f"{letter} = {value}" for letter, value in point.items())])
                    cited = tuple(one for one in case.cites.facts if one.theorem) if case.cites else ()
                    return _step("fails", f"For {place}, {detail}.", [case], cited)
                outcomes.add(outcome)
        if outcomes and not case.cites:
            complete &= outcomes == {"holds"}
            confirmed += [case] * (outcomes == {"holds"})
    if not confirmed:
        return None
    text = f"It holds for {'; '.join(dict.fromkeys(case.label for case in confirmed))}"
    text += f", at up to {_POINTS} sample values of any other letters."
    if any(case.certificates for case in confirmed) and any(" = " in part for part in fact.formula.split(";")):
        text += f" Certified values are compared to {AGREEMENT_DIGITS} decimal places."
    return _step("holds" if complete else "open", text, confirmed, ())


def _step(outcome: Outcome, text: str, cases: Sequence[Case], cited: tuple[Fact, ...]) -> Step:
    certificates = {name: certificate for case in cases for name, certificate in case.certificates.items()}
    return Step("instances", outcome, "certificates" if certificates else "exact instances", text, cited, certificates)


def _points(fact: Fact, case: Case) -> Iterator[tuple[dict[str, object], Context, list[ast.expr]]]:
    setting, goals, hypotheses = fact.setting, conditions(fact.formula), conditions(fact.hypotheses)
    definitions = [Use(one) for ancestor in setting.lineage for one in ancestor.definitions]
    within = context(setting, conditions(case.given), case.cites.uses if case.cites else definitions, case.names)
    taken = {"oo", "pi", "r", *case.names, *setting.names("fixed", "defined", "matrices", "vectors", "arrays")}
    taken |= {letter for one in conditions(case.given) for letter in letters(one)}
    free = sorted({letter for one in (*goals, *hypotheses) for letter in letters(one)} - taken)
    if not all(within.holds(one, {}) for one in hypotheses if letters(one).isdisjoint(free)):
        return
    trials = [
        [case.letters[letter]] if letter in case.letters else _WHOLE_TRIALS if letter in WHOLE else _REAL_TRIALS
        for letter in free
    ]
    for values in product(*trials):
        point = dict(zip(free, values, strict=True))
        nodes = {letter: expression(str(value)) for letter, value in point.items()}
        if all(within.holds(substituted(one, nodes), {}) for one in hypotheses):
            yield point, within, [substituted(goal, nodes) for goal in goals]


def _decide(within: Context, goal: ast.expr) -> tuple[Outcome, str]:
    if not isinstance(goal, ast.Compare):
        return "holds" if within.holds(goal, {}) else "open", ""
    left, sign, right = sides(goal)
    try:
        gap = within.gap(goal, {})
        if isinstance(gap, sympy.MatrixBase) and sign == "=":
            entries = [ball(entry) for entry in gap]
            if any(entry > 0 or entry < 0 for entry in entries):
                return "fails", "the two sides differ in an entry"
            return "holds" if all(abs(entry) < 10**-AGREEMENT_DIGITS for entry in entries) else "open", ""
        if not isinstance(gap, sympy.Expr) or gap.is_Matrix:
            return "open", ""
        if not is_constant(gap := within.reduced(gap)):
            return "holds" if within.holds(goal, {}) else "open", ""
        values = [within.reduced(within.value(side, {})) for side in (left, right)]
    except Undefined as reason:
        return "fails", f"the formula has no value, since {reason}"
    except Stuck:
        return "open", ""
    signs, high = within.signs, -gap if "<" in sign else gap
    equal = gap == 0 or (signs.at_most(gap, 0) and signs.at_most(0, gap))
    if sign in ("=", "!="):
        near = equal or (sign == "=" and gap.has(Enclosed) and abs(ball(gap)) < 10**-AGREEMENT_DIGITS)
        holds, fails = (near, signs.nonzero(gap)) if sign == "=" else (signs.nonzero(gap), equal)
    else:
        holds, fails = signs.positive(high, "=" not in sign), signs.positive(-high, "=" in sign)
    if fails:
        shown = list(map(_shown, values))
        differ = f", and they differ by {_shown(gap)}" * (shown[0] == shown[1] and not equal)
        return "fails", f"the left side is {shown[0]} and the right side is {shown[1]}" + differ
    return "holds" if holds else "open", ""


def _shown(number: Any) -> str:
    if number.is_Rational and number.q < 1000:
        return str(number)
    return f"about {float(ball(number)):.6g}" if ball(number).is_finite() else str(number)
