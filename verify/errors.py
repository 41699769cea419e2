"""The three ways in which a request ends without an answer."""

from verify.checker.reading import Rejected

__all__ = ["InputError", "Rejected", "Undecided"]


class InputError(ValueError):
    """The request is malformed, or lies outside the model."""


class Undecided(Exception):
    """Nothing was proved either way within the stated limits."""
