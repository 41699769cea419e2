"""The range of the mean fitness over uncertain values, from its two corners (docs/monotone.md, Corollary O)."""

from verify import progress
from verify.certificate import gate
from verify.certificate.kinds import EquilibriumCertificate
from verify.errors import InputError
from verify.model.kinds import Uncertain, is_eigen
from verify.model.request import Request
from verify.monotone.corners import draft, site_rates
from verify.numerics.exact import quoted


@progress.job("proving")
def certify(model: Uncertain, request: Request) -> EquilibriumCertificate:
    names = ("classes", "genotypes", "summaries", "gap", "ancestors")
    if asked := [f"--{name}" for name in names if getattr(request, name)]:
        raise InputError(
            "with uncertain values only the mean fitness has a proved range, since nothing else is known to be extreme "
            f"at the ends of the values: leave out {' and '.join(asked)}, or give exact values"
        )
    _require_monotone(model)
    (least, below), (greatest, above) = (draft(corner, request.digits) for corner in (model.least, model.greatest))
    ends = {"least": least.to_json(), "greatest": greatest.to_json()}
    whole = {"lower": ends["least"]["lower"], "upper": ends["greatest"]["upper"]}
    claim = {"mean_fitness": whole, "frequencies": [], **ends}
    return gate.issue(EquilibriumCertificate, model.kind, model.to_json(), claim, {"least": below, "greatest": above})


def _require_monotone(model: Uncertain) -> None:
    high, low = site_rates(model.least), site_rates(model.greatest)
    if high is None or low is None or high == low:
        return
    if high.mu * low.mu_back != low.mu * high.mu_back:
        raise InputError(
            "an uncertain mu needs mu_back in proportion to it, since with a fixed mu_back the mean fitness may rise "
            "and fall: use --alphabet, or --mu-back 0, or leave --mu-back out"
        )
    if is_eigen(model) and (total := high.mu + high.mu_back) > 1:
        raise InputError(
            f"in this Eigen's model an uncertain mu must stay at or below {quoted(high.mu / total)}, where copies are "
            "random; beyond that the mean fitness may rise again"
        )
