"""The mutation rate at which the mean fitness falls to a level, at one N (docs/monotone.md, Corollary P)."""

from fractions import Fraction
from typing import Any

from verify.certificate import gate
from verify.certificate.kinds import ThresholdCertificate
from verify.errors import InputError, Undecided
from verify.model.genotypes import GenotypeModel
from verify.model.kinds import AnyModel, Definite, Uncertain
from verify.model.rates import SiteRates
from verify.monotone.corners import draft, site_rates
from verify.monotone.reach import Reach, reach
from verify.monotone.search import Trial, bracket
from verify.numerics.exact import text
from verify.numerics.interval import SHOWN, Interval


def threshold(model: AnyModel, level: Fraction, digits: int, unit: int = 1) -> ThresholdCertificate:
    """Of the model's rates, which must have mu > 0, only the ratio counts. Messages show `unit` times the fitness."""
    bases = {"least": model.least, "greatest": model.greatest} if isinstance(model, Uncertain) else {"base": model}
    first = next(iter(bases.values()))
    rates = site_rates(first)
    assert rates is not None
    ratio, two_rates = rates.mu_back / rates.mu, not isinstance(first, GenotypeModel)
    reaches = {}
    for name, base in bases.items():
        try:
            reaches[name] = reach(base, ratio, level, unit)
        except InputError as reason:
            raise InputError(f"with every fitness at its {name}: " * (name != "base") + str(reason)) from None
    brackets = [_bracket(base, ratio, level, digits, reaches[name]) for name, base in bases.items()]
    lower, upper = brackets[0][0], brackets[-1][1]

    def end(trial: Trial) -> dict[str, Any]:
        back = {"mu_back": text(trial.at * ratio)} if two_rates else {}
        return {"mu": text(trial.at), **back, "mean_fitness": trial.value.to_json(), "proof": trial.proof}

    stated: dict[str, Any] = {"of": first.kind, "level": text(level)}
    stated |= {"back_ratio": text(ratio)} if two_rates else {}
    for name, base in bases.items():
        stated[name] = {field: value for field, value in base.to_json().items() if field not in ("mu", "mu_back")}
    claim = {"threshold": Interval.outward(lower.at, upper.at, digits + SHOWN).to_json()}
    return gate.issue(ThresholdCertificate, "threshold", stated, claim, {"lower": end(lower), "upper": end(upper)})


def _bracket(model: Definite, ratio: Fraction, level: Fraction, digits: int, known: Reach) -> tuple[Trial, Trial]:
    def mean_fitness(mu: Fraction, digits: int) -> tuple[Interval, Any]:
        try:
            return draft(model.with_rates(SiteRates(mu, mu * ratio)), digits)
        except (Undecided, InputError) as reason:  # at an end of its range a trial's population may die out
            near = Interval.exactly(mu).rounded(6).to_json()["lower"]
            raise Undecided(f"the search needs the mean fitness near mu = {near}, and {reason}") from None

    if found := bracket(mean_fitness, level, known.start, digits, known.ceiling):
        return found
    raise Undecided(known.refusal)
