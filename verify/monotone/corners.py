"""The mean fitness of one model of any kind, and how far mu may move it."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from verify.finite.certify import pose
from verify.finite.strategies import solve
from verify.model.genotypes import GenotypeModel
from verify.model.kinds import Definite
from verify.model.model import Model
from verify.model.rates import SiteRates
from verify.model.request import Request
from verify.numerics.interval import Interval


def draft(model: Definite, digits: int) -> tuple[Interval, Mapping[str, Any]]:
    """The mean fitness with its witness, for a certificate that has yet to pass the gate."""
    if isinstance(model, Model):
        proof = solve(pose(model, digits, []))
        return Interval.from_json(proof.claim["mean_fitness"]), proof.witness
    from verify.perron.certify import approx_solution

    claim, witness = approx_solution(model, Request(digits, classes=[], genotypes=[]))
    return Interval.from_json(claim["mean_fitness"]), witness


def site_rates(model: Definite) -> SiteRates | None:
    """None for rates by class. On genotypes, the backward rate is that of a site with the fewest letters."""
    if isinstance(model, GenotypeModel):
        others = [len(site) - 1 for site in model.letters if len(site) > 1]
        return SiteRates(model.mu, model.mu / min(others) if others else Fraction(0))
    return model.rates if isinstance(model.rates, SiteRates) else None
