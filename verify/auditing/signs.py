"""Proves the sign of an expression from inequalities, by factoring and Fourier–Motzkin elimination in rationals."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement
from typing import Any

import sympy

from verify.auditing.algebra import Opaque, ball, is_constant, is_zero, unknowns

Inequality = tuple[Any, bool]  # an expression that is not negative, and whether it is positive
_Row = tuple[frozenset[tuple[Any, Fraction]], bool]
_MOST_ROWS = 300

_factored, _gathered = cache(sympy.factor), cache(sympy.factor_terms)


class Signs:
    """Every expression handed in must be defined. An answer of False only means that no proof was found."""

    def __init__(self, bounds: Callable[[Any], Iterable[Inequality]]) -> None:
        self.known: tuple[Inequality, ...] = ()
        self.not_zero: list[Any] = []
        self._bounds = bounds
        self._outer: list[tuple[Inequality, ...]] = []
        self._answers: dict[Any, bool] = {}

    def assume(self, number: Any, strict: bool = False) -> None:
        self.known += tuple(self._cleared(sympy.S(number), strict))

    @contextmanager
    def assuming(self, inequalities: Iterable[Inequality]) -> Iterator[None]:
        self._outer.append(self.known)
        try:
            for number, strict in inequalities:
                self.assume(number, strict)
            yield
        finally:
            self.known = self._outer.pop()

    @contextmanager
    def outright(self) -> Iterator[None]:
        """Set aside what is assumed only for the moment."""
        with self.assuming(()):
            self.known = self._outer[0]
            yield

    def _cleared(self, number: Any, strict: bool) -> Iterator[Inequality]:
        top, bottom = _fraction(number)
        if side := self.side(bottom):
            top = sympy.expand(side * top)
            yield (top - 1, False) if strict and top.is_integer else (top, strict)

    def side(self, number: Any, strict: bool = True) -> int:
        """1 or -1 if the expression is provably on that side of 0, and else 0."""
        return 1 if self.positive(number, strict) else -1 if self.positive(-number, strict) else 0

    def contradictory(self) -> bool:
        return _contradictory({_row(*one) for one in self.known})

    def at_most(self, low: Any, high: Any) -> bool:
        return self.positive(sympy.S(high - low), strict=False)

    def nonzero(self, number: Any) -> bool:
        if self.side(number):
            return True
        return number != 0 and all(
            self.side(base) or any(is_zero(base - other) or is_zero(base + other) for other in self.not_zero)
            for base, _ in factors(number)
        )

    def positive(self, number: Any, strict: bool = True) -> bool:
        number = sympy.S(number)
        if number.is_Rational:
            return bool(number > 0 if strict else number >= 0)
        if (question := (number, strict, self.known)) not in self._answers:
            self._answers[question] = False  # a proof may not lean on itself
            self._answers[question] = self._positive(number, strict)
        return self._answers[question]

    def _positive(self, number: Any, strict: bool) -> bool:
        if is_constant(number):
            return bool(ball(number) > 0) or (not strict and (bool(ball(number) >= 0) or is_zero(number)))
        if (sign := _factored(number)).is_Rational:
            return self.positive(sign, strict)
        # Factoring multiplies roots out, and may so hide a factor that is plain to see.
        for split in (_split(_gathered(number)), factors(number)):
            if len(split) == 1 and (not split[0][1].is_Integer or split[0][1] == 1):
                continue
            sides = [
                int(not strict or self.nonzero(base))
                if count.is_even
                else self.side(base, strict)
                if count.is_Integer
                else self.side(base**count, strict)
                for base, count in split
            ]
            if all(sides):
                return sides.count(-1) % 2 == 0
        cleared = list(self._cleared(number, False)) if number.as_numer_denom()[1].free_symbols else [(number, False)]
        return any(self._follows(top, strict) or self._by_squaring(top, strict) for top, _ in cleared)

    def _by_squaring(self, number: Any, strict: bool) -> bool:
        number = sympy.expand(number)
        for root in sorted((one for one in unknowns(number) if one.is_Pow and one.exp == sympy.S.Half), key=str)[:1]:
            rest, factor = number.coeff(root, 0), number.coeff(root, 1)
            if root in unknowns(rest + factor) or not is_zero(rest + factor * root - number):
                return False
            surplus = sympy.expand(factor**2 * root.base - rest**2)
            return (
                (self.positive(rest, strict) and self.positive(factor, False))
                or (self.positive(factor, False) and self.positive(surplus, strict) and self.positive(factor))
                or (self.positive(rest, False) and self.positive(-surplus, strict))
            )
        return False

    def _follows(self, number: Any, strict: bool) -> bool:
        """Whether the opposite contradicts what is known, with each monomial as an unknown of its own."""
        number = sympy.expand(number)
        if len(alone := unknowns(number)) == 1 and all(one.is_Symbol and number.is_polynomial(one) for one in alone):
            polynomial = sympy.Poly(number, *alone)
            if polynomial.degree() == 2 and polynomial.LC() > 0 > polynomial.discriminant():
                return True
        constants = {one for other, _ in self.known for one in unknowns(other) if one.is_number}
        letters, known = unknowns(number) | constants, list(self.known)
        for one in sorted(letters, key=sympy.default_sort_key):
            known += [cleared for bound in self._built_in(one) for cleared in self._cleared(*bound)]
        opposite = (-number - 1, False) if number.is_integer and not strict else (-number, not strict)
        rows = {_row(*one) for one in (opposite, *known)}
        if _contradictory(rows):
            return True
        monomials = [one for one in number.as_coefficients_dict() if one != 1 and one not in letters]
        if not monomials:
            return False
        near = [one for one in known if unknowns(one[0]) <= letters]
        for one in (*sorted(letters, key=sympy.default_sort_key), *monomials):
            if one != number and one != -number and (side := self.side(one, False)):
                near.append((side * one, self.positive(side * one)))
        pairs = combinations_with_replacement(dict.fromkeys(near), 2)
        products = (_row(first * second, this and that) for (first, this), (second, that) in pairs)
        return _contradictory({*rows, *(_row(*one) for one in near), *products})

    def _built_in(self, one: Any) -> Iterator[Inequality]:
        if isinstance(one, Opaque | sympy.Symbol):
            yield from self._bounds(one)
        elif isinstance(one, sympy.factorial | sympy.exp) or one == sympy.pi:
            yield one, True
        elif isinstance(one, sympy.Abs):
            yield one, False
        elif one.is_Pow and self.positive(one.base, False):
            yield one, self.positive(one.base)
            if one.is_number and ball(one).is_finite():
                near = sympy.Rational(round(float(ball(one)) * 1000), 1000)
                gaps = (one - near + sympy.Rational(1, 1000), near + sympy.Rational(1, 1000) - one)
                yield from ((gap, True) for gap in gaps if ball(gap) > 0)
            if self.at_most(one.base, 1) and self.at_most(0, one.exp):
                yield 1 - one, self.positive(1 - one.base) and self.positive(one.exp)


def factors(number: Any) -> list[tuple[Any, Any]]:
    """Bases and exponents whose product is the expression."""
    return _split(_factored(number))


def _split(product: Any) -> list[tuple[Any, Any]]:
    return [(one.base, one.exp) if one.is_Pow else (one, sympy.S.One) for one in sympy.Mul.make_args(product)]


@cache
def _fraction(number: Any) -> tuple[Any, Any]:
    return tuple(sympy.together(number).as_numer_denom())


@cache
def _row(number: Any, strict: bool) -> _Row:
    terms = sympy.expand(number).as_coefficients_dict().items()
    return frozenset((monomial, Fraction(count.p, count.q)) for monomial, count in terms if count), strict


def _contradictory(system: set[_Row]) -> bool:
    rows = [(dict(terms), strict) for terms, strict in system]
    one = sympy.S.One
    while True:
        counts: dict[Any, list[int]] = {}
        for terms, strict in rows:
            if terms.keys() <= {one} and (terms.get(one, 0) < 0 or (strict and not terms)):
                return True
            for monomial in terms.keys() - {one}:
                counts.setdefault(monomial, [0, 0])[terms[monomial] > 0] += 1
        if not counts:
            return False
        pivot = min(counts, key=lambda monomial: (counts[monomial][0] * counts[monomial][1], _rank(monomial)))
        above, below = ([row for row in rows if side * row[0].get(pivot, 0) > 0] for side in (1, -1))
        rows = [row for row in rows if pivot not in row[0]]
        if len(above) * len(below) + len(rows) > _MOST_ROWS:
            return False
        for upper, this in above:
            for lower, that in below:
                merged = {
                    key: upper.get(key, 0) / upper[pivot] - lower.get(key, 0) / lower[pivot] for key in {*upper, *lower}
                }
                if (row := ({key: count for key, count in merged.items() if count}, this or that)) not in rows:
                    rows.append(row)


_rank = cache(sympy.default_sort_key)  # so that the search does not depend on hashing
