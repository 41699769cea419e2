"""What `ckverify certify` prints, for every kind of model."""

from collections.abc import Mapping
from typing import Any

from verify.certificate.kinds import EquilibriumCertificate
from verify.finite.remarks import on_missed_population, on_reducible_chain
from verify.model.kinds import MODELS
from verify.report.quantities import LAWS, single_numbers
from verify.report.subject import Given, Subject
from verify.report.terminal import law_rows, near_zero, table

# For the fields that a label does not explain.
_LEGENDS = {
    "least": "Every model that the values allow has its mean fitness in the first range. The least and the greatest "
    "are those of the two extreme models.",
    "ancestral_frequencies": "p[i] is the share of the population in class i, and a[i] that of its distant ancestors.",
    "fittest": "p[i] is the total frequency at the distance i from {fittest}, a fittest genotype.",
}
_NO_GENOTYPES = "No frequency is claimed. The default leaves them out where two peaks tie, or nearly do."


def claim_rows(claim: Mapping[str, Any], unscaled_by: int | None, abridge: bool = False) -> list[tuple[str, str]]:
    rows = [(label, str(interval)) for _, label, interval in single_numbers(claim, unscaled_by)]
    return rows + [
        row for law, label in LAWS.items() for row in law_rows(claim.get(law, ()), label.format_map, abridge)
    ]


def legends(claim: Mapping[str, Any], subject: Subject) -> list[str]:
    return [*(legend.format_map(claim) for name, legend in _LEGENDS.items() if claim.get(name)), *subject.on_lethals]


def describe_equilibrium(certificate: EquilibriumCertificate, given: Given, abridge: bool) -> str:
    subject, claim = Subject(certificate, given), certificate.claim
    rows = claim_rows(claim, subject.unscaled_by, abridge)
    lines = [f"Proved for {subject}:", table(rows), *near_zero(certificate), *legends(claim, subject)]
    model = MODELS[certificate.kind].from_json(certificate.model)
    remarks = on_reducible_chain(model, certificate)
    # Where there is more to say of a reducible chain without frequencies, it is that they cannot be had.
    if not any(map(claim.get, ("least", *LAWS))) and len(remarks) < 2:
        lines.append(_NO_GENOTYPES if subject.genotypes else "No frequency is claimed; --classes asks for them.")
    return "\n".join([*lines, *remarks, *on_missed_population(model, certificate)])
