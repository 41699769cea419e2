"""The far tail of a formula in i, in Arb: its limit, and bounds from some class on (docs/tails.md, Lemma G).

An expansion maps each scale to its coefficient. A scale is a product of powers of i, log i and exponentials, and a
coefficient is a convergent function of i, known by a span of its values and by its limit.
"""

from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import NamedTuple

from flint import arb

from verify.checker.asymptotic.germs import OPERATIONS
from verify.numerics.balls import ONE, ZERO, to_fraction
from verify.numerics.evaluation import DomainError, Value, evaluate, span
from verify.numerics.grammar import Tree

Scale = frozenset[tuple[Hashable, Fraction]]

_CONSTANT: Scale = frozenset()
_CLASS, _LOGARITHM = (frozenset({(atom, Fraction(1))}) for atom in ("i", "log"))
_SHORT_EXPONENT = 3_000
_MULTIPLIED = range(5)  # powers that are multiplied out


class Coefficient(NamedTuple):
    values: Value
    limit: Value

    @classmethod
    def of(cls, value: Fraction | int) -> "Coefficient":
        return cls(Fraction(value), Fraction(value))


Expansion = dict[Scale, Coefficient]


class Leading(NamedTuple):
    """An expansion as scale·(first + rest), where rest vanishes. `between` serves from first to first + rest."""

    scale: Scale
    first: Coefficient
    rest: Expansion
    between: Coefficient


class Far(NamedTuple):
    """The classes of one parity from some class on: their limit, and values below and above them all."""

    limit: Value
    floor: Value
    ceiling: Value


class Unsettled(ArithmeticError):
    """The expansion fails from this class on. It may work from a later one."""


def tight(value: Value) -> Value:
    """A span whose ends meet, as that of exp(0) does, is an exact number again."""
    if isinstance(value, tuple) and value[0] == value[1] and abs(value[0].man_exp()[1]) < _SHORT_EXPONENT:
        return to_fraction(value[0].fmpq())
    return value


def apply(name: str, *operands: Value) -> Value:
    letters = "ab"[: len(operands)]
    return tight(evaluate((name, *letters), dict(zip(letters, operands, strict=True))))


def variables(tree: Tree) -> set[str]:
    if isinstance(tree, tuple):
        return {name for operand in tree[1:] for name in variables(operand)}
    return {tree} if isinstance(tree, str) else set()


def _times(scale: Scale, other: Scale, power: Fraction | int = 1) -> Scale:
    exponents = dict(scale)
    exponents.update({atom: exponents.get(atom, 0) + power * exponent for atom, exponent in other})
    return frozenset((atom, exponent) for atom, exponent in exponents.items() if exponent)


def _is_odd(tree: Tree, odd_class: bool) -> bool:
    match tree:
        case "i":
            return odd_class
        case Fraction(denominator=1):
            return tree % 2 == 1
        case ("neg", a):
            return _is_odd(a, odd_class)
        case ("**", a, Fraction(denominator=1) as power) if power > 0:
            return _is_odd(a, odd_class)
        case ("+" | "-", a, b):
            return _is_odd(a, odd_class) ^ _is_odd(b, odd_class)
        case ("*", a, b):
            return _is_odd(a, odd_class) & _is_odd(b, odd_class)
    raise Unsettled("a negative number has an exponent that is not a whole polynomial in i")


