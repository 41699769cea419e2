"""Decides a formula. True needs a derivation and false needs a counterexample; a failure to simplify is neither."""

from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from math import prod
from typing import Any

import sympy
from flint import arb, ctx
from sympy.core.function import AppliedUndef

from verify.auditing.notation import Names, Relation, relations, value
from verify.auditing.spectral import Spectral
from verify.auditing.symbols import TRIALS
from verify.numerics.interval import Interval

AGREEMENT_DIGITS = 12
_BITS = 256


class Truth(Enum):
    """From the worst to the best."""

    FALSE = 0
    UNKNOWN = 1
    AGREES = 2  # an equation holds to AGREEMENT_DIGITS decimal places, as far as enclosures can tell
    TRUE = 3


@dataclass(frozen=True)
class Decision:
    truth: Truth
    counterexample: str = ""


class Enclosed(sympy.Dummy):  # type: ignore[misc]
    """A number of which only an enclosure is known."""

    interval: Interval


def enclosed(interval: Interval) -> Any:
    if not interval.width:
        return sympy.Rational(interval.lower)
    number = Enclosed(real=True)
    number.interval = interval
    return number


def between(lower: Any, upper: Any) -> Any:
    """Some number from `lower` to `upper`, which are expressions without letters."""
    with ctx.workprec(_BITS):
        return enclosed(Interval.outward(_ball(sympy.S(lower)), _ball(sympy.S(upper)), 40))


def decide(formula: str, names: Names) -> Decision:
    with ctx.workprec(_BITS):
        decisions = [
            _decide(left, relation.sign, right)
            for relation in relations(formula)
            for left, right in _entries(relation, names)
        ]
    return min(decisions, key=lambda decision: decision.truth.value)


def _entries(relation: Relation, names: Names) -> list[tuple[Any, Any]]:
    left, right = value(relation.left, names), value(relation.right, names)
    if isinstance(left, Spectral):
        return [left.beside(right)]
    if isinstance(left, sympy.MatrixBase):
        if left.shape != right.shape or relation.sign == "!=":
            raise ValueError("matrices are compared entry by entry")
        return list(zip(left, right, strict=True))
    return [(sympy.sympify(left), sympy.sympify(right))]


def _decide(left: Any, sign: str, right: Any) -> Decision:
    if left.has(sympy.nan, sympy.zoo) or right.has(sympy.nan, sympy.zoo):
        return Decision(Truth.UNKNOWN)
    gap = right - left if sign in ("<", "<=") else left - right
    if gap == 0 and sign in ("=", "<=", ">="):
        return Decision(Truth.TRUE)
    for trial in TRIALS:
        if _on_enclosure(_ball(_at(gap, trial)), sign) is Truth.FALSE:
            return Decision(Truth.FALSE, _describe(left, right, trial))
    if not (gap.free_symbols - gap.atoms(Enclosed) or gap.atoms(AppliedUndef)):
        truth = _on_enclosure(_ball(gap), sign)
        if truth is Truth.TRUE or gap.has(Enclosed):
            return Decision(truth)
    if sign == "=":
        return Decision(Truth.TRUE if is_zero(gap) else Truth.UNKNOWN)
    holds = _is_positive(gap) or (sign in ("<=", ">=") and (sympy.factor(gap).is_nonnegative or is_zero(gap)))
    return Decision(Truth.TRUE if holds else Truth.UNKNOWN)


def _on_enclosure(gap: arb, sign: str) -> Truth:
    """Comparisons of balls are false unless certain, so each outcome has its own test."""
    nonzero = gap > 0 or gap < 0
    holds, fails = {
        "=": (gap.is_zero(), nonzero),
        "!=": (nonzero, gap.is_zero()),
        "<": (gap > 0, gap <= 0),
        "<=": (gap >= 0, gap < 0),
    }[sign.replace(">", "<")]
    if holds or fails:
        return Truth.TRUE if holds else Truth.FALSE
    return Truth.AGREES if sign == "=" and abs(gap) < arb(10) ** -AGREEMENT_DIGITS else Truth.UNKNOWN


def _at(expression: Any, trial: dict[Any, Any]) -> Any:
    """The value at a trial point, with a fixed rational function for each arbitrary function or sequence."""

    def sample(call: Any) -> Any:
        offset = sum(map(ord, call.func.__name__)) % 11 + 2
        return sympy.Integer(1) / (offset + sum(place * part for place, part in enumerate(call.args, 1)))

    if any(sympy.oo in series.limits[0] for series in expression.atoms(sympy.Sum, sympy.Product)):
        return sympy.nan
    if expression.has(sympy.Integral, sympy.Limit):
        return sympy.nan
    concrete = expression.replace(lambda part: isinstance(part, AppliedUndef), sample)
    concrete = concrete.replace(lambda part: isinstance(part, sympy.Derivative | sympy.Subs), lambda part: part.doit())
    return concrete.xreplace(trial).doit()


