"""`audit`."""

import os
from collections.abc import Iterable
from pathlib import Path

from verify.auditing.run import Verdicts, judge
from verify.report.audit import audit_in_latex, describe_audit, write_report
from verify.report.terminal import as_html


class Audit(Verdicts):
    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write report.md, report.html, the figures and every certificate that a verdict rests on."""
        write_report(self, Path(folder))
        return Path(folder)

    def latex(self) -> str:
        """A LaTeX table of the verdicts, and of what each rests on."""
        return audit_in_latex(self)

    def _repr_html_(self) -> str:
        return as_html(str(self))

    def __str__(self) -> str:
        return describe_audit(self)

    def __repr__(self) -> str:
        return f"<Audit: {self.counts}, {len(self.errors)} errors>"


def audit(
    claims: str | Iterable[str] = (), *, sections: str | int | Iterable[str | int] = (), coq: bool = False
) -> Audit:
    """Give a verdict, with its evidence, on the checkable statements of arXiv:1408.4417.

    Args:
        claims: ids such as "eq-3.1", patterns such as "example-3.2*", or places such as "Lemma 3.10" or "(3.8)".
        sections: "1" to "4", "A" or "figures". With neither argument, everything is audited.
        coq: have Coq check the theorems of its library that the claims cite.
    """
    return Audit(**vars(judge(claims, sections, coq)))
