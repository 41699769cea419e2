"""A sweep as a pandas frame."""

from __future__ import annotations

import math
from decimal import Decimal
from typing import Any

from verify.checker.reading import number
from verify.errors import InputError
from verify.numerics.exact import nearest_floats
from verify.sweeps.result import Grid
from verify.sweeps.stored import bounds, columns, place

_INT64 = 2**63


def sweep_frame(sweep: Grid) -> Any:
    try:
        import pandas as pd  # type: ignore[import-untyped]
    except ImportError:
        raise InputError("to_pandas() needs pandas: pip install pandas. to_csv() works without it") from None
    rows = []
    for point in sweep.points:
        if point.certificate:
            rates = nearest_floats(tuple(rate or "nan" for rate in place(point.certificate.model)[1:]))
            for quantity, i, genotype, entry in bounds(point.certificate.claim):
                lower, upper = _beyond(entry["lower"], -math.inf), _beyond(entry["upper"], math.inf)
                middle = min(max(lower / 2 + upper / 2, lower), upper)
                where = None if i is None else int(number(i, "a class"))
                rows.append((point.N, *rates, quantity, where, genotype, lower, upper, middle))
    frame = pd.DataFrame(rows, columns=[*columns(by_genotype=True), "midpoint"], dtype=object)
    types = dict.fromkeys(["mu", "mu_back", "lower", "upper", "midpoint"], "float64")
    types |= {"N": "int64", "class": "Int64"} if sweep.points[-1].N < _INT64 else {}
    by_genotype = any(certificate.kind == "genotypes" for certificate in sweep.certificates)
    return frame.astype(types)[[*columns(by_genotype), "midpoint"]]


def _beyond(numeral: str, towards: float) -> float:
    """The nearest float on that side of the number."""
    (nearest,), exact = nearest_floats((numeral,)), number(numeral, "a bound")
    inside = Decimal.from_float(nearest) < exact if towards > 0 else Decimal.from_float(nearest) > exact
    return math.nextafter(nearest, towards) if inside else nearest