def _ball(number: Any) -> arb:
    """A rigorous enclosure, or NaN, which decides nothing."""
    if isinstance(number, Enclosed):
        return number.interval.to_arb()
    if number.is_Rational:
        return arb(number.p) / arb(number.q)
    if number.is_Add or number.is_Mul:
        parts = [_ball(part) for part in number.args]
        return sum(parts, arb(0)) if number.is_Add else prod(parts, start=arb(1))
    if number.is_Pow:
        return _ball(number.base) ** _ball(number.exp)
    if isinstance(number, sympy.exp):
        return _ball(number.args[0]).exp()
    if isinstance(number, sympy.Abs):
        return abs(_ball(number.args[0]))
    constants = {sympy.pi: arb.pi, sympy.E: arb.const_e, sympy.oo: arb.pos_inf, -sympy.oo: arb.neg_inf}
    return arb(constants.get(number, arb.nan)())


def _describe(left: Any, right: Any, trial: dict[Any, Any]) -> str:
    def shown(side: Any) -> str:
        number = _at(side, trial)
        if number.is_Rational and number.q < 1000:
            return str(Fraction(number.p, number.q))
        if isinstance(number, Enclosed) and number.interval.width > Fraction(1, 1000):
            return f"in {number.interval.rounded(6)}"
        return f"about {float(_ball(number)):.6g}" if _ball(number).is_finite() else "not finite"

    letters = sorted((left.free_symbols | right.free_symbols) & trial.keys(), key=str)
    point = ", ".join(f"{letter} = {trial[letter]}" for letter in letters)
    return f"{f'at {point} ' if point else ''}the left side is {shown(left)} and the right side is {shown(right)}"


def is_zero(expression: Any) -> bool:
    """True only if SymPy reduces the expression to 0, whatever its letters and arbitrary functions are."""
    series = expression.atoms(sympy.Sum, sympy.Product)
    if series:
        return _is_zero_with_series(expression, sorted(series, key=sympy.default_sort_key))
    if expression.has(sympy.binomial, sympy.factorial):
        expression = sympy.gammasimp(expression.rewrite(sympy.gamma))
    expression = expression.replace(
        lambda part: part.is_Pow and not part.exp.is_Integer,
        lambda power: sympy.expand_power_base(sympy.factor(power.base) ** power.exp),
    )
    return bool(sympy.expand(sympy.together(expression).as_numer_denom()[0]) == 0 or sympy.simplify(expression) == 0)


def _is_zero_with_series(expression: Any, series: list[Any]) -> bool:
    """Sums and products are unknowns, equal when their terms are. Sums that enter linearly are merged term by term."""
    unknowns: dict[Any, Any] = {}
    for one in series:
        twins = (other for other in unknowns if (other.func, other.limits) == (one.func, one.limits))
        twin = next((other for other in twins if is_zero(one.function - other.function)), None)
        unknowns[one] = sympy.Dummy() if twin is None else unknowns[twin]
    rest = expression.xreplace(unknowns)
    if is_zero(rest):
        return True
    sums = {unknown: one for one, unknown in unknowns.items() if isinstance(one, sympy.Sum)}
    merged: dict[Any, Any] = {}
    for unknown, one in sums.items():
        factor = rest.diff(unknown)
        if factor.has(*sums):
            return False
        merged[one.limits] = merged.get(one.limits, 0) + factor * one.function
    return bool(sums) and all(map(is_zero, [rest.xreplace(dict.fromkeys(sums, sympy.S.Zero)), *merged.values()]))


def _is_positive(expression: Any) -> bool:
    """By the signs of the factors, after squaring away one square root if there is one."""
    if expression.is_positive or sympy.factor(expression).is_positive:
        return True
    roots = [power for power in expression.atoms(sympy.Pow) if power.exp == sympy.S.Half and power.is_positive]
    if len(roots) != 1:
        return False
    root = sympy.Dummy()
    line = sympy.expand(expression.xreplace({roots[0]: root}))
    plain, factor = line.subs(root, 0), line.diff(root)
    if factor.has(root):
        return False
    surplus = sympy.expand(factor**2 * roots[0].base - plain**2)
    return (_is_positive(factor) and _is_positive(surplus)) or (_is_positive(plain) and _is_positive(-surplus))
