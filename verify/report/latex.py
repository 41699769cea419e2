"""Certified values as LaTeX to paste into a paper. Bounds are only ever rounded outwards."""

import re
from typing import Any

from verify.certificate.kinds import EquilibriumCertificate
from verify.model.landscape import Landscape
from verify.numerics.interval import Interval
from verify.report.sweep import labelled_bounds

SYMBOLS = {"N": "N", "mu": r"\mu", "mu_back": r"\mu_{\mathrm{back}}"}


def sentence(certificate: EquilibriumCertificate) -> str:
    """The whole claim of a `certify` certificate, with its bounds as they stand there. It needs no package."""
    bounds = [(rf"\mbox{{{label}}}", interval) for label, interval in labelled_bounds(certificate)]
    bounds += [(f"p_{{{i}}}", interval) for i, interval in certificate.frequencies.items()]
    rows = []
    for name, interval in bounds:
        lower, upper = ends(interval)
        rows.append(rf"  {lower} \le {{}} & {name} & {{}} \le {upper}")
    return "\n".join(
        [
            f"For the Crow--Kimura model with {_model(certificate.model)},",
            r"a certificate from \texttt{crow-kimura-verify} proves that at equilibrium",
            r"\[\begin{array}{r@{}c@{}l}",
            ", \\\\\n".join(rows) + ".",
            r"\end{array}\]",
        ]
    )


def _model(model: dict[str, Any]) -> str:
    landscape = str(Landscape.from_json(model["landscape"]))
    parts = [f"scaled fitness {verbatim(landscape)}"]
    if re.search(r"\bx\b", landscape):
        parts[0] += " (where $x = i/N$)"
    if "more]" in landscape:
        parts[0] += " (in full in the certificate)"
    parts += [f"${symbol} = {number(model[name])}$" for name, symbol in SYMBOLS.items() if name in model]
    if "forward" in model:
        parts.append("the mutation rates that the certificate lists by class")
    elif model["mu_back"] == model["mu"]:
        parts.pop()
    return ", ".join(parts[:-1]) + " and " + parts[-1]


def ends(interval: Interval) -> tuple[str, str]:
    return number(interval.to_json()["lower"]), number(interval.to_json()["upper"])


def number(numeral: str) -> str:
    """A certificate's numeral, for math mode."""
    mantissa, _, exponent = numeral.lower().partition("e")
    if exponent:
        return rf"{mantissa} \times 10^{{{int(exponent)}}}"
    return f"10^{{{len(numeral) - 1}}}" if len(numeral) > 6 and numeral.rstrip("0") == "1" else numeral


def verbatim(text: str) -> str:
    """Users' text in typewriter type. Special characters go by their codes, so that none acts as a command."""
    characters = (c if c.isalnum() or c in " .,:()[]+-*/=" else rf"\symbol{{{ord(c)}}}" for c in text)
    return rf"\texttt{{{''.join(characters)}}}"
