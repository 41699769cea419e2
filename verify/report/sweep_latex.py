"""A sweep as a LaTeX table. Bounds are only ever rounded outwards."""

from collections.abc import Sequence

from verify.certificate.kinds import EquilibriumCertificate
from verify.report.latex import SYMBOLS, ends, number
from verify.report.sweep import describe_swept, labelled_bounds

TABLE_DIGITS = 12
_PAGE_ROWS = 40


def sweep_table(certificates: Sequence[EquilibriumCertificate]) -> str:
    """A row for the mean fitness of each certificate, and for each summary."""
    names = ["N", "mu"]
    if any(certificate.model["mu_back"] != certificate.model["mu"] for certificate in certificates):
        names.append("mu_back")
    rows = []
    for certificate in certificates:
        point = [f"${number(certificate.model[name])}$" for name in names]
        for label, interval in labelled_bounds(certificate):
            shown = (f"${end}$" for end in ends(interval.rounded(TABLE_DIGITS)))
            rows.append(" & ".join([*point, label, *shown]) + r" \\")
    header = [*(f"${SYMBOLS[name]}$" for name in names), "quantity", "lower bound", "upper bound"]
    long = len(rows) > _PAGE_ROWS
    environment = "longtable" if long else "tabular"
    subject = f" for {describe_swept([certificate.model for certificate in certificates])}" if certificates else ""
    return "\n".join(
        [
            f"% Proved bounds{subject}, rounded outwards to at most {TABLE_DIGITS} digits."
            + r" Needs \usepackage{longtable}." * long,
            rf"\begin{{{environment}}}{{{'r' * len(names)}lll}}",
            r"\hline",
            " & ".join(header) + r" \\",
            r"\hline" + r"\endhead" * long,
            *rows,
            r"\hline",
            rf"\end{{{environment}}}",
        ]
    )
