"""The search holds a vector as decimals, for their digits, or as logarithms in doubles, for their speed and range."""

import math
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

Decimals = NDArray[np.object_]  # operators on them round as the current decimal context says
Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

ZERO, ONE = Decimal(0), Decimal(1)
LN10 = math.log(10)


def decimals(values: Iterable[Any]) -> Decimals:
    return np.fromiter(values, object)


def zeros(*shape: int) -> Decimals:
    return np.full(shape, ZERO, object)


def only(kept: Mask, values: Decimals) -> Decimals:
    return np.where(kept, values, zeros())


def decimal(value: Fraction | str) -> Decimal:
    if isinstance(value, Fraction):
        return Decimal(value.numerator) / value.denominator
    top, _, bottom = value.partition("/")
    return Decimal(top) / Decimal(bottom or 1)


def powers(base: Decimal, most: int) -> Decimals:
    return np.multiply.accumulate(decimals([ONE] + [base] * most))


def log(value: Decimal) -> float:
    exponent = value.adjusted()
    return math.log(value.scaleb(-exponent)) + exponent * LN10 if value > 0 else -math.inf


def logs(values: Decimals) -> Floats:
    found: Floats = np.log(values.astype(float))
    beyond = ~(abs(found) < 700)
    found[beyond] = list(map(log, values[beyond]))
    return found


def exponentials(values: Floats) -> Decimals:
    exponents = np.where(values > -np.inf, np.floor(values / LN10), 0)
    mantissas = (np.exp(values - exponents * LN10) * 1e16).astype(np.int64)
    return decimals(map(Decimal.scaleb, map(Decimal, mantissas.tolist()), (exponents.astype(np.int64) - 16).tolist()))


def exp(value: float) -> Decimal:
    result: Decimal = exponentials(np.array([value]))[0]
    return result


def fixed_point(values: Floats, unit: Decimal) -> Decimals:
    """values·unit, each to 17 digits of the largest."""
    step = (float(abs(values).max()) or 1.0) / 1e17
    result: Decimals = decimals(map(Decimal, np.rint(values / step).astype(np.int64).tolist())) * (Decimal(step) * unit)
    return result
