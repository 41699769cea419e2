"""Kind `series`: the exact quantities of the paper's appendix (docs/theorems.md, Theorem 10)."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import comb
from typing import Any

from .. import budget
from ..arithmetic import LOWER, UPPER
from ..landscapes import CentralPeak, read_landscape
from ..ranges import Range
from ..reading import fields, integer, interval, items, rational, require
from .band import pivots
from .tails import afford

TERM_BITS = 240_000  # of (2A)^(2k), so that a term fits into one number of a certificate
TERM_WORK = 30_000_000_000  # products of machine words
LAST_FORMULA = 300
LAST_MATRIX = 200
_TERM = ["k", "value", "distance"]


def term_bits(A: int, k: int) -> int:
    return 2 * k * (2 * A).bit_length()


def route_costs(A: int, ks: Sequence[int]) -> tuple[int, int]:
    """The work of counting walks, and that of the paper's sum, in products of machine words."""
    last = max(ks)
    words, reducing = 1 + term_bits(A, last) // 30, sum((term_bits(A, k) // 15) ** 2 for k in ks)
    walks = last * min(last, A) * (100 + words * (1 + A.bit_length() // 15))
    return walks + reducing, len(ks) * A * (100 + words * (1 + A // 30 + words // 4)) + reducing


def _by_walks(A: int, ks: Sequence[int]) -> list[int]:
    """(2A)^(2k)·b^(2k), from the weighted walks of the distance from the centre."""
    last, closed = max(ks), [1]
    weights = [(A - n) * (A + n + 1) * (2 if n == 0 else 1) for n in range(min(A, last) + 1)]
    walks = [1] + [0] * (len(weights) + 1)
    for step in range(1, 2 * last + 1):
        for n in range(step % 2, min(step, 2 * last - step, A) + 1, 2):
            walks[n] = walks[n - 1] + weights[n] * walks[n + 1]  # the last entry, walks[-1], stays 0
        closed += walks[:1] * (step % 2 == 0)
    return [closed[k] for k in ks]


def _by_sum(A: int, ks: Sequence[int]) -> list[int]:
    totals, weight = [0] * len(ks), comb(2 * A, A)
    for n in range(A + 1):
        totals = [total + weight * (2 * A - 4 * n) ** (2 * k) for total, k in zip(totals, ks, strict=True)]
        weight = weight * (2 * n + 1) * (A - n) // ((n + 1) * (2 * A - 2 * n - 1))
    return [total >> 2 * A for total in totals]


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    fields(model, "the model", [], ["landscape", "N", "mu", "u"])
    fields(witness, "the witness", ["digits", "depth"] * ("mu" in model))
    if "landscape" not in model:
        return _matrices(model, claim)
    require(isinstance(read_landscape(model["landscape"]), CentralPeak), "the series is that of the central peak")
    if "N" not in model:
        fields(model, "the model", ["landscape"])
        return _formula(fields(claim, "the claim", ["k", "formula"]))

    fields(model, "the model", ["landscape", "N"], ["mu"])
    A, odd = divmod(integer(model["N"], "N", 2, budget.SEQUENCE_LENGTH), 2)
    require(not odd, "the central peak needs an even N")
    summed = ["mean_fitness"] * ("mu" in model)
    rest = {
        name: part for name, part in fields(claim, "the claim", summed, [*_TERM, "terms"]).items() if name not in summed
    }
    statements = [f"For the central peak with A = {A} and N = 2A:"]
    if "terms" in rest:
        statements += _terms(A, items(fields(rest, "the claim", ["terms"])["terms"], "the terms", TERM_BITS, least=1))
    elif rest or not summed:
        statements += _terms(A, [rest])
    if summed:
        statements.append(_mean_fitness(A, model["mu"], claim["mean_fitness"], witness))
    return statements


def _terms(A: int, terms: list[Any]) -> list[str]:
    ks = [integer(fields(term, "a term", _TERM)["k"], "k", 0, TERM_BITS // term_bits(A, 1)) for term in terms]
    walks, total = route_costs(A, ks)
    require(min(walks, total) <= TERM_WORK, "the terms need more work than the checker's limit")
    for term, k, count in zip(terms, ks, (_by_walks if walks <= total else _by_sum)(A, ks), strict=True):
        value, what = Fraction(count, (2 * A) ** (2 * k)), f"b^({2 * k})"
        require(rational(term["value"], what) == value, f"the value of {what} is wrong")
        distance = value - Fraction(comb(2 * k, k), 4**k)
        require(rational(term["distance"], what) == distance, f"the distance of {what} from its limit is wrong")
    return [
        f"b^({2 * k}) = {term['value']}, which exceeds C({2 * k},{k})/4^{k} by {term['distance']}"
        for term, k in zip(terms, ks, strict=True)
    ]


def _formula(claim: dict[str, Any]) -> list[str]:
    """Both sides are polynomials of degree at most 2k in 1/A, so 2k + 1 values of A settle it."""
    k = integer(claim["k"], "k", 0, LAST_FORMULA)
    scaled = [rational(c, "a coefficient") * 4**k for c in items(claim["formula"], "the formula", 2 * k + 1, least=1)]
    require(all(c.denominator == 1 for c in scaled), "a coefficient of the formula is wrong")
    for A in range(1, 2 * k + 2):
        total = 0
        for c in scaled:
            total = total * A + c.numerator
        require([total * A ** (2 * k + 1 - len(scaled))] == _by_sum(A, [k]), f"the formula is wrong at A = {A}")
    return [f"For every A >= 1, b^({2 * k}) is the polynomial in 1/A with the stated coefficients."]


def _mean_fitness(A: int, stated_mu: Any, claimed: Any, witness: dict[str, Any]) -> str:
    """The series is the expansion of a continued fraction, whose partial denominators are pivots."""
    digits = integer(witness["digits"], "the witness's digits", 1, budget.DIGITS)
    depth = integer(witness["depth"], "the depth", 1, min(A, budget.WINDOW))
    afford(depth, digits)
    mu = Range.maker(digits)(rational(stated_mu, "mu"))
    lower, upper = map(mu.like, interval(claimed, "the mean fitness"))
    require(mu > 0 and upper > 0, "mu and the mean fitness must be positive")
    unit = (mu / (2 * A)) ** 2
    couplings = [unit * ((A - n) * (A + n + 1) * (2 if n == 0 else 1)) for n in reversed(range(depth))]

    def last_pivot(value: Range, first: Range, end: int) -> Any:
        return pivots(first, [value + mu] * (depth - 1) + [value + mu - 1], couplings, end)[-1]

    require(last_pivot(lower, lower + mu, UPPER) <= 0, "the lower bound on the mean fitness is not proved")
    closure = upper + mu * (A + depth) / (2 * A)
    require(last_pivot(upper, closure, LOWER) > 0, "the upper bound on the mean fitness is not proved")
    return f"with mu = {stated_mu}, the mean fitness lies in [{claimed['lower']}, {claimed['upper']}]"


def _matrices(model: dict[str, Any], claim: Any) -> list[str]:
    N = integer(fields(model, "the model", ["N"], ["u"])["N"], "N", 1, LAST_MATRIX)
    fields(claim, "the claim", ["C"] + ["F"] * ("u" in model))

    def entries(name: str) -> Iterator[tuple[int, int, Fraction, Fraction]]:
        """Row, column, entry, and the same entry of the product with N·B = Q + N·I.

        Entries are read as they are needed: a short wrong one, such as 1e-250000, is costly, and ends the check.
        """
        rows = [items(row, f"a row of {name}", N + 1, N + 1) for row in items(claim[name], name, N + 1, N + 1)]
        for a in range(N + 1):
            column = (rational(row[a], f"an entry of {name}") for row in rows)
            above, entry = Fraction(0), next(column)
            for i in range(N + 1):
                below = next(column, Fraction(0))
                yield i, a, entry, (N - i + 1) * above + (i + 1) * below
                above, entry = entry, below

    proved = all(image == (N - 2 * a) * c and (i > 0 or c == 1) for i, a, c, image in entries("C"))
    require(proved, "the matrix C is wrong")
    statements = [f"For N = {N}, column a of the stated C holds the coefficients of (1 - s)^a (1 + s)^(N - a)."]
    if "u" in model:
        u = rational(model["u"], "u")
        require(u > 0, "u must be positive")
        require(
            all((1 + u) * f - u * image / N == (i == a) for i, a, f, image in entries("F")), "the matrix F is wrong"
        )
        statements.append(f"For u = {model['u']}, the stated F is the inverse of I - uS.")
    return statements
