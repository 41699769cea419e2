"""A sweep as plain text for the terminal."""

from typing import Any

from verify.certificate.kinds import EquilibriumCertificate
from verify.model.landscape import Landscape
from verify.numerics.exact import exact, readable, text
from verify.numerics.interval import Interval
from verify.report.terminal import table
from verify.sweeps.result import Grid
from verify.sweeps.stored import QUANTITIES

_SCREEN_ROWS = 40


def labelled_bounds(certificate: EquilibriumCertificate) -> list[tuple[str, Interval]]:
    """The mean fitness and whichever summaries are claimed."""
    return [(name.replace("_", " "), getattr(certificate, name)) for name in QUANTITIES if name in certificate.claim]


def describe_swept(models: list[dict[str, Any]]) -> str:
    """What the models of a sweep's points share: the landscape, and a fixed backward rate or ratio of the rates."""
    description = str(Landscape.from_json(models[-1]["landscape"]))
    if models[0]["landscape"] != models[-1]["landscape"]:
        description = f"a landscape that at N = {readable(int(models[-1]['N']))} is {description}"
    if any(model["mu_back"] != model["mu"] for model in models):
        back, ratio = models[0]["mu_back"], exact(models[0]["mu"], "mu") / exact(models[0]["mu_back"], "mu_back")
        fixed = all(model["mu_back"] == back for model in models)
        description += f", mu_back = {back if fixed else f'mu/{text(ratio)}'}"
    return description


def describe_sweep(sweep: Grid, abridge: bool, frequencies: bool) -> str:
    """`abridge` keeps it to a screenful, for a sweep whose files hold the rest."""
    rows: list[list[object]] = []
    for point in sweep.points:
        if point.certificate:
            bounds = labelled_bounds(point.certificate)
            if frequencies:
                bounds += [(f"p[{i}]", interval) for i, interval in point.certificate.frequencies.items()]
            rows += ([readable(point.N), text(point.mu), *bound] for bound in bounds)
    failures = [f"Undecided at N = {readable(p.N)}, mu = {text(p.mu)}: {p.reason}" for p in sweep.undecided]
    if abridge and len(rows) > _SCREEN_ROWS:
        rows[_SCREEN_ROWS // 2 : -_SCREEN_ROWS // 2] = [["..."]]
    if abridge and len(failures) > _SCREEN_ROWS:
        failures[_SCREEN_ROWS:] = ["The other undecided points are listed in undecided.txt."]
    if not rows:
        return "\n".join(["No point was proved.", *failures])
    models = [certificate.model for certificate in sweep.certificates]
    heading = f"Proved {len(models):,} of {len(sweep.points):,} points for {describe_swept(models)}:"
    return "\n".join([heading, table([["N", "mu", "quantity", "bounds"], *rows]), *failures])
