"""A witness as plans for Checker.v. Coq trusts nothing in a plan, so a mistake here can only lose a proof."""

from typing import Any

from verify.checker.finite.chain import Chain
from verify.checker.finite.closures import closure_name
from verify.checker.finite.closures.stretches import STRETCHES
from verify.checker.landscapes import Periodic
from verify.checker.reading import fields, integer, items
from verify.coq import terms
from verify.errors import Undecided
from verify.numerics.exact import readable

CLASSES = 200_000  # in the window, and in a list of the model
SWEPT = 1_000_001  # visited in all, for the mean fitness alone


def plans(witness: dict[str, Any], chain: Chain, digits: int, needs_vector: bool) -> list[str]:
    """Coq rounds and closes in its own way, so it gets a little more room than the witness, and then a lot more."""
    N = chain.N
    first, last = _span(witness["window"], "the window", N)
    twist = integer(witness["twist"], "the twist", 0, N)
    fittest = integer(witness.get("fittest", "0"), "the fittest class", 0, N)
    width = last - first + 1
    visited = width + _swept(witness["left"], first, N) + _swept(witness["right"], N - last, N)
    for classes, limit in ((width, CLASSES), (visited, CLASSES if needs_vector else SWEPT)):
        if classes > limit:
            raise Undecided(f"the witness visits {readable(classes)} classes, beyond Coq's limit of {limit:,}")

    def plan(bits: int, margin: int) -> str:
        classes = " ".join(map(terms.whole, (twist, max(0, first - margin), min(N, last + margin))))
        closures = " ".join(_closure(witness[side], chain, margin, side == "left") for side in ("left", "right"))
        return f"Checker.Plan {bits} {classes} {closures} {terms.whole(fittest)}"

    bits = digits * 10 // 3 + 16
    return [plan(bits, 4), plan(2 * bits + N.bit_length(), 64 + width // 2)]


def _span(value: Any, what: str, N: int) -> tuple[int, int]:
    fields(value, what, ["first", "last"])
    first = integer(value["first"], f"the first class of {what}", 0, N)
    return first, integer(value["last"], f"the last class of {what}", first, N)


def _stretches(closure: dict[str, Any], N: int) -> list[tuple[int, int]]:
    return [
        _span(stretch, "a stretch", N) for stretch in items(closure.get("stretches", []), "the stretches", STRETCHES)
    ]


def _swept(closure: Any, outside: int, N: int) -> int:
    """How many of the classes on one side of the window the closure visits one by one."""
    return outside if closure_name(closure) in ("end", "sweep") else sum(b - a + 1 for a, b in _stretches(closure, N))


def _closure(closure: Any, chain: Chain, margin: int, mirrored: bool) -> str:
    match name := closure_name(closure):
        case "end" | "sweep":
            return "Closures.Swept"
        case "level":
            return "Closures.Level"
        case "dominance":
            spans = [(chain.N - b, chain.N - a) if mirrored else (a, b) for a, b in _stretches(closure, chain.N)]
            pairs = (f"({terms.whole(a - margin)}, {terms.whole(b + margin)})%Z" for a, b in spans)
            return f"(Closures.Dominance {terms.sequence(pairs)})"
        case "periodic":
            # The certificate counts places in the period from the end of the head, and Coq from class 0.
            pivots = items(closure["pivots"], "the periodic pivots", CLASSES, least=1)
            shift = -len(chain.landscape.head) % len(pivots) if isinstance(chain.landscape, Periodic) else 0
            rotated = terms.numbers(pivots[shift:] + pivots[:shift], "a periodic pivot")
            return f"(Closures.Repeating {terms.number(closure['floor'], 'the periodic floor')} {rotated})"
    raise Undecided(f"Coq does not cover the {name} closure")
