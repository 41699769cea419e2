"""Example 3.7: fitness that falls linearly to 0 over K classes, and its Poisson approximation."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import sympy
from sympy.concrete.gosper import gosper_sum

from verify.auditing.calculus import Term, binomial_series, closed_sum, limit, total
from verify.auditing.certified import finite, infinite
from verify.auditing.claims import Part, statement
from verify.auditing.deciding import between
from verify.auditing.evidence import Case, cross_check, far_out, identity, induction, written
from verify.auditing.notation import Names
from verify.auditing.paper import theorems
from verify.auditing.paper.model import formal_solution, growth, localised, p, selection
from verify.auditing.symbols import K, a, j, mu

part = Part("3", "Example 3.7")
PARTS = [part]

_LONG = 200  # a ramp for which the Poisson law is good to 16 places at mu = 1/2
_WEIGHTED = "Sum((1 - a/K)*p[a]*s^a, a, 0, K - 1)"


def _slope(index: Any) -> Any:
    return 1 - index / K


def _poisson(index: Any) -> Any:
    return (mu * K) ** index / sympy.factorial(index) * sympy.exp(-mu * K)


def _weight(index: Any) -> Any:
    """p[index]/p[0]: Poisson up to class K - 1, and geometric for the classes j beyond."""
    if sympy.S(index).has(j):
        return _weight(K - 1) * growth(lambda at: sympy.S(int(at == 0)))(K) ** (index - K + 1)
    return _poisson(index) / _poisson(0)


def _equation() -> Names:
    """Arbitrary frequencies on the ramp, and the P that (2.5) then requires."""
    mean_fitness = formal_solution(_slope)["rbar"]

    def weighted(at: Any) -> Any:
        return total(lambda index: _slope(index) * p(index) * at**index, 0, K)

    return {
        "rbar": mean_fitness,
        "r∘P": weighted,
        "P": lambda at: weighted(at) / selection(lambda _: 1, mean_fitness)(at),
    }


def _normalised() -> Names:
    tail = binomial_series(lambda step: _weight(j).subs(j, K - 1 + step), 0, sympy.oo)
    return {"p": lambda index: _weight(index) / (total(_weight, 0, K - 2) + tail)}


def _telescoped(term: Term, first: Any, last: Any) -> Any:
    closed = gosper_sum(term(a), (a, first, last))
    return total(term, first, last) if closed is None else closed


def _short_ramps() -> Iterator[Case]:
    for length in (1, 2, 4):
        solution = localised(*(1 - sympy.Rational(index, length) for index in range(length)))
        yield from Case(f"K = {length}", solution).over(K=[length], j=[length + 2])


def _long_ramp() -> list[Case]:
    case = infinite(f"ramp:{_LONG}", "1/2", classes="0")
    first, mean = case.names["p"](0), sympy.Rational(_LONG, 2)
    # The limit is Poisson times p[0]·e^mean up to class K - 1, and the Poisson law has mass below 10^-17 from there on.
    distance = between(0, abs(first * sympy.exp(mean) - 1) + sympy.exp(mean) / 2**_LONG)
    return [case.also(Limit=far_out(_LONG), p_0=lambda _: first, distance=distance)]


def _least_distance(ramp: Any, mean_fitness: Any) -> Any:
    """Chebyshev's bound on the distance from the Poisson law at mu = 1/2, by how far the mean falls short of K/2."""
    return 1 - 4 * ramp / (ramp / 2 - ramp * (1 - mean_fitness)) ** 2


@cache
def _drifting() -> Names:
    """K = t^4 and N = t^5. The mean fitness is at least that of the straight line 1 - i/K, whose slope in i/N is t."""
    half = sympy.S.Half
    least = limit(lambda t: _least_distance(t**4, half - t / 2 + sympy.sqrt(half**2 + t**2 / 4)), sympy.oo)
    return {"distance": between(least, 1)}


def _drifted() -> list[Case]:
    case = finite("max(1 - i/10000, 0)", 10**5, "1/2", classes="none")
    distance = between(_least_distance(sympy.Integer(10**4), case.names["rbar_N"]), 1)
    return [Case("K = 10^4, N = 10^5, μ = 1/2", {"distance": distance}, case.certificates)]


_FROM_EQUATION = identity("Equation (2.5) is solved for P, with arbitrary K.", _equation, by=theorems.TRUE_LIMIT)
_EXACT = "The true limit is put in, for arbitrary μ and s."
_ON_SHORT_RAMPS = cross_check(_EXACT, _short_ramps)
_CERTIFIED = cross_check(
    "The limit is certified.", lambda: infinite("ramp:4", "1/2").over(K=[4], a=(1, 2, 3), j=(4, 5))
)

