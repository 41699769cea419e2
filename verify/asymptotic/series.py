"""The exact quantities of the paper's appendix."""

from collections.abc import Iterable
from fractions import Fraction
from math import comb
from typing import Any

from verify.asymptotic import matrices, returns, secular
from verify.certificate import gate
from verify.certificate.claims import SeriesClaim, SeriesWitness, Term
from verify.certificate.kinds import SeriesCertificate
from verify.checker.asymptotic.series import TERM_BITS, TERM_WORK, route_costs, term_bits
from verify.errors import InputError, Undecided
from verify.model.families import CentralPeak
from verify.numerics.balls import to_fmpq, to_fraction
from verify.numerics.exact import is_number, quoted, text
from verify.progress import track
from verify.reading.arguments import Numbers, class_list

_MATRIX_BITS = 200_000_000  # of all the denominators of F


def in_general(k: int) -> SeriesCertificate:
    claim: SeriesClaim = {"k": text(k), "formula": list(map(text, returns.formula(k)))}
    return gate.issue(SeriesCertificate, "series", {"landscape": CentralPeak().to_json()}, claim, {})


def approach_b(A: int, k: Numbers | None, mu: Fraction | None, digits: int) -> SeriesCertificate:
    model: dict[str, Any] = {"landscape": CentralPeak().to_json(), "N": text(2 * A)}
    claim: SeriesClaim = {} if k is None else _terms(A, k)
    witness: SeriesWitness = {}
    if mu is not None:
        root, depth, carried = secular.mean_fitness(A, mu, digits)
        model["mu"], claim["mean_fitness"] = text(mu), root.to_json()
        witness = {"digits": text(carried), "depth": text(depth)}
    return gate.issue(SeriesCertificate, "series", model, claim, witness)


def _terms(A: int, k: Numbers) -> SeriesClaim:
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
    terms: list[Term] = [
        {"k": text(n), "value": text(value), "distance": text(value - Fraction(comb(2 * n, n), 4**n))}
        for n, value in track(zip(ks, values, strict=True), "terms", len(ks))
    ]
    # The request's form decides, so that a range which happens to hold one k reads like any other.
    single = is_number(k) if isinstance(k, str) else not isinstance(k, Iterable)
    return (
        {"k": terms[0]["k"], "value": terms[0]["value"], "distance": terms[0]["distance"]}
        if single
        else {"terms": terms}
    )


def approach_a(N: int, u: Fraction | None) -> SeriesCertificate:
    C = matrices.eigenvectors(N)
    model = {"N": text(N)}
    claim: SeriesClaim = {"C": [list(map(str, row)) for row in C.tolist()]}
    if u is not None:
        if u <= 0:
            raise InputError(f"u is mu over the mean fitness, and must be positive, not {quoted(u)}")
        size = (N + 1) * (2 * N.bit_length() + to_fmpq(u).height_bits())
        if size > TERM_BITS or size * (N + 1) ** 2 > _MATRIX_BITS:
            raise Undecided("F(u) is too long to write down: take a smaller N, or a u with fewer digits")
        model["u"] = text(u)
        claim["F"] = [[text(to_fraction(entry)) for entry in row] for row in matrices.resolvent(C, u).tolist()]
    return gate.issue(SeriesCertificate, "series", model, claim, {})
