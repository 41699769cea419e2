"""The classes that show where a population is, for a picture or a table."""

from dataclasses import replace

from verify.certificate.kinds import EquilibriumCertificate
from verify.checker import budget
from verify.errors import Undecided
from verify.finite.remarks import approx_population, clusters, share_if_missed
from verify.model.genotypes import GenotypeModel
from verify.model.kinds import MODELS, AnyModel, Uncertain
from verify.model.model import Model
from verify.model.request import Request
from verify.numerics.exact import readable
from verify.proving import prove
from verify.report.subject import Given

_FEW_CLASSES = 100  # up to this N a picture or a table gets them all
_DRAWN_CLASSES = 20_000  # a picture gains nothing from more
_SAMPLED_CLASSES = 400  # of each cluster, where the bulk has too many
_DRAWN_DIGITS = 4


def prove_population(
    model: AnyModel, request: Request, in_full: bool = False
) -> tuple[EquilibriumCertificate | None, tuple[str, ...]]:
    """With all classes if they are few, or else the bulk, or a sample of it; and with notes on what fell short."""
    if isinstance(model, Uncertain | GenotypeModel):  # whose default leaves out no class that could be had
        return None, ()
    chosen = replace(request, classes=list(range(model.N + 1)) if model.N <= _FEW_CLASSES else "bulk")
    most, notes = budget.WINDOW if in_full else _DRAWN_CLASSES, []
    if isinstance(model, Model) and most < model.N:
        runs = approx_population(model, request.ancestors)
        if (count := sum(run.stop - run.start for run in runs)) > most:
            sample = (i for run in clusters(runs) for i in run[:: (run.stop - run.start) // _SAMPLED_CLASSES + 1])
            chosen = replace(request, classes=list(sample))
            notes = [f"The bulk has about {readable(count)} classes, so an even sample of them is claimed."]
    try:
        return prove(model, chosen), tuple(notes)
    except Undecided as reason:
        return None, (f"The population's frequencies stay undecided: {reason}.",)


def to_draw(certificate: EquilibriumCertificate, given: Given) -> tuple[EquilibriumCertificate, str]:
    """The certificate, or a rough one of its model if its default classes miss the population; and a caption."""
    model = MODELS[certificate.kind].from_json(certificate.model)
    if given.chose_classes or (certificate.claim["frequencies"] and share_if_missed(model, certificate) is None):
        return certificate, ""
    request = Request(_DRAWN_DIGITS, ancestors="ancestral_frequencies" in certificate.claim)
    found, notes = prove_population(model, request)
    if found is None:
        return certificate, "Where the population is stays undecided." * bool(notes)
    return found, f"The population is proved to {_DRAWN_DIGITS} digits for this picture, and is not in the certificate."
