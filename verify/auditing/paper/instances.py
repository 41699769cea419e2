"""Instances that several parts of the paper share: certified equilibria, and exact matrices."""

from functools import cache
from typing import Any

import sympy

from verify.auditing.certified import finite, listed
from verify.auditing.evidence import Case


def entries(**matrices: Any) -> dict[str, Any]:
    """Explicit matrices and vectors, by their names and by their entries."""
    names = dict(matrices)
    for name, matrix in matrices.items():
        values = {(i, j)[: 1 + (matrix.cols > 1)]: matrix[i, j] for i in range(matrix.rows) for j in range(matrix.cols)}
        names[f"{name}[]"] = lambda *place, values=values: values[place]
    return names


def equilibrium(*fitness: int, mu: str = "1/2") -> Case:
    return finite(",".join(map(str, fitness)), listed(*fitness), len(fitness) - 1, mu, f"0:{len(fitness) - 1}")


def equilibria() -> list[Case]:
    return [equilibrium(3, -1, 2, 0)]


@cache
def at_length(length: int) -> Case:
    """Q from the rates (1.3), and C from its generating polynomials."""
    size, s = length + 1, sympy.Dummy()
    columns = [sympy.Poly((1 - s) ** column * (1 + s) ** (length - column), s) for column in range(size)]
    basis = sympy.Matrix(size, size, lambda row, column: columns[column].nth(row))
    rates = sympy.Matrix(size, size, lambda i, j: {j - 1: j, j: -length, j + 1: length - j}.get(i, 0))
    walk, half = rates / length + sympy.eye(size), sympy.Rational(length, 2)
    names = {"N": length, "Q": rates, "C": basis, "c[]": entries(c=basis)["c[]"]}
    if half.is_Integer:
        names |= {"A": half, "b()": cache(lambda steps: (walk ** range(99)[steps])[half, half] if steps >= 0 else None)}
    return Case(f"N = {length}", names=names)


def small_lengths() -> list[Case]:
    return [at_length(length) for length in (1, 2, 3)]


def with_matrices(case: Case) -> Case:
    length = case.names["N"]
    vector = sympy.Matrix([case.names["p[]"](i) for i in range(length + 1)])
    return case.also({**at_length(length).names, "p": vector})
