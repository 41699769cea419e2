"""Sums, products, limits and integrals of a term that is given as a function of its variable."""

from collections.abc import Callable
from typing import Any

import sympy

Term = Callable[[Any], Any]

# One bound variable for sums and one for products, so that equal sums look equal and a product may stand in a sum.
_INDEX = sympy.Symbol("index", integer=True, nonnegative=True)
_FACTOR = sympy.Symbol("factor", integer=True, nonnegative=True)


def total(term: Term, first: Any, last: Any) -> Any:
    if sympy.S(last - first).is_Integer:
        return sympy.Add(*(term(sympy.S(first + step)) for step in range(last - first + 1)))
    base, gained, lost = _split(last)
    return _unnested(sympy.Sum, term, _INDEX, first, base) + sum(map(term, gained)) - sum(map(term, lost))


def product(term: Term, first: Any, last: Any) -> Any:
    if sympy.S(last - first).is_Integer:
        return sympy.Mul(*(term(sympy.S(first + step)) for step in range(last - first + 1)))
    base, gained, lost = _split(last)
    whole = _unnested(sympy.Product, term, _FACTOR, first, base)
    return whole * sympy.prod(map(term, gained)) / sympy.prod(map(term, lost))


def _unnested(kind: Any, term: Term, variable: Any, first: Any, last: Any) -> Any:
    body = sympy.S(term(variable))
    if body.has(kind):
        raise ValueError(f"a {kind.__name__} with symbolic bounds cannot stand inside another")
    return kind(body, (variable, first, last))


def _split(last: Any) -> tuple[Any, list[Any], list[Any]]:
    """Write an upper bound n + c as n, with the indices gained or lost, so that an induction step cancels."""
    offset, base = (0, last) if last == sympy.oo else last.as_coeff_Add()
    return base, [base + step for step in range(1, offset + 1)], [base - step for step in range(-offset)]


def binomial_series(term: Term, first: Any, last: Any) -> Any:
    """A sum by Newton's series for (1 - z)^-power, which is geometric for power 1. The caller sees to |z| < 1.

    Any other sum is left to `total`.
    """
    step = sympy.Dummy(integer=True, nonnegative=True)
    if last == sympy.oo or term(last + 1) == 0:
        ratio = sympy.simplify(sympy.combsimp(term(first + step + 1) / term(first + step)))
        line = sympy.cancel(ratio * (step + 1))  # z·(step + power) in a binomial series
        z = sympy.factor(line.diff(step))
        if z != 0 and not z.has(step):
            return term(first) * (1 - z) ** -sympy.cancel(line.subs(step, 0) / z)
    return total(term, first, last)


def closed_sum(term: Term, first: Any, last: Any) -> Any:
    """A sum in SymPy's closed form. Unlike `binomial_series` it sees divergence."""
    return sympy.simplify(sympy.summation(sympy.S(term(_INDEX)).doit(), (_INDEX, first, last)))


def derivative(function: Term) -> Term:
    variable = sympy.Dummy(positive=True)
    return lambda at: sympy.diff(function(variable), variable).subs(variable, at)


def limit(term: Term, point: Any) -> Any:
    variable = sympy.Dummy(positive=True)
    return sympy.limit(sympy.gammasimp(sympy.S(term(variable)).rewrite(sympy.binomial, sympy.gamma)), variable, point)


def integral(term: Term, lower: Any, upper: Any) -> Any:
    """On [0, 1], by the substitution that turns the arcsine weight into a constant."""
    z = sympy.Dummy(positive=True)
    if (lower, upper) != (0, 1):
        return sympy.integrate(term(z), (z, lower, upper))
    weightless = sympy.cancel(term(z) * sympy.sqrt(z * (1 - z)))
    if not weightless.is_polynomial(z):
        return sympy.Integral(term(z), (z, 0, 1))
    return sympy.integrate(sympy.expand(weightless.subs(z, (1 - sympy.cos(z)) / 2)), (z, 0, sympy.pi))


def supremum(term: Term, lower: Any, upper: Any) -> Any:
    """Of a Piecewise term that is smooth but at single points: the best of ends, exceptions and stationary points."""
    z = sympy.Dummy(real=True)
    function = term(z)
    exceptions = [equation.rhs for equation in function.atoms(sympy.Eq)]
    smooth = function.subs(dict.fromkeys(function.atoms(sympy.Eq), False))
    stationary = [point for point in sympy.solve(smooth.diff(z), z) if lower < point < upper]
    candidates = [smooth.subs(z, point) for point in (lower, upper, *stationary)]
    return sympy.Max(*candidates, *map(term, exceptions))
