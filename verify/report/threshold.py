"""What `ckverify threshold` prints."""

from typing import Any

from verify.certificate.kinds import ThresholdCertificate
from verify.checker.monotone.corners import is_eigen
from verify.numerics.exact import exact, text
from verify.report.limit import show
from verify.report.terminal import describe_model, table

_LABELS = {"threshold": "threshold mu_c", "paper_threshold": "paper's mu*"}


def describe_threshold(certificate: ThresholdCertificate, unscaled: bool = False) -> str:
    return "\n".join(_at_one_N(certificate, unscaled) if "level" in certificate.model else _as_N_grows(certificate))


def _backward(model: dict[str, Any]) -> str:
    ratio = exact(model.get("back_ratio", "1"), "the ratio of the rates")
    multiple = f"mu/{text(1 / ratio)}" if ratio.numerator == 1 else f"{text(ratio)} * mu" if ratio else "0"
    return f", mu_back = {multiple}" * (ratio != 1)


def _as_N_grows(certificate: ThresholdCertificate) -> list[str]:
    heading = f"Proved as N grows, for {describe_model(certificate.model)}{_backward(certificate.model)}:"
    if "threshold" not in certificate.claim:
        return [
            heading,
            "  no error threshold at any mu",
            "The limit of the mean fitness is positive and smooth in mu.",
        ]
    rows = [(label, show(getattr(certificate, name))) for name, label in _LABELS.items() if name in certificate.claim]
    critical = certificate.threshold
    if "paper_threshold" not in certificate.claim:
        remark = "N is even. Below mu_c the population stays at the centre, and from there on it leaves."
    elif critical.upper == 0:
        remark = (
            "There is no threshold to cross: the tail is as fit as any class, and each class empties at every mu > 0."
        )
    elif critical.lower == 0:
        remark = "No class is shown to be fitter than all that the tail approaches, so mu_c may be 0."
    else:
        remark = "Below mu_c the population stays at the peak, and above it every fixed class empties."
        if critical.upper < certificate.paper_threshold.lower:
            remark += "\nThe true threshold is lower than the paper's (3.8)."
    return [heading, table(rows), remark]


def _at_one_N(certificate: ThresholdCertificate, unscaled: bool) -> list[str]:
    model = certificate.model
    bases = [model[name] for name in ("base", "least", "greatest") if name in model]
    names = [
        describe_model(base) if "landscape" in base else f"{len(base['genotypes']):,} genotypes, N = {base['N']}"
        for base in bases
    ]
    eigen, level = is_eigen(model["of"], bases[0]), model["level"]
    subject = names[0] if len(names) == 1 else "every landscape between ({}) and ({})".format(*names)
    if eigen:
        goal = f"mean fitness falls to {level}"
    elif unscaled:
        goal = (
            f"unscaled mean fitness falls to {text(exact(level, 'the level') * int(bases[0]['N']))} (scaled: {level})"
        )
    else:
        goal = f"scaled mean fitness falls to {level}"
    return [
        f"Proved for {subject}{_backward(model)}" + ", in Eigen's model" * eigen + ":",
        table([("threshold mu", show(certificate.threshold))]),
        f"{'There' if len(names) == 1 else 'For each, at one mu in this range,'} the {goal}.",
        "It is higher at every smaller mu, and lower at every larger one"
        + " up to that at which copies are random" * eigen
        + ".",
    ]
