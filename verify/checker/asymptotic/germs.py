"""Bounds on a formula in i over all classes from some n on, and its limit (docs/tails.md, Lemma G).

A germ is a sum of terms u(i)·scale(i). A scale is a product of powers of positive atoms: i, log i and exponentials.
Each u stays within a span and converges. Whatever is not shown raises `Undefined`; a later n may then serve.
"""

from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import NamedTuple

from .. import budget
from ..arithmetic import ONE, ZERO, Arithmetic, Undefined, bits
from ..formula import COMPARISONS, Tree, Value, enclose, evaluate, is_whole, operate, varies
from ..reading import Exact

OPERATIONS = 20_000  # on coefficients, for one formula
EXPONENT_BITS = 20_000  # of all the exponents in one scale

Ends = tuple[Exact, Exact]
Scale = frozenset[tuple[Hashable, Fraction]]  # each atom with its exponent


class Factor(NamedTuple):
    span: Value
    limit: Value


Germ = dict[Scale, Factor]

_UNIT: Scale = frozenset()
_I, _LOG = (frozenset({(atom, Fraction(1))}) for atom in ("i", "log"))


def ends(value: Value) -> Ends:
    return value if isinstance(value, tuple) else (value, value)


def _exactly(value: Fraction | int) -> Factor:
    return Factor(Fraction(value), Fraction(value))


def _product(scale: Scale, other: Scale, power: Fraction | int = 1) -> Scale:
    """scale·other^power."""
    exponents = dict(scale)
    for atom, exponent in other:
        exponents[atom] = exponents.get(atom, 0) + exponent * power
    if bits(exponents.values()) > EXPONENT_BITS:
        raise Undefined("an exponent in the formula's tail is longer than the checker's limit")
    return frozenset(pair for pair in exponents.items() if pair[1])


def _parity(tree: Tree, parity: int) -> int:
    """Of a polynomial in i with whole coefficients."""
    match tree:
        case "i":
            return parity
        case Fraction(denominator=1):
            return tree.numerator % 2
        case ("add" | "sub" | "neg", *operands):
            return sum(_parity(operand, parity) for operand in operands) % 2
        case ("mul", a, b):
            return _parity(a, parity) * _parity(b, parity)
        case ("pow", a, Fraction(denominator=1) as n) if n > 0:
            return _parity(a, parity)
    raise Undefined("a power of a negative number whose exponent is no whole polynomial in i")


