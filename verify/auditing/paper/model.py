"""The model and its limit, derived here from the mutation rates. The printed formulas are compared with these."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import sympy

from verify.auditing.calculus import Term, binomial_series, derivative, product, total
from verify.auditing.notation import Names
from verify.auditing.symbols import N, excess, mu, n, rbar, s

# Arbitrary functions and sequences: the same ones that a formula means by these letters unless it is told otherwise.
P, p, r = (sympy.Function(name) for name in "Ppr")

LIMIT_EQUATION = "-mu*(1 - s)*P(s) + r∘P(s) = rbar*P(s)"
CONDITIONS = "r∘P(1) = rbar; P(1) = 1"


def rate(to: Any, source: Any, length: Any = N, back: Any = 1, forward: Any = 1) -> Any:
    """The mutation rate between two classes. With both rates 1 it is the entry of Q."""
    down, up = back * source, forward * (length - source)
    return {-1: down, 0: -down - up, 1: up}.get(to - source, sympy.S.Zero)


def mutation(function: Term, at: Any, length: Any = N) -> Any:
    """Q applied to a generating function: each 1 is lost, and each 0 is gained, at rate 1."""
    ones = at * derivative(function)(at)
    return (1 / at - 1) * ones + (at - 1) * (length * function(at) - ones)


def selection(function: Term, mean_fitness: Any = rbar) -> Term:
    """What r∘P must be, for a given P, by the limit equation (2.5)."""
    return lambda at: (mean_fitness + mu * (1 - at)) * function(at)


def weighted(fitness: Sequence[Any], frequency: Term) -> Term:
    """r∘P by its definition, for a landscape that is 0 after the listed values."""
    return lambda at: sum(value * frequency(index) * at**index for index, value in enumerate(fitness))


def power_series(at: Any) -> Any:
    """An arbitrary power series, with its first coefficients in view."""
    return p(0) + p(1) * at + at**2 * sympy.Function("rest")(at)


def growth(fitness: Term, peak: Any = 0) -> Term:
    """p[n]/p[n - 1] from the coefficient of s^n in (2.5), when the first class with any mass is `peak`."""
    ratio, here = sympy.Dummy(), sympy.Dummy()
    balance = sympy.expand(selection(lambda at: 1 + ratio * at, fitness(peak) - mu)(s) - here * ratio * s)
    [solved] = sympy.solve(balance.coeff(s), ratio)
    return lambda index: solved.subs(here, fitness(index))


def formal_solution(fitness: Term, peak: Any = 0) -> Names:
    """The solution of (2.5) that starts at `peak`, with p[peak] left arbitrary."""
    ratio = growth(fitness, peak)

    def frequency(index: Any) -> Any:
        return p(peak) * product(lambda step: ratio(peak + step), 1, sympy.S(index - peak))

    return {"r": fitness, "rbar": fitness(peak) - mu, "p": frequency}


@cache
def localised(*head: Any) -> Names:
    """The limit below the threshold for a landscape that is 0 after `head`. A symbolic class counts as in the tail."""
    peak, last = max(index for index, value in enumerate(head) if value == max(head)), len(head) - 1

    def fitness(index: Any) -> Any:
        return sympy.S(head[index] if sympy.S(index).is_Integer and index <= last else 0)

    solution, tail_ratio = formal_solution(fitness, peak), growth(fitness, peak)(n)

    def weight(index: Any) -> Any:
        if sympy.S(index).is_Integer and index <= last:
            return solution["p"](index) / p(peak) if index >= peak else sympy.S.Zero
        return weight(last) * tail_ratio ** (index - last)

    series = total(lambda index: weight(index) * s**index, 0, last - 1)
    series += binomial_series(lambda index: weight(index) * s**index, last, sympy.oo)
    mass = sympy.factor(series.subs(s, 1))
    generating = sympy.factor(series / mass)
    names = {"P": lambda at: generating.subs(s, at), "p": lambda index: weight(index) / mass}
    return {**solution, **names, "r∘P": weighted(head, names["p"])}


def _tail_matrix(period: Sequence[Any]) -> Any:
    shift = sympy.Matrix(len(period), len(period), lambda row, column: int((row + 1) % len(period) == column))
    return sympy.diag(*period) + mu / 2 * (shift + shift.T)


def tail_energy(*period: Any) -> Any:
    """E(mu) of the true limit's theorem. The top eigenvalue is simple for mu > 0, so one value of mu picks it."""
    return max(_tail_matrix(period).eigenvals(), key=lambda branch: branch.subs(mu, 1))


def threshold(top: Any, *period: Any) -> Any:
    """The true threshold: the least mu at which the peak's fitness is an eigenvalue of the tail."""
    return sympy.Min(*sympy.solve((top * sympy.eye(len(period)) - _tail_matrix(period)).det(), mu))


def delocalised(top: int) -> Names:
    """The limit at or above the threshold for a landscape that tends to 0, where the series of (3.7) diverges."""
    critical = threshold(top, 0)
    mean_fitness = (sympy.Max(top, tail_energy(0).subs(mu, critical + excess)) - critical - excess).expand()
    return {"mu_c": critical, "rbar": mean_fitness, "p": lambda _: sympy.S.Zero}
