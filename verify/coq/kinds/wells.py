"""A witness's well as a term of Wells.v, or as a range to sweep where Coq has no Taylor model of the formula."""

from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from math import isqrt, log
from typing import Any

from verify.checker import budget
from verify.checker.finite.chain import LEFT, RIGHT, Chain
from verify.checker.formula import Tree, enclose, evaluate, varies
from verify.checker.landscapes import Formula, Periodic
from verify.checker.ranges import Range
from verify.checker.reading import Rejected, fields, items, rational, require
from verify.checker.taylor import Taylor
from verify.coq import terms
from verify.numerics.exact import decimal_text, text

_SPARE_TERMS = 6  # Coq bounds each row of a period by itself, so what is cut off must be small in all of them
_SPARE_DIGITS = 20


def hint(value: Decimal) -> str:
    return terms.number(decimal_text(value), "a number derived from the witness")


def bond(chain: Chain, i: int) -> Range:
    return chain.rate(i, RIGHT) * chain.rate(i + 1, LEFT)


class Well:
    def __init__(self, chain: Chain, first: int, last: int, witness: Any) -> None:
        fields(witness, "a well", ["value", "pivots"])
        texts = items(witness["pivots"], "a well's polynomial", budget.DEGREE + 1, least=1)
        self.pivots = [chain.enclose(rational(entry, "a coefficient")).lower for entry in texts]
        self.value = chain.enclose(rational(witness["value"], "a well's value"))
        self.period = len(chain.landscape.period) if isinstance(chain.landscape, Periodic) else 1
        require(0 < first < last <= chain.N - self.period, "a well must keep clear of both ends of the chain")
        require((last - first) % (2 * self.period) == 0, "a well must span an even number of periods")
        self.chain, self.first, self.last = chain, first, last
        self.centre, self.reach = (first + last) // 2, (last - first) // 2

    def term(self) -> str:
        degree = len(self.pivots) + _SPARE_TERMS
        polynomials = terms.sequence(terms.sequence(map(hint, one)) for one in self._polynomials(degree))
        place = f"{terms.whole(self.centre)} {terms.whole(self.reach)}"
        return f"(Wells.Well {place} {hint(self.value.lower)} {polynomials} {degree})"

    def _polynomials(self, degree: int) -> list[list[Decimal]]:
        """One for each class modulo the period. The witness has that of the first class, and elimination the rest."""
        chain, q = self.chain, self.period
        found = {self.first % q: self.pivots}
        i, step = (
            Taylor.line(chain.enclose(self.first), chain.enclose(self.last), degree),
            1 / chain.enclose(self.reach),
        )
        for j in range(self.first + q - 1, self.first, -1):
            above = i.polynomial(found[(j + 1) % q]).shifted(step)
            try:
                pivot = chain.outflow(i) + self.value - chain.fitness_at(j) - chain.coupling(i) / above
            except ArithmeticError:
                raise Rejected("a well's pivots are not proved positive") from None
            found[j % q] = pivot.coefficients
        return [found[j] for j in range(q)]

    def is_smooth(self) -> bool:
        """Coq takes a power whose exponent varies for a constant with a range, which must then be negligible."""
        chain = self.chain
        if not isinstance(chain.landscape, Formula):
            return True
        i = chain.enclose(self.first).through(self.last)
        variables: dict[str, Any] = {"i": i.bounds, "x": (i / chain.N).bounds, "N": Fraction(chain.N)}
        negligible = Decimal(f"1e-{chain.arithmetic.digits + _SPARE_DIGITS + 2 * len(text(chain.N))}")
        with suppress(ArithmeticError):
            values = (evaluate(power, variables, chain.arithmetic) for power in _varying_powers(chain.landscape.tree))
            ranges = (Range(chain.arithmetic, enclose(value, chain.arithmetic)) for value in values)
            return all(one - one.lower <= negligible for one in ranges)
        return False

    def narrowed(self, digits: int) -> tuple[int, int]:
        """The classes beyond which the squared eigenvector, about a Gaussian, has fallen by so many digits."""
        chain, polynomial = self.chain, Taylor(self.chain.arithmetic, len(self.pivots), self.pivots)
        if self.period > 1:
            return self.first, self.last
        with suppress(ArithmeticError):
            rise, fall = (
                (bond(chain, i - 1) / polynomial.at(chain.enclose(t)) ** 2).log()
                for i, t in ((self.first, -1), (self.last, 1))
            )
            if rise > 0 and fall < 0:
                top = self.first + int((rise / (rise - fall) * (2 * self.reach)).lower)
                width = isqrt(int((4 * self.reach / (rise - fall) * round(log(10) * digits)).upper)) + 16
                return max(self.first, top - width), min(self.last, top + width)
        return self.first, self.last


def _varying_powers(tree: Tree) -> list[Tree]:
    if not isinstance(tree, tuple):
        return []
    if tree[0] == "pow" and varies(tree[2]):
        return [tree]
    return [power for operand in tree[1:] for power in _varying_powers(operand)]
