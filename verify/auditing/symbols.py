"""The letters of the paper, each with its domain and the values at which a counterexample is looked for."""

from typing import Any

import sympy

SYMBOLS: dict[str, Any] = {}
# Two trial points. They keep to the paper's ranges (mu < 1, q < 1, a < K, l < A, j < N), so a failure there counts.
TRIALS: tuple[dict[Any, Any], ...] = ({}, {})


def _letter(name: str, *trials: str, **domain: bool) -> Any:
    symbol = SYMBOLS[name] = sympy.Symbol(name, **domain)
    for point, trial in zip(TRIALS, trials, strict=True):
        point[symbol] = sympy.Rational(trial)
    return symbol


mu = _letter("mu", "1/2", "2/3", positive=True)
mu_1 = _letter("mu_1", "1/5", "3/7", positive=True)
mu_2 = _letter("mu_2", "1/2", "2/3", positive=True)
q = _letter("q", "1/2", "1/3", positive=True)
s = _letter("s", "1/2", "1/5", positive=True)
t = _letter("t", "1/3", "3/4", positive=True)
u = _letter("u", "1/2", "3", positive=True)
x = _letter("x", "1/4", "2/5", positive=True)
M = _letter("M", "2", "1/3", positive=True)
c = _letter("c", "3", "1/7", real=True)
rbar = _letter("rbar", "3/4", "2/7", real=True)
rbar_N = _letter("rbar_N", "3/4", "2/7", real=True)
excess = _letter("excess", "1/2", "0", nonnegative=True)

N = _letter("N", "6", "8", integer=True, positive=True)
A = _letter("A", "3", "4", integer=True, positive=True)
K = _letter("K", "4", "5", integer=True, positive=True)
n = _letter("n", "2", "3", integer=True, positive=True)
a = _letter("a", "2", "3", integer=True, nonnegative=True)
i = _letter("i", "1", "2", integer=True, nonnegative=True)
j = _letter("j", "4", "5", integer=True, nonnegative=True)
k = _letter("k", "1", "2", integer=True, nonnegative=True)
ell = _letter("l", "1", "2", integer=True, nonnegative=True)
