"""Kind `eigen`: Eigen's model on the classes 0..N (docs/perron.md)."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from operator import add
from typing import Any

from .. import budget
from ..arithmetic import LOWER, ONE, ZERO, Arithmetic, Bounds
from ..columns import Column
from ..landscapes import LETHAL, read_landscape
from ..reading import fields, integer, rational, require
from . import limits
from .enclosure import Equilibrium, Matrix, Vector, charge, read_arithmetic, times
from .statements import needs_classes, of_classes, of_mean_fitness

Site = tuple[Bounds, Bounds]  # the chances that a site of the offspring adds 0, and 1, to its distance


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    by_class = needs_classes(claim)
    matrix, w, name = read_classes(model, read_arithmetic(witness, by_class))
    equilibrium = Equilibrium(matrix, witness)
    statements = of_mean_fitness(claim, name, equilibrium, w)
    if by_class:
        mass = equilibrium.mass()
        p = [equilibrium.at(i) / mass for i in range(len(equilibrium.y))]
        statements += of_classes(claim, p, "class {}", "class 0")
    return statements


def read_classes(model: Any, arithmetic: Arithmetic) -> tuple[Matrix, Column, str]:
    """The matrix, the fitness, and the model in words. A lethal class has no offspring."""
    fields(model, "the model", ["landscape", "N", "mu", "mu_back"])
    N = integer(model["N"], "N", 1, limits.EIGEN_LENGTH)
    landscape = read_landscape(model["landscape"])
    landscape.require_length(N)
    arithmetic.charge(budget.work(N + 1, arithmetic.digits, landscape.expression))
    charge(arithmetic, 4 * limits.PER_CLAIM * N)
    ends = landscape.values(range(N + 1), N, arithmetic)
    lower, upper = ([ZERO if w == Decimal(LETHAL) else w for w in end] for end in ends)
    right = site(probability(model, "mu"), arithmetic)
    wrong = site(1 - probability(model, "mu_back"), arithmetic)

    def mutate(parents: Vector, end: int) -> Vector:
        """The coefficients of Σ parents_j·right^(N-j)·wrong^j, by Horner's rule."""
        total, power = parents[:1], [ONE]
        for share in parents[1:]:
            power = with_site(power, wrong, end)
            total = list(map(add, with_site(total, right, end), times(share, power)))
        return total

    name = (
        f"Eigen's model on {landscape.describe()}, with N = {N} and a site's error probabilities "
        f"mu = {model['mu']} and mu_back = {model['mu_back']}"
    )
    return eigen_matrix((lower, upper), mutate, limits.on_classes(N), arithmetic), (lower, upper), name


def eigen_matrix(w: Column, mutate: Callable[[Vector, int], Vector], operations: int, arithmetic: Arithmetic) -> Matrix:
    require(min(w[LOWER]) >= ZERO, "in Eigen's model every fitness must be known not to be negative")
    return Matrix(arithmetic, ([ZERO] * len(w[0]),) * 2, w, mutate, operations)


def probability(model: dict[str, Any], name: str) -> Fraction:
    value = rational(model[name], name)
    require(0 <= value <= 1, f"in Eigen's model {name} must lie from 0 to 1")
    return value


def site(chance: Fraction, arithmetic: Arithmetic) -> Site:
    return arithmetic.enclose(1 - chance), arithmetic.enclose(chance)


def with_site(law: Vector, chances: Site, end: int) -> Vector:
    """The law of the distance, once one more site counts."""
    same, further = (chance[end] for chance in chances)
    return list(map(add, [*times(same, law), ZERO], [ZERO, *times(further, law)]))
