"""Certificates as instances to try a formula on."""

import re
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import Any

import sympy

from verify.asymptotic.converge import converge
from verify.asymptotic.limit import limit
from verify.asymptotic.series import approach_b
from verify.auditing.algebra import enclosed
from verify.auditing.evidence import Case
from verify.certificate.document import Certificate
from verify.conjectures.conjecture import conjecture
from verify.finite.certify import certify
from verify.model.request import Request
from verify.reading.arguments import class_list
from verify.reading.models import read_landscape, read_model, site_rates

DIGITS = 20
_USUAL = ("0:3", "0:5")  # the classes that a file's name leaves unsaid

_COMMANDS: dict[str, Callable[..., Certificate]] = {
    "certify": lambda shape, digits, classes, summaries=False, **model: certify(
        read := read_model(shape, **model), Request(digits, class_list(classes, 0, read.N), summaries)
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


def frequencies(certificate: Certificate, centre: int = 0) -> Callable[[Any], Any]:
    return {sympy.Integer(i - centre): enclosed(value) for i, value in certificate.frequencies.items()}.__getitem__


def finite(landscape: str, given: str, N: int, mu: str, classes: str = "0:3") -> Case:
    """The equilibrium at one length: `rbar_N` and `p[i]`. `given` says in the notation what the landscape is."""
    certificates = confirmed("certify", landscape, N=N, mu=mu, classes=classes, digits=DIGITS)
    [certificate] = certificates.values()
    inside = frequencies(certificate)
    names = {"N": N, "mu": sympy.Rational(mu), "rbar_N": enclosed(certificate.mean_fitness)}
    names["p[]"] = lambda i: 0 if i in (-1, N + 1) else inside(i)
    return Case(f"{landscape}, N = {N}, μ = {mu}", given, names, certificates)


def infinite(landscape: str, given: str, mu: str) -> Case:
    """The true limit: `rbar`, `p[i]`, and the thresholds `mu_c` and `mu_star` where there are any."""
    certificates = confirmed("limit", landscape, mu=mu, classes="0:5", digits=DIGITS)
    [certificate] = certificates.values()
    fields = {"rbar": "mean_fitness", "mu_c": "threshold", "mu_star": "paper_threshold"}
    names = {
        name: enclosed(getattr(certificate, field)) for name, field in fields.items() if field in certificate.claim
    }
    names |= {"mu": sympy.Rational(mu), "p[]": frequencies(certificate)}
    return Case(f"{landscape}, N → ∞, μ = {mu}", given, names, certificates)


def listed(*fitness: object) -> str:
    return "; ".join(f"r[{i}] = {value}" for i, value in enumerate(fitness))


def fixed(*head: object, period: tuple[object, ...] = (0,)) -> tuple[str, str]:
    """A landscape that repeats a period after its head, as the commands spell it and in the audit's notation."""
    tail = str(period[-1])
    for step in reversed(range(len(period) - 1)):
        tail = f"({period[step]} if j % {len(period)} = {(len(head) + step) % len(period)} else {tail})"
    repeated = f"({','.join(map(str, period))})" if len(period) > 1 else period[0]
    return f"{','.join(map(str, head))},{repeated}...", f"{listed(*head)}; All(r[j] = {tail}, j, {len(head)}, oo)"
