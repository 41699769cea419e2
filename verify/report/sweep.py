"""A sweep as text and as a LaTeX table."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from verify.certificate.kinds import EquilibriumCertificate
from verify.numerics.exact import readable, text
from verify.report.equilibrium import claim_rows, legends
from verify.report.latex import PAGE_ROWS, SYMBOLS, ends, number, tabular, verbatim
from verify.report.quantities import single_numbers
from verify.report.subject import Given, Subject
from verify.report.terminal import SCREEN_ROWS, noted, table
from verify.sweeps.plan import FUNCTION, Plan
from verify.sweeps.result import Grid, Point
from verify.sweeps.stored import place

_TABLE_DIGITS = 12


class Swept(Subject):
    """What the points share. The landscape stands as it was given, since scaling and tabulating depend on N."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan.model(plan.family.N, plan.rates[0]), Given(plan.name, plan.unscaled))
        self.N, self.reads_unscaled = None, plan.settings["unscaled"]
        self.rates = {"mu_back": [backward]} if (backward := plan.settings["mu_back"]) else {}
        if not self.genotypes:
            self.landscapes = list(map(str, plan.shapes)) or [FUNCTION]


def describe_sweep(sweep: Grid, abridge: bool, frequencies: bool) -> str:
    """`abridge` keeps it to a screenful. `frequencies` adds those that were asked for."""
    plan, subject, proved = sweep._plan, Swept(sweep._plan), sweep.certificates
    by_class = frequencies and (plan.request.classes or plan.request.ancestors)
    hidden = ["genotypes"] * (not (frequencies and plan.request.genotypes))
    hidden += ["frequencies", "ancestral_frequencies", "fittest"] * (not by_class)

    def shown(certificate: EquilibriumCertificate) -> Mapping[str, Any]:
        return {name: value for name, value in certificate.claim.items() if name not in hidden}

    def rows_of(point: Point) -> list[tuple[str, ...]]:
        claimed = claim_rows(shown(point.certificate), point.N * subject.unscaled) if point.certificate else []
        return [(readable(point.N), text(point.mu), *row) for row in claimed]

    rows = list(islice((row for point in sweep.points for row in rows_of(point)), SCREEN_ROWS + 1 if abridge else None))
    if abridge and len(rows) > SCREEN_ROWS:
        last = islice((row for point in reversed(sweep.points) for row in reversed(rows_of(point))), SCREEN_ROWS // 2)
        rows[SCREEN_ROWS // 2 :] = [("...",), *reversed(list(last))]
    failures = [f"Undecided at N = {readable(p.N)}, mu = {text(p.mu)}: {p.reason}" for p in sweep.undecided]
    if abridge and len(failures) > SCREEN_ROWS:
        failures[SCREEN_ROWS:] = [f"{len(failures) - SCREEN_ROWS:,} more points are undecided."]
    if not proved:
        return "\n".join([f"No point was proved for {subject}.", *failures, *noted(sweep.notes)])
    heading = f"Proved {len(proved):,} of {len(sweep.points):,} points for {subject}:"
    fields = {name: value for certificate in proved for name, value in shown(certificate).items() if value}
    lines = [heading, table([("N", "mu", "quantity", "bounds"), *rows]), *failures, *legends(fields, subject)]
    return "\n".join([*lines, *noted(sweep.notes)])


def sweep_in_latex(sweep: Grid) -> str:
    """A row for each bound but the classes' frequencies. Genotypes have rows if they were asked for."""
    subject = Swept(sweep._plan)
    names = ["N", "mu", *subject.rates]

    def rows_of(N: int, certificate: EquilibriumCertificate) -> Iterator[list[str]]:
        where = [f"${number(numeral)}$" for numeral in place(certificate.model)[: len(names)]]
        found = [(label, interval) for _, label, interval in single_numbers(certificate.claim, N * subject.unscaled)]
        if sweep._plan.request.genotypes:
            found += [(f"frequency of {verbatim(name)}", share) for name, share in certificate.genotypes.items()]
        for label, interval in found:
            yield [*where, label, *(f"${end}$" for end in ends(interval.rounded(_TABLE_DIGITS)))]

    rows = [row for point in sweep.points if point.certificate for row in rows_of(point.N, point.certificate)]
    header = [*(f"${SYMBOLS[name]}$" for name in names), "quantity", "lower bound", "upper bound"]
    long = len(rows) > PAGE_ROWS
    comment = f"% Proved bounds for {subject}, rounded outwards to at most {_TABLE_DIGITS} digits."
    return comment + r" Needs \usepackage{longtable}." * long + "\n" + tabular(header, rows, len(names), long)
