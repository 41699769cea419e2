"""What `ckverify threshold` prints."""

from verify.certificate.kinds import ThresholdCertificate
from verify.numerics.exact import exact, text
from verify.report.limit import number_rows, show
from verify.report.subject import NOTHING, Given, Subject
from verify.report.terminal import table


def describe_threshold(certificate: ThresholdCertificate, given: Given = NOTHING) -> str:
    describe = _at_one_N if "level" in certificate.model else _as_N_grows
    return "\n".join(describe(certificate, Subject(certificate, given)))


def _as_N_grows(certificate: ThresholdCertificate, subject: Subject) -> list[str]:
    heading = f"Proved as N grows, for {subject}:"
    if "threshold" not in certificate.claim:
        return [
            heading,
            "  no error threshold at any mu",
            "The limit of the mean fitness is positive and smooth in mu.",
        ]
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
    return [heading, table(number_rows(certificate)), remark]


def _at_one_N(certificate: ThresholdCertificate, subject: Subject) -> list[str]:
    level = subject.model["level"]
    goal = f"{'scaled ' * (not subject.eigen)}mean fitness falls to {level}"
    if subject.unscaled_by:
        goal = (
            f"unscaled mean fitness falls to {text(exact(level, 'the level') * subject.unscaled_by)} (scaled: {level})"
        )
    return [
        f"Proved for {subject}:",
        table([("threshold mu", show(certificate.threshold))]),
        f"{'There' if len(subject.corners) == 1 else 'For each, at one mu in this range,'} the {goal}.",
        "It is higher at every smaller mu, and lower at every larger one"
        + " up to that at which copies are random" * subject.eigen
        + ".",
        *subject.on_lethals,
    ]
