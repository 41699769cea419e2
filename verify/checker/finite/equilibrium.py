"""Kind `equilibrium`: the mean fitness, class frequencies and summaries at one N (docs/method.md)."""

from collections.abc import Callable
from functools import partial
from typing import Any

from .. import budget
from ..arithmetic import ONE
from ..ranges import Range
from ..reading import contains, fields, integer, interval, items, rational, require
from .ancestors import ancestral_frequencies
from .chain import Chain
from .distribution import Distribution
from .folded import Folded
from .gap import second_eigenvalue
from .window import Window

_OF_THE_VECTOR = {"mean_distance", "distance_variance", "bulk", "ancestral_frequencies"}
_WITNESSED = {"mutation_load": "fittest", "spectral_gap": "gap", "ancestral_frequencies": "floor"}


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    fields(claim, "the claim", ["mean_fitness", "frequencies"], {*_OF_THE_VECTOR, *_WITNESSED})
    names = ["bracket", "twist", "window", "digits", "left", "right"]
    names += [name for claimed, name in _WITNESSED.items() if claimed in claim]
    fields(witness, "the witness", names, ["well", "shift", "folded"])
    require(witness.get("folded", True) is True, "the witness's field 'folded' must be true, or absent")
    digits = integer(witness["digits"], "the witness's digits", 1, budget.DIGITS)
    chain = (Folded if "folded" in witness else Chain)(model, digits)
    if shift := rational(witness.get("shift", "0"), "the shift"):  # the frequencies and the load stay as they are
        chain.landscape = chain.landscape.lowered(shift)
    frequencies = items(claim["frequencies"], "the frequencies", budget.WINDOW)
    needs_vector = bool(frequencies) or not _OF_THE_VECTOR.isdisjoint(claim)

    window = Window(chain, witness, needs_vector)
    mean = window.bracket + shift
    which = "the equilibrium"
    if chain.is_reducible:  # positive pivots on the whole bracket, which the vector needs, make the eigenvalue simple
        which = f"{'the one' if needs_vector else 'any'} equilibrium with the greatest mean fitness"
    net = ", less the rate of lethal mutations," * chain.has_lethal
    statements = [
        f"At {which} of {chain.describe()}:",
        f"the mean fitness{net} lies in {contains(claim['mean_fitness'], mean.bounds, 'the mean fitness')}",
    ]
    if needs_vector:
        statements += _confirm_distribution(Distribution(window), claim)
    if "mutation_load" in claim:
        statements.append(_confirm_load(window, claim["mutation_load"], witness["fittest"]))
    if "spectral_gap" in claim:
        gap = mean - second_eigenvalue(model, witness["gap"])
        shown = contains(claim["spectral_gap"], gap.bounds, "the spectral gap")
        statements.append(f"the spectral gap, the greatest eigenvalue less the second, lies in {shown}")
    return statements


def _confirm_distribution(distribution: Distribution, claim: dict[str, Any]) -> list[str]:
    window = distribution.window
    statements, shares = _confirm_shares(window, claim["frequencies"], "frequency", distribution.frequencies)
    if "bulk" in claim:
        what, bulk = "the total frequency of those classes", sum(shares.values(), window.chain.enclose(0)).least(1)
        statements.append(f"{what} lies in {contains(claim['bulk'], bulk.bounds, what)}")
    if "mean_distance" in claim:
        what, mean = "the mean distance from class 0", distribution.moment(1)
        statements.append(f"{what} lies in {contains(claim['mean_distance'], mean.bounds, what)}")
    if "distance_variance" in claim:
        what, variance = "the variance of that distance", distribution.moment(2) - distribution.moment(1) ** 2
        statements.append(f"{what} lies in {contains(claim['distance_variance'], variance.bounds, what)}")
    if "ancestral_frequencies" in claim:
        entries = items(claim["ancestral_frequencies"], "the ancestral frequencies", budget.WINDOW)
        law = partial(ancestral_frequencies, distribution)
        statements += _confirm_shares(window, entries, "ancestral frequency", law)[0]
    return statements


def _confirm_shares(
    window: Window, entries: list[Any], name: str, law: Callable[[list[int]], dict[int, Range]]
) -> tuple[list[str], dict[int, Range]]:
    """The statements, and the share of each class that they name."""
    window.chain.charge(max(0, len(entries) - 2 * (window.last - window.first + 1)))  # the others come with the window
    texts = (fields(entry, "a frequency", ("class", "lower", "upper"))["class"] for entry in entries)
    classes = [integer(text, "a frequency's class", 0, window.chain.length) for text in texts]
    statements, shares = [], law(classes)
    for i, entry in zip(classes, entries, strict=True):
        what, (lower, upper) = f"the {name} of class {i}", shares[i].bounds
        statements.append(f"{what} lies in {contains(entry, (lower, min(upper, ONE)), what, ['class'])}")
    return statements, shares


def _confirm_load(window: Window, claimed: Any, fittest: Any) -> str:
    """The load is max r - λ_N: one class shows that it is large enough, and all classes that it is small enough."""
    chain = window.chain
    at_least = chain.fitness_at(integer(fittest, "the fittest class", 0, chain.N)) - window.bracket
    _, at_most = interval(claimed, "the mutation load")
    ceiling = window.bracket + at_most
    chain.blocks(0, chain.N, lambda _a, _b, r: ceiling >= r, "the upper bound on the mutation load is not proved")
    shown = contains(claimed, (at_least.lower, at_most), "the mutation load")
    return f"the mutation load, max r - mean fitness, lies in {shown}"
