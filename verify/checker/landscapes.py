"""The families of fitness landscapes that a certificate can name, and bounds on their values r_i."""

from abc import ABC, abstractmethod
from copy import copy
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import budget
from .arithmetic import ONE, ZERO, Arithmetic, Bounds, Undefined, bits
from .columns import Column, column, formula_column, read_column
from .expansion import expand
from .formula import Variables, enclose, evaluate, read_formula
from .reading import Rejected, fields, items, number, numerals, rational, require, tag
from .symmetry import is_symmetric
from .taylor import Taylor

LETHAL = "-inf"


class Landscape(ABC):
    """A family's constructor takes its `FIELDS` as the file has them, and rejects what is malformed."""

    FIELDS: tuple[str, ...] = ()
    expression = ""  # the formula that is evaluated at each class, which is charged for

    @abstractmethod
    def describe(self) -> str: ...

    @abstractmethod
    def require_length(self, N: int) -> None:
        """Reject an N at which the landscape is not defined."""

    @abstractmethod
    def span(self, first: int, last: int, N: int, arithmetic: Arithmetic) -> Bounds:
        """Bounds that hold for r_i at every class from first to last."""

    def values(self, classes: range, N: int, arithmetic: Arithmetic) -> Column:
        """Bounds on r_i for each of the classes, which ascend. A family overrides this for speed."""
        return column([self.span(i, i, N, arithmetic) for i in classes])

    def expand(self, i: Taylor, first: int, N: int) -> list[Taylor]:
        """The fitness at i, i + 1, ..., i + q - 1, as i runs from the class `first` in steps of some period q."""
        raise Undefined("this landscape has no smooth expansion")

    def is_symmetric(self, N: int) -> bool:
        """True only if r_i = r_(N-i) wherever both exist."""
        return False

    def lowered(self, amount: Fraction) -> "Landscape":
        """The landscape r - amount."""
        raise Rejected("only a periodic landscape can be shifted")

    def _visit(self, classes: range, N: int, arithmetic: Arithmetic) -> Bounds:
        """A span found class by class."""
        arithmetic.charge(budget.work(len(classes) - 1, arithmetic.digits))
        lower, upper = self.values(classes, N, arithmetic)
        return min(lower), max(upper)


class Listed(Landscape):
    FIELDS = ("values",)

    def __init__(self, values: Any) -> None:
        self.texts = numerals(items(values, "the landscape", budget.LISTED, least=2), "a fitness value")

    def describe(self) -> str:
        return f"the listed landscape ({abridge(self.texts)})"

    def require_length(self, N: int) -> None:
        require(len(self.texts) == N + 1, "the landscape must list N + 1 values")

    def span(self, first: int, last: int, N: int, arithmetic: Arithmetic) -> Bounds:
        return self._visit(range(first, last + 1), N, arithmetic)

    def values(self, classes: range, N: int, arithmetic: Arithmetic) -> Column:
        return read_column(self.texts[classes.start : classes.stop], arithmetic)

    def is_symmetric(self, N: int) -> bool:
        pairs = zip(self.texts, reversed(self.texts), strict=True)
        return all(a == b or number(a, "a fitness value") == number(b, "a fitness value") for a, b in pairs)


