"""Real numbers as SymPy expressions: unknown functions, enclosures, and a test for 0 that never guesses."""

from functools import cache
from math import prod
from typing import Any

import sympy
from flint import arb, ctx

from verify.numerics.interval import Interval

_BITS = 256
_CONJUGATES = 4


class Stuck(Exception):
    """A step could not be justified, which says nothing about the truth of a formula."""


class Undefined(Stuck):
    """An expression certainly has no value."""


class Opaque(sympy.Function):  # type: ignore[misc]
    """A real function or sequence of which nothing is known but what the hypotheses say."""

    is_real = True

    def fdiff(self, argindex: int = 1) -> Any:
        head = type(self).__name__
        if not head.endswith("()") or len(self.args) > 1:
            raise Stuck(f"{head} cannot be differentiated")
        return opaque(head.removesuffix("()") + "'()", *self.args)


@cache
def _kind(head: str) -> Any:
    return sympy.FunctionClass(head, (Opaque,), {})


def opaque(head: str, *arguments: Any) -> Any:
    return _kind(head)(*(sympy.powsimp(sympy.expand(one), combine="exp") for one in arguments))


class Enclosed(sympy.Dummy):  # type: ignore[misc]
    """A number of which only an enclosure is known."""

    interval: Interval


def enclosed(interval: Interval) -> Any:
    if not interval.width:
        return sympy.Rational(interval.lower)
    number = Enclosed(real=True)
    number.interval = interval
    return number


def ball(number: Any) -> arb:
    """A rigorous enclosure, or NaN, which decides nothing."""
    with ctx.workprec(_BITS):
        return _ball(number)


def _ball(number: Any) -> arb:
    if isinstance(number, Enclosed):
        return number.interval.to_arb()
    if number.is_Rational:
        return arb(number.p) / arb(number.q)
    if number.is_Add or number.is_Mul:
        parts = [_ball(part) for part in number.args]
        return sum(parts, arb(0)) if number.is_Add else prod(parts, start=arb(1))
    if number.is_Pow and _ball(number.exp).is_finite():
        return _ball(number.base) ** _ball(number.exp)
    if isinstance(number, sympy.exp):
        return _ball(number.args[0]).exp()
    if isinstance(number, sympy.Abs):
        return abs(_ball(number.args[0]))
    return arb({sympy.pi: arb.pi, sympy.E: arb.const_e}.get(number, arb.nan)())


def is_constant(number: Any) -> bool:
    return not number.has(Opaque) and all(isinstance(letter, Enclosed) for letter in number.free_symbols)


def unknowns(number: Any) -> set[Any]:
    """What an expression is a rational function of."""
    if number.is_Add or number.is_Mul:
        return set().union(*map(unknowns, number.args))
    if number.is_Pow and number.exp.is_Integer:
        return unknowns(number.base)
    return set() if number.is_Rational else {number}


@cache
def _is_cancellable(base: Any) -> bool:
    """Whether base·y = 0 implies y = 0 for expressions y. It does not for |x| - x, which |x| + x annuls.

    It does if some multiple of the base is a polynomial other than 0, in unknowns that no identity relates.
    """
    for _ in range(_CONJUGATES):
        base = sympy.expand(sympy.together(base).as_numer_denom()[0])
        related = [one for one in unknowns(base) if one.is_Pow or isinstance(one, sympy.Abs)]
        if not related:
            return bool(base != 0)
        outermost = max(related, key=lambda one: (sympy.count_ops(one), str(one)))
        base *= base.xreplace({outermost: -outermost})
    return False


def exponent_parts(power: Any) -> list[tuple[Any, Any]]:
    """The exponent as whole multiples of monomials. Unless it is whole, the base is positive and any split is valid."""
    if not _is_cancellable(power.base):
        return [(sympy.S.One, power.exp)]
    terms = [term.as_coeff_Mul() for term in sympy.Add.make_args(sympy.expand(power.exp))]
    if power.exp.is_integer and not all(count.is_Integer and monomial.is_integer for count, monomial in terms):
        return [(sympy.S.One, power.exp)]
    return [(count, monomial) if count.is_Integer else (sympy.S.One, count * monomial) for count, monomial in terms]


def in_general_position(number: Any) -> tuple[Any, dict[Any, tuple[Any, Any]]]:
    """The expression with a letter for each power base^monomial, and with like factorials reduced to the least."""
    found = unknowns(number)
    values: dict[Any, Any] = {one: one for one in found}
    powers: dict[tuple[Any, Any], Any] = {}
    factorials = [one for one in found if isinstance(one, sympy.factorial)]
    for one in factorials:
        drop = max(gap for other in factorials if (gap := sympy.expand(one.args[0] - other.args[0])).is_Integer)
        least = sympy.expand(one.args[0] - drop)
        values[one] = sympy.factorial(least) * prod(least + step for step in range(1, drop + 1))
    for one in found:
        if one.is_Pow and not one.exp.is_Rational and not is_zero(one.base):
            values[one] = prod(
                (one.base**monomial if monomial.is_Rational else powers.setdefault((one.base, monomial), sympy.Dummy()))
                ** count
                for count, monomial in exponent_parts(one)
            )
    return number.xreplace(values), {letter: power for power, letter in powers.items()}


@cache
def is_zero(number: Any) -> bool:
    """True only if the expression is 0 wherever it is defined, whatever its letters and unknown functions are."""
    if number.is_Number or number.has(sympy.nan, sympy.zoo, sympy.oo):
        return bool(number == 0)
    general, powers = in_general_position(number)
    hidden = general.xreplace({one: sympy.Dummy() for one in unknowns(general) if isinstance(one, Opaque)})
    sample = {letter: sympy.Rational(place + 2, place**2 + 7) for place, letter in enumerate(hidden.free_symbols)}
    if not powers and (value := hidden.xreplace(sample)).is_Rational and value != 0:
        return False  # far cheaper than expanding
    top, bottom = sympy.together(hidden).as_numer_denom()
    if sympy.expand(bottom) == 0:
        return False
    if (top := sympy.expand(top)) == 0:
        return True
    groups: list[tuple[dict[Any, Any], list[Any]]] = []
    for term in sympy.Add.make_args(top):
        factor, product = term.as_independent(*powers, as_Add=False) if powers else (term, sympy.S.One)
        bases: dict[Any, Any] = {}
        for letter, count in product.as_powers_dict().items() if product != 1 else ():
            if letter not in powers or not sympy.S(count).is_Integer:
                return False
            base, monomial = powers[letter]
            bases[monomial] = bases.get(monomial, 1) * base**count
        # a^n·b^n and c^n are like terms when a·b = c.
        like = (
            factors
            for other, factors in groups
            if all(is_zero(sympy.S(bases.get(key, 1) - other.get(key, 1))) for key in {*bases, *other})
        )
        if (factors := next(like, None)) is None:
            groups.append((bases, [factor]))
        else:
            factors.append(factor)
    return all(sympy.Add(*factors) == 0 for _, factors in groups)
