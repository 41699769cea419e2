"""Zero rates and lethal classes part the chain into blocks. Its top eigenvalue is that of the best block."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from flint import arb, ctx

from verify.checker import budget
from verify.errors import Undecided
from verify.finite.guess import survey
from verify.finite.guess.fitting import SHORT, Fit
from verify.finite.guess.newton import approx_root
from verify.finite.guess.survey import Site
from verify.finite.problem import SPARE_BITS, Precision, Problem
from verify.finite.proof.closures import Closure
from verify.finite.proof.closures.level import level_closure
from verify.finite.proof.closures.one_way import one_way_closure
from verify.finite.proof.maximum import highest_diagonal
from verify.finite.refining import refine
from verify.finite.stating import Proof
from verify.finite.window import Window
from verify.model.families import Lethal, Listed
from verify.model.model import Model
from verify.model.rates import SIDES
from verify.numerics.balls import ONE, approx_log2, power_of_two
from verify.numerics.exact import readable

_ROUGH_BITS = 60  # with which blocks are compared at first
_MARGIN = 16  # classes around the best block in the first window


class Tie(Undecided):
    """Two blocks share the top eigenvalue, for all that can be seen."""

    @property
    def blocks(self) -> str:
        return str(self).partition(";")[0]


@dataclass(frozen=True)
class _Block:
    first: int
    last: int
    value: arb
    twist: int

    def __str__(self) -> str:
        first, last = readable(self.first), readable(self.last)
        return f"class {first}" if first == last else f"the classes {first} to {last}"


def cost(problem: Problem) -> int | None:
    return 1 if problem.model.is_reducible else None


def in_best_block(problem: Problem, precision: Precision) -> Proof | str:
    """No other strategy takes such a chain, so a failure is final."""
    reason = problem.too_wide
    for last in _extents(problem.model):
        if found := _best_blocks(problem, last):
            outcome = _prove(problem, precision, last, *found)
            if isinstance(outcome, Proof):
                return outcome
            reason = outcome if last == problem.model.N else reason
    raise Undecided(reason)


def _extents(model: Model) -> list[int | None]:
    """Up to which class the blocks are searched, the cheapest way first. None stands for a search of the diagonal."""
    landscape, extents = model.landscape, list[int | None]()
    is_listed = isinstance(landscape, Listed) or (isinstance(landscape, Lethal) and not landscape.period)
    if model.N > SHORT and not is_listed:
        if model.is_one_way:
            extents.append(None)
        elif isinstance(landscape, Lethal):
            extents.append(min(model.N, len(landscape.head) + 2 * len(landscape.period) + _MARGIN))
    return extents + [model.N] * (model.N < budget.WINDOW and model.N not in extents)


def _prove(problem: Problem, precision: Precision, last: int | None, best: _Block, lead: arb | None) -> Proof | str:
    model, site = problem.model, Site(0, last or 0, best.value, best.twist)
    if last is None:
        site = replace(site, first=best.first, last=best.last).grown(_MARGIN)
        if problem.with_mass and not all(_may_close(problem, best, side) for side in SIDES):
            return problem.too_wide
    if lead is not None and problem.with_mass and not best.value.is_zero():
        precision = replace(precision, accuracy=precision.accuracy + max(0, math.ceil(approx_log2(best.value / lead))))
    if best.value.is_zero() and (lead is None or last != model.N):  # a bracket without width would leave a pivot at 0
        precision = replace(precision, least_noise=ONE)
    is_partial = last is not None and last < model.N
    return refine(problem, site, precision, _close, site.last if is_partial else math.inf)


def _may_close(problem: Problem, best: _Block, side: int) -> bool:
    """Downstream the mass needs a level closure within the widest window."""
    model = problem.model
    edge = min(max(best.twist + side * problem.widest, 0), model.N)
    return model.rate(best.twist, side).is_zero() or bool(level_closure(model, edge, side, best.value))


def _close(problem: Problem, fit: Fit, side: int, value: arb) -> Closure | None:
    model, edge = problem.model, fit.window.edge(side)
    level = level_closure(model, edge, side, value)
    return level if level and level.weight is not None else one_way_closure(model, edge, side, value)


def _best_blocks(problem: Problem, last: int | None) -> tuple[_Block, arb | None] | None:
    """The best block, and its lead over the next. A tie leaves no lead, and so no frequencies."""
    model = problem.model
    for bits in _ROUGH_BITS, problem.bits + problem.cancellation_limit:
        bits += 2 * model.N.bit_length()
        with ctx.workprec(bits + SPARE_BITS):
            found = _on_diagonal(model) if last is None else _in_window(model, Window.of(model, 0, last), bits)
            if found is None:
                return None
            best, *others = sorted(found, key=lambda block: block.value, reverse=True)
            if not others:
                return best, None
            size = abs(best.value) + sum(model.rate(best.twist, side) for side in SIDES)
            if (lead := best.value - others[0].value) > size * power_of_two(SPARE_BITS - bits):
                return best, lead
    if not problem.with_mass:
        return best, None
    one, other = sorted([best, others[0]], key=lambda block: block.first)
    raise Tie(
        f"{one} and {other} give the same mean fitness, to {int((bits - SPARE_BITS) * math.log10(2)):,} digits, "
        "so the equilibrium need not be unique; the mean fitness alone (classes 'none') can be proved"
    )


def _on_diagonal(model: Model) -> list[_Block] | None:
    """The best class, and the best on each side of it."""

    def highest(first: int, last: int) -> _Block | None:
        found = highest_diagonal(model, first, last)
        return found and _Block(found[0], found[0], found[1][0], found[0])

    if (best := highest(0, model.N)) is None:
        return None
    rivals = [highest(*model.outside(best.twist, side)) for side in SIDES if not model.ends_at(best.twist, side)]
    return [best, *(rival for rival in rivals if rival and rival.value.is_finite())]


def _in_window(model: Model, window: Window, bits: int) -> list[_Block]:
    """The two best blocks at least. A block's top eigenvalue is at most its greatest fitness."""
    bonds = enumerate(zip(window.forward, window.backward[1:], strict=False), start=1)
    cuts = [0, *(i for i, (forward, backward) in bonds if forward.is_zero() or backward.is_zero()), len(window)]
    ceilings = {(a, b - 1): max(r.upper() for r in window.fitness[a:b]) for a, b in pairwise(cuts)}
    found: list[_Block] = []
    for first, last in sorted(ceilings, key=ceilings.__getitem__, reverse=True):
        if len(found) > 1 and ceilings[first, last] <= found[1].value:
            break
        found = sorted([*found, _solved(model, window, first, last, bits)], key=lambda b: b.value, reverse=True)[:2]
    return found


def _solved(model: Model, window: Window, first: int, last: int, bits: int) -> _Block:
    if first == last:
        diagonal = window.fitness[first] - window.forward[first] - window.backward[first]
        return _Block(first, last, diagonal.mid(), first)
    site = (survey.approx_site(model, first, last, bits) if last - first > SHORT else None) or Site(first, last)
    part = window.part(site.first, site.last)
    floor = max(abs(r).upper() for r in part.fitness) * power_of_two(-bits)
    root = approx_root(part, site.guess, site.twist, bits, floor)
    return _Block(first, last, root.value, root.twist)
