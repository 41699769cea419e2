"""What is asked of a model at one sequence length."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from verify.model.landscape import Landscape

DEFAULT_CLASSES, DEFAULT_GENOTYPES = 11, 10
BULK_REST = Fraction(1, 10**6)  # of the population, which the bulk may leave out
BULK_DIGITS = 9  # at least, so that its claim shows how little it leaves out


@dataclass(frozen=True)
class Request:
    """None stands for the model's default. On genotypes, a class is a distance from the fittest one."""

    digits: int
    classes: list[int] | Literal["bulk"] | None = None
    summaries: bool = False
    gap: bool = False
    ancestors: bool = False
    genotypes: list[str] | int | Literal["all"] | None = None  # a number asks for so many of the commonest


def default_classes(landscape: Landscape, N: int) -> range:
    first = max(0, landscape.origin(N) - DEFAULT_CLASSES // 2)
    return range(first, min(N + 1, first + DEFAULT_CLASSES))
