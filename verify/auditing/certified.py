"""Certificates as cases for a check."""

import re
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import Any

import sympy

from verify.asymptotic.converge import converge
from verify.asymptotic.limit import limit
from verify.asymptotic.series import approach_b
from verify.auditing.deciding import enclosed
from verify.auditing.evidence import Case
from verify.certificate.document import Certificate
from verify.conjectures.conjecture import conjecture
from verify.finite.certify import certify
from verify.reading.arguments import class_list
from verify.reading.models import read_landscape, read_model, site_rates

DIGITS = 20
_USUAL = ("0:3", "0:5")  # the classes that a file's name leaves unsaid

_COMMANDS: dict[str, Callable[..., Certificate]] = {
    "certify": lambda shape, digits, classes, summaries=False, **model: certify(
        read := read_model(shape, **model), digits, class_list(classes, 0, read.N), summaries
    ),
    "limit": lambda shape, mu, digits, classes: limit(
        read_landscape(shape), Fraction(mu), digits, class_list(classes, -99, 99)
    ),
    "converge": lambda shape, mu, from_N: converge(read_landscape(shape), Fraction(mu), from_N, None),
    "conjecture": lambda shape, mu, digits: conjecture(read_landscape(shape), site_rates(mu, None), digits, None),
    "series": lambda A, k: approach_b(A, k, None, DIGITS),
}


@cache
def confirmed(command: str, *landscape: str, folder: str = "", **request: Any) -> dict[str, Certificate]:
    """The one certificate that a command gives for a request, under a file name made from the request."""
    certificate = _COMMANDS[command](*landscape, **request)
    words = [*landscape, *(f"{name}={value}" for name, value in request.items() if name not in ("digits", "classes"))]
    if not folder and request.get("classes", _USUAL[0]) not in _USUAL:
        words.append(f"classes{request['classes']}")
    stem = "_".join(words).replace("/", "over").replace("...", "-etc").replace(",-", ",minus").replace("=", "")
    return {f"{folder or certificate.kind}/{re.sub(r'[^A-Za-z0-9_.]+', '-', stem)}.json": certificate}


def finite(landscape: str, N: int, mu: str, classes: str = "0:3", centre: int = 0, **options: Any) -> Case:
    """The equilibrium at one length: `rbar_N`, and `p[i]` or `p_N[i]` with i counted from `centre`."""
    certificates = confirmed("certify", landscape, N=N, mu=mu, classes=classes, **{"digits": DIGITS, **options})
    [certificate] = certificates.values()
    frequency = cache(lambda i: enclosed(certificate.frequencies[centre + int(i)]) if 0 <= centre + i <= N else 0)
    names = {"N": sympy.Integer(N), "mu": sympy.Rational(mu), "rbar_N": enclosed(certificate.mean_fitness)}
    return Case(f"{landscape}, N = {N}, μ = {mu}", {**names, "p": frequency, "p_N": frequency}, certificates)


def infinite(landscape: str, mu: str, classes: str = "0:5", **options: Any) -> Case:
    """The true limit: `rbar`, `p[i]`, and the thresholds `mu_c` and `mu_star` where there are any."""
    certificates = confirmed("limit", landscape, mu=mu, classes=classes, **{"digits": DIGITS, **options})
    [certificate] = certificates.values()
    fields = {"rbar": "mean_fitness", "mu_c": "threshold", "mu_star": "paper_threshold"}
    names = {
        name: enclosed(getattr(certificate, field)) for name, field in fields.items() if field in certificate.claim
    }
    frequency = cache(lambda i: enclosed(certificate.frequencies[int(i)]))
    return Case(f"{landscape}, N → ∞, μ = {mu}", {**names, "mu": sympy.Rational(mu), "p": frequency}, certificates)
