"""The mean fitness of one model, and the order between two models (docs/monotone.md, Theorems M and N)."""

from collections.abc import Iterable
from decimal import MAX_PREC, Decimal
from fractions import Fraction
from importlib import import_module
from itertools import chain, cycle, islice
from math import lcm
from typing import Any

from .. import KINDS, budget
from ..arithmetic import Arithmetic
from ..landscapes import LETHAL
from ..reading import integer, rational, require

DEFINITE = "equilibrium", "genotypes", "eigen"
CORNERS = "least", "greatest"
RATES = "mu", "mu_back"
_MAY_DIFFER = {"landscape", "genotypes", "fitness", *RATES}


def confirm_corner(kind: str, model: Any, mean_fitness: Any, witness: Any) -> list[str]:
    """By the checker of the model's own kind, which also rejects a model that is malformed."""
    checker = import_module(f".{KINDS[kind]}", __package__)
    statements: list[str] = checker.confirm(model, {"mean_fitness": mean_fitness, "frequencies": []}, witness)
    return statements


def is_eigen(kind: str, model: dict[str, Any]) -> bool:
    return kind == "eigen" or model.get("dynamics") == "eigen"


def require_ordered(kind: str, least: dict[str, Any], greatest: dict[str, Any]) -> None:
    """For two corners that are confirmed: the mean fitness does not fall on the way from the first to the second."""
    require(least.keys() == greatest.keys(), "the two corners must have the same fields")
    for name in sorted(least.keys() - _MAY_DIFFER):
        require(least[name] == greatest[name], f"the two corners must agree in '{name}'")
    _require_rates_ordered(kind, least, greatest)
    if kind == "genotypes":
        fitter = dict(zip(greatest["genotypes"], greatest["fitness"], strict=True))
        _require_at_most(zip(least["fitness"], (fitter.get(g, LETHAL) for g in least["genotypes"]), strict=True))
    elif least["landscape"] != greatest["landscape"]:
        N = integer(least["N"], "N", 1, budget.SEQUENCE_LENGTH)
        heads, periods = zip(_entries(least["landscape"]), _entries(greatest["landscape"]), strict=True)
        count = min(N + 1, max(map(len, heads)) + lcm(*(len(period) or 1 for period in periods)))
        require(count <= budget.LISTED, f"the two periods repeat only beyond the limit of {budget.LISTED:,} classes")
        columns = (islice(chain(head, cycle(period)), count) for head, period in zip(heads, periods, strict=True))
        _require_at_most(zip(*columns, strict=True))


def _require_rates_ordered(kind: str, least: dict[str, Any], greatest: dict[str, Any]) -> None:
    """The greatest corner's rates must be those of the least, times one number from 0 to 1."""
    (mu, back), (low, low_back) = ([rational(m.get(name, "0"), name) for name in RATES] for m in (least, greatest))
    require(low <= mu and low_back <= back, "the least corner must have the higher mutation rates")
    require(low * back == low_back * mu, "mu_back must keep its ratio to mu")
    if is_eigen(kind, least) and (low, low_back) != (mu, back):
        ratios = [Fraction(1, len(site) - 1) for site in least.get("letters", ()) if len(site) > 1]
        back = mu * max(ratios, default=0) if kind == "genotypes" else back
        require(mu + back <= 1, "in Eigen's model, mu may vary only while a copy is at least as faithful as chance")


def _entries(landscape: dict[str, Any]) -> tuple[list[str], list[str]]:
    """The head and the period."""
    require(landscape["type"] in ("list", "periodic", "lethal"), "two landscapes that are not lists must be identical")
    return (landscape["values"], []) if landscape["type"] == "list" else (landscape["head"], landscape["period"])


def _require_at_most(pairs: Iterable[tuple[str, str]]) -> None:
    """Fractions are multiplied across as decimals, which is exact here and expands no exponent."""
    exact = Arithmetic(MAX_PREC)
    for low, high in pairs:
        if low not in (LETHAL, high):
            require(high != LETHAL, "what lives in the least corner must live in the greatest")
            exact.charge(1 + (len(low) + len(high)) // 50)
            (a, _, b), (c, _, d) = low.partition("/"), high.partition("/")
            held = exact.up.multiply(Decimal(a), Decimal(d or 1)) <= exact.down.multiply(Decimal(c), Decimal(b or 1))
            require(held, "a fitness of the least corner exceeds that of the greatest")
