"""A sweep as plain text for the terminal, and as HTML for a notebook."""

from collections.abc import Iterator
from decimal import Decimal
from html import escape
from itertools import islice

from verify.certificate.kinds import EquilibriumCertificate
from verify.model.genotypes import GenotypeModel
from verify.model.landscape import Landscape
from verify.numerics.exact import decimal_context, readable, text
from verify.numerics.interval import SHOWN, Interval
from verify.report.terminal import table
from verify.sweeps.plan import FUNCTION, Plan
from verify.sweeps.result import Grid, Point
from verify.sweeps.stored import QUANTITIES, bounds

UNSCALED = "unscaled mean fitness"
_SCREEN_ROWS = 40
_HEADER = ["N", "mu", "quantity", "bounds"]
_LABELS = {"least": "least mean fitness", "greatest": "greatest mean fitness", "bulk": "total of the bulk"}


def labelled_bounds(certificate: EquilibriumCertificate) -> list[tuple[str, Interval]]:
    """All that is claimed besides frequencies, with the mean fitness first."""
    claimed = (name for name in QUANTITIES if name in certificate.claim)
    return [(_LABELS.get(name, name.replace("_", " ")), getattr(certificate, name)) for name in claimed]


def point_bounds(plan: Plan, N: int, certificate: EquilibriumCertificate) -> list[tuple[str, Interval]]:
    """With m̄ after the scaled mean fitness, for a user who gave unscaled values."""
    first, *others = labelled_bounds(certificate)
    return [first, *([(UNSCALED, unscaled(first[1], N, plan.request.digits))] if plan.unscaled else []), *others]


def unscaled(mean_fitness: Interval, N: int, digits: int) -> Interval:
    """In decimals, since a mean fitness such as 2^-N is too long for a fraction."""
    ends = mean_fitness.rounded(digits + SHOWN).to_json()
    lower, upper = (decimal_context().multiply(Decimal(end), N) for end in (ends["lower"], ends["upper"]))
    return Interval.outward(lower, upper, digits + SHOWN)


def describe_swept(plan: Plan) -> str:
    """What the points share, on one line, under the name that the user typed."""
    values = _described(*plan.shapes) if plan.shapes else FUNCTION
    parts = [values if plan.name in (None, values) else f"{plan.name} ({values})"]
    parts += ["unscaled"] * plan.settings["unscaled"] + ["in Eigen's model"] * ("model" in plan.settings)
    if backward := plan.settings["mu_back"]:
        parts.append(f"mu_back = {backward}")
    return "".join(character if character.isprintable() else " " for character in ", ".join(parts))


def _described(least: Landscape | GenotypeModel, greatest: Landscape | GenotypeModel | None = None) -> str:
    if isinstance(shape := greatest or least, Landscape):
        return f"any fitness from {least} to {greatest}" if greatest else str(least)
    count = len(shape.genotypes)
    return f"{count:,} genotype{'s' * (count > 1)}" + " of uncertain fitness" * bool(greatest)


def describe_sweep(sweep: Grid, abridge: bool, frequencies: bool) -> str:
    """`abridge` keeps it to a screenful, for a sweep whose files hold the rest."""
    rows, failures = _rows(sweep, abridge, frequencies), _failures(sweep, abridge)
    shown = [table([_HEADER, *rows])] if rows else []
    return "\n".join([_heading(sweep), *shown, *failures, *_remarks(sweep, frequencies)])


def sweep_html(sweep: Grid) -> str:
    """Everything is set as code, in which a notebook looks for no mathematics."""

    def code(content: str, tag: str) -> str:
        return f'<{tag} style="text-align: left"><code style="white-space: pre-wrap">{escape(content)}</code></{tag}>'

    frequencies = asks_for_frequencies(sweep._plan)
    rows = ["".join(code(cell, "td") for cell in row) for row in _rows(sweep, True, frequencies)]
    header = "".join(code(cell, "th") for cell in _HEADER)
    shown = [f"<table>{''.join(f'<tr>{row}</tr>' for row in [header, *rows])}</table>"] if rows else []
    after = (code(line, "p") for line in [*_failures(sweep, True), *_remarks(sweep, frequencies)])
    return "\n".join([code(_heading(sweep), "p"), *shown, *after])


def asks_for_frequencies(plan: Plan) -> bool:
    return bool(plan.request.classes or plan.request.genotypes or plan.request.ancestors)


def _heading(sweep: Grid) -> str:
    if not sweep.certificates:
        return f"No point was proved for {describe_swept(sweep._plan)}."
    return f"Proved {len(sweep.certificates):,} of {len(sweep.points):,} points for {describe_swept(sweep._plan)}:"


def _rows(sweep: Grid, abridge: bool, frequencies: bool) -> list[list[str]]:
    def of(point: Point) -> Iterator[list[str]]:
        if point.certificate:
            found = point_bounds(sweep._plan, point.N, point.certificate)
            for label, interval in [*found, *(_frequencies(sweep._plan, point.certificate) if frequencies else ())]:
                yield [readable(point.N), text(point.mu), label, str(interval)]

    rows = list(islice((row for point in sweep.points for row in of(point)), _SCREEN_ROWS + 1 if abridge else None))
    if not abridge or len(rows) <= _SCREEN_ROWS:
        return rows
    last = islice((row for point in reversed(sweep.points) for row in reversed(list(of(point)))), _SCREEN_ROWS // 2)
    return [*rows[: _SCREEN_ROWS // 2], ["..."], *reversed(list(last))]


def _frequencies(plan: Plan, certificate: EquilibriumCertificate) -> Iterator[tuple[str, Interval]]:
    """Those that were asked for."""
    by_class = plan.request.classes or plan.request.ancestors
    for quantity, i, genotype, entry in bounds(certificate.claim):
        if quantity == "genotype_frequency" and plan.request.genotypes:
            yield f"genotype {genotype}", Interval.from_json(entry)
        elif i is not None and by_class:
            yield f"{'ancestors' if quantity == 'ancestral_frequency' else 'p'}[{i}]", Interval.from_json(entry)


def _failures(sweep: Grid, abridge: bool) -> list[str]:
    failures = [f"Undecided at N = {readable(p.N)}, mu = {text(p.mu)}: {p.reason}" for p in sweep.undecided]
    if abridge and len(failures) > _SCREEN_ROWS:
        failures[_SCREEN_ROWS:] = [f"{len(failures) - _SCREEN_ROWS:,} more points are undecided."]
    return failures


def _remarks(sweep: Grid, frequencies: bool) -> list[str]:
    plan, remarks = sweep._plan, []
    if plan.unscaled and sweep.certificates:
        remarks.append("The mean fitness is scaled; the unscaled one is m̄ = N times that.")
    if (origin := fittest(sweep)) and frequencies and plan.request.classes:
        remarks.append(f"p[i] is the total of the genotypes at distance i from {origin}.")
    return [*remarks, *plan.notes]


def fittest(sweep: Grid) -> str | None:
    """The genotype from which the classes count their distance."""
    return next((found.claim["fittest"] for found in sweep.certificates if "fittest" in found.claim), None)
