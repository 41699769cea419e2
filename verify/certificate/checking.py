"""The checker, for files, folders and certificates in memory."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from verify import checker
from verify.certificate.document import Certificate
from verify.errors import InputError, Rejected

Source = str | os.PathLike[str]


@dataclass(frozen=True)
class Confirmation:
    """What was confirmed, in plain words. There is none for a certificate that fails: `check` raises `Rejected`."""

    statements: tuple[str, ...]

    def __str__(self) -> str:
        return "\n".join(self.statements)


def check(source: Source | Certificate | dict[str, Any], *, coq: bool = False) -> Confirmation:
    """Confirm a certificate, or every certificate below a folder, with the independent checker.

    With `coq=True` Coq's kernel checks it too. Raises `Rejected`, with the reason, unless the whole claim is proved.
    """
    if isinstance(source, Certificate | dict):
        document = source.to_json() if isinstance(source, Certificate) else source
        return Confirmation((*checker.confirm(document), *(coq_statements(document) if coq else ())))
    statements: list[str] = []
    confirmed: set[Path] = set()
    for path in files_to_check(source, coq):
        try:
            statements += sweep_statements(path, confirmed) if is_sweep(path) else check(read(path), coq=coq).statements
            confirmed.add(path)
        except Rejected as reason:
            raise Rejected(f"{path}: {reason}") from None
    return Confirmation(tuple(statements))


def load(path: Source) -> Certificate:
    """Open a certificate file, once the checker has confirmed it."""
    document = read(path)
    checker.confirm(document)
    return Certificate(document["kind"], document["model"], document["claim"], document["witness"])


def read(path: Source) -> dict[str, Any]:
    try:
        document = checker.read(path)
    except OSError as error:
        raise InputError(f"cannot read {os.fspath(path)}: {error.strerror}") from None
    if not isinstance(document, dict):
        raise Rejected("this is not a certificate: it is no JSON object")
    return document


def files_to_check(source: Source, coq: bool) -> list[Path]:
    """A file itself, or a folder's certificates followed by its sweep tables."""
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a certificate, a file or a folder, not a {type(source).__name__}")
    if not os.path.isdir(source):
        if coq and is_sweep(Path(source)):
            raise InputError(
                f"Coq checks certificates and not tables, so give the folder that holds {os.fspath(source)}"
            )
        return [Path(source)]
    found = [
        path for pattern in ("*.json", "sweep.csv") for path in sorted(Path(source).rglob(pattern)) if path.is_file()
    ]
    if not found:
        raise InputError(f"there is no certificate (*.json) below {os.fspath(source)}")
    return found


def is_sweep(path: Path) -> bool:
    return path.name == "sweep.csv"


def sweep_statements(path: Path, confirmed: set[Path]) -> list[str]:
    from verify.sweeps.stored import confirm_sweep

    return [confirm_sweep(path.parent, confirmed)]


def coq_statements(document: dict[str, Any]) -> list[str]:
    from verify.coq import prove

    return ["Coq proved:", *prove(document).theorem.splitlines()]
