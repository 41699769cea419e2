"""Kind `equilibrium`: the mean fitness, class frequencies and summaries at one N (docs/method.md)."""

from typing import Any

from .. import budget
from ..reading import contains, fields, integer, interval, items, rational, require
from .chain import Chain
from .distribution import Distribution
from .folded import Folded
from .window import Window


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    fields(claim, "the claim", ["mean_fitness", "frequencies"], ["mean_distance", "distance_variance", "mutation_load"])
    names = ["bracket", "twist", "window", "digits", "left", "right"] + ["fittest"] * ("mutation_load" in claim)
    fields(witness, "the witness", names, ["well", "shift", "folded"])
    require(witness.get("folded", True) is True, "the witness's field 'folded' must be true, or absent")
    digits = integer(witness["digits"], "the witness's digits", 1, budget.DIGITS)
    chain = (Folded if "folded" in witness else Chain)(model, digits)
    if shift := rational(witness.get("shift", "0"), "the shift"):  # the frequencies and the load stay as they are
        chain.landscape = chain.landscape.lowered(shift)
    frequencies = items(claim["frequencies"], "the frequencies", budget.WINDOW)
    needs_vector = bool(frequencies) or "mean_distance" in claim or "distance_variance" in claim

    window = Window(chain, witness, needs_vector)
    chain.charge(max(0, len(frequencies) - 2 * (window.last - window.first + 1)))  # the others come with the window
    mean = window.bracket + shift
    statements = [
        f"At the equilibrium of {chain.describe()}:",
        f"the mean fitness lies in {contains(claim['mean_fitness'], mean.bounds, 'the mean fitness')}",
    ]
    if needs_vector:
        statements += _confirm_distribution(Distribution(window), claim)
    if "mutation_load" in claim:
        statements.append(_confirm_load(window, claim["mutation_load"], witness["fittest"]))
    return statements


def _confirm_distribution(distribution: Distribution, claim: dict[str, Any]) -> list[str]:
    statements = []
    for entry in claim["frequencies"]:
        fields(entry, "a frequency", ["class", "lower", "upper"])
        i = integer(entry["class"], "a frequency's class", 0, distribution.chain.length)
        what = f"the frequency of class {i}"
        statements.append(f"{what} lies in {contains(entry, distribution.frequency(i).bounds, what, ['class'])}")
    if "mean_distance" in claim:
        what, mean = "the mean distance from class 0", distribution.moment(1)
        statements.append(f"{what} lies in {contains(claim['mean_distance'], mean.bounds, what)}")
    if "distance_variance" in claim:
        what, variance = "the variance of that distance", distribution.moment(2) - distribution.moment(1) ** 2
        statements.append(f"{what} lies in {contains(claim['distance_variance'], variance.bounds, what)}")
    return statements


def _confirm_load(window: Window, claimed: Any, fittest: Any) -> str:
    """The load is max r - λ_N: one class shows that it is large enough, and all classes that it is small enough."""
    chain = window.chain
    at_least = chain.fitness_at(integer(fittest, "the fittest class", 0, chain.N)) - window.bracket
    _, at_most = interval(claimed, "the mutation load")
    ceiling = window.bracket + at_most
    chain.blocks(0, chain.N, lambda _a, _b, r: ceiling >= r, "the upper bound on the mutation load is not proved")
    shown = contains(claimed, (at_least.lower, at_most), "the mutation load")
    return f"the mutation load, max r - mean fitness, lies in {shown}"
