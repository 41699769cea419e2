"""The fitness landscapes that a certificate can name, and bounds on their values r_i."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import repeat
from typing import Any

from . import limits
from .arithmetic import ONE, ZERO, Arithmetic, Bounds
from .formula import Tree, Variables, enclose, evaluate, evaluate_many, read_formula
from .reading import fields, items, numerals, rational, require, tag

Column = tuple[list[Decimal], list[Decimal]]  # lower and upper bounds, class by class


def column(texts: list[str], arithmetic: Arithmetic) -> Column:
    if any("/" in text for text in texts):
        return _unzip([arithmetic.read(text) for text in texts])
    exact = list(map(Decimal, texts))
    return exact, exact


def _unzip(bounds: list[Bounds]) -> Column:
    return [lower for lower, _ in bounds], [upper for _, upper in bounds]


class Landscape:
    def describe(self) -> str:
        raise NotImplementedError

    def values(self, classes: range, N: int, arithmetic: Arithmetic) -> Column:
        """Bounds on r_i for each of the classes, which ascend."""
        return _unzip([self.span(i, i, N, arithmetic) for i in classes])

    def span(self, first: int, last: int, N: int, arithmetic: Arithmetic) -> Bounds:
        """Bounds that hold for r_i at every class from first to last."""
        raise NotImplementedError


@dataclass(frozen=True)
class Listed(Landscape):
    texts: list[str]

    def describe(self) -> str:
        return f"the listed landscape ({abridge(self.texts)})"

    def values(self, classes: range, N: int, arithmetic: Arithmetic) -> Column:
        return column(self.texts[classes.start : classes.stop], arithmetic)

    def span(self, first: int, last: int, N: int, arithmetic: Arithmetic) -> Bounds:
        lower, upper = self.values(range(first, last + 1), N, arithmetic)
        return min(lower), max(upper)


@dataclass(frozen=True)
class Periodic(Landscape):
    head: tuple[Fraction, ...]
    period: tuple[Fraction, ...]
    text: str

    def describe(self) -> str:
        return f"the landscape {self.text}"

    def at(self, i: int) -> Fraction:
        return self.head[i] if i < len(self.head) else self.period[(i - len(self.head)) % len(self.period)]

    def values(self, classes: range, N: int, arithmetic: Arithmetic) -> Column:
        lead = range(classes.start, min(classes.stop, len(self.head)))
        tail = classes[len(lead) :]
        cycle = [arithmetic.enclose(self.at(i)) for i in tail[: len(self.period)]]
        repeated = (cycle * (len(tail) // len(self.period) + 1))[: len(tail)]
        return _unzip([arithmetic.enclose(self.head[i]) for i in lead] + repeated)

    def span(self, first: int, last: int, N: int, arithmetic: Arithmetic) -> Bounds:
        stop = min(last + 1, max(first, len(self.head)) + len(self.period))
        lower, upper = self.values(range(first, stop), N, arithmetic)
        return min(lower), max(upper)


@dataclass(frozen=True)
class CentralPeak(Landscape):
    def describe(self) -> str:
        return "the central peak (r_i = 1 at i = N/2, else 0)"

    def span(self, first: int, last: int, N: int, arithmetic: Arithmetic) -> Bounds:
        return ONE if first == last == N // 2 else ZERO, ONE if first <= N // 2 <= last else ZERO


@dataclass(frozen=True)
class Geometric(Landscape):
    ratio: Fraction
    text: str

    def describe(self) -> str:
        return f"the geometric landscape r_i = ({self.text})^i"

    def values(self, classes: range, N: int, arithmetic: Arithmetic) -> Column:
        ratio, powers = arithmetic.enclose(self.ratio), [self._power(classes.start, arithmetic)]
        for _ in classes[1:]:
            powers.append(arithmetic.mul(powers[-1], ratio))
        return _unzip(powers[: len(classes)])

    def span(self, first: int, last: int, N: int, arithmetic: Arithmetic) -> Bounds:
        # q^i only falls, and a capped exponent keeps the power cheap.
        lower = self._power(last, arithmetic)[0] if last < 2**40 else ZERO
        return lower, self._power(min(first, 2**40), arithmetic)[1]

    def _power(self, i: int, arithmetic: Arithmetic) -> Bounds:
        arithmetic.charge(limits.work(i.bit_length(), arithmetic.digits))
        return arithmetic.power(arithmetic.enclose(self.ratio), i)


@dataclass(frozen=True)
class Formula(Landscape):
    text: str
    tree: Tree

    def describe(self) -> str:
        return f"the landscape r_i = {self.text}, where x = i/N"

    def values(self, classes: range, N: int, arithmetic: Arithmetic) -> Column:
        indices, length = list(map(Decimal, classes)), repeat(Decimal(N))
        x = zip(map(arithmetic.down.divide, indices, length), map(arithmetic.up.divide, indices, length), strict=True)
        columns = {"i": [(i, i) for i in indices], "x": list(x)}
        try:
            lowers, uppers = _unzip(list(evaluate_many(self.tree, columns, N, arithmetic)))
        except ArithmeticError:
            return super().values(classes, N, arithmetic)
        for place, width in enumerate(map(arithmetic.up.subtract, uppers, lowers)):
            # Rounding blurred a zero or the edge of a condition, which exact arithmetic settles.
            if width and width.adjusted() - uppers[place].adjusted() > 8 - arithmetic.digits:
                lowers[place], uppers[place] = self.span(classes[place], classes[place], N, arithmetic)
        return lowers, uppers

    def span(self, first: int, last: int, N: int, arithmetic: Arithmetic) -> Bounds:
        """Raises ArithmeticError where the formula may be undefined on a block of several classes."""
        variables: Variables = {"i": Fraction(first), "x": Fraction(first, N), "N": Fraction(N)}
        if first < last:
            variables["i"] = Decimal(first), Decimal(last)
            variables["x"] = arithmetic.down.divide(first, N), arithmetic.up.divide(last, N)
        try:
            return enclose(evaluate(self.tree, variables, arithmetic), arithmetic)
        except ArithmeticError:
            require(first < last, f"the formula is not known to have a value at class {first}")
            raise


class Additive(Formula):
    def describe(self) -> str:
        return "the additive landscape r_i = 1 - i/N"


def read_landscape(value: Any) -> Landscape:
    shapes = {
        "periodic": ["head", "period"],
        "list": ["values"],
        "central-peak": [],
        "geometric": ["ratio"],
        "additive": [],
        "formula": ["expression"],
    }
    shape = tag(value, "the landscape", "type", shapes)
    fields(value, "the landscape", ["type", *shapes[shape]])
    if shape == "periodic":
        head = items(value["head"], "the landscape's head", limits.WINDOW)
        period = items(value["period"], "the landscape's period", limits.WINDOW, least=1)
        distinct = set(numerals(head + period, "a fitness value"))
        # A few characters such as 1e200000 become a long integer, so the sizes are added up before any is expanded.
        size = sum(len(text) + abs(Decimal(text.partition("/")[0]).adjusted()) for text in distinct)
        require(
            size <= limits.WORK, f"the landscape's values have more than the limit of {limits.WORK:,} digits in all"
        )
        exact = {text: rational(text, "a fitness value") for text in distinct}
        text = f"{abridge(head)}, then " * bool(head) + f"({abridge(period)}) repeated"
        return Periodic(tuple(map(exact.__getitem__, head)), tuple(map(exact.__getitem__, period)), text)
    if shape == "list":
        return Listed(numerals(items(value["values"], "the landscape", limits.LISTED, least=2), "a fitness value"))
    if shape == "geometric":
        ratio = rational(value["ratio"], "the geometric landscape's ratio")
        require(0 < ratio < 1, "the geometric landscape's ratio must lie between 0 and 1")
        return Geometric(ratio, value["ratio"])
    if shape == "formula":
        return Formula(value["expression"], read_formula(value["expression"]))
    return Additive("1 - x", read_formula("1 - x")) if shape == "additive" else CentralPeak()


def abridge(texts: list[str]) -> str:
    return ", ".join(texts if len(texts) <= 12 else [*texts[:8], f"and {len(texts) - 8:,} more values"])
