"""The exact quantities of the paper's appendix as Coq theorems."""

from typing import Any

from verify.checker import budget
from verify.checker.asymptotic.series import LAST_FORMULA, LAST_MATRIX, TERM_BITS, term_bits
from verify.checker.landscapes import CentralPeak, read_landscape
from verify.checker.reading import fields, integer, items, rational, require
from verify.coq import terms
from verify.coq.kinds import named
from verify.coq.kinds.planning import within_limit
from verify.coq.translation import Translation

BITS_OF_A_TERM = 20_000  # of (2A)^(2k)
STEPS = 5_000_000  # of the walks or the paper's sums, for all terms together
FORMULA = 100  # the last k
MATRIX = 60  # the last N
DEPTH = 100_000  # of the continued fraction

_TERM = ["k", "value", "distance"]
_REASONS = {
    "BadLength": "N or the depth is out of range",
    "BadRate": "the mutation rate is not positive",
    "BadParameter": "u is not positive",
    "ValueFails": "the value of b^(2k) is wrong for k =",
    "DistanceFails": "the distance of b^(2k) from its limit is wrong for k =",
    "FormulaFails": "the formula is wrong",
    "LowerBoundFails": "the lower bound on the mean fitness is not proved",
    "UpperBoundFails": "the upper bound on the mean fitness is not proved",
    "WrongC": "the matrix C is wrong",
    "WrongF": "the matrix F is wrong",
}


def translate(model: Any, claim: Any, witness: Any) -> Translation:
    fields(model, "the model", [], ["landscape", "N", "mu", "u"])
    fields(witness, "the witness", ["digits", "depth"] * ("mu" in model))
    if "landscape" not in model:
        return _matrices(model, claim)
    require(isinstance(read_landscape(model["landscape"]), CentralPeak), "the series is that of the central peak")
    if "N" not in model:
        fields(model, "the model", ["landscape"])
        return _formula(claim)
    return _at_one_length(fields(model, "the model", ["landscape", "N"], ["mu"]), claim, witness)


def _translation(parts: list[str], checker: str, soundness: str, verdict: str) -> Translation:
    statement = " /\\\n  ".join(parts)
    return Translation("Appendix", statement, checker, f"{checker}.{soundness}", f"{checker}.{verdict}", _REASONS)


def _at_one_length(model: dict[str, Any], claim: Any, witness: dict[str, Any]) -> Translation:
    A, odd = divmod(integer(model["N"], "N", 2, budget.SEQUENCE_LENGTH), 2)
    require(not odd, "the central peak needs an even N")
    summed = ["mean_fitness"] * ("mu" in model)
    fields(claim, "the claim", summed, [*_TERM, "terms"])
    rest = {name: part for name, part in claim.items() if name not in summed}
    if "terms" in rest:
        claimed = items(fields(rest, "the claim", ["terms"])["terms"], "the terms", TERM_BITS, least=1)
    else:
        claimed = [rest] if rest or not summed else []
    half, listed = terms.whole(A), _terms(A, claimed)
    exact = f"terms {half} {listed}"
    if not summed:
        return _translation([exact], "SeriesChecker", "terms_check_sound", f"check_terms {half} {listed}")

    depth = integer(witness["depth"], "the depth", 1, min(A, budget.WINDOW))
    within_limit(depth, DEPTH, "the depth")
    precision = named.precision_term(named.precision(witness, rational(model["mu"], "mu")))
    mu, mean = terms.number(model["mu"], "mu"), terms.interval(claim["mean_fitness"], "the mean fitness")
    root = (
        f"at_equilibrium (peak_model (value {mu}) (2 * {half})) (fun lambda _ =>\n"
        f"    within {mean} lambda /\\\n"
        f"    forall x, series_root {half} (value {mu}) x <-> x = lambda)"
    )
    hints = f"{precision} {half} {depth} {mu}"
    if claimed:
        check = f"check_both {hints} {mean} {listed}"
        return _translation([exact, root], "SeriesChecker", f"both_check_sound {hints}", check)
    return _translation([root], "SeriesChecker", f"root_check_sound {hints}", f"check_root {hints} {mean}")


def _terms(A: int, claimed: list[Any]) -> str:
    ks = [integer(fields(term, "a term", _TERM)["k"], "k", 0, TERM_BITS // term_bits(A, 1)) for term in claimed]
    within_limit(term_bits(A, max(ks, default=0)), BITS_OF_A_TERM, "the size of a term in bits")
    within_limit(sum(2 * min(A, k) ** 2 + k for k in ks), STEPS, "the number of steps for the terms")
    printed = (
        f"Term {k} {terms.number(term['value'], 'a value')} {terms.number(term['distance'], 'a distance')}"
        for k, term in zip(ks, claimed, strict=True)
    )
    return terms.sequence(printed, "\n    ")


def _formula(claim: Any) -> Translation:
    k = integer(fields(claim, "the claim", ["k", "formula"])["k"], "k", 0, LAST_FORMULA)
    within_limit(k, FORMULA, "k")
    listed = terms.numbers(items(claim["formula"], "the formula", 2 * k + 1, least=1), "a coefficient")
    statement = f"forall A, (1 <= A)%Z ->\n  central_entry A (2 * {k}) = polynomial (map value {listed}) (/ IZR A)"
    arguments = f"(2 * {k}) {listed}"
    return _translation([statement], "SeriesChecker", f"formula_check_sound {arguments}", f"check_formula {arguments}")


def _matrices(model: dict[str, Any], claim: Any) -> Translation:
    N = integer(fields(model, "the model", ["N"], ["u"])["N"], "N", 1, LAST_MATRIX)
    fields(claim, "the claim", ["C"] + ["F"] * ("u" in model))
    within_limit(N, MATRIX, "N")

    def rows(name: str) -> str:
        listed = (items(row, f"a row of {name}", N + 1, N + 1) for row in items(claim[name], name, N + 1, N + 1))
        return terms.sequence((terms.numbers(row, f"an entry of {name}") for row in listed), "\n" + " " * 24)

    C = rows("C")
    parts = [f"same_matrix {N} (table {C}) (matrix_C {N})"]
    if "u" not in model:
        return _translation(parts, "MatrixChecker", "C_check_sound", f"check_C {N} {C}")
    u, F = terms.number(model["u"], "u"), rows("F")
    inverse = f"(matrix_F {N} (value {u}))"
    parts += [f"same_matrix {N} (table {F}) {inverse}", f"inverses {N} (I_minus_uS {N} (value {u})) {inverse}"]
    return _translation(parts, "MatrixChecker", "matrices_check_sound", f"check_both {N} {C} {u} {F}")
