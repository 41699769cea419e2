"""The level closure: the fitness outside stays below the value."""

from flint import arb

from verify.finite.proof.closures import END, Closure
from verify.model.model import Model
from verify.numerics.balls import ONE, ZERO


def level_closure(model: Model, edge: int, side: int, value: arb) -> Closure | None:
    if model.ends_at(edge, side):
        return END
    level = model.span(*model.outside(edge, side))
    if level is None or not (surplus := (value - level[1]).lower()) >= 0:
        return None
    if not level[1].is_finite():  # every class is lethal
        return Closure({"closure": "level"}, ONE, ZERO)
    loss = surplus / (model.rate(edge + side, -side) + surplus)
    return Closure({"closure": "level"}, loss, 1 / surplus if surplus > 0 else None, level)
