"""The one-way closure: where mu or mu_back is 0 the matrix is triangular, and each pivot is the value less T_jj."""

from flint import arb

from verify.finite.proof.closures import Closure
from verify.finite.proof.maximum import highest_diagonal
from verify.model.model import Model
from verify.numerics.balls import ONE, ZERO


def one_way_closure(model: Model, edge: int, side: int, value: arb) -> Closure | None:
    if not model.is_one_way:
        return None
    highest = highest_diagonal(model, *model.outside(edge, side))
    if highest is None or not highest[1][1] < value:
        return None
    return Closure({"closure": "one-way"}, ONE, ZERO if model.rate(edge, side).is_zero() else None)
