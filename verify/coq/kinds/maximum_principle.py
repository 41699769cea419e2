"""A certificate of the maximum principle as a Coq theorem about the limit of the mean fitness."""

from contextlib import suppress
from fractions import Fraction
from typing import Any

from verify.checker import budget
from verify.checker.arithmetic import Arithmetic
from verify.checker.finite.chain import Chain
from verify.checker.formula import COMPARISONS, Tree, evaluate
from verify.checker.landscapes import Formula
from verify.checker.reading import Rejected, fields, require
from verify.coq import terms
from verify.coq.kinds.planning import precision, read_digits
from verify.coq.translation import Translation
from verify.errors import Undecided
from verify.numerics.exact import text

DIGITS = 1_000
POWER = 1_000  # Coq works out the formula exactly at the witness's point

_REASONS = {
    "BadRate": "a mutation rate is not positive",
    "NotHomogeneous": "the formula is not shown to depend on x = i/N alone",
    "NotPiecewise": "the formula is not shown to be continuous but for jumps, at which it is not above both sides",
    "LowerBoundFails": "the witness's point does not prove the claimed lower bound on the limit",
    "UpperBoundFails": "the claimed upper bound on the limit is not proved",
}


def translate(model: Any, claim: Any, witness: Any) -> Translation:
    fields(model, "the model", ["landscape", "mu"], ["mu_back"])
    fields(claim, "the claim", ["mean_fitness"], ["frequencies"])
    require(claim.get("frequencies", []) == [], "the maximum principle proves no frequency")
    fields(witness, "the witness", ["point", "digits"])
    digits = read_digits(witness, DIGITS)
    # The length reaches the printed formula only through an exponent, and `_power` refuses one that mentions it.
    chain = Chain({"landscape": model["landscape"], "N": "1", "mu": "1", "mu_back": "1"}, digits)
    if not isinstance(landscape := chain.landscape, Formula):
        raise Rejected("the maximum principle needs a formula")
    if _power(landscape.tree, chain.arithmetic) > POWER:
        raise Undecided(f"the formula has a power beyond Coq's limit of {POWER:,}")
    formula, mu = terms.formula(landscape.tree, chain), terms.number(model["mu"], "mu")
    mu_back = terms.number(model.get("mu_back", model["mu"]), "mu_back")
    joints = sorted(x for x in _joints(landscape.tree, chain.arithmetic) if 0 < x < 1)
    require(len(joints) < budget.PIECES, f"the formula has more than the limit of {budget.PIECES} pieces")

    limit = terms.interval(claim["mean_fitness"], "the limit")
    point, cuts = terms.number(witness["point"], "the witness's point"), terms.numbers(map(text, joints), "a joint")
    bits, depth, boxes = precision(digits), 8 * digits, budget.boxes(digits, landscape.expression)
    hints = f"{point} {cuts} {bits} {depth} {boxes}"
    return Translation(
        spec="Statement",
        statement="exists limit,\n"
        f"    tends every_length (fun N => model_of N (Formula {formula}) (PerSite {mu} {mu_back}))\n"
        "      (fun _ lambda _ => lambda) limit /\\\n"
        f"    within {limit} limit",
        checker="MaximumChecker",
        soundness=f"MaximumChecker.check_sound _ _ _ _ _\n    {hints}",
        verdict=f"MaximumChecker.check {formula} {mu} {mu_back} {limit} {hints}",
        reasons=_REASONS,
    )


def _power(tree: Tree, arithmetic: Arithmetic) -> int:
    """The greatest product of nested exponents. Raises Undecided unless each is a whole constant."""
    if not isinstance(tree, tuple):
        return 1
    inner = max(_power(operand, arithmetic) for operand in tree[1:])
    if tree[0] != "pow":
        return inner
    exponent = _exact(tree[2], {}, arithmetic)
    if exponent is None or exponent.denominator != 1:
        raise Undecided("Coq covers the maximum principle only for formulas whose exponents are whole constants")
    return inner * max(abs(exponent.numerator), 1)


def _joints(tree: Tree, arithmetic: Arithmetic) -> set[Fraction]:
    """Where a condition may change. These are hints: Coq finds out whether they suffice."""
    if not isinstance(tree, tuple):
        return set()
    found: set[Fraction] = set().union(*(_joints(operand, arithmetic) for operand in tree[1:]))
    if tree[0] in COMPARISONS:
        sides = (_exact(side, {"N": Fraction(1)}, arithmetic) for side in tree[1:])
        found |= {x for x in sides if x is not None}
    return found


def _exact(tree: Tree, variables: dict[str, Any], arithmetic: Arithmetic) -> Fraction | None:
    """None if the value is not known exactly, or needs a variable that is not given."""
    with suppress(ArithmeticError, KeyError):
        if isinstance(value := evaluate(tree, variables, arithmetic), Fraction):
            return value
    return None
