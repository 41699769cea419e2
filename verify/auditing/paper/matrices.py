"""The appendix's matrices: for every N at once, and exactly at small N."""

from functools import cache
from typing import Any

import sympy

from verify.auditing.evidence import Case
from verify.auditing.notation import Names
from verify.auditing.paper.model import rate
from verify.auditing.spectral import Spectral
from verify.auditing.symbols import N, a, s

EXACT = "The matrices are built from their definitions."


def for_all_lengths() -> Names:
    """S by its eigenvalues and eigenvectors, which the claim `appendix-a.1-eigenvectors` proves."""
    identity, basis = Spectral(sympy.S.One), Spectral(sympy.S.One, before=True)
    scaled = basis * Spectral(-2 * a / N) * basis**-1
    names = {"I": identity, "C": basis, "S": scaled, "Q": scaled * N, "B": scaled + identity}
    return {**names, "Diag": lambda term, _first, _last: Spectral(term(a))}


@cache
def at_length(length: int) -> Case:
    """Each matrix from its definition."""
    size, half = length + 1, sympy.Rational(length, 2)
    columns = [sympy.Poly((1 - s) ** column * (1 + s) ** (length - column), s) for column in range(size)]
    basis = sympy.Matrix(size, size, lambda row, column: columns[column].nth(row))
    mutation = sympy.Matrix(size, size, lambda to, source: rate(to, source, length))
    walk = mutation / length + sympy.eye(size)

    @cache
    def returns(steps: Any) -> Any:
        return (walk**steps)[half, half]

    names = {"I": sympy.eye(size), "C": basis, "c": basis, "Q": mutation, "S": mutation / length, "B": walk}
    return Case(f"N = {length}", {**names, "N": sympy.Integer(length), "A": half, "b": returns})


def small_lengths() -> list[Case]:
    return [at_length(length).also(u=sympy.Rational(2, 7)) for length in range(1, 5)]


def entries() -> list[Case]:
    classes = {case.label: range(case.names["N"] + 1) for case in small_lengths()}
    return [one for case in small_lengths() for one in case.over(i=classes[case.label], j=classes[case.label])]
