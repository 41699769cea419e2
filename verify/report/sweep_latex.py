"""A sweep as a LaTeX table. Bounds are only ever rounded outwards."""

import re

from verify.report.latex import SYMBOLS, ends, number, verbatim
from verify.report.sweep import UNSCALED, describe_swept, point_bounds
from verify.sweeps.result import Grid
from verify.sweeps.stored import place

TABLE_DIGITS = 12
_PAGE_ROWS = 40


def sweep_table(sweep: Grid) -> str:
    """A row for each bound but the classes' frequencies. Genotypes have rows if they were asked for."""
    plan = sweep._plan
    names = ["N", "mu", *["mu_back"] * bool(plan.settings["mu_back"])]
    rows = []
    for point in sweep.points:
        if not (certificate := point.certificate):
            continue
        where = [f"${number(numeral)}$" for numeral in place(certificate.model)[: len(names)]]
        found = point_bounds(plan, point.N, certificate)
        if plan.request.genotypes:
            found += [(f"frequency of {_genotype(name)}", share) for name, share in certificate.genotypes.items()]
        for label, interval in found:
            shown = (f"${end}$" for end in ends(interval.rounded(TABLE_DIGITS)))
            rows.append(" & ".join([*where, label + r" $\bar m$" * (label == UNSCALED), *shown]) + r" \\")
    header = [*(f"${SYMBOLS[name]}$" for name in names), "quantity", "lower bound", "upper bound"]
    long = len(rows) > _PAGE_ROWS
    environment = "longtable" if long else "tabular"
    return "\n".join(
        [
            f"% Proved bounds for {describe_swept(plan)}, rounded outwards to at most {TABLE_DIGITS} digits."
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


def _genotype(name: str) -> str:
    """Every letter counts, so none may join its neighbour as -- does, and one that pdflatex lacks goes by its code."""
    runs = re.findall(r"[A-Za-z0-9]+|.", name)
    return "{}".join(verbatim(run if run.isascii() else f"[U+{ord(run):04X}]") for run in runs)
