"""Example 3.5: the landscape r_i = q^i."""

from typing import Any

import sympy

from verify.auditing.calculus import Term, product
from verify.auditing.certified import infinite
from verify.auditing.claims import Part
from verify.auditing.deciding import between
from verify.auditing.evidence import Case, cross_check, far_out, identity, induction, written
from verify.auditing.notation import Names
from verify.auditing.paper import theorems
from verify.auditing.paper.model import P, formal_solution, growth, p, selection
from verify.auditing.paper.peaks import threshold_claim
from verify.auditing.symbols import j, mu, q, s

part = Part("3", "Example 3.5")
PARTS = [part]

_FACTORS = 80


def _solution() -> Names:
    return formal_solution(lambda index: q**index)


def _limit_equation() -> Names:
    """An arbitrary P, with P(qs) = r∘P(s) as (2.5) requires."""
    mean_fitness = _solution()["rbar"]
    return {"rbar": mean_fitness, "P": lambda at: selection(P, mean_fitness)(s) if at == q * s else P(at)}


def _infinite_product(term: Term, first: Any, _: Any) -> Any:
    """For factors 1 - x_j with x_j at most halving, the rest of the product is from 1 - 2x to 1."""
    start = product(term, first, _FACTORS - 1)
    return between(start * (2 * term(sympy.Integer(_FACTORS)) - 1), start)


def _limits() -> list[Case]:
    return [infinite(f"geometric:{ratio}", "1/2").also(q=sympy.Rational(ratio)) for ratio in ("1/2", "1/3")]


def _values_at_powers() -> list[Case]:
    """P near 0 from its first certified coefficient, since p[0] <= P(z) <= p[0] + z."""
    return [
        case.also(
            P=lambda at, p=case.names["p"]: between(p(0), p(0) + at),
            Limit=far_out(_FACTORS),
            Product=_infinite_product,
        )
        for case in _limits()
    ]


_ON_SOLUTION = identity("The true limit's coefficients are put in.", _solution, by=theorems.TRUE_LIMIT)
_CERTIFIED = cross_check("The limit is certified.", lambda: [one for case in _limits() for one in case.over(n=(1, 5))])
_FROM_EQUATION = identity("Equation (2.5) is applied to an arbitrary P.", _limit_equation, by=theorems.TRUE_LIMIT)

part.claim(
    "example-3.5-product",
    "For the landscape (1, q, q², …) with 0 < q < 1,",
    "r∘P(s) = P(q*s)",
    identity(
        "Both sides are linear in P, so P(s) = s^j is put in.", {"P": lambda at: at**j, "r∘P": lambda at: q**j * at**j}
    ),
)
part.claim(
    "example-3.5-equation", "For μ < 1 equation (2.5) becomes", "-mu*(1 - s)*P(s) + P(q*s) = rbar*P(s)", _FROM_EQUATION
)
part.claim("example-3.5-mean-fitness", "For μ < 1 the mean fitness tends to", "rbar = 1 - mu", _ON_SOLUTION, _CERTIFIED)
part.claim(
    "eq-3.2", "For μ < 1, with this value, the equation is", "P(q*s) = (1 - mu*s)*P(s)", _FROM_EQUATION, at="(3.2)"
)
part.claim(
    "example-3.5-powers",
    "For μ < 1, at the powers of q, of which the first two are also displayed,",
    "P(q^n) = Product(1 - mu*q^j, j, 0, n - 1)",
    induction("By induction on n from P(1) = 1 and (3.2).", "n", 1, lambda n: 1 - mu * q ** (n - 1), {}),
)
part.claim(
    "example-3.5-first-frequency",
    "For μ < 1 the frequency of class 0 tends to",
    "p[0] = Limit(P(q^n), n, oo) = Product(1 - mu*q^j, j, 0, oo)",
    written(
        theorems.EULER_PRODUCT, "The product is enclosed and compared with the certified limit.", _values_at_powers
    ),
)
part.claim(
    "example-3.5-recurrence",
    "The coefficients of (3.2) give",
    "q^n*p[n] = p[n] - mu*p[n - 1]; p[n] = mu/(1 - q^n)*p[n - 1]",
    _ON_SOLUTION,
    _CERTIFIED,
)
part.claim(
    "example-3.5-frequencies",
    "For μ < 1 the other frequencies tend to",
    "p[n] = mu^n/Product(1 - q^k, k, 1, n)*p[0]",
    induction("By induction on n from (2.5).", "n", p(0), growth(lambda index: q**index), {}, by=theorems.TRUE_LIMIT),
    _CERTIFIED,
)
threshold_claim(part, "geometric:1/2", 1)
part.skip("How to evaluate the product in Mathematica", "A remark on other software.")
