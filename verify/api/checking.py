"""The checker, for files, folders and certificates in memory."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from verify import checker, progress
from verify.api.results import CSV_HEADER, File, Result, present
from verify.certificate import gate
from verify.certificate.document import Certificate
from verify.certificate.files import holds_other_than, visible
from verify.coq import export, prove
from verify.errors import InputError, Rejected
from verify.report.terminal import as_html
from verify.sweeps.stored import TABLE, columns, confirm_sweep

_SHOWN_STATEMENTS = 40


@dataclass(frozen=True)
class Confirmation:
    """What was confirmed, in plain words. There is none for a certificate that fails: `check` raises `Rejected`."""

    statements: tuple[str, ...]

    def __str__(self) -> str:
        return "\n".join(self.statements)

    def _repr_html_(self) -> str:
        hidden = len(self.statements) - _SHOWN_STATEMENTS
        shown = [*self.statements[:_SHOWN_STATEMENTS], *[f"... and {hidden:,} more"] * (hidden > 0)]
        return as_html("\n  ".join(["Confirmed:", *shown]))


def check(source: File | Certificate | dict[str, Any], *, coq: bool = False) -> Confirmation:
    """Confirm a certificate, or every certificate below a folder, with the independent checker.

    With `coq=True` Coq's kernel checks it too. Raises `Rejected`, with the reason, unless the whole claim is proved.
    """
    if isinstance(source, Certificate | dict):
        document = source.to_json() if isinstance(source, Certificate) else source
        return Confirmation((*checker.confirm(document), *(_coq_statements(document) if coq else ())))
    statements: list[str] = []
    confirmed: set[Path] = set()
    for path in files_to_check(source, coq):
        try:
            statements += check_file(path, confirmed, coq)
        except Rejected as reason:
            raise Rejected(f"{path}: {reason}") from None
    return Confirmation(tuple(statements))


def load(path: File) -> Result:
    """Open a certificate file, once the checker has confirmed it."""
    return present(gate.admit(_read(path)))


def check_file(path: Path, confirmed: set[Path], coq: bool, export_to: Path | None = None) -> Iterator[str]:
    """Each statement once it is confirmed. `confirmed` gathers certificates, which a table need not check again."""
    if path.name == TABLE:
        yield confirm_sweep(path.parent, confirmed)
        return
    if any(_starts(path, header) for header in (CSV_HEADER, columns(False), columns(True))):
        raise InputError(
            "this table of bounds names no certificates; check the one that -o writes, or a sweep's folder"
        )
    with progress.job("checking"):
        statements = checker.confirm(document := _read(path))
    yield from statements
    confirmed.add(path)
    if export_to:
        export(document, export_to, path.stem)
        yield f"Coq files written to {export_to}, for Coq to check when they are compiled"
    if coq:
        yield from _coq_statements(document)


def _starts(path: Path, header: tuple[str, ...]) -> bool:
    return path.is_file() and path.stat().st_size > 0 and not holds_other_than(path, ",".join(header) + "\n")


def _read(path: File) -> dict[str, Any]:
    try:
        document = checker.read(path)
    except OSError as error:
        raise InputError(f"cannot read {os.fspath(path)}: {error.strerror}") from None
    if not isinstance(document, dict):
        raise Rejected("this is not a certificate: it is no JSON object")
    return document


def files_to_check(source: File, coq: bool) -> list[Path]:
    """A file itself, or a folder's certificates followed by its sweep tables."""
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a certificate, a file or a folder, not a {type(source).__name__}")
    if not os.path.isdir(source):
        if coq and Path(source).name == TABLE:
            raise InputError(
                f"Coq checks certificates and not tables, so give the folder that holds {os.fspath(source)}"
            )
        return [Path(source)]
    found = [path for pattern in ("*.json", TABLE) for path in visible(Path(source), f"**/{pattern}")]
    if not found:
        raise InputError(f"there is no certificate (*.json) below {os.fspath(source)}")
    return found


@progress.job("checking in Coq")
def _coq_statements(document: dict[str, Any]) -> list[str]:
    proof = prove(document)
    return ["Coq proved:", *proof.theorem.splitlines(), *(f"Coq leaves out {part}" for part in proof.omitted)]
