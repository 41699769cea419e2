"""A witness as plans for Checker.v. Coq trusts nothing in a plan, so a mistake here can only lose a proof."""

from typing import Any, NamedTuple

from verify.checker import budget
from verify.checker.finite.chain import Chain
from verify.checker.finite.closures import closure_name
from verify.checker.finite.closures.stretches import STRETCHES
from verify.checker.landscapes import Periodic
from verify.checker.reading import fields, integer, items
from verify.coq import terms
from verify.errors import Undecided
from verify.numerics.exact import readable

DIGITS = 10_000
CLASSES = 200_000  # visited for the distribution, and in a list of the model
SWEPT = 1_000_001  # visited in all, for the mean fitness alone
SWEEP = "Closures.Swept"


class Window(NamedTuple):
    """The witness's classes."""

    twist: int
    first: int
    last: int
    fittest: int

    @staticmethod
    def read(witness: dict[str, Any], N: int) -> "Window":
        first, last = span(witness["window"], "the window", N)
        twist = integer(witness["twist"], "the twist", 0, N)
        return Window(twist, first, last, integer(witness.get("fittest", "0"), "the fittest class", 0, N))

    def widened(self, margin: int, N: int) -> "Window":
        return self._replace(first=max(0, self.first - margin), last=min(N, self.last + margin))

    def plan(self, bits: int, left: str = SWEEP, right: str = SWEEP) -> str:
        twist, first, last, fittest = map(terms.whole, self)
        return f"Checker.Plan {bits} {twist} {first} {last} {left} {right} {fittest}"


def plans(witness: dict[str, Any], chain: Chain, digits: int, needs_vector: bool) -> list[str]:
    """Coq rounds and closes in its own way, so it gets a little more room than the witness, and then a lot more."""
    N = chain.N // 2 if "folded" in witness else chain.N
    window = Window.read(witness, N)
    width = window.last - window.first + 1
    visited = width + _swept(witness["left"], window.first, N) + _swept(witness["right"], N - window.last, N)
    require_affordable(visited, CLASSES if needs_vector else SWEPT)

    def plan(bits: int, margin: int) -> str:
        closures = (closure_term(witness[side], chain, margin, side == "left") for side in ("left", "right"))
        return window.widened(margin, N).plan(bits, *closures)

    bits = precision(digits)
    return [plan(bits, 4), plan(2 * bits + N.bit_length(), 64 + width // 2)]


def tail_plans(witness: dict[str, Any], N: int, bits: int, farthest: int, needs_vector: bool) -> list[str]:
    """For a binomial tail, which starts at the twist. A later start has less blur, and costs more bits."""
    closure_name(witness["left"])  # Coq sweeps that side whatever the closure
    window = Window.read(witness, N)
    require_affordable(window.last + 1, CLASSES if needs_vector else SWEPT)
    return [
        window._replace(twist=min(N, window.last + margin), last=farthest).plan(factor * bits)
        for margin, factor in ((4, 1), (16, 2), (1, 4))
    ]


def precision(digits: int) -> int:
    return digits * 10 // 3 + 16


def read_digits(witness: dict[str, Any], limit: int = DIGITS) -> int:
    digits = integer(witness["digits"], "the witness's digits", 1, budget.DIGITS)
    if digits > limit:
        raise Undecided(f"the witness needs {digits:,} digits, beyond Coq's limit of {limit:,}")
    return digits


def within_limit(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise Undecided(f"{what} is {size:,}, beyond Coq's limit of {limit:,}")


def require_listable(values: int) -> None:
    if values > CLASSES:
        raise Undecided(f"the model lists {values:,} values, beyond Coq's limit of {CLASSES:,}")


def require_affordable(visited: int, limit: int) -> None:
    if visited > limit:
        raise Undecided(f"the witness visits {readable(visited)} classes, beyond Coq's limit of {limit:,}")


def span(value: Any, what: str, N: int, *optional: str) -> tuple[int, int]:
    fields(value, what, ["first", "last"], optional)
    first = integer(value["first"], f"the first class of {what}", 0, N)
    return first, integer(value["last"], f"the last class of {what}", first, N)


def _stretches(closure: dict[str, Any], N: int) -> list[tuple[int, int]]:
    return [
        span(stretch, "a stretch", N) for stretch in items(closure.get("stretches", []), "the stretches", STRETCHES)
    ]


def _swept(closure: Any, outside: int, N: int) -> int:
    """How many of the classes on one side of the window the closure visits one by one."""
    return outside if closure_name(closure) in ("end", "sweep") else sum(b - a + 1 for a, b in _stretches(closure, N))


def closure_term(closure: Any, chain: Chain, margin: int, mirrored: bool) -> str:
    match name := closure_name(closure):
        case "end" | "sweep":
            return SWEEP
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