class Expander:
    """For the classes i ≥ start ≥ 3 of one parity, and for all of them unless `used_parity` has become true."""

    def __init__(self, start: int, odd: bool) -> None:
        self._start, self._odd, self._operations, self.used_parity = Fraction(start), odd, 0, False
        self._numbers: dict[Hashable, int] = {}  # of the exponentials
        self._logarithms: dict[Hashable, Expansion] = {
            "i": {_LOGARITHM: Coefficient.of(1)},
            "log": {_LOGARITHM: Coefficient((ZERO, ONE), Fraction(0))},
        }
        self._ceilings: dict[Scale, arb | None] = {}

    def far(self, tree: Tree) -> Far:
        rest = dict(self.expand(tree))
        constant = rest.pop(_CONSTANT, Coefficient.of(0))
        values, sign = self._do("+", constant.values, self._vanishing(rest)), self.sign_if_known(rest)
        floor, ceiling = (constant.values if sign in (0, side) else values for side in (1, -1))
        return Far(constant.limit, floor, ceiling)

    def sign_if_known(self, expansion: Expansion) -> int | None:
        try:
            return self._sign(expansion)
        except (Unsettled, DomainError):
            return None

    def expand(self, tree: Tree) -> Expansion:
        if not variables(tree):
            value = tight(evaluate(tree, {}))
            return self._collect([(_CONSTANT, Coefficient(value, value))])
        if not isinstance(tree, tuple):
            return {_CLASS: Coefficient.of(1)}
        if tree[0] == "if":
            return self.expand(tree[2] if self._sign(self.expand(tree[1])) else tree[3])
        match [tree[0], *map(self.expand, tree[1:])]:
            case ["+", a, b]:
                return self._collect([*a.items(), *b.items()])
            case ["-", a, b]:
                return self._minus(a, b)
            case ["neg", a]:
                return self._scaled(a, Coefficient.of(-1))
            case ["abs", a]:
                return self._scaled(a, Coefficient.of(self._sign(a)))
            case ["*", a, b]:
                return self._product(a, b)
            case ["/", a, b]:
                return self._product(a, self._power(b, Fraction(-1)))
            case ["sqrt", a]:
                return self._power(a, Fraction(1, 2))
            case ["log", a]:
                return self._log(a)
            case ["exp", a]:
                return self._exp(a, tree)
            case ["**", a, b]:
                return self._general_power(a, b, tree)
            case ["min" | "max" as name, a, b]:
                chosen: Expansion = a if (self._sign(self._minus(a, b)) < 0) == (name == "min") else b
                return chosen
            case [comparison, a, b]:
                holds = apply(comparison, Fraction(self._sign(self._minus(a, b))), Fraction(0))
                return {_CONSTANT: Coefficient.of(1)} if holds else {}
        raise NotImplementedError(tree[0])

    def _do(self, name: str, *operands: Value) -> Value:
        self._operations += 1
        if self._operations > OPERATIONS // 2:
            raise Unsettled("its expansion has too many terms")
        return apply(name, *operands)

    def _both(self, name: str, *operands: Coefficient) -> Coefficient:
        return Coefficient(*(self._do(name, *part) for part in zip(*operands, strict=True)))

    def _collect(self, terms: Iterable[tuple[Scale, Coefficient]]) -> Expansion:
        total: Expansion = {}
        for scale, coefficient in terms:
            total[scale] = self._both("+", total[scale], coefficient) if scale in total else coefficient
        return {scale: coefficient for scale, coefficient in total.items() if coefficient.values != 0}

    def _product(self, a: Expansion, b: Expansion) -> Expansion:
        return self._collect((_times(s, t), self._both("*", a[s], b[t])) for s in a for t in b)

    def _scaled(self, a: Expansion, factor: Coefficient) -> Expansion:
        return self._product(a, {_CONSTANT: factor})

    def _minus(self, a: Expansion, b: Expansion) -> Expansion:
        return self._collect([*a.items(), *self._scaled(b, Coefficient.of(-1)).items()])

    def _ceiling(self, scale: Scale) -> arb | None:
        """An upper bound on a scale that is shown to tend to 0, and None for any other."""
        if scale not in self._ceilings:
            plain = {atom for atom, _ in scale} <= {"i", "log"}
            bound = self._power_ceiling(dict(scale)) if plain else self._exponential_ceiling(scale)
            self._ceilings[scale] = None if bound is None else span(bound)[1]
        return self._ceilings[scale]

    def _power_ceiling(self, exponents: dict[Hashable, Fraction]) -> Value | None:
        b, c = (exponents.get(atom, Fraction(0)) for atom in ("i", "log"))
        if (b or c) >= 0:
            return None
        log = self._do("log", self._start)
        if not span(self._do("+", self._do("*", b, log), c))[1] <= 0:
            raise Unsettled("a term still rises")
        return self._do("*", self._do("**", self._start, b), self._do("**", log, c))

    def _exponential_ceiling(self, scale: Scale) -> Value | None:
        if not (logarithm := self._log_of_scale(scale)):
            return None
        leading = self._leading(logarithm)
        rate, inverse = span(leading.between.values)[1], self._ceiling(_times(_CONSTANT, leading.scale, -1))
        if inverse is None or not rate < 0:
            return None
        return self._do("exp", self._do("/", (rate, rate), (inverse, inverse)))

    def _vanishing(self, expansion: Expansion) -> Value:
        total: Value = Fraction(0)
        for scale, coefficient in expansion.items():
            if (ceiling := self._ceiling(scale)) is None:
                raise Unsettled("it is not shown to stay bounded")
            total = self._do("+", total, self._do("*", coefficient.values, (ZERO, ceiling)))
        return total

    def _between(self, first: Coefficient, rest: Expansion) -> Coefficient:
        return Coefficient(self._do("+", first.values, self._vanishing(rest)), first.limit)

    def _leading(self, expansion: Expansion) -> Leading:
        if not expansion:
            raise Unsettled("it divides by 0, or takes the logarithm of 0")
        top, *others = expansion
        for scale in others:
            if self._ceiling(_times(scale, top, -1)) is None:
                top = scale
        rest = {_times(scale, top, -1): coefficient for scale, coefficient in expansion.items() if scale != top}
        return Leading(top, expansion[top], rest, self._between(expansion[top], rest))

    def _sign(self, expansion: Expansion) -> int:
        if not expansion:
            return 0
        low, high = span(self._leading(expansion).between.values)
        if not (low > 0 or high < 0):
            raise Unsettled("a condition or a sign in it is not settled")
        return 1 if low > 0 else -1

    def _mean_value(self, scale: Scale, value: Coefficient, slope: Coefficient, rest: Expansion) -> Expansion:
        """scale·φ(first + rest), from φ at `first` and φ' between."""
        terms = self._collect([(_CONSTANT, value), *self._scaled(rest, slope).items()])
        return {_times(scale, own): coefficient for own, coefficient in terms.items()}

    def _power(self, base: Expansion, p: Fraction) -> Expansion:
        if p in _MULTIPLIED:
            return self._product(base, self._power(base, p - 1)) if p else {_CONSTANT: Coefficient.of(1)}
        if p > 0 and not base:
            return {}
        scale, first, rest, between = self._leading(base)
        slope = self._both("*", Coefficient.of(p), self._both("**", between, Coefficient.of(p - 1))) if rest else first
        return self._mean_value(_times(_CONSTANT, scale, p), self._both("**", first, Coefficient.of(p)), slope, rest)

    def _log_of_scale(self, scale: Scale) -> Expansion:
        exponents = dict(scale)
        atoms = [atom for atom in self._logarithms if atom in exponents]  # in an order that no hash decides
        parts = (self._scaled(self._logarithms[atom], Coefficient.of(exponents[atom])) for atom in atoms)
        return self._collect(term for part in parts for term in part.items())

    def _log(self, argument: Expansion) -> Expansion:
        scale, first, rest, between = self._leading(argument)
        near = self._mean_value(_CONSTANT, self._both("log", first), self._both("/", Coefficient.of(1), between), rest)
        return self._collect([*self._log_of_scale(scale).items(), *near.items()])

    def _exp(self, argument: Expansion, tree: Tree) -> Expansion:
        first = argument.get(_CONSTANT, Coefficient.of(0))
        rest = {scale: term for scale, term in argument.items() if self._ceiling(scale) is not None}
        atoms: dict[Hashable, Fraction] = {}
        for scale, term in argument.items():
            if scale == _CONSTANT or scale in rest:
                continue
            # So that exp(2*i) is the square of exp(i). Names that nest would take exponential time to compare.
            name, logarithm, power = (
                (scale, Coefficient.of(1), term.values)
                if isinstance(term.values, Fraction)
                else ((tree, scale), term, Fraction(1))
            )
            atom = self._numbers.setdefault(name, len(self._numbers))
            self._logarithms[atom], atoms[atom] = {scale: logarithm}, power
        slope = self._both("exp", self._between(first, rest))
        return self._mean_value(frozenset(atoms.items()), self._both("exp", first), slope, rest)

    def _general_power(self, base: Expansion, exponent: Expansion, tree: tuple[Tree, ...]) -> Expansion:
        p = exponent.get(_CONSTANT, Coefficient.of(0)).values
        if set(exponent) <= {_CONSTANT} and isinstance(p, Fraction) and (p.denominator > 1 or abs(p) < 2**64):
            return self._power(base, p)
        sign = self._sign(base)
        if sign == 0 and self._sign(exponent) > 0:
            return {}
        size = self._exp(self._product(exponent, self._log(self._scaled(base, Coefficient.of(sign)))), tree)
        self.used_parity |= sign < 0
        return self._scaled(size, Coefficient.of(-1)) if sign < 0 and _is_odd(tree[2], self._odd) else size
