"""Whether a formula is unchanged when i becomes N - i, by comparing normal forms. A false answer proves nothing."""

from collections import Counter
from collections.abc import Hashable, Iterable
from fractions import Fraction
from functools import reduce

from .arithmetic import bits
from .formula import Tree

Monomial = frozenset[tuple[int, int]]  # atoms with their powers. An atom is i, or an operation that is left alone.
Polynomial = frozenset[tuple[Monomial, Fraction]]

_TERMS, _BITS, _POWER = 200, 20_000, 8  # beyond these, a product or a power stays an atom
_CONSTANT: Monomial = frozenset()


def is_symmetric(tree: Tree, N: int) -> bool:
    forms = _NormalForms(N)
    i = forms.atom("i")
    return forms.of(tree, i) == forms.of(tree, _sum([*_constant(N), *_negative(i)]))


class _NormalForms:
    """Formulas with the same normal form agree wherever both have a value."""

    def __init__(self, N: int) -> None:
        self.N = N
        self.numbers: dict[Hashable, int] = {}
        self.truths: set[Polynomial] = set()  # comparisons, which are 0 or 1

    def atom(self, *parts: Hashable) -> Polynomial:
        return frozenset([(frozenset([(self.numbers.setdefault(parts, len(self.numbers)), 1)]), Fraction(1))])

    def truth(self, *parts: Hashable) -> Polynomial:
        self.truths.add(atom := self.atom(*parts))
        return atom

    def product(self, a: Polynomial, b: Polynomial) -> Polynomial:
        if len(a) * len(b) > _TERMS or bits(coefficient for _, coefficient in a | b) > _BITS:
            return self.atom("mul", frozenset([a, b]))
        return _sum((frozenset((Counter(dict(m)) + Counter(dict(n))).items()), c * d) for m, c in a for n, d in b)

    def of(self, tree: Tree, i: Polynomial) -> Polynomial:
        if not isinstance(tree, tuple):
            variables = {"i": i, "x": self.product(i, _constant(Fraction(1, self.N))), "N": _constant(self.N)}
            return variables[tree] if isinstance(tree, str) else _constant(tree)
        name, operands = tree[0], [self.of(operand, i) for operand in tree[1:]]
        a, b = operands[0], operands[-1]
        number, difference = dict(b).get(_CONSTANT) if len(b) == 1 else None, _sum([*a, *_negative(b)])
        match name:
            case "add" | "sub" | "neg":
                return {"add": _sum([*a, *b]), "sub": difference, "neg": _negative(a)}[name]
            case "mul":
                return self.product(a, b)
            case "div":
                return self.product(a, _constant(1 / number) if number else self.atom("inverse", b))
            case "pow" if number and number in range(2, _POWER + 1):
                return reduce(self.product, [a] * int(number))
            case "pow" if number and number % 2 == 0:
                return self.atom("even power", _unsigned(a), b)
            case "abs":
                return self.atom(name, _unsigned(a))
            case "eq" | "ne":
                return self.truth(name, _unsigned(difference))
            case "gt" | "ge":
                return self.truth(name, difference)
            case "lt" | "le":
                return self.truth({"lt": "gt", "le": "ge"}[name], _negative(difference))
            case "if" if {a, b} <= self.truths and operands[1] == _constant(1):
                return self.truth("or", frozenset([a, b]))
            case "if" if {a, operands[1]} <= self.truths and b == _constant(0):
                return self.truth("and", frozenset([a, operands[1]]))
            case "min" | "max":
                return self.atom(name, frozenset(operands))
        return self.atom(name, *operands)  # right for any operation


def _constant(value: Fraction | int) -> Polynomial:
    return _sum([(_CONSTANT, Fraction(value))])


def _negative(a: Polynomial) -> Polynomial:
    return frozenset((monomial, -coefficient) for monomial, coefficient in a)


def _unsigned(a: Polynomial) -> frozenset[Polynomial]:
    return frozenset([a, _negative(a)])


def _sum(terms: Iterable[tuple[Monomial, Fraction]]) -> Polynomial:
    total: dict[Monomial, Fraction] = {}
    for monomial, coefficient in terms:
        total[monomial] = total.get(monomial, 0) + coefficient
    return frozenset(term for term in total.items() if term[1])
