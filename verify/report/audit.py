"""The audit for people: a summary for the terminal, and reports in Markdown and HTML."""

import base64
import os
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from verify.auditing.paper.figures import COMPARISONS
from verify.auditing.records import Fact
from verify.auditing.results import BASES, VERDICTS, Finding, Judgement
from verify.auditing.run import Verdicts
from verify.auditing.typeset import latex_lines, latex_pieces
from verify.certificate.files import write_atomically
from verify.errors import InputError
from verify.report.latex import tabular, verbatim
from verify.report.paths import require_writable
from verify.report.plots.audit import draw_figure
from verify.report.terminal import table

_REPORTS = "report.md", "report.html"
_SHORT_LIST = 20  # so few claims are all shown in full
_PREFACE = (
    "Displayed formulas stand as printed, but for a restored index ∞ and for μ > 0, which a comment marks. "
    "Where the paper uses words, the formula is our reading of them. The "
    "transcription, the sentences around it and the written proofs are the work of a language model; each verdict "
    "is computed from them. Compare a claim with the paper before you cite it.",
    "Hats are dropped, and so is the index ∞ of P, p and r where a claim is about the limit. The scaled mean fitness "
    "is r̄, or λ in prose. μ* is the paper's threshold (3.8). E(μ) is the top of the spectrum of a landscape's far "
    "tail, and the true threshold μ_c is the rate at which it reaches the greatest fitness.",
    "One rule covers every missing hypothesis. A statement is first judged as printed. If a counterexample refutes it, "
    "and a condition of sign or continuity alone repairs it, it is conditional: authors often leave such conditions "
    "unsaid. If the repair must narrow the rates or the shapes of landscape that it speaks of, it is refuted.",
)


def tally(counts: dict[str, int]) -> str:
    return ", ".join(f"{count} {verdict}" for verdict, count in counts.items())


def on_bases(counts: dict[str, int]) -> str:
    return ", ".join(f"{basis} {count}" for basis, count in counts.items())


def describe_audit(audit: Verdicts) -> str:
    lines = [f"Audit of arXiv:1408.4417: {tally(audit.counts) or 'no verdict'}."]
    if bases := [(verdict, on_bases(row)) for verdict, row in audit.bases.items() if row]:
        lines += ["What they rest on (no machine has checked a written proof):", table(bases)]
    lines += [f"\nERROR in {error.id} ({error.where}), which has no verdict: {error.error}" for error in audit.errors]
    if len(audit.claims) <= _SHORT_LIST:
        for one in audit.claims:
            lines += ["", _heading(one), *_wrapped(*_details(one))]
    else:
        for one in audit.findings:
            lines += ["", _heading(one), *_wrapped(one.note)]
        rows = [(row["item"], tally(row["verdicts"]) or f"no claim: {row['reason']}") for row in audit.coverage]
        lines += ["", "Coverage (`ckverify audit ID` shows a claim with its evidence)", table(rows)]
    if in_coq := [(one.id, theorem.name) for one in audit.claims for theorem in one.coq]:
        status = "checked by Coq in this run" if audit.claims[0].coq_ran else "of the Coq library, which --coq checks"
        if len(audit.claims) <= _SHORT_LIST:
            lines += ["", f"Theorems {status}", table(in_coq)]
        else:
            lines += ["", f"The claims cite {len({name for _, name in in_coq})} theorems {status}."]
    return "\n".join(lines)


def audit_in_latex(audit: Verdicts) -> str:
    rows = [[verbatim(one.id), one.verdict, one.basis or ""] for one in audit.claims]
    meanings = (f"% {verdict}: {VERDICTS[verdict]}" for verdict in VERDICTS if verdict in audit.counts)
    heading = "% Verdicts of `ckverify audit` on arXiv:1408.4417. Compare a claim with the paper before you cite it."
    return "\n".join([heading, *meanings, tabular(["claim", "verdict", "rests on"], rows)])


def _heading(claim: Finding) -> str:
    return f"{claim.verdict.upper()}  {claim.where}  [{claim.id}]"


def _details(claim: Judgement) -> Iterator[str]:
    yield f"{claim.statement} {claim.formula}"
    yield f"Hypotheses: {claim.hypotheses or 'none'}. Setting: {claim.setting.name}."
    for step in claim.evidence:
        sources = ", ".join(f"{theorem.name} ({_backing(facts)})" for theorem, facts in step.sources.items())
        yield f"- {step.label}: {step.text}" + f" By {sources}." * bool(sources)
    if claim.instead:
        yield f"Instead ({claim.instead.verdict}):"
        yield from _details(claim.instead)
    if isinstance(claim, Finding):
        yield claim.note


def _backing(facts: list[Fact]) -> str:
    return "Coq" if all(one.coq for one in facts) else "written proof"


def _wrapped(*paragraphs: str) -> list[str]:
    return [textwrap.fill(text, 110, initial_indent="  ", subsequent_indent="  ") for text in paragraphs if text]


def require_folder(folder: Path) -> None:
    """Refuse a place that cannot be written, or where the reports and figures would replace something else."""
    if os.path.isfile(folder):
        raise InputError(f"{folder} is a file, and the audit writes a folder")
    require_writable(folder, folder=True)
    reports = [path for name in _REPORTS if (path := folder / name).is_file() and path.stat().st_size]
    foreign = [path for path in reports if b"ckverify audit" not in path.read_bytes()]
    if lost := foreign if reports else sorted(folder.glob("figure-[1-7].png")):
        raise InputError(f"{lost[0]} is not from an audit, and would be lost; choose another folder")


def write_report(audit: Verdicts, folder: Path) -> None:
    require_folder(folder)
    for name, certificate in audit.certificates.items():
        certificate.save(folder / name)
    judged, figures = {one.id for one in audit.claims}, []
    for figure in (figure for figure in COMPARISONS if f"figure-{figure.number}" in judged):
        image, name = draw_figure(figure), f"figure-{figure.number}.png"
        write_atomically(folder / name, image)
        data = base64.b64encode(image).decode()
        figures.append({"number": figure.number, "caption": figure.caption, "file": name, "data": data})
    content = {"audit": audit, "figures": figures, "verdicts": VERDICTS, "bases": BASES, "preface": _PREFACE}
    for name in _REPORTS:
        write_atomically(folder / name, _template(name).render(content))


def _template(name: str) -> Any:
    from jinja2 import Environment, PackageLoader, StrictUndefined
    from latex2mathml.converter import convert
    from markupsafe import Markup

    def mathml(formula: str) -> list[list[Markup]]:
        return [[Markup(convert(r"\displaystyle " + piece)) for piece in line] for line in latex_pieces(formula)]

    environment = Environment(
        loader=PackageLoader("verify.report"),
        autoescape=name.endswith(".html"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(tally=tally, latex=latex_lines, mathml=mathml, prose=_markdown_text)
    environment.filters.update(on_bases=on_bases, backing=_backing, slug=_slug)
    return environment.get_template(f"audit-{name}.j2")


def _slug(heading: str) -> str:
    """The anchor that GitHub gives a heading."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def _markdown_text(text: str) -> str:
    return text.translate({ord(character): "\\" + character for character in "*|<"})
