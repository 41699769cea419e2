"""What `ckverify limit` prints."""

from collections.abc import Iterable
from fractions import Fraction

from verify.certificate.document import Certificate
from verify.certificate.kinds import LimitCertificate
from verify.checker.asymptotic.tails import class_name
from verify.model.landscape import Fixed, Landscape
from verify.numerics.exact import exact, text
from verify.numerics.interval import Interval
from verify.report.quantities import single_numbers
from verify.report.subject import Given, Subject
from verify.report.terminal import law_rows, near_zero, table

_PHASES = {
    "localised": "localised (mu < mu_c)",
    "critical": "critical (mu = mu_c)",
    "delocalised": "delocalised (mu > mu_c)",
    "no-threshold": "no error threshold at any mu",
}
_LAWS = {
    "ratio_back": "N is even. p[N/2+n] tends to mean fitness * ratio^n, and p[N/2-n] to mean fitness * (ratio back)^n.",
    "ratio": "N is even. The law is two-sided geometric: p[N/2+n] tends to mean fitness * ratio^|n| (Example 3.8).",
    "mutant_fraction": "For every N the mean fitness is this, and the law is binomial with the mutant fraction "
    "(Example 3.6).",
}
_FORMULA_BITS = 600  # about two lines


def show(interval: Interval) -> str:
    """An exact value as itself, with leading digits if it is a fraction, and any other interval as it is stated."""
    ends = interval.to_json()
    if (stated := ends["lower"]) != ends["upper"]:
        return "[{lower}, {upper}]".format(**ends)
    return f"{stated} exactly" + (f" (about {interval.rounded(10).to_json()['lower']})" if "/" in stated else "")


def polynomial(coefficients: Iterable[Fraction], variable: str) -> str:
    """For instance `1 - (1/2)*s^2` for the variable "*s", and `1/2 + (1/2)/A` for "/A"."""
    parts = []
    for n, c in enumerate(coefficients):
        size = f"({abs(c)})" if n and c.denominator > 1 else abs(c)
        parts += [f"{'-' if c < 0 else '+'} {size}{variable * (n > 0)}{f'^{n}' * (n > 1)}"] * (c != 0)
    return " ".join(parts).replace(" 1*", " ").removeprefix("+ ")


def class_label(certificate: Certificate, i: int) -> str:
    return f"p[{class_name(i, certificate.model['landscape']['type'] == 'central-peak')}]"


def frequency_rows(certificate: Certificate, abridge: bool) -> list[tuple[str, str]]:
    stated = certificate.claim["frequencies"]
    return law_rows(
        stated, lambda entry: class_label(certificate, int(exact(entry["class"], "a class"))), abridge, show
    )


def number_rows(certificate: Certificate) -> list[tuple[str, str]]:
    return [(label, show(interval)) for _, label, interval in single_numbers(certificate.claim)]


def empties(certificate: Certificate) -> bool:
    """Whether a limit's claim is that the frequency of every fixed class tends to 0."""
    return certificate.claim.get("paper_formulas") in ("fail", "inapplicable") or "mutant_fraction" in certificate.claim


def describe_limit(certificate: LimitCertificate, given: Given, abridge: bool) -> str:
    heading = f"Proved as N grows, for {Subject(certificate, given)}:"
    rows = number_rows(certificate)
    if certificate.kind == "maximum-principle":
        source = (
            f"This is the maximum principle{' (1.4)' * ('mu_back' not in certificate.model)}. No frequency is claimed."
        )
        return "\n".join([heading, table(rows), *near_zero(certificate), source])
    phase = certificate.claim.get("phase")
    named = phase == "no-threshold" or (phase and "threshold" in certificate.claim)
    rows.insert(0, ("phase", _PHASES[certificate.phase] if named else phase or "not settled"))
    if "generating_function" in certificate.claim:
        rows.append(("P(s)", _generating_function(certificate)))
    rows += (
        [("p[i]", "0 exactly, for every fixed class")] if empties(certificate) else frequency_rows(certificate, abridge)
    )
    return "\n".join([heading, table(rows), *_remarks(certificate)])


def _generating_function(certificate: LimitCertificate) -> str:
    coefficients = [c for part in certificate.generating_function.values() for c in part if c]
    if sum(c.numerator.bit_length() + c.denominator.bit_length() + 20 for c in coefficients) > _FORMULA_BITS:
        return "rational; its coefficients are in the certificate"
    top, bottom = (polynomial(certificate.generating_function[name], "*s") for name in ("numerator", "denominator"))
    return f"({top}) / ({bottom})"


def _remarks(certificate: LimitCertificate) -> list[str]:
    landscape = Landscape.from_json(certificate.model["landscape"])
    claim = certificate.claim
    if "paper_formulas" not in claim:
        laws = [remark for name, remark in _LAWS.items() if name in claim]
        return laws[:1] or ["N is even. The population leaves the centre, since the rates differ by 2 or more."]
    if "peak" not in claim:
        if isinstance(landscape, Fixed):
            return ["The greatest fitness recurs for ever, so Lemma 3.10 and Remark 3.11 do not apply."]
        return ["No class is shown to be fitter than all that the tail approaches.", *near_zero(certificate)]

    peak = int(certificate.peak)
    source = f"Remark 3.11 (with k = {peak})" if peak else "Lemma 3.10"
    if certificate.paper_formulas == "hold":
        return [f"The formulas of {source} give the true limit."]
    usual = isinstance(landscape, Fixed) and "threshold" in claim
    if certificate.paper_formulas == "fail" and not usual:
        return [
            f"This differs from the paper. Since mu < mu*, the formulas of {source} give a localised law,",
            "but at these rates the tail has the higher mean fitness.",
        ]
    if certificate.paper_formulas == "unsettled" and not usual:
        return [
            "The frequencies are not proved to converge here. Each interval holds every limit point,",
            f"and its upper end is at least the value of {source}, if that defines a distribution.",
        ]
    if certificate.paper_formulas == "fail" and isinstance(landscape, Fixed):
        predicted = text(landscape.at(peak) - exact(certificate.model["mu"], "mu"))
        return [
            f"This differs from the paper. Since mu < mu*, the formulas of {source} give the mean fitness {predicted}",
            "and a localised law, but the true threshold mu_c is lower than mu*.",
        ]
    if certificate.paper_formulas == "unsettled":
        return [
            "At mu = mu_c < mu* the frequencies are not proved to converge here. Each interval holds every limit",
            f"point, and its upper end is the value of {source}. For a flat enough peak, `conjecture` proves more.",
        ]
    since = "Since mu >= mu*, the" if isinstance(landscape, Fixed) else "The"  # a formula's series may converge at mu*
    remarks = [f"{since} formulas of {source} define no distribution."]
    if 0 not in certificate.mean_fitness:
        remarks.append("This differs from the paper, whose Section 2 gives that phase the mean fitness 0.")
    return remarks + near_zero(certificate)