class Periodic(Landscape):
    FIELDS = ("head", "period")

    def __init__(self, head: Any, period: Any) -> None:
        items(head, "the landscape's head", budget.WINDOW)
        items(period, "the landscape's period", budget.WINDOW, least=1)
        distinct = set(numerals(head + period, "a fitness value"))
        # A few characters such as 1e200000 become a long integer, so the sizes are added up before any is expanded.
        size = sum(len(text) + abs(Decimal(text.partition("/")[0]).adjusted()) for text in distinct)
        require(
            size <= budget.WORK, f"the landscape's values have more than the limit of {budget.WORK:,} digits in all"
        )
        exact = {text: rational(text, "a fitness value") for text in distinct}
        self.head, self.period = (tuple(exact[text] for text in part) for part in (head, period))
        self._spans: dict[tuple[int, int], Bounds] = {}
        self._text = _repeating(head, period)

    def describe(self) -> str:
        return f"the landscape {self._text}"

    def require_length(self, N: int) -> None:
        pass

    def at(self, i: int) -> Fraction:
        return self.head[i] if i < len(self.head) else self.period[(i - len(self.head)) % len(self.period)]

    def span(self, first: int, last: int, N: int, arithmetic: Arithmetic) -> Bounds:
        stop = min(last + 1, max(first, len(self.head)) + len(self.period))
        if (first, stop) not in self._spans:  # halving a long chain asks for the whole head again and again
            self._spans[first, stop] = self._visit(range(first, stop), N, arithmetic)
        return self._spans[first, stop]

    def values(self, classes: range, N: int, arithmetic: Arithmetic) -> Column:
        lead = range(classes.start, min(classes.stop, len(self.head)))
        tail = classes[len(lead) :]
        cycle = [arithmetic.enclose(self.at(i)) for i in tail[: len(self.period)]]
        repeated = (cycle * (len(tail) // len(self.period) + 1))[: len(tail)]
        return column([arithmetic.enclose(self.head[i]) for i in lead] + repeated)

    def expand(self, i: Taylor, first: int, N: int) -> list[Taylor]:
        if first < len(self.head):
            raise Undefined("the landscape's head has no smooth expansion")
        i.arithmetic.charge(budget.work(4 * len(self.period), i.arithmetic.digits))
        return [i.like(self.at(first + j)) for j in range(len(self.period))]

    def lowered(self, amount: Fraction) -> Landscape:
        sizes = [bits([r, amount]) for r in self.head + self.period]
        require(
            sum(size // 10 + budget.exact_work(size) for size in sizes) <= budget.WORK, "the shift is beyond the limit"
        )
        shifted = copy(self)
        shifted._spans = {}
        shifted.head, shifted.period = (tuple(r - amount for r in part) for part in (self.head, self.period))
        return shifted


class Lethal(Landscape):
    """A list in which a value may be -∞: the head, then the period for ever. Without a period it is a whole list."""

    FIELDS = ("head", "period")

    def __init__(self, head: Any, period: Any) -> None:
        self.head = items(head, "the landscape's head", budget.LISTED)
        self.period = items(period, "the landscape's period", budget.WINDOW)
        numerals([text for text in self.head + self.period if text != LETHAL], "a fitness value")
        self._read: dict[str, Bounds] = {}  # a long number of the period is read once, and not at every turn

    def describe(self) -> str:
        if not self.period:
            return f"the listed landscape ({abridge(self.head)})"
        return f"the landscape {_repeating(self.head, self.period)}"

    def require_length(self, N: int) -> None:
        require(bool(self.period) or len(self.head) == N + 1, "the landscape must list N + 1 values")

    def span(self, first: int, last: int, N: int, arithmetic: Arithmetic) -> Bounds:
        return self._visit(range(first, min(last + 1, max(first, len(self.head)) + len(self.period))), N, arithmetic)

    def values(self, classes: range, N: int, arithmetic: Arithmetic) -> Column:
        start, q = len(self.head), len(self.period)
        texts = [self.head[i] if i < start else self.period[(i - start) % q] for i in classes]
        self._read.update((text, arithmetic.read(text)) for text in set(texts).difference(self._read))
        return column([self._read[text] for text in texts])


class CentralPeak(Landscape):
    def describe(self) -> str:
        return "the central peak (r_i = 1 at i = N/2, else 0)"

    def require_length(self, N: int) -> None:
        require(N % 2 == 0, "the central peak needs an even N")

    def span(self, first: int, last: int, N: int, arithmetic: Arithmetic) -> Bounds:
        return ONE if first == last == N // 2 else ZERO, ONE if first <= N // 2 <= last else ZERO


class Geometric(Landscape):
    FIELDS = ("ratio",)

    def __init__(self, ratio: Any) -> None:
        self.ratio, self._text = rational(ratio, "the geometric landscape's ratio"), ratio
        require(0 < self.ratio < 1, "the geometric landscape's ratio must lie between 0 and 1")

    def describe(self) -> str:
        return f"the geometric landscape r_i = ({self._text})^i"

    def require_length(self, N: int) -> None:
        pass

    def at(self, i: int) -> Fraction:
        return self.ratio**i

    def span(self, first: int, last: int, N: int, arithmetic: Arithmetic) -> Bounds:
        # q^i only falls, and a capped exponent keeps the power cheap.
        lower = self._power(last, arithmetic)[0] if last < 2**40 else ZERO
        return lower, self._power(min(first, 2**40), arithmetic)[1]

    def values(self, classes: range, N: int, arithmetic: Arithmetic) -> Column:
        ratio, powers = arithmetic.enclose(self.ratio), [self._power(classes.start, arithmetic)]
        for _ in classes[1:]:
            powers.append(arithmetic.mul(powers[-1], ratio))
        return column(powers[: len(classes)])

    def _power(self, i: int, arithmetic: Arithmetic) -> Bounds:
        arithmetic.charge(budget.work(i.bit_length(), arithmetic.digits))
        return arithmetic.power(arithmetic.enclose(self.ratio), i)


class Formula(Landscape):
    FIELDS: tuple[str, ...] = ("expression",)

    def __init__(self, expression: Any) -> None:
        self.tree, self.expression = read_formula(expression), expression

    def describe(self) -> str:
        return f"the landscape r_i = {self.expression}, where x = i/N"

    def require_length(self, N: int) -> None:
        pass

    def span(self, first: int, last: int, N: int, arithmetic: Arithmetic) -> Bounds:
        """Raises ArithmeticError where the formula may be undefined on a block of several classes."""
        variables: Variables = {"i": Fraction(first), "x": Fraction(first, N), "N": Fraction(N)}
        if first < last:
            variables["i"] = Decimal(first), Decimal(last)
            variables["x"] = arithmetic.div((Decimal(first), Decimal(last)), (Decimal(N), Decimal(N)))
        try:
            return enclose(evaluate(self.tree, variables, arithmetic), arithmetic)
        except ArithmeticError:
            require(first < last, f"the formula is not known to have a value at class {first}")
            raise

    def values(self, classes: range, N: int, arithmetic: Arithmetic) -> Column:
        try:
            lowers, uppers = formula_column(self.tree, classes, N, arithmetic)
        except ArithmeticError:
            return super().values(classes, N, arithmetic)
        for place, width in enumerate(map(arithmetic.up.subtract, uppers, lowers)):
            # Rounding blurred a zero or the edge of a condition, which exact arithmetic settles.
            if width and width.adjusted() - uppers[place].adjusted() > 8 - arithmetic.digits:
                lowers[place], uppers[place] = self.span(classes[place], classes[place], N, arithmetic)
        return lowers, uppers

    def expand(self, i: Taylor, first: int, N: int) -> list[Taylor]:
        i.arithmetic.charge(budget.work(4, i.arithmetic.digits, self.expression))
        return [expand(self.tree, {"i": i, "x": i / N}, N)]

    def is_symmetric(self, N: int) -> bool:
        return is_symmetric(self.tree, N)


class Additive(Formula):
    FIELDS = ()

    def __init__(self) -> None:
        super().__init__("1 - x")

    def describe(self) -> str:
        return "the additive landscape r_i = 1 - i/N"


FAMILIES: dict[str, type[Landscape]] = {
    "periodic": Periodic,
    "list": Listed,
    "lethal": Lethal,
    "central-peak": CentralPeak,
    "geometric": Geometric,
    "additive": Additive,
    "formula": Formula,
}


def read_landscape(value: Any) -> Landscape:
    family = FAMILIES[tag(value, "the landscape", "type", FAMILIES)]
    fields(value, "the landscape", ["type", *family.FIELDS])
    return family(*(value[name] for name in family.FIELDS))


def _repeating(head: list[str], period: list[str]) -> str:
    return f"{abridge(head)}, then " * bool(head) + f"({abridge(period)}) repeated"


def abridge(texts: list[str]) -> str:
    return ", ".join(texts if len(texts) <= 12 else [*texts[:8], f"and {len(texts) - 8:,} more values"])
