"""What `ckverify converge` prints."""

from verify.asymptotic.ladder import Rung, claimed_rate
from verify.certificate.kinds import ConvergeCertificate
from verify.numerics.exact import exact, readable, text
from verify.report.limit import frequency_rows, number_rows
from verify.report.quantities import LABELS
from verify.report.subject import Given, Subject
from verify.report.terminal import table


def scope(band: ConvergeCertificate) -> str:
    even = "even " * (band.model["landscape"]["type"] == "central-peak")
    return f"every {even}N >= {readable(int(exact(band.model['from_N'], 'from_N')))}"


def _rate_label(band: ConvergeCertificate) -> str:
    return LABELS["rate" if band.order == 1 else "root_rate"]


def describe_converge(band: ConvergeCertificate, given: Given, abridge: bool) -> str:
    rows = number_rows(band) + frequency_rows(band, abridge)
    lines = [f"Proved for {Subject(band, given)}, at {scope(band)}:", table(rows)]
    if band.order != 1:
        order = "the bounds have the order" if 0 in claimed_rate(band) else "the order is"
        lines.append(f"Two neighbouring classes share the greatest fitness, so {order} 1/sqrt(N), not 1/N.")
    if claimed_rate(band).lower == 0 and band.model["landscape"]["type"] == "central-peak":
        lines.append("From so small a length the bounds are wide. They are narrow once from_N is well above mu^2 + 2.")
    return "\n".join(lines)


def describe_ladder(band: ConvergeCertificate, rungs: list[Rung]) -> str:
    digits = 6 + len(text(int(band.model["from_N"])))
    rows = [
        (readable(rung.N), rung.mean_fitness.rounded(digits), rung.rate.rounded(digits), _place(rung, band))
        for rung in rungs
    ]
    return "Certified one length at a time:\n" + table([("N", "mean fitness", _rate_label(band)), *rows])


def _place(rung: Rung, band: ConvergeCertificate) -> str:
    pairs = [(rung.mean_fitness, band.mean_fitness), (rung.rate, claimed_rate(band))]
    pairs += [(p, band.frequencies[i]) for i, p in rung.frequencies.items()]
    if all(value in bounds for value, bounds in pairs):
        return "inside the band"
    apart = any(value.upper < bounds.lower or value.lower > bounds.upper for value, bounds in pairs)
    return "OUTSIDE THE BAND: please report this" if apart else "on the band's edge"