part.claim(
    "example-3.7-equation",
    "For the landscape that falls from 1 to 0 in K equal steps, and μ < 1, equation (2.5) is",
    f"r∘P(s) = {_WEIGHTED}; -mu*(1 - s)*P(s) + {_WEIGHTED} = rbar*P(s)",
    _FROM_EQUATION,
    _ON_SHORT_RAMPS,
)
part.claim(
    "example-3.7-mean-fitness", "For μ < 1 the mean fitness tends to", "rbar = 1 - mu", _FROM_EQUATION, _CERTIFIED
)
part.claim(
    "eq-3.3",
    "For μ < 1 the generating function, also displayed with its denominator cleared, is",
    f"P(s) = {_WEIGHTED}/(1 - mu*s); {_WEIGHTED} = (1 - mu*s)*P(s)",
    _FROM_EQUATION,
    _ON_SHORT_RAMPS,
    at="(3.3)",
)
part.claim(
    "example-3.7-recurrence",
    "For 1 ≤ a ≤ K − 1 the coefficients give",
    "(1 - a/K)*p[a] = p[a] - mu*p[a - 1]; p[a] = mu*K/a*p[a - 1]",
    identity("The true limit's coefficients are put in.", lambda: formal_solution(_slope), by=theorems.TRUE_LIMIT),
    _CERTIFIED,
)
part.claim(
    "example-3.7-frequencies",
    "For 1 ≤ a ≤ K − 1 the frequencies are",
    "p[a] = (mu*K)^a/factorial(a)*p[0]",
    induction("By induction on a from (2.5).", "a", p(0), lambda index: growth(_slope)(index), {}),
    _CERTIFIED,
)
part.claim(
    "example-3.7-condition",
    "For μ < 1 the normalisation is",
    "Sum((1 - a/K)*p[a], a, 0, K - 1) = 1 - mu",
    written(theorems.RAMP, _EXACT, _short_ramps),
)
part.claim(
    "example-3.7-first-frequency",
    "For μ < 1 the frequency of class 0 is determined by",
    "1 = p[0]*(Sum((mu*K)^a/factorial(a), a, 0, K - 2) + (mu*K)^(K - 1)/((1 - mu)*factorial(K - 1)))",
    identity("The Poisson part and the geometric tail are added up.", _normalised, by=theorems.TRUE_LIMIT),
    _ON_SHORT_RAMPS,
    _CERTIFIED,
)
part.claim(
    "example-3.7-tail",
    "For j ≥ K the frequencies are",
    "p[j] = Sum((1 - a/K)*p[a]*mu^(j - a), a, 0, K - 1)",
    identity(
        "The sum telescopes, by Gosper's algorithm, to the geometric tail.",
        {"p": _weight, "Sum": _telescoped},
        by=theorems.TRUE_LIMIT,
    ),
    _CERTIFIED,
)
part.claim(
    "example-3.7-moments",
    "A Poisson variable X with the parameter μK has that mean and that variance:",
    "Sum(a*exactly(a), a, 0, oo) = mu*K; Sum(a^2*exactly(a), a, 0, oo) - (mu*K)^2 = mu*K",
    identity("The Poisson law is put in, and the series are summed.", {"exactly": _poisson, "Sum": closed_sum}),
    note="X is introduced as a sum of K Poisson variables, printed without its last plus sign.",
)
part.claim(
    "example-3.7-probabilities",
    "For μ < 1 the normalising sum is made of probabilities of X, which is then standardised:",
    "Sum((mu*K)^a/factorial(a)*exp(-mu*K), a, 0, K - 2) + (mu*K)^(K - 1)/((1 - mu)*factorial(K - 1))*exp(-mu*K)"
    " = at_most(K - 2) + exactly(K - 1)/(1 - mu); (K - 2 - mu*K)/sqrt(mu*K) = ((1 - mu)*K - 2)/sqrt(mu*K)",
    identity("The Poisson law is put in.", {"exactly": _poisson, "at_most": lambda last: total(_poisson, 0, last)}),
)
part.claim(
    "example-3.7-asymptotics",
    "For μ < 1 that sum tends to 1 as K grows, so that the frequency of class 0 has",
    "Limit(p_0(K)*exp(mu*K), K, oo) = 1",
    written(theorems.RAMP, "The limit in N is certified for a long ramp.", _long_ramp),
)
part.claim(
    "example-3.7-poisson",
    "For μ < 1 and 1 ≪ K ≪ N the equilibrium is near the Poisson law with mean μK. Read as a limit in total "
    "variation whenever K and N/K both grow,",
    "distance = 0",
    identity(
        "For μ = 1/2, K = t⁴ and N = t⁵ the mean falls short by more than the spread, and the bound's limit is taken.",
        _drifting,
        by=theorems.RAMP,
    ),
    cross_check("The same bound is evaluated from a certified mean fitness.", _drifted),
    instead=statement(
        "If N tends to infinity first and K afterwards, then for μ < 1",
        "distance = 0",
        written(theorems.RAMP, "The limit in N is certified for a long ramp.", _long_ramp),
    ),
    note="We read the approximation as one in total variation, and then it needs more than 1 ≪ K ≪ N. Backward "
    "mutation lowers the mean by about μ²K²/N, which exceeds the spread √(μK) once K is well above N^(2/3). The "
    "paper's derivation lets N grow first, and in that order it is right.",
)
