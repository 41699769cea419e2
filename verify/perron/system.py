"""What the proof needs to know of a model."""

from abc import ABC, abstractmethod
from decimal import Decimal

import numpy as np

from verify.perron.arrays import Decimals, Indices
from verify.perron.matrix import Matrix


class System(ABC):
    """A constructor refuses a model that is wrong or too large. The methods round as the decimal context says."""

    N: int
    originals: Indices  # for each state, the one that stands for it in the search (`Edges.originals`)
    operations: int  # the checker's, for one product
    overhead: int  # and for all else
    guard = 0  # further digits that the checker needs to evaluate the landscape

    @property
    def searched(self) -> Indices:
        return np.flatnonzero(self.originals == np.arange(len(self.originals)))

    @abstractmethod
    def matrix(self) -> Matrix:
        """On the states that are searched."""

    @abstractmethod
    def cancelling(self) -> Decimal | None:
        """As `Search` takes it."""

    @abstractmethod
    def fitness(self) -> Decimals: ...

    @abstractmethod
    def numerals(self) -> list[str]:
        """The model's numbers, as text."""

    @abstractmethod
    def by_class(self, p: Decimals) -> Decimals:
        """The frequencies of the classes 0..N, from an eigenvector of any size."""

    @abstractmethod
    def default_classes(self) -> range: ...

    def names(self) -> dict[str, str]:
        """What a claim on classes has to say besides."""
        return {}
