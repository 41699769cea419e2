"""Values of a fitness formula: proved over ranges, proved class by class, and approximate in floats."""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, TypeGuard

from flint import arb, ctx

from verify.errors import InputError, Undecided
from verify.numerics.balls import ONE, ZERO, Span, ball, hull, power_of_two
from verify.numerics.exact import MAX_INPUT_DIGITS, readable
from verify.numerics.grammar import COMPARISONS, Tree

Value = Fraction | Span

_RATIONAL: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "neg": operator.neg,
    "abs": abs,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "min": min,
    "max": max,
}
_EXACT_BITS = 20_000
_WHOLE_BITS = 64  # of the exponent of a negative number, as the format has it
_DECIDING_BITS = 16_000  # over twice what the longest number in a formula has
_LARGEST_FITNESS = power_of_two(MAX_INPUT_DIGITS * 10 // 3)
_LARGEST_EXPONENT = arb(10**15)


class DomainError(ArithmeticError):
    """The formula is not known to have a value throughout the range."""

    def __init__(self, reason: str, certain: bool = True) -> None:
        super().__init__(reason)
        self.certain = certain  # rounding is not to blame

    def at(self, place: str) -> InputError | Undecided:
        if self.certain:
            return InputError(f"the formula has no value at {place}: {self}")
        return Undecided(f"rounding leaves open whether the formula has a value at {place}, or {self}")


def evaluate(tree: Tree, variables: Mapping[str, Value]) -> Value:
    """The exact value where the operands are exact and small, and otherwise a span that holds every value."""
    if not isinstance(tree, tuple):
        return variables[tree] if isinstance(tree, str) else tree
    name, *operands = tree
    if name == "if":
        low, high = span(evaluate(operands[0], variables))
        branches = [operands[1]] * (not low == high == 0) + [operands[2]] * (low <= 0 <= high)
        values = [evaluate(branch, variables) for branch in branches]
        return values[0] if len(values) == 1 else hull(*span(values[0]), *span(values[1]))
    values = [evaluate(operand, variables) for operand in operands]
    if name == "**":
        return _power(*values)
    if name == "/" and (divisor := span(values[1]))[0] <= 0 <= divisor[1]:
        raise DomainError("it divides by zero", divisor[0] == divisor[1])
    if name in _RATIONAL and all(isinstance(value, Fraction) and _bits(value) <= _EXACT_BITS for value in values):
        return Fraction(_RATIONAL[name](*values))
    return _on_spans(name, *map(span, values))


def span(value: Value) -> Span:
    return value if isinstance(value, tuple) else hull(ball(value))


def _bits(value: Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def _on_spans(name: str, a: Span, b: Span = (ZERO, ZERO)) -> Span:
    match name:
        case "+":
            return (a[0] + b[0]).lower(), (a[1] + b[1]).upper()
        case "-" | "neg":
            a, b = (a, b) if name == "-" else (b, a)
            return (a[0] - b[1]).lower(), (a[1] - b[0]).upper()
        case "*" | "/" | "min" | "max":
            return hull(*(_RATIONAL[name](x, y) for x in a for y in b))
        case "abs":
            return hull(abs(a[0]), abs(a[1]), *[ZERO] * (a[0] < 0 < a[1]))
        case "sqrt" if a[0] < 0:
            raise DomainError("it takes the square root of a negative number", a[1] < 0)
        case "log" if a[0] <= 0:
            raise DomainError("it takes the logarithm of a number that is not positive", a[1] <= 0)
        case "exp" if a[1] > _LARGEST_EXPONENT:
            raise DomainError("a power in it is too large")
        case "exp":
            return ZERO if a[0] < -_LARGEST_EXPONENT else a[0].exp().lower(), max(
                a[1], -_LARGEST_EXPONENT
            ).exp().upper()
        case "sqrt" | "log":
            return hull(*(getattr(end, name)() for end in a))
        case _ if name in COMPARISONS:
            low, high = _on_spans("-", a, b)
            signs = [-1] * (low < 0) + [0] * (low <= 0 <= high) + [1] * (high > 0)
            return hull(*(arb(int(_RATIONAL[name](sign, 0))) for sign in signs))
    raise NotImplementedError(name)


def is_whole(exponent: Value) -> TypeGuard[Fraction]:
    return isinstance(exponent, Fraction) and exponent.denominator == 1 and _bits(exponent) <= _WHOLE_BITS


def _power(base: Value, exponent: Value) -> Value:
    low, high = span(base)
    if is_whole(exponent):
        n = exponent.numerator
        if n < 0 and low <= 0 <= high:
            raise DomainError("it divides by zero", low == high)
        if isinstance(base, Fraction) and _bits(base) * abs(n) <= _EXACT_BITS:
            return base**n
        return hull(low**n, high**n, *[ZERO] * (n > 0 and low < 0 < high))
    exponent = span(exponent)
    if low == 0 and exponent[0] > 0:
        return ZERO, (span(_power((high, high), exponent))[1] if high > 0 else ZERO)
    if low <= 0:
        raise DomainError("it takes a fractional or huge power of a number that is not positive", high <= 0)
    return _on_spans("exp", _on_spans("*", exponent, _on_spans("log", (low, high))))


def span_of_classes(tree: Tree, first: int, last: int, N: int) -> Span | None:
    """Bounds on r_first..r_last, or None if the block is too coarse to show that they all exist."""
    if first == last:
        return _at_class(tree, first, N)
    try:
        return span(evaluate(tree, block(first, last, N)))
    except DomainError:
        return None


def block(first: int, last: int, N: int) -> dict[str, Value]:
    """The variables on a range of classes."""
    i = hull(arb(first), arb(last))
    return {"i": i, "x": hull(i[0] / N, i[1] / N), "N": Fraction(N)}


def _at_class(tree: Tree, i: int, N: int) -> Span:
    variables = {"i": Fraction(i), "x": Fraction(i, N), "N": Fraction(N)}
    return span(at_point(tree, variables, lambda: f"class {readable(i)}"))


def at_point(tree: Tree, variables: Mapping[str, Value], place: Callable[[], str]) -> Value:
    """`evaluate` at one point, where a failure is final. The place is spelt out only then."""
    try:
        value = evaluate(tree, variables)
    except DomainError as reason:
        raise reason.at(place()) from None
    low, high = span(value)
    if not -_LARGEST_FITNESS < low <= high < _LARGEST_FITNESS:
        raise InputError(f"the formula is too large at {place()}: the limit is 1e{MAX_INPUT_DIGITS}")
    if (
        ctx.prec > _DECIDING_BITS
        and high - low > power_of_two(-ctx.prec // 2) * (1 + abs(high))
        and _has_condition(tree)
    ):
        raise Undecided(
            f"a condition in the formula cannot be decided at {place()}: its sides agree to thousands of digits. "
            "Write it without sqrt, exp or log"
        )
    return value


def _has_condition(tree: Tree) -> bool:
    return isinstance(tree, tuple) and (tree[0] in ("if", *COMPARISONS) or any(map(_has_condition, tree[1:])))


def _fold(tree: Tree, leaf: Callable[[Any], Any], apply: Callable[..., Any]) -> Any:
    return apply(tree[0], *(_fold(part, leaf, apply) for part in tree[1:])) if isinstance(tree, tuple) else leaf(tree)


_NAN = arb.nan()


def _ball_comparison(name: str) -> Callable[[arb, arb], arb]:
    def compare(a: arb, b: arb) -> arb:
        decided = a < b or a > b or a == b  # overlapping balls make all three false
        return (ONE if _RATIONAL[name](a, b) else ZERO) if decided else _NAN

    return compare


def _finite(operation: Callable[..., arb]) -> Callable[..., arb]:
    """Arb lets some operations absorb a NaN or an infinity, as in NaN**0, and the formula would then seem defined."""

    def guarded(*operands: arb) -> arb:
        result = operation(*operands)
        return result if result.is_finite() and operands[0].is_finite() and operands[-1].is_finite() else _NAN

    return guarded


def _ball_power(base: arb, exponent: arb) -> arb:
    """Arb gives a negative number any whole power, which is more than the format does."""
    return base**exponent if base >= 0 or abs(exponent) < 2**_WHOLE_BITS else _NAN


_ON_BALLS: dict[str, Callable[..., arb]] = {
    **_RATIONAL,
    **{name: _ball_comparison(name) for name in COMPARISONS},
    **{name: _finite(getattr(arb, name)) for name in ("sqrt", "exp", "log", "min", "max")},
    "/": _finite(operator.truediv),
    "**": _finite(_ball_power),
    "if": lambda test, then, otherwise: then if test != 0 else otherwise if test == 0 else _NAN,
}


def balls_of_classes(tree: Tree, first: int, last: int, N: int) -> list[arb]:
    """r_first..r_last. A column at a time is quick; the classes that it leaves blurred are redone exactly."""
    indices, length = list(map(arb, range(first, last + 1))), arb(N)
    columns = {"i": indices, "x": [i / length for i in indices], "N": [length] * len(indices)}
    values: list[arb] = _fold(
        tree,
        lambda leaf: columns[leaf] if isinstance(leaf, str) else [ball(leaf)] * len(indices),
        lambda name, *operands: list(map(_ON_BALLS[name], *operands)),
    )
    enough = ctx.prec - 24
    for place, value in enumerate(values):
        if not (value.rel_accuracy_bits() >= enough and abs(value) < _LARGEST_FITNESS):
            low, high = _at_class(tree, first + place, N)
            values[place] = low.union(high)
    return values


def approx_of_classes(tree: Tree, first: int, last: int, N: int) -> Any:
    """r_first..r_last as a NumPy array, unproved, and perhaps not finite."""
    import numpy as np

    operations: dict[str, Any] = {**_RATIONAL, "**": np.power, "min": np.minimum, "max": np.maximum, "if": np.where}
    operations.update(sqrt=np.sqrt, exp=np.exp, log=np.log)
    indices = float(arb(first)) + np.arange(last - first + 1.0)
    with np.errstate(all="ignore"):
        columns = {"i": indices, "x": indices / float(arb(N)), "N": np.float64(float(arb(N)))}
        values = _fold(
            tree,
            lambda leaf: columns[leaf] if isinstance(leaf, str) else np.float64(float(ball(leaf))),
            lambda name, *operands: operations[name](*operands) * 1.0,
        )
    return np.broadcast_to(values, indices.shape)
