"""The verdicts of `conjecture` as terminal text."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from verify.certificate.claims import Answer, RemarkClaim
from verify.certificate.kinds import ConjectureCertificate
from verify.checker.asymptotic.conjecture import BEYOND, REASONS
from verify.model.landscape import Fixed, Landscape
from verify.numerics.exact import readable
from verify.numerics.interval import Interval
from verify.report.quantities import approx_log10
from verify.report.subject import Given, Subject
from verify.report.terminal import table

_SHOWN_DIGITS = 6
_SHOWN_BOUNDS = 20
_LIMITS = {"mean_fitness": "true limit", "gap": "gap", "threshold": "mu_c", "paper_threshold": "mu* (the paper's)"}
_ADVICE = {
    "no-fixed-tail": "The landscape is outside the hypotheses that can be confirmed. Both questions need a fixed "
    "sequence,\nsuch as 1,2,0... or '2,(0,0,1)...' or 1/(1+i). `ckverify limit` takes the central peak and formulas "
    "in x,\nand says why the tail of a formula in i is not enclosed.",
    "no-peak-above-tail": "The landscape is not shown to meet the hypotheses. `ckverify limit` gives its true limit.",
    "no-last-maximum": "The landscape is outside the hypotheses. `ckverify limit` gives its true limit.",
}
_NOT_APPLICABLE = (
    "Lemma 3.10's formulas: DO NOT APPLY\n"
    "  Reason: mu >= mu*, where they define no distribution. The paper does not claim them there."
)


def describe_conjecture(certificate: ConjectureCertificate, given: Given) -> str:
    remark, lemma = certificate.claim["remark_3_4"], certificate.claim["lemma_3_10"]
    lines = [f"For {Subject(certificate, given)}:", "", _headline("Remark 3.4", remark)]
    if remark.get("bounds"):
        lines += [f"  The last maximum is class {remark['peak']}.", _bounds(remark)]
    if remark["reason"] in _ADVICE:
        return "\n".join([*lines, "", _headline("Lemma 3.10's prediction", lemma), "", _ADVICE[remark["reason"]]])
    values: Mapping[str, Any] = certificate.lemma_3_10
    labels = _LIMITS if "limit" in certificate.witness else {**_LIMITS, "mean_fitness": "true limit points"}
    if beyond_the_formulas(certificate):
        lines += ["", _NOT_APPLICABLE]
        rows, labels = [], {name: label for name, label in labels.items() if name != "gap"}
    else:
        lines += ["", _headline("Lemma 3.10's prediction", lemma)]
        predicted = lemma["predicted"]
        rows = [("predicted mean fitness", predicted if isinstance(predicted, str) else str(values["predicted"]))]
    lines.append(table(rows + [(label, _point(values[name])) for name, label in labels.items() if name in lemma]))
    if certificate.ladder:
        lines += ["", "Certified values. The exponents, from one N to the next, are observed and prove nothing."]
        lines.append(_ladder(certificate))
    return "\n".join(lines)


def beyond_the_formulas(certificate: ConjectureCertificate) -> bool:
    """Whether mu >= mu*. With unequal rates the reason may leave that open, and the tail's gaps then tell."""
    lemma, landscape = certificate.lemma_3_10, Landscape.from_json(certificate.model["landscape"])
    if lemma["reason"] != "unequal-rates" or not isinstance(landscape, Fixed):
        return lemma["reason"] in BEYOND
    mu, period = Fraction(certificate.model["mu"]), landscape.shape[1]
    top = Interval.of(lemma["predicted"]).lower + mu
    return math.prod(((top - value) / mu for value in period), start=Fraction(1)) <= 1


def _headline(question: str, claim: Answer) -> str:
    return f"{question}: {claim['verdict'].upper()}\n  Reason: {REASONS[claim['reason']][1]}."


def _point(interval: Interval) -> str:
    return str(interval) if interval.width else interval.to_json()["lower"]


def _bounds(remark: RemarkClaim) -> str:
    orders = {order["class"]: f"N^-{order['exponent']}" for order in remark.get("orders", [])}
    rows = [["", f"for every N >= {remark['peak']}, at most"] + ["exact order (proved)"] * bool(orders)]
    if (hidden := len(remark["bounds"]) - _SHOWN_BOUNDS) > 0:
        rows.append(["...", f"{hidden:,} more in the certificate"])
    for bound in remark["bounds"][-_SHOWN_BOUNDS:]:
        rows.append([f"p[{bound['class']}]", f"{bound['constant']} * N^-{bound['exponent']}"])
        rows[-1] += [orders.get(bound["class"], "not determined")] * bool(orders)
    return table(rows)


def _ladder(certificate: ConjectureCertificate) -> str:
    """A table for each earlier class would be long, so classes stand side by side in pairs."""
    rungs, peak = certificate.ladder, certificate.remark_3_4["peak"]
    classes = [i for i in rungs[0]["frequencies"] if i < peak or peak == 0]
    lengths = ["N", *(readable(int(rung["N"])) for rung in rungs)]
    columns = [[["mean fitness", *(str(rung["mean_fitness"].rounded(_SHOWN_DIGITS)) for rung in rungs)]]]
    for i in classes:
        values = [rung["frequencies"][i] for rung in rungs]
        columns.append([[f"p[{i}]", *(str(value.rounded(_SHOWN_DIGITS)) for value in values)]])
        if peak:
            exponents = ["observed", ""]
            for k in range(1, len(rungs)):
                span = math.log10(int(rungs[k]["N"])) - math.log10(int(rungs[k - 1]["N"]))
                exponents.append(
                    f"{(approx_log10(values[k - 1]) - approx_log10(values[k])) / span:.3f}" if span else ""
                )
            columns[-1].append(exponents)
    pairs = (columns[first : first + 2] for first in range(0, len(columns), 2))
    return "\n\n".join(
        table(zip(lengths, *(part for column in pair for part in column), strict=True)) for pair in pairs
    )
