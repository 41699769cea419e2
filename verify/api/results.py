"""Certificates as the public functions return them: with the request's name and notes, and ways to show them.

Each report is imported where it is used, which keeps a small `certify` quick.
"""

from __future__ import annotations

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

from verify.certificate import kinds
from verify.certificate.document import Certificate
from verify.certificate.files import write_atomically
from verify.certificate.laws import as_frame
from verify.model.request import Request
from verify.report.paths import require_table
from verify.report.plots.figures import saved
from verify.report.quantities import bounds_array, quantities
from verify.report.subject import NOTHING, Given, Subject
from verify.report.terminal import as_html, noted
from verify.sweeps.stored import cells, csv_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from numpy.typing import NDArray

File = str | os.PathLike[str]
CSV_HEADER = ("quantity", "class", "genotype", "lower", "upper")
_TIED = "The top eigenvalue is tied or nearly so, and the equilibrium need not be unique."


@dataclass(frozen=True, repr=False, eq=False)
class Result(Certificate):
    """A certificate that shows itself. What was typed plays no part in its bytes, nor in `==`."""

    _given: Given = NOTHING

    @property
    def notes(self) -> tuple[str, ...]:
        """How the request was read, where that was not plain: restored zeros, absent rows, merged replicates."""
        return self._given.notes

    def _text(self, abridge: bool = False) -> str:
        """The text that the command prints. `abridge` keeps only the greatest of a long list of frequencies."""
        return "\n".join([self._describe(abridge), *noted(self.notes)])

    def _describe(self, abridge: bool) -> str:
        raise NotImplementedError

    def latex(self) -> str:
        """The claim as LaTeX to quote, with the certificate's own bounds. It needs no package."""
        from verify.report.sentences import sentence

        return sentence(self, self._given)

    def to_numpy(self) -> NDArray[Any]:
        """A structured array with a row for each claimed number: `quantity`, `lower`, `midpoint` and `upper`.

        `class`, `genotype`, `N` and `k` are fields too where some row has them. The float bounds are rounded outwards.
        """
        return bounds_array(list(quantities(self.claim)))

    def to_pandas(self) -> Any:
        """The same as a DataFrame. `frequencies.to_pandas()` gives the distribution alone."""
        return as_frame(self.to_numpy())

    def __str__(self) -> str:
        return self._text()

    def __repr__(self) -> str:
        notes = "".join(f" {note}" for note in noted(self.notes))
        numbers = (f"{name} = {value}" for name, value in self.model.items() if name != "landscape")
        about = ", ".join(["the paper's appendix", *numbers]) if self.kind == "series" else Subject(self, self._given)
        return f"<Certificate {self.kind} for {about}: {self._brief_claim()}{'.' * bool(notes)}{notes}>"

    def _repr_html_(self) -> str:
        return as_html(self._text(abridge=True))


class Equilibrium(kinds.EquilibriumCertificate, Result):
    def _describe(self, abridge: bool) -> str:
        from verify.report.equilibrium import describe_equilibrium

        return describe_equilibrium(self, self._given, abridge)

    def to_csv(self, path: File) -> Path:
        """Write every bound as the certificate spells it. It replaces only such a table, or an empty file."""
        require_table(path, CSV_HEADER)
        return write_atomically(path, csv_text(CSV_HEADER, cells(self.claim, by_genotype=True)))

    def plot(self, *paths: File) -> Figure:
        """The population under the landscape. It is also saved to each .png, .svg or .pdf file named.

        Where the classes are the default ones and miss the population, the picture has a proof of its own.
        """
        from verify.api.population import to_draw
        from verify.report.plots.distribution import plot_distribution

        return saved(lambda: plot_distribution(*to_draw(self, self._given), self._given), paths)


class Limit(kinds.LimitCertificate, Result):
    def _describe(self, abridge: bool) -> str:
        from verify.report.limit import describe_limit

        return describe_limit(self, self._given, abridge)

    def plot(self, *paths: File) -> Figure:
        """The claimed frequencies under the landscape. It is also saved to each file named."""
        from verify.report.plots.distribution import plot_distribution

        return saved(lambda: plot_distribution(self, "", self._given), paths)


class Convergence(kinds.ConvergeCertificate, Result):
    def _describe(self, abridge: bool) -> str:
        from verify.report.converge import describe_converge

        return describe_converge(self, self._given, abridge)

    def plot(self, *paths: File) -> Figure:
        """Certify single lengths, and draw them inside the band. It is also saved to each file named."""
        from verify.asymptotic.ladder import ladder
        from verify.report.plots.converge import plot_converge, plotted_classes

        return saved(lambda: plot_converge(self, ladder(self, plotted_classes(self)), self._given), paths)


class Conjecture(kinds.ConjectureCertificate, Result):
    def _describe(self, abridge: bool) -> str:
        from verify.report.conjecture import describe_conjecture

        return describe_conjecture(self, self._given)

    def plot(self, *paths: File) -> Figure:
        """The decay of the classes before the last maximum, or `plot_gap` if there is none to show."""
        from verify.report.plots.conjecture import plot_decay

        if not (self.claim["remark_3_4"].get("bounds") and self.claim["ladder"]):
            return self.plot_gap(*paths)
        return saved(lambda: plot_decay(self, self._given), paths)

    def plot_gap(self, *paths: File) -> Figure:
        """The true limit and Lemma 3.10's prediction around both thresholds. It is also saved to each file named."""
        from verify.report.plots.conjecture import plot_gap

        return saved(lambda: plot_gap(self, self._given), paths)


class Threshold(kinds.ThresholdCertificate, Result):
    def _describe(self, abridge: bool) -> str:
        from verify.report.threshold import describe_threshold

        return describe_threshold(self, self._given)


class Series(kinds.SeriesCertificate, Result):
    def _describe(self, abridge: bool) -> str:
        from verify.report.series import describe_series

        return describe_series(self)


_RESULTS: dict[type[Certificate], type[Result]] = {
    result.__bases__[0]: result for result in (Equilibrium, Limit, Convergence, Conjecture, Threshold, Series)
}


@overload
def present(certificate: kinds.EquilibriumCertificate, given: Given = NOTHING) -> Equilibrium: ...
@overload
def present(certificate: kinds.LimitCertificate, given: Given = NOTHING) -> Limit: ...
@overload
def present(certificate: kinds.ConvergeCertificate, given: Given = NOTHING) -> Convergence: ...
@overload
def present(certificate: kinds.ConjectureCertificate, given: Given = NOTHING) -> Conjecture: ...
@overload
def present(certificate: kinds.ThresholdCertificate, given: Given = NOTHING) -> Threshold: ...
@overload
def present(certificate: kinds.SeriesCertificate, given: Given = NOTHING) -> Series: ...
@overload
def present(certificate: Certificate, given: Given = NOTHING) -> Result: ...
def present(certificate: Certificate, given: Given = NOTHING) -> Result:
    """A certificate that has passed the gate, as a result. It shares the data, so this costs nothing."""
    result = _RESULTS[kinds.KINDS[certificate.kind]]
    return result(certificate.kind, certificate.model, certificate.claim, certificate.witness, given)


def present_answer(certificate: kinds.EquilibriumCertificate, request: Request, given: Given) -> Equilibrium:
    """As `certify` and `sweep` return it."""
    default = request.classes is None
    if default and certificate.kind in ("eigen", "genotypes") and not certificate.claim["frequencies"]:
        given = replace(given, notes=(*given.notes, _TIED))
    return present(certificate, given if default else replace(given, chose_classes=True))
