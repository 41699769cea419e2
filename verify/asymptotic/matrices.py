"""Approach A of the paper's appendix, exactly."""

from fractions import Fraction

from flint import fmpq_mat, fmpz_mat, fmpz_poly

from verify.numerics.balls import to_fmpq


def eigenvectors(N: int) -> fmpz_mat:
    """C, whose column a holds the coefficients of (1 - s)^a·(1 + s)^(N - a)."""
    columns = [fmpz_poly([1, -1]) ** a * fmpz_poly([1, 1]) ** (N - a) for a in range(N + 1)]
    return fmpz_mat([column.coeffs() for column in columns]).transpose()


def resolvent(C: fmpz_mat, u: Fraction) -> fmpq_mat:
    """F(u) = 2^-N·C·diag(1/(1 + 2ku/N))·C."""
    N = C.nrows() - 1
    weights = [to_fmpq(1 / (2**N * (1 + 2 * k * u / N))) for k in range(N + 1)]
    return fmpq_mat(C) * fmpq_mat([[weight * c for c in row] for weight, row in zip(weights, C.tolist(), strict=True)])
