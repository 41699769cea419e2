"""The second eigenvalue lies between the top eigenvalues of the two sides of a cut (docs/method.md, section 8)."""

from typing import Any

from .. import budget
from ..columns import Column
from ..ranges import Range
from ..reading import fields, integer, interval, items, number, require
from .block import Block
from .chain import LEFT, RIGHT, Chain


class Cut(Chain):
    """The classes on both sides of one bond each pay a toll from their fitness. The tolls' product is the bond's β."""

    def __init__(self, model: Any, digits: int, witness: dict[str, Any]) -> None:
        super().__init__(model, digits)
        require(self.N < budget.WINDOW, f"the gap is limited to {budget.WINDOW:,} classes")
        payer, neighbour = (integer(witness[name], f"the cut's {name}", 0, self.N) for name in ("class", "neighbour"))
        require(abs(payer - neighbour) == 1, "a cut parts neighbouring classes")
        self.last_before = k = min(payer, neighbour)
        toll = self.enclose(number(witness["toll"], "the cut's toll"))
        require(toll > 0, "the cut's toll must be positive")
        self._tolls = {payer: toll, neighbour: self.rate(k, RIGHT) * self.rate(k + 1, LEFT) / toll}

    def fitness(self, classes: range) -> Column:
        lower, upper = map(list, super().fitness(classes))
        for i, toll in self._tolls.items():
            if i in classes:
                k = classes.index(i)
                lower[k], upper[k] = (Range(self.arithmetic, (lower[k], upper[k])) - toll).bounds
        return lower, upper


def second_eigenvalue(model: Any, witness: Any) -> Range:
    fields(witness, "the gap's witness", ["bracket", "digits", "class", "neighbour", "toll", "twists"])
    chain = Cut(model, integer(witness["digits"], "the gap's digits", 1, budget.DIGITS), witness)
    lower, upper = interval(witness["bracket"], "the second eigenvalue's bracket")
    bracket = chain.enclose(lower).through(upper)
    sides = (0, chain.last_before), (chain.last_before + 1, chain.N)
    for (first, last), twist in zip(sides, items(witness["twists"], "the gap's twists", 2, 2), strict=True):
        block = Block(chain, first, integer(twist, "a twist", first, last), last)
        holds = block.is_above(bracket.upper) and block.is_below(bracket.lower)
        require(holds, f"the top eigenvalue of the classes {first} to {last} is not proved to lie in the gap's bracket")
    return bracket
