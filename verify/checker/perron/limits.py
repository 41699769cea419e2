"""Sizes and costs, in additions and multiplications of decimals. The prover reads them too."""

from collections.abc import Sequence
from math import prod

from .. import budget

GENOTYPES = 2**20  # that are listed
SITES = 10_000
ALPHABET = 256  # letters at one site
LETTERS = 2**27  # in all the genotypes together
SPACE = 2**22  # genotypes, listed or not, that are held at once
EIGEN_LENGTH = 1_000
PER_STATE = 12  # operations around each product
PER_CLAIM = 100


def work(operations: int, digits: int) -> int:
    return budget.work(operations // 20, digits)


def on_classes(N: int) -> int:
    """One product in Eigen's model."""
    return 4 * (N + 1) ** 2


def on_space(sizes: Sequence[int], rows: int, eigen: bool) -> int | None:
    """One product on every genotype that these numbers of letters allow; None if the rows alone serve better."""
    space = prod(sizes)
    if space > min(SPACE, rows * (rows if eigen else 4)):
        return None
    return space * sum(1 + 2 * eigen + 3 * (size > 2) for size in sizes)


def comparing(pairs: int, N: int) -> int:
    """Finding where two genotypes differ, for so many pairs."""
    return pairs * (10 + N // 2)


def pairing(rows: int, N: int) -> int:
    """Listing all the entries of Eigen's matrix."""
    return comparing(rows**2, N) + 6 * rows**2


def sorting(rows: int, sites: int, N: int) -> int:
    """Finding the rows that differ at one site alone, for so many sites."""
    return rows * sites * (8 + N // 200)


def offspring(sites: int) -> int:
    """The law of an offspring's distance from one genotype."""
    return (sites + 1) * (3 * sites + 150)
