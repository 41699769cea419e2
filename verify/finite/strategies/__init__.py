"""The ways to prove a problem, in the order in which they are tried (docs/method.md, section 4)."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from flint import ctx

from verify.checker import budget
from verify.errors import Undecided
from verify.finite.problem import FIRST_EXTRA, Precision, Problem
from verify.finite.stating import Proof
from verify.finite.strategies import background, folding, reducible, wells, windows


class Strategy(NamedTuple):
    cost: Callable[[Problem], int | None]  # the classes that it visits at least, or None if it does not apply
    prove: Callable[[Problem, Precision], Proof | str]  # a proof, or the reason why it has none


def solve(problem: Problem, strategies: Sequence[Strategy] | None = None) -> Proof:
    # Each class on the way from the twist adds the bracket's width to a frequency's.
    extra = FIRST_EXTRA + problem.sharper + (len(problem.classes) // FIRST_EXTRA).bit_length()
    precision, reason = Precision(problem.bits + extra), "no strategy applies"
    with ctx.workprec(precision.working(problem.model, budget.WINDOW)):
        for strategy in strategies or STRATEGIES:
            if (cost := strategy.cost(problem)) is not None:
                outcome = strategy.prove(problem, precision) if cost <= problem.reach else problem.too_wide
                if isinstance(outcome, Proof):
                    return outcome
                reason = outcome
    raise Undecided(reason)


STRATEGIES = (
    Strategy(reducible.cost, reducible.in_best_block),
    Strategy(folding.cost, lambda problem, _: solve(replace(problem, model=problem.model.folded()))),
    Strategy(background.binomial_cost, background.on_binomial_tail),
    Strategy(windows.peak_cost, windows.near_peak),
    Strategy(background.cost, background.at_least_fitness),
    Strategy(wells.cost, wells.by_polynomial),
    Strategy(windows.well_cost, windows.in_well),
    Strategy(windows.survey_cost, windows.after_survey),
    Strategy(lambda problem: problem.model.N + 1, windows.whole_chain),
)