class Germs:
    """For the classes i ≥ n ≥ 3 of one parity; and of both, as long as `alternates` stays false."""

    def __init__(self, n: int, parity: int, arithmetic: Arithmetic) -> None:
        self._n, self._parity, self._arithmetic, self._operations = Fraction(n), parity, arithmetic, 0
        self.alternates = False
        # The logarithm of each atom. log log i is log i times a number in [0, 1] that tends to 0.
        self._logs: dict[Hashable, Germ] = {"i": {_LOG: _exactly(1)}, "log": {_LOG: Factor((ZERO, ONE), Fraction(0))}}
        self._heights: dict[Scale, Value | None] = {}
        # An exponential is known by its number: names that nest would take exponential time to compare.
        self._numbers: dict[Hashable, int] = {}

    def enclose(self, tree: Tree) -> tuple[Ends, Ends]:
        """Bounds on the limit, and on every value. On a side from which it is not approached, a limit stays exact."""
        germ = self.of(tree)
        constant, rest = germ.get(_UNIT, _exactly(0)), {scale: u for scale, u in germ.items() if scale}
        small = self._small(rest)
        lower, upper = ends(self._do("add", constant.span, small))
        side = self.known_sign(rest)
        floor, ceiling = ends(constant.span)
        return ends(constant.limit), (floor if side in (0, 1) else lower, ceiling if side in (0, -1) else upper)

    def known_sign(self, germ: Germ) -> int | None:
        try:
            return self._sign(germ)
        except ArithmeticError:
            return None

    def of(self, tree: Tree) -> Germ:
        if not varies(tree):
            value = evaluate(tree, {}, self._arithmetic)
            return self._sum([(_UNIT, Factor(value, value))])
        if not isinstance(tree, tuple):
            return {_I: _exactly(1)}
        name, a = tree[0], self.of(tree[1])
        if name == "if":
            return self.of(tree[2 if self._sign(a) else 3])
        b = self.of(tree[2]) if len(tree) > 2 else {}
        match name:
            case "add" | "sub":
                return self._add(a, b, 1 if name == "add" else -1)
            case "neg" | "abs":
                return self._add({}, a, -1 if name == "neg" else self._sign(a))
            case "mul" | "div":
                return self._mul(a, b if name == "mul" else self._power(b, Fraction(-1)))
            case "min" | "max":
                return a if (self._sign(self._add(a, b, -1)) < 0) == (name == "min") else b
            case "sqrt":
                return self._power(a, Fraction(1, 2))
            case "log":
                return self._log(a)
            case "exp":
                return self._exp(a, tree)
            case "pow":
                return self._raise(a, b, tree)
        assert name in COMPARISONS
        outcome = self._apply(name, _exactly(self._sign(self._add(a, b, -1))), _exactly(0))
        return self._sum([(_UNIT, outcome)])

    def _do(self, name: str, *operands: Value) -> Value:
        self._operations += 1
        if self._operations > OPERATIONS:
            raise Undefined("the formula's tail needs more operations than the checker's limit")
        self._arithmetic.charge(budget.work(1, self._arithmetic.digits, "**" if name == "pow" else name))
        return operate(name, list(operands), self._arithmetic)

    def _apply(self, name: str, *factors: Factor) -> Factor:
        return Factor(self._do(name, *(u.span for u in factors)), self._do(name, *(u.limit for u in factors)))

    def _sum(self, terms: Iterable[tuple[Scale, Factor]]) -> Germ:
        germ: Germ = {}
        for scale, u in terms:
            germ[scale] = self._apply("add", germ[scale], u) if scale in germ else u
        return {scale: u for scale, u in germ.items() if u.span != 0}

    def _add(self, a: Germ, b: Germ, times: Fraction | int = 1) -> Germ:
        return self._sum([*a.items(), *self._mul(b, {_UNIT: _exactly(times)}).items()])

    def _mul(self, a: Germ, b: Germ) -> Germ:
        return self._sum((_product(s, t), self._apply("mul", u, v)) for s, u in a.items() for t, v in b.items())

    def _height(self, scale: Scale) -> Value | None:
        """A number that the scale never exceeds, if the scale is shown to tend to 0."""
        if scale not in self._heights:
            self._heights[scale] = self._find_height(scale)
        return self._heights[scale]

    def _find_height(self, scale: Scale) -> Value | None:
        exponents = dict(scale)
        b, c = exponents.pop("i", Fraction(0)), exponents.pop("log", Fraction(0))
        if not exponents:
            if (b or c) >= 0:
                return None
            log = self._do("log", self._n)
            if not ends(self._do("add", self._do("mul", b, log), c))[1] <= 0:
                raise Undefined("a term does not yet fall")
            return self._do("mul", self._do("pow", self._n, b), self._do("pow", log, c))
        if not (logarithm := self._log_scale(scale)):
            return None
        lead, _, _, whole = self._split(logarithm)
        inverse = self._height(_product(_UNIT, lead, -1))
        if inverse is None or not ends(whole.span)[1] < 0:
            return None
        return self._do("exp", self._do("div", self._upper(whole.span), self._upper(inverse)))

    def _upper(self, value: Value) -> Value:
        upper = enclose(value, self._arithmetic)[1]
        return upper, upper

    def _small(self, germ: Germ) -> Value:
        """Bounds, which hold 0, on a sum whose every term tends to 0."""
        total: Value = Fraction(0)
        for scale, u in germ.items():
            if (height := self._height(scale)) is None:
                raise Undefined("a term is not shown to tend to 0")
            total = self._do("add", total, self._do("mul", u.span, (ZERO, enclose(height, self._arithmetic)[1])))
        return total

    def _split(self, germ: Germ) -> tuple[Scale, Factor, Germ, Factor]:
        """germ = lead·(u + rest), where rest tends to 0. The last factor serves for anything from u to u + rest."""
        if not germ:
            raise Undefined("a division by 0, or the logarithm of 0")
        lead, *others = germ
        for scale in others:
            lead = lead if self._height(_product(scale, lead, -1)) is not None else scale
        u, rest = germ[lead], {_product(scale, lead, -1): v for scale, v in germ.items() if scale != lead}
        return lead, u, rest, Factor(self._do("add", u.span, self._small(rest)), u.limit)

    def _sign(self, germ: Germ) -> int:
        if not germ:
            return 0
        lower, upper = ends(self._split(germ)[3].span)
        if lower <= 0 <= upper:
            raise Undefined("a sign or a condition is not settled")
        return 1 if lower > 0 else -1

    # A function φ of u + rest is φ(u) + φ'(ξ)·rest, by the mean value theorem.

    def _power(self, germ: Germ, p: Fraction) -> Germ:
        if p in (0, 1, 2, 3, 4):
            return self._mul(germ, self._power(germ, p - 1)) if p else {_UNIT: _exactly(1)}
        if not germ and p > 0:
            return {}
        lead, u, rest, whole = self._split(germ)
        if rest:
            rest = self._mul(rest, {_UNIT: self._apply("pow", whole, _exactly(p - 1))})
        value = self._add({_UNIT: self._apply("pow", u, _exactly(p))}, rest, p)
        return self._mul(value, {_product(_UNIT, lead, p): _exactly(1)})

    def _log_scale(self, scale: Scale) -> Germ:
        germ: Germ = {}
        for atom, exponent in sorted(scale, key=lambda pair: list(self._logs).index(pair[0])):
            germ = self._add(germ, self._logs[atom], exponent)
        return germ

    def _log(self, germ: Germ) -> Germ:
        lead, u, rest, whole = self._split(germ)
        rest = self._mul(rest, {_UNIT: self._apply("div", _exactly(1), whole)})
        return self._sum([*self._log_scale(lead).items(), (_UNIT, self._apply("log", u)), *rest.items()])

    def _exp(self, germ: Germ, tree: Tree) -> Germ:
        """The exponential of a term that may grow is an atom, named by its scale if it can be and else by its tree."""
        lead, u, rest = _UNIT, germ.get(_UNIT, _exactly(0)), {}
        for scale, v in germ.items():
            if self._height(scale) is not None:
                rest[scale] = v
            elif scale:
                name = scale if isinstance(v.span, Fraction) else (tree, scale)
                atom = self._numbers.setdefault(name, len(self._numbers))
                self._logs[atom] = {scale: _exactly(1) if isinstance(v.span, Fraction) else v}
                lead |= {(atom, v.span if isinstance(v.span, Fraction) else Fraction(1))}
        slope = self._apply("exp", Factor(self._do("add", u.span, self._small(rest)), u.limit))
        value = self._add({_UNIT: self._apply("exp", u)}, self._mul(rest, {_UNIT: slope}))
        return self._mul(value, {lead: _exactly(1)})

    def _raise(self, base: Germ, exponent: Germ, tree: tuple[Tree, ...]) -> Germ:
        p = exponent.get(_UNIT, _exactly(0)).span
        if exponent.keys() <= {_UNIT} and isinstance(p, Fraction) and (p.denominator > 1 or is_whole(p)):
            return self._power(base, p)
        if (side := self._sign(base)) == 0 and self._sign(exponent) > 0:
            return {}
        self.alternates |= side < 0
        size = self._exp(self._mul(exponent, self._log(self._add({}, base, side))), tree)
        return self._add({}, size, -1 if side < 0 and _parity(tree[2], self._parity) else 1)
