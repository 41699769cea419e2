"""Sums, products, limits, derivatives and suprema. Each result is justified from the known signs, or refused."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from math import prod
from typing import Any

import sympy
from sympy.concrete.gosper import gosper_term

from verify.auditing.algebra import Opaque, Stuck, Undefined, in_general_position, is_zero, opaque, unknowns
from verify.auditing.signs import Inequality, Signs, factors
from verify.auditing.spectral import Word

Term = Callable[[Any], Any]
_LONGEST = 500  # terms that are written out
_PEELED = 3


def require(proved: Any, what: str) -> None:
    if not proved:
        raise Stuck(what)


@cache
def _variable(depth: int, whole: bool) -> Any:
    """One for each depth of nesting, so that what is worked out about a term is found again."""
    return sympy.Dummy(integer=True) if whole else sympy.Dummy(real=True)


@dataclass
class Calculus:
    """`cuts` gives the classes at which a hypothesis begins, and `lookup` what is known of an unknown function.

    `check_slope` refuses an unknown function that may have no derivative.
    """

    signs: Signs
    cuts: Callable[[], Sequence[Any]]
    lookup: Callable[[str, tuple[Any, ...]], Any]
    check_slope: Callable[[str, tuple[Any, ...]], None]
    _depth: int = 0

    def power(self, base: Any, exponent: Any) -> Any:
        signs = self.signs
        if exponent == 0:
            return sympy.S.One
        if base == 0:
            if signs.positive(-exponent):
                raise Undefined("it divides by 0")
            require(signs.positive(exponent), "a power of 0 needs a positive exponent")
            return base
        if exponent.is_integer:
            require(signs.at_most(0, exponent) or signs.nonzero(base), f"{base} may be 0")
            return base**exponent
        if not signs.positive(base):
            require(exponent == sympy.S.Half and signs.at_most(0, base), f"{base} may not be positive")
            return sympy.sqrt(sympy.expand(base))
        sides = [(signs.side(part), part, count) for part, count in factors(base)]
        if all(side for side, _, _ in sides):
            return prod((side * part) ** (count * exponent) for side, part, count in sides)
        return base**exponent

    def defined(self, number: Any) -> Any:
        """An expression that algebra has produced, once its denominators are known not to vanish."""
        require(not number.has(sympy.nan, sympy.zoo), "a term has no value")
        if number.is_Pow and not self.signs.at_most(0, number.exp):
            require(self.signs.nonzero(number.base), f"{number.base} may be 0")
        for part in () if isinstance(number, Opaque) else number.args:
            self.defined(part)
        return number

    def general(self, term: Term, first: Any, last: Any, whole: bool = True) -> tuple[Any, Any]:
        """A variable, and the term at any value of it in the range."""
        variable = _variable(self._depth, whole)
        gaps = (gap for gap in (variable - first, last - variable) if not gap.has(sympy.oo, -sympy.oo))
        return variable, self._read(term, variable, [(gap, False) for gap in gaps])

    def _read(self, term: Term, variable: Any, inequalities: list[Inequality]) -> Any:
        self._depth += 1
        try:
            with self.signs.assuming(inequalities):
                return term(variable)
        finally:
            self._depth -= 1

    def _within(self, low: Any, high: Any) -> bool:
        return bool(high == sympy.oo or self.signs.at_most(low, high))

    def pieces(self, first: Any, last: Any) -> Iterator[tuple[Any, Any]]:
        """A range of whole numbers, cut wherever the hypotheses change."""
        require(first.is_integer and (last.is_integer or last == sympy.oo), "a range needs whole ends")
        for cut in self.cuts():
            if cut != first and self._within(first, cut) and self._within(cut, last):
                yield first, cut - 1
                first = cut
        yield first, last

    def written_out(self, first: Any, last: Any) -> list[Any] | None:
        length = sympy.expand(last - first + 1)
        return [first + step for step in range(length)] if length.is_Integer and length <= _LONGEST else None

    def total(self, term: Term, first: Any, last: Any, convergent: bool) -> Any:
        """`convergent` says that a definition or a theorem vouches for an infinite sum."""
        parts = [part for ends in self.pieces(first, last) for part in self._parts(term, *ends, convergent, _PEELED)]
        return sum(parts[1:], parts[0]) if parts else sympy.S.Zero

    def _parts(self, term: Term, first: Any, last: Any, convergent: bool, tries: int) -> list[Any]:
        if (indices := self.written_out(first, last)) is not None:
            return list(map(term, indices))
        require(self._within(first - 1, last), "a sum may run backwards")
        try:
            variable, body = self.general(term, first, last)
            if isinstance(body, Word):
                return [replace(body, entry=self._sum(body.entry, variable, first, last, False))]
            return [self._sum(body, variable, first, last, convergent)]
        except Stuck:
            if not tries or not self._within(first, last):
                raise
            return [term(first), *self._parts(term, first + 1, last, convergent, tries - 1)]

    def _sum(self, body: Any, variable: Any, first: Any, last: Any, convergent: bool) -> Any:
        require(isinstance(body, sympy.Expr), "a series of explicit matrices is not summed")
        if body == 0:
            return body
        if last == sympy.oo and not body.has(variable) and self.signs.nonzero(body):
            raise Undefined("its series diverges")
        if not any(one.has(variable) for one in body.atoms(Opaque)):
            for closed_form in (self._newton, self._telescoped):
                with suppress(Stuck):
                    return closed_form(body, variable, first, last)
        if last != sympy.oo:
            monomials = [one.as_independent(variable, as_Add=False) for one in _monomials(body)]
            # s^(j + 1) is s·s^j only where s^j has a value, and 1/(1 + s^(j - 1)) is s/(s + s^j) only where s is not 0.
            self.general(lambda _: [self.defined(rest) for _, rest in monomials], first, last)
            return sum(self.defined(factor) * self._finite(rest, variable, first, last) for factor, rest in monomials)
        if convergent:
            return _closed("Σ", sympy.expand_power_base(body), variable, first, last)
        halves = sympy.Add.make_args(sympy.expand_mul(body, deep=False))
        require(not body.has(Opaque) and len(halves) > 1, "a series may diverge")
        return sum(self._newton(half, variable, first, last) for half in halves)

    def _newton(self, body: Any, variable: Any, first: Any, last: Any) -> Any:
        """A series with t(n + 1)·(n + 1) = (z·n + w)·t(n): the geometric, binomial and exponential ones."""
        now = body.xreplace({variable: first + variable})
        ratio, _ = in_general_position(now.xreplace({variable: variable + 1}) / now)
        line = sympy.cancel(sympy.together(ratio) * (variable + 1))
        z, w = sympy.factor(line.diff(variable)), sympy.factor(line.xreplace({variable: sympy.S.Zero}))
        require((z + w).free_symbols <= body.free_symbols - {variable} | first.free_symbols, "not Newton's series")
        require(is_zero(line - z * variable - w), "not Newton's series")
        start, z, w = (self.defined(one) for one in (now.xreplace({variable: sympy.S.Zero}), z, w))
        if last != sympy.oo:
            require(self.signs.at_most(first, last), "the sum may be empty")
            require(z != 0 and is_zero(w + z * (last - first)), "not the binomial theorem")
            return start * self.power(1 - z, last - first)
        require(self.signs.positive(1 - z) and self.signs.positive(1 + z), "a series may diverge")
        return start * (sympy.exp(w) if z == 0 else self.power(1 - z, self.defined(-sympy.cancel(w / z))))

    def _telescoped(self, body: Any, variable: Any, first: Any, last: Any) -> Any:
        """Gosper's algorithm only suggests the partial sums. They are then checked."""
        require(last != sympy.oo and body.has(sympy.factorial), "no telescoping")
        ratio = gosper_term(sympy.Add(*_monomials(body)).factor(), variable)
        require(ratio is not None, "no telescoping")
        partial = sympy.factor(ratio * body)
        require(is_zero(partial.xreplace({variable: variable + 1}) - partial - body), "no telescoping")

        def at(end: Any) -> Any:
            value = self.defined(partial.xreplace({variable: end}))
            require(all(self.signs.at_most(0, one.args[0]) for one in value.atoms(sympy.factorial)), "no telescoping")
            return value

        self.general(at, first, last + 1)
        return at(last + 1) - at(first)

    def _finite(self, body: Any, variable: Any, first: Any, last: Any) -> Any:
        """A sum of one monomial, over a range that is chosen so that equal sums look equal."""
        sequences = [one for one in unknowns(body) if isinstance(one, Opaque)]
        if len(sequences) == 1 and first.is_Integer and (shift := sequences[0].args[0] - variable).is_Integer:
            rest = body / sequences[0]
            powers = [one for one in unknowns(rest) if one.is_Pow and one.exp.is_integer]
            entire = all(not one.base.has(variable) and self.signs.nonzero(one.base) for one in powers)
            if entire and rest.xreplace(dict.fromkeys(powers, sympy.Dummy())).is_polynomial(variable):
                return self._shifted(body.xreplace({variable: variable - shift}), variable, first + shift, last + shift)
        last, ends = self._peeled(first, last)
        return _closed("Σ", body, variable, first, last) + sum(self._at(body, variable, end) for end in ends)

    def _shifted(self, body: Any, variable: Any, first: Any, last: Any) -> Any:
        """The term has a value at every whole number, so the range can be moved to 0..base."""
        offset, base = sympy.expand(last).as_coeff_Add()
        gained = [*range(first, 0), *(base + step for step in range(1, offset + 1))]
        lost = [*range(first), *(base - step for step in range(-offset))]
        ends = sum(sign * self._at(body, variable, at) for sign, ats in ((1, gained), (-1, lost)) for at in ats)
        monomials = (one.as_independent(variable, as_Add=False) for one in _monomials(body))
        return ends + sum(factor * _closed("Σ", rest, variable, 0, base) for factor, rest in monomials)

    def _at(self, body: Any, variable: Any, at: Any) -> Any:
        value = body.xreplace({variable: sympy.S(at)})
        sequences = (one for one in unknowns(value) if type(one).__name__.endswith("[]"))
        return value.xreplace({one: self.lookup(type(one).__name__, one.args) for one in sequences})

    def _peeled(self, first: Any, last: Any) -> tuple[Any, list[Any]]:
        """The last indices are taken off while they surely exist, so that the step of an induction cancels."""
        ends: list[Any] = []
        while len(ends) < _PEELED and self.signs.at_most(first, last):
            ends.append(last)
            last -= 1
        return last, ends

    def product(self, term: Term, first: Any, last: Any) -> Any:
        def factor(at: Any) -> tuple[Any, bool]:
            value = term(at)
            require(isinstance(value, sympy.Expr), "a product of matrices has no order")
            return value, self.signs.positive(value)

        require(first.is_integer and last.is_integer and self._within(first - 1, last), "a product needs whole ends")
        if (indices := self.written_out(first, last)) is not None:
            return sympy.Mul(*(factor(at)[0] for at in indices))
        last, ends = self._peeled(first, last)
        variable, (body, positive) = self.general(factor, first, last)
        whole = _closed("Π+" if positive else "Π", body, variable, first, last)
        return whole * prod(factor(end)[0] for end in ends)

    def limit(self, term: Term, whole: bool) -> Any:
        """At infinity, of a rational function or of one power."""
        variable = _variable(self._depth, whole)
        body = self._read(term, variable, [(variable - cut, False) for cut in (1, *self.cuts())])
        require(isinstance(body, sympy.Expr), "a limit of matrices is not taken")
        if body.is_Pow and body.exp == variable and not body.base.has(variable):
            require(self.signs.positive(1 - body.base) and self.signs.positive(1 + body.base), "a power may not vanish")
            return sympy.S.Zero
        require(all(one == variable or not one.has(variable) for one in unknowns(body)), "this limit is not taken")
        top, bottom = (sympy.Poly(one, variable) for one in sympy.together(body).as_numer_denom())
        require(top.degree() <= bottom.degree(), "a limit may be infinite")
        return top.nth(bottom.degree()) * self.power(bottom.LC(), -sympy.S.One)

    def derivative(self, term: Term, at: Any) -> Any:
        """The term is read on an open set around the point, where it must be one smooth expression."""
        variable = _variable(self._depth, False)
        around = [variable, 1 - variable, 1 + variable]
        if at.is_Symbol:
            plain = (one for one, strict in self.signs.known if strict and one.has(at) and one.is_polynomial(at))
            around += [one.xreplace({at: variable}) for one in plain]
        around = [one for one in around if self.signs.positive(one.xreplace({variable: at}))]

        def smooth(point: Any) -> Any:
            body = term(point)
            require(isinstance(body, sympy.Expr) and not body.has(sympy.Abs), "the function may not be smooth")
            for one in body.atoms(Opaque):
                if one.has(point):
                    self.check_slope(type(one).__name__, one.args)
            return body

        body = self._read(smooth, variable, [(one, True) for one in around])
        roots = (one.base for one in body.atoms(sympy.Pow) if one.base.has(variable) and not one.exp.is_integer)
        require(all(self.signs.positive(base.xreplace({variable: at})) for base in roots), "a root may have a corner")
        require(not any(one.exp.has(variable) for one in body.atoms(sympy.Pow)), "an exponent varies")
        return self.defined(sympy.powsimp(body.diff(variable), combine="exp").xreplace({variable: at}))

    def greatest(self, *values: Any) -> Any:
        for value in values:
            if all(self.signs.at_most(other, value) for other in values):
                return value
        raise Stuck("the greatest value is not known")

    def supremum(self, term: Term, lower: Any, upper: Any) -> Any:
        """One that is attained at an end or in the middle."""
        require(lower.is_Rational and upper.is_Rational and lower < upper, "a supremum needs rational ends")
        middle, variable = (lower + upper) / 2, _variable(self._depth, False)
        values = [term(at) for at in (lower, middle, upper)]

        def bounded(at: Any) -> bool:
            inside = term(at)
            return any(self.signs.at_most(inside, value) for value in values)

        for left, right in ((lower, middle), (middle, upper)):
            between = [(variable - left, True), (right - variable, True)]
            require(self._read(bounded, variable, between), "the supremum may lie elsewhere")
        return self.greatest(*values)

    def root(self, term: Term, place: Any) -> Any:
        """The first or the second of a quadratic's two real roots."""
        left, middle, right = (term(sympy.S(at)) for at in (-1, 0, 1))
        square, slope = sympy.expand((left + right) / 2 - middle), sympy.expand((right - left) / 2)
        variable, body = self.general(term, -sympy.oo, sympy.oo, whole=False)
        side = self.signs.side(square)
        require(
            side and place in (1, 2) and is_zero(square * variable**2 + slope * variable + middle - body), "no root"
        )
        spread = self.power(slope**2 - 4 * square * middle, sympy.S.Half)
        return (-slope + side * (2 * place - 3) * spread) / (2 * square)


def _monomials(body: Any) -> tuple[Any, ...]:
    """The terms of an expression, with each power split over the terms of its exponent."""
    general, powers = in_general_position(body)
    terms = sympy.Add.make_args(sympy.expand(sympy.cancel(general)))
    values = {letter: sympy.expand_power_base(base**monomial) for letter, (base, monomial) in powers.items()}
    return tuple(term.xreplace(values) for term in terms)


def _closed(head: str, body: Any, variable: Any, first: Any, last: Any) -> Any:
    """A sum or product as an unknown. Its variable is named after its depth and is kept, so that none is captured."""
    depth = sum(letter.name.startswith("_i") for letter in body.free_symbols)
    while body.has(bound := sympy.Symbol(f"_i{depth}", integer=True)):
        depth += 1
    return opaque(head, body.xreplace({variable: bound}), sympy.S(first), sympy.S(last), bound)
