"""What the classes outside the window can contribute, at most (docs/method.md, section 2). Each closure has a file."""

from typing import Any

from ...reading import fields, require, tag
from .barrier import barrier
from .binomial import binomial
from .dominance import dominance
from .level import level
from .one_way import one_way
from .outside import Closure, Outside
from .periodic import periodic
from .sweep import sweep


def end(outside: Outside, witness: dict[str, Any]) -> Closure:
    """No class is outside. The rate that would carry this loss into the window is 0."""
    return Closure(outside.chain.enclose(1), outside.chain.enclose(0))


# Each closure's function, and its fields in the witness.
CLOSURES = {
    "end": (end, []),
    "level": (level, []),
    "periodic": (periodic, ["floor", "pivots"]),
    "dominance": (dominance, ["stretches"]),
    "barrier": (barrier, ["pivots", "stretches"]),
    "binomial": (binomial, []),
    "one-way": (one_way, []),
    "sweep": (sweep, []),
}


def closure_name(witness: Any) -> str:
    name = tag(witness, "a closure", "closure", CLOSURES)
    fields(witness, f"the {name} closure", ["closure", *CLOSURES[name][1]])
    return name


def close(outside: Outside, witness: Any) -> Closure:
    name = closure_name(witness)
    require((name == "end") == outside.is_empty, "the closure is 'end' exactly where the window reaches class 0 or N")
    return CLOSURES[name][0](outside, witness)
