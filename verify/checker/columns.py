"""Bounds for many consecutive classes at once. This file is here for speed alone.

Each function encloses what a loop over the classes would, with `Arithmetic` or `evaluate` at each.
"""

from collections.abc import Iterable, Iterator
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import reduce
from itertools import accumulate, islice, repeat

from .arithmetic import ONE, ZERO, Arithmetic, Bounds
from .formula import Tree, enclose, evaluate, is_whole, varies

Column = tuple[list[Decimal], list[Decimal]]  # lower and upper bounds, class by class

_RUN = 32


def column(bounds: list[Bounds]) -> Column:
    return [lower for lower, _ in bounds], [upper for _, upper in bounds]


def read_column(texts: list[str], arithmetic: Arithmetic) -> Column:
    if "/" in "".join(texts):
        return column([arithmetic.read(text) for text in texts])
    exact = list(map(Decimal, texts))
    return exact, exact


def progression(start: Bounds, step: Bounds, count: int, arithmetic: Arithmetic) -> Column:
    """start, start + step, start + 2·step, ..."""
    with localcontext(arithmetic.down):
        lower = list(accumulate(repeat(step[0], count - 1), initial=start[0]))
    if start[0] == start[1] and step[0] == step[1] and lower[-1] == arithmetic.up.fma(step[1], count - 1, start[1]):
        return lower, lower  # nothing was rounded
    with localcontext(arithmetic.up):
        return lower, list(accumulate(repeat(step[1], count - 1), initial=start[1]))


def running_ratios(tops: Column, bottoms: Column, arithmetic: Arithmetic) -> Column:
    """1, and the products of the first so many ratios. Here and in the next three functions no number is negative."""
    down, up = arithmetic.down, arithmetic.up
    return (
        list(accumulate(map(down.divide, tops[0], bottoms[1]), down.multiply, initial=ONE)),
        list(accumulate(map(up.divide, tops[1], bottoms[0]), up.multiply, initial=ONE)),
    )


def products(a: Column, b: Column, arithmetic: Arithmetic) -> Column:
    return list(map(arithmetic.down.multiply, a[0], b[0])), list(map(arithmetic.up.multiply, a[1], b[1]))


def scaled(a: Column, factor: Bounds, arithmetic: Arithmetic) -> Column:
    return products(a, ([factor[0]] * len(a[0]), [factor[1]] * len(a[1])), arithmetic)


def total(a: Column, arithmetic: Arithmetic) -> Bounds:
    return reduce(arithmetic.down.add, a[0]), reduce(arithmetic.up.add, a[1])


def formula_column(tree: Tree, classes: range, N: int, arithmetic: Arithmetic) -> Column:
    """One operation at a time for all classes, so that the tree is not walked for each. Nothing is kept exact."""
    indices, length = list(map(Decimal, classes)), repeat(Decimal(N))
    x = zip(map(arithmetic.down.divide, indices, length), map(arithmetic.up.divide, indices, length), strict=True)
    variables = {"i": [(i, i) for i in indices], "x": list(x)}

    def values(tree: Tree) -> Iterator[Bounds]:
        if not varies(tree):
            return repeat(enclose(evaluate(tree, {"N": Fraction(N)}, arithmetic), arithmetic), len(classes))
        match tree:
            case str():
                return iter(variables[tree])
            case ("pow", base, Fraction() as exponent) if is_whole(exponent):
                return map(arithmetic.power, values(base), repeat(exponent.numerator))
            case ("exp", argument):
                return exponentials(values(argument), arithmetic)
            case ("add" | "sub" | "mul" | "div" | "neg" | "abs" | "sqrt" | "log" as name, *operands):
                return map(getattr(arithmetic, name), *map(values, operands))
        rows = ({"i": i, "x": x, "N": Fraction(N)} for i, x in zip(*variables.values(), strict=True))
        return (enclose(evaluate(tree, row, arithmetic), arithmetic) for row in rows)

    return column(list(values(tree)))


def exponentials(arguments: Iterable[Bounds], arithmetic: Arithmetic) -> Iterator[Bounds]:
    """Neighbouring classes have close arguments, and exp is far quicker near zero: take a run's first one out."""
    down, up, rest = arithmetic.down, arithmetic.up, iter(arguments)
    while run := list(islice(rest, _RUN)):
        lowers, uppers = column(run)
        anchor, width = lowers[0], max(map(up.subtract, uppers, lowers))  # any exact anchor would be right
        steps = list(map(down.subtract, lowers, repeat(anchor)))
        width = up.add(width, max(map(up.subtract, map(up.subtract, lowers, repeat(anchor)), steps)))
        if width > arithmetic.hair or max(map(Decimal.copy_abs, steps)) > ONE or not (all(lowers) and all(uppers)):
            yield from map(arithmetic.exp, run)
            continue
        nearest = list(map(down.exp, steps))
        rises = list(map(down.next_minus, nearest)), list(map(up.next_plus, nearest))
        factor = arithmetic.mul(arithmetic.exp((anchor, anchor)), arithmetic.exp((ZERO, width)))
        yield from zip(*scaled(rises, factor, arithmetic), strict=True)
