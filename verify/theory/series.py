"""`series`: the exact quantities of the paper's appendix."""

from collections.abc import Iterable
from fractions import Fraction
from math import comb
from typing import Any

from verify.certificate import Certificate
from verify.checker.series import LAST_FORMULA, LAST_MATRIX, TERM_BITS, TERM_WORK, route_costs, term_bits
from verify.errors import InputError, Undecided
from verify.model.landscapes import CentralPeak
from verify.model.numbers import (
    class_list,
    exact,
    is_number,
    mutation_rate,
    quoted,
    sequence_length,
    significant_digits,
    text,
    whole,
)
from verify.progress import track
from verify.theory import matrices, returns, secular
from verify.theory.stating import Json, to_fmpq, to_fraction

_MATRIX_BITS = 200_000_000  # of all the denominators of F


def series(
    A: Any = None, k: Any = None, *, mu: Any = None, digits: Any = 30, N: Any = None, u: Any = None
) -> Certificate:
    """Evaluate the paper's appendix exactly. The arguments given choose what is claimed.

    Args:
        A: half the sequence length of the central peak. Without it, b^(2k) is given as a `formula` in A.
        k: one index, for the `value` of b^(2k)_{A,A} and its `distance` from C(2k,k)/4^k; or several, as text such as
            "0:10" or an iterable, for a list of `terms`.
        mu: with A, sum the series of Approach B with a proved tail, and solve it for the `mean_fitness`.
        digits: significant digits of that mean fitness.
        N: on its own, the size for Approach A's matrix `C`.
        u: with N, also give the matrix `F` at this value of the parameter.

    Raises:
        InputError: the request is malformed.
        Undecided: the work is beyond a limit, which the message names.
    """
    wanted = significant_digits(digits)
    if N is not None or u is not None:
        if N is None or any(other is not None for other in (A, k, mu)):
            raise InputError(
                "N, with or without u, gives the matrices of Approach A; it does not go with A, k or mu. "
                "For the series, give A = N/2 instead"
            )
        return _approach_a(whole(N, "N", 1, LAST_MATRIX), None if u is None else exact(u, "u"))
    model: Json = {"landscape": CentralPeak().to_json()}
    if A is None and k is not None and mu is None:
        index = whole(k, "without A, k", 0, LAST_FORMULA)
        return Certificate("series", model, {"k": text(index), "formula": list(map(text, returns.formula(index)))}, {})
    if A is None or (k is None and mu is None):
        raise InputError("give A with k or mu or both; or k alone, for a formula in A; or N, for Approach A")

    half = sequence_length(A, "A")
    sequence_length(2 * half, "N = 2A")
    rate = None if mu is None else mutation_rate(mu)
    model["N"] = text(2 * half)
    claim, witness = {} if k is None else _terms(half, k), {}
    if rate is not None:
        root, depth, carried = secular.mean_fitness(half, rate, wanted)
        model["mu"], claim["mean_fitness"] = text(rate), root.to_json()
        witness = {"digits": text(carried), "depth": text(depth)}
    return Certificate("series", model, claim, witness)


def _terms(A: int, k: Any) -> Json:
    most = TERM_BITS // term_bits(A, 1)
    try:
        ks = class_list(k, 0, most)
    except InputError:
        ks = []
    if not ks:
        raise InputError(f"for this A, k must be a whole number from 0 to {most:,} or a range of them, not {quoted(k)}")
    walks, total = route_costs(A, ks)
    if min(walks, total) > TERM_WORK:
        raise Undecided("these terms are beyond the checker's limit of work: ask for fewer or smaller k")
    values = (returns.by_walks if walks <= total else returns.by_sum)(A, ks)
    terms = [
        {"k": text(n), "value": text(value), "distance": text(value - Fraction(comb(2 * n, n), 4**n))}
        for n, value in track(zip(ks, values, strict=True), "terms", len(ks))
    ]
    # The request's form decides, so that a range which happens to hold one k reads like any other.
    single = is_number(k) if isinstance(k, str) else not isinstance(k, Iterable)
    return terms[0] if single else {"terms": terms}


def _approach_a(N: int, u: Fraction | None) -> Certificate:
    C = matrices.eigenvectors(N)
    model, claim = {"N": text(N)}, {"C": [list(map(str, row)) for row in C.tolist()]}
    if u is not None:
        if u <= 0:
            raise InputError(f"u is mu over the mean fitness, and must be positive, not {quoted(u)}")
        size = (N + 1) * (2 * N.bit_length() + to_fmpq(u).height_bits())
        if size > TERM_BITS or size * (N + 1) ** 2 > _MATRIX_BITS:
            raise Undecided("F(u) is too long to write down: take a smaller N, or a u with fewer digits")
        model["u"] = text(u)
        claim["F"] = [[text(to_fraction(entry)) for entry in row] for row in matrices.resolvent(C, u).tolist()]
    return Certificate("series", model, claim, {})
