"""Figures for `conjecture`: the decay of the earlier classes, and the gap between the two thresholds."""

from __future__ import annotations

import math
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

from verify.asymptotic.limit import limit
from verify.asymptotic.sequences import Blurred
from verify.certificate.kinds import ConjectureCertificate
from verify.errors import InputError, Undecided
from verify.finite.certify import certify
from verify.model.landscape import Fixed, Landscape
from verify.model.model import Model
from verify.model.rates import SiteRates
from verify.model.request import Request
from verify.numerics.exact import decimal_context, exact
from verify.numerics.interval import Interval
from verify.progress import track
from verify.report.plots.axes import plain
from verify.report.plots.figures import COLOURS, REFERENCE, styled
from verify.report.quantities import approx_log10
from verify.report.subject import Given, Subject

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CURVE_POINTS = 120
_MARKED_LENGTHS = (100, 1000)


def plot_decay(certificate: ConjectureCertificate, given: Given) -> Figure:
    """Certified frequencies under their proved bounds. Logarithms are drawn, since the values outrun floats."""
    remark, rungs = certificate.claim["remark_3_4"], certificate.ladder
    if not remark.get("bounds") or not rungs:
        raise InputError("the decay plot needs a class before the last maximum, and a ladder with at least one length")
    x = [math.log10(int(rung["N"])) for rung in rungs]
    orders = {int(order["class"]): order["exponent"] for order in remark.get("orders", [])}
    classes = [i for i in rungs[0]["frequencies"] if i < len(remark["bounds"])][-len(COLOURS) :]
    with styled() as drawing:
        axes = drawing.subplots()
        for i, colour in zip(classes, COLOURS, strict=False):
            label = f"$p_{{{i}}}$" + (f", exact order $N^{{-{orders[i]}}}$" if i in orders else "")
            axes.plot(x, [approx_log10(rung["frequencies"][i]) for rung in rungs], "o-", color=colour, label=label)
            constant, exponent = Decimal(remark["bounds"][i]["constant"]), Decimal(remark["bounds"][i]["exponent"])
            axes.plot(
                x,
                [min(0, float(decimal_context(17).log10(constant)) - float(exponent) * power) for power in x],
                ":",
                color=colour,
            )
        axes.plot([], [], ":", color="black", label="proved bounds for all $N$")
        axes.set(xlabel=r"$\log_{10} N$", ylabel=r"$\log_{10}$ of the certified frequency")
        axes.set_title(plain(str(Subject(certificate, given))))
        axes.legend()
    return drawing


def plot_gap(certificate: ConjectureCertificate, given: Given) -> Figure:
    """The true limit and the prediction around both thresholds, with certified values at two lengths."""
    lemma, landscape = certificate.lemma_3_10, Landscape.from_json(certificate.model["landscape"])
    mu, mu_back = (exact(certificate.model[name], name) for name in ("mu", "mu_back"))
    if "threshold" not in lemma or mu != mu_back:
        raise InputError("the plot of the gap needs equal rates, and a fixed landscape with a last maximum")
    true, paper = lemma["threshold"].lower, lemma["paper_threshold"].upper
    top = Interval.of(lemma["predicted"]).lower + mu
    values = [top, *(landscape.shape[1] if isinstance(landscape, Fixed) else [paper])]
    if true < 1e-100 or max(map(abs, values)) > 1e100:
        raise InputError("the plot of the gap needs fitness values and thresholds between 1e-100 and 1e100")
    first, last = true * Fraction(4, 5), paper * Fraction(11, 10)
    rates = [first + (last - first) * k / _CURVE_POINTS for k in range(_CURVE_POINTS + 1)]
    limits = [math.nan] * len(rates)  # a formula's limit may be undecided at its threshold
    for k, mu in track(enumerate(rates), "rates", len(rates)):
        with suppress(Blurred):
            limits[k] = float(limit(landscape, mu, 8, []).mean_fitness)
    with styled() as drawing:
        axes = drawing.subplots()
        x = list(map(float, rates))
        axes.axvspan(float(true), float(paper), color="#f3e3c8", label=r"$\mu_c < \mu < \mu^*$: the formulas fail")
        axes.plot(
            [x[0], float(paper)], [float(top - first), float(top - paper)], **REFERENCE, label="Lemma 3.10's prediction"
        )
        axes.plot(x, limits, color=COLOURS[0], label="true limit")
        for N, colour in zip(_MARKED_LENGTHS, COLOURS[1:], strict=False):
            points = {}
            for mu in rates[::8]:
                with suppress(Undecided):
                    points[float(mu)] = float(
                        certify(Model(landscape, N, SiteRates(mu, mu)), Request(8, [])).mean_fitness
                    )
            axes.plot(list(points), list(points.values()), "o", color=colour, label=f"certified at $N$ = {N}")
        axes.set(xlabel=r"mutation rate $\mu$", ylabel="scaled mean fitness")
        name = plain(given.name or str(landscape), 40)
        axes.set_title(rf"{name}:  $\mu_c$ ≈ {float(true):.4g},  $\mu^*$ ≈ {float(paper):.4g}")
        axes.legend()
    return drawing
